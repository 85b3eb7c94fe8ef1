package branch

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/task"
)

// methods returns the exact methods that apply to p, by name.
func methods(t testing.TB, p *model.Packing) map[string]func(task.ProofHost) {
	all := map[string]func(task.ProofHost){"tree": func(host task.ProofHost) { Tree(p, host) }}
	if len(p.Capacity) == 1 {
		all["knapsack"] = func(host task.ProofHost) { Knapsack(p, host) }
	}
	if g := conflict.Complete(p, work.New(t.Context(), 0)); g != nil {
		all["colour"] = func(host task.ProofHost) { Colour(p, g, host) }
	}
	return all
}

// agree checks that each method proves the optimum from nothing and from just
// below it, and that its bound holds wherever it is stopped.
func agree(t *testing.T, p *model.Packing, optimum int64) {
	t.Helper()
	for name, solve := range methods(t, p) {
		for _, start := range []int64{-1, optimum - 1} {
			host := task.NewLocal(p, start, work.New(t.Context(), 0), math.MaxInt)
			if solve(host); !host.Proven() || host.Profit != optimum || !modeltest.Fits(p, host.X) {
				t.Errorf("%s from %d: %v earns %d with bound %d, want %d", name, start, host.X, host.Profit, host.Bound, optimum)
			}
		}
		for ticks := 1; ticks < 1e5; ticks *= 4 {
			host := task.NewLocal(p, 0, work.New(t.Context(), 0), ticks)
			if solve(host); max(host.Bound, host.Profit) < optimum {
				t.Errorf("%s after %d ticks: the bound %d cuts off %d", name, ticks, host.Bound, optimum)
			}
		}
	}
}

func TestMethodsAgreeWithEnumeration(t *testing.T) {
	modeltest.Each(t, 150, func(t *testing.T, program *model.Program) {
		p := modeltest.Pack(t, program).Inner
		agree(t, p, modeltest.Optimum(p))
	})
}

func TestMethodsAreSafeOnHardNumbers(t *testing.T) {
	for seed := range uint64(3000) {
		if form, err := modeltest.Disguised(seed).Pack(t.Context()); err == nil {
			if agree(t, form.Outer, modeltest.Optimum(form.Outer)); t.Failed() {
				t.Fatalf("at seed %d", seed)
			}
		}
	}
}

// A subset sum with many items overflows the first widths and the 64 decisions
// of one history.
func TestKnapsackAgreesWithATable(t *testing.T) {
	for seed := range uint64(6) {
		program := modeltest.Shape{Rows: 1, Columns: 150, Density: 1, MaxEntry: 3000, Width: 20, MaxProfit: 1, MaxUpper: 2}.Program(seed)
		for j := range program.Columns {
			program.Columns[j].Objective = program.Columns[j].Entries[0].Value + float64(seed%2*300)
		}
		p := modeltest.Pack(t, program).Inner
		table := make([]int64, p.Capacity[0]+1)
		for j, size := range p.Columns.Value {
			for range p.Upper[j] {
				for room := p.Capacity[0]; room >= size; room-- {
					table[room] = max(table[room], table[room-size]+p.Profit[j])
				}
			}
		}
		host := task.NewLocal(p, 0, work.New(t.Context(), 0), math.MaxInt)
		if Knapsack(p, host); !host.Proven() || host.Profit != slices.Max(table) || !modeltest.Fits(p, host.X) {
			t.Errorf("seed %d: got %d with bound %d, want %d", seed, host.Profit, host.Bound, slices.Max(table))
		}
	}
}

func TestColourAgreesWithTreeBeyondOneWord(t *testing.T) {
	for seed := range uint64(10) {
		p := modeltest.Pack(t, modeltest.Shape{Rows: 60, Columns: 90, Density: 0.06, MaxEntry: 1, Width: 1, MaxProfit: 9, MaxUpper: 1}.Program(seed)).Inner
		host := task.NewLocal(p, 0, work.New(t.Context(), 0), math.MaxInt)
		Tree(p, host)
		agree(t, p, host.Profit)
	}
}

func BenchmarkTree(b *testing.B) {
	p := modeltest.Pack(b, modeltest.Shape{Rows: 10, Columns: 80, Density: 1, MaxEntry: 1000, Width: 12, MaxProfit: 1000, MaxUpper: 1}.Program(1)).Inner
	for b.Loop() {
		Tree(p, task.NewLocal(p, 0, work.New(b.Context(), 0), math.MaxInt))
	}
}
