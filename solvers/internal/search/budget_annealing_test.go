package search

import (
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/task"
)

// conflictKnapsack returns a random knapsack with conflicts, its graph and its budgets.
func conflictKnapsack(t *testing.T, seed uint64, items, budgets int) (*model.Packing, *conflict.Graph, []int32) {
	random, program := rng.New(seed, 0), &model.Program{Maximize: true}
	entries := make([][]model.Entry, items)
	for i := range budgets {
		program.AddRow("", float64(3*items+random.IntN(10*items)))
		for j := range entries {
			entries[j] = append(entries[j], model.Entry{Row: i, Value: float64(1 + random.IntN(40))})
		}
	}
	for i := budgets; i < budgets+items; i++ {
		program.AddRow("", 1)
		u := random.IntN(items)
		for _, j := range []int{u, (u + 1 + random.IntN(items-1)) % items} {
			entries[j] = append(entries[j], model.Entry{Row: i, Value: 1})
		}
	}
	for _, column := range entries {
		program.AddColumn("", column[0].Value+float64(random.IntN(20)), 1, column...)
	}
	p := modeltest.Pack(t, program).Inner
	rows, _ := conflict.Budgets(p, budgets)
	if len(rows) != budgets {
		t.Fatalf("found the budgets %v, want %d", rows, budgets)
	}
	return p, conflict.New(p, work.New(t.Context(), 0)), rows
}

func TestBudgetAnnealingFindsSmallOptima(t *testing.T) {
	for seed := range uint64(20) {
		p, g, rows := conflictKnapsack(t, seed, 18, 1+int(seed%3))
		host := strictHost{task.NewLocal(p, -1, work.New(t.Context(), 0), 3e7), t, p}
		host.Offer(make([]int64, len(p.Profit)))
		BudgetAnnealing(p, g, rows, pricesOf(t, p), ShortRuns, rng.New(seed, 1), host)
		if want := modeltest.Optimum(p); host.Best() != want || host.Elapsed() > 1.1 {
			t.Errorf("seed %d: found %d in %g of its ticks, want %d", seed, host.Best(), host.Elapsed(), want)
		}
	}
}

func TestBudgetAnnealerKeepsItsLosses(t *testing.T) {
	p, g, rows := conflictKnapsack(t, 1, 200, 2)
	a := newBudgetAnnealer(p, g, rows, pricesOf(t, p), rng.New(1, 0))
	for range 20 {
		a.reweigh()
		a.stiffen(10*a.scale, firstSway)
		a.sweep(slices.Repeat([]int32{int32(5 * a.scale)}, drawCount))
		kept := slices.Clone(a.loss)
		if a.reweigh(); !slices.Equal(kept, a.loss) || a.copies == 0 || !modeltest.Fits(p, a.best) {
			t.Fatalf("the losses are %v, want %v; the best is %v", kept, a.loss, a.best)
		}
		a.oscillate(make([]int32, drawCount), 1)
	}
}
