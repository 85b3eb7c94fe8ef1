//go:build witness

package engine

import (
	"flag"
	"os"
	"testing"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/reduce"
	"github.com/packip/packip/solvers/internal/task"
)

var (
	modelFile    = flag.String("model", "", "the model that TestWitness solves")
	solutionFile = flag.String("solution", "", "a good solution of it")
	witnessTicks = flag.Float64("work", 2e9, "the ticks that each of its runs may spend")
)

// TestWitness fails at the first step that loses a known solution of a real model.
// Presolve may trade that for another, so one run keeps all solutions. Each is
// made from no solution, and then with the witness's profit just out of reach,
// where every pruning is as sharp as it can be.
func TestWitness(t *testing.T) {
	f, known := readWitness(t)
	r := referee{form: f, optimum: f.Value(known)}
	for _, scope := range []reduce.Scope{reduce.KeepAll, reduce.KeepOptimum} {
		for _, profit := range []int64{task.NoProfit, r.optimum - 1} {
			got := r.solve(t, 0, Settings{Scope: scope, Witness: known}, profit, work.New(t.Context(), int64(*witnessTicks)))
			t.Logf("scope %d, from %d: profit %d, bound %d, witness %d", scope, profit, got.Profit, max(got.Bound, got.Profit), r.optimum)
		}
	}
}

func readWitness(t *testing.T) (*integer.Form, []int64) {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	if *modelFile == "" || *solutionFile == "" {
		t.Fatal("name a model and a solution, by their full paths: -model FILE -solution FILE")
	}
	program, _, err := parser.ReadModelFile(t.Context(), *modelFile, parser.Limits{})
	check(err)
	file, err := os.Open(*solutionFile)
	check(err)
	defer file.Close()
	solution, err := parser.ReadSolution(t.Context(), file, *solutionFile, program, parser.Limits{})
	check(err)
	m, err := integer.New(t.Context(), program)
	check(err)
	known := m.Project(solution.Values)
	if !m.Form.Feasible(known) {
		t.Fatalf("%s is no solution of %s", *solutionFile, *modelFile)
	}
	return m.Form, known
}
