package solvers_test

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

func distance(a, b []float64) (count int) {
	for j := range a {
		if a[j] != b[j] {
			count++
		}
	}
	return count
}

// solveFor returns the alternatives of p, after checking that they are feasible,
// in order and far enough apart.
func solveFor(t *testing.T, p *model.Program, o solvers.Options) *solvers.Result {
	t.Helper()
	got, err := solvers.Solve(t.Context(), p, o)
	if err != nil {
		t.Fatalf("%s: %v", p.Name, err)
	}
	for k, a := range got.Solutions {
		if verdict, err := p.Check(a.Solution); err != nil || !verdict.Feasible() || verdict.Objective != a.Objective {
			t.Fatalf("%s: solution %d has the objective %v and the verdict %+v, %v", p.Name, k, a.Objective, verdict, err)
		}
		for _, b := range got.Solutions[:k] {
			if distance(a.Solution, b.Solution) < max(o.Differ, 1) || a.Objective != b.Objective && a.Objective > b.Objective == p.Maximize {
				t.Fatalf("%s: %v follows %v", p.Name, a, b)
			}
		}
	}
	if got.Solution != nil && (!slices.Equal(got.Solutions[0].Solution, got.Solution) || got.Solutions[0].Objective != got.Objective) {
		t.Fatalf("%s: the first of the solutions is not the solution", p.Name)
	}
	return got
}

// provenBest checks that each solution is the best of boxed that differs enough from
// those before it, and that none is missing.
func provenBest(t *testing.T, boxed *model.Program, got *solvers.Result, o solvers.Options) {
	t.Helper()
	if !got.SolutionsProven || got.Stopped != solvers.StopProven || len(got.Solutions) > o.Solutions {
		t.Fatalf("%s: got %+v", boxed.Name, got)
	}
	modeltest.Solutions(boxed, func(x []float64, objective float64) {
		for k, a := range got.Solutions {
			if objective != a.Objective && objective > a.Objective == boxed.Maximize {
				t.Fatalf("%s: solution %d is %v, but %v has %v", boxed.Name, k, a, x, objective)
			}
			if distance(x, a.Solution) < max(o.Differ, 1) {
				return
			}
		}
		if len(got.Solutions) < o.Solutions {
			t.Fatalf("%s: %v is missing from %v", boxed.Name, x, got.Solutions)
		}
	})
}

func TestAlternativesAgreeWithEnumeration(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*models/4; seed++ {
		p := modeltest.SideRows(seed)
		if seed%5 == 0 {
			p = modeltest.Shape{Name: "packing", Rows: 3, Columns: 6, Density: 0.6, MaxEntry: 5, Width: 3, MaxProfit: 5, MaxUpper: 3}.Program(seed)
			p.Columns[0].Objective = 0
		}
		o := solvers.Options{Solutions: 1 + int(seed%7), Differ: int(seed % 4), Work: 1e10, Threads: 1}
		provenBest(t, p, solveFor(t, p, o), o)
	}
}

// The bounds that keep one optimum of a covering need not keep the second best.
func TestAlternativesGoBeyondWhatACoveringNeeds(t *testing.T) {
	const text = "min: x + 20y + 0z; a: 2x + 3y >= 4; b: x + z >= 1; c: z <= 1; int x, y, z;"
	p, boxed := fromLP(t, text), fromLP(t, text)
	for j := range boxed.Columns {
		boxed.Columns[j].Upper = 30
	}
	for differ := range 3 {
		o := solvers.Options{Solutions: 8, Differ: differ, Work: 1e10, Threads: 1}
		provenBest(t, boxed, solveFor(t, p, o), o)
	}
}

func TestAlternativesInThirds(t *testing.T) {
	p := fromLP(t, "max: 0.333333333333 x + 0.666666666667 y; c: 0.666666666667 x + 1.66666666667 y <= 2; int x, y;")
	got := solveFor(t, p, solvers.Options{Solutions: 9, Work: 1e10})
	if len(got.Solutions) != 5 || !got.SolutionsProven || got.Solutions[1].Objective != 2.0/3 || len(got.Warnings) != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestAlternativesDifferInIntegerVariables(t *testing.T) {
	needLPSolve(t)
	got := solveFor(t, fromLP(t, "max: 2x + y; c: x + y <= 2.5; int x;"), solvers.Options{Solutions: 5, Work: 1e10})
	if len(got.Solutions) != 3 || !got.SolutionsProven || got.Solutions[2].Objective != 2.5 || len(got.Warnings) != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestALargePackingHasGoodAlternatives(t *testing.T) {
	p := modeltest.Shape{Rows: 500, Columns: 1500, Density: 0.01, MaxEntry: 9, Width: 3, MaxProfit: 100, MaxUpper: 2}.Program(1)
	o := solvers.Options{Solutions: 20, Differ: 5, Work: 2e8, Threads: 1}
	got := solveFor(t, p, o)
	if len(got.Solutions) != 20 || got.SolutionsProven || got.Stopped != solvers.StopWork || math.Abs(got.Solutions[19].Objective/got.Objective-1) > 0.01 {
		t.Errorf("got %d solutions from %v down to %v, stopped by %s", len(got.Solutions), got.Objective, got.Solutions[len(got.Solutions)-1].Objective, got.Stopped)
	}
}
