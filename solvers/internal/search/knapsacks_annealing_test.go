package search

import (
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/task"
)

// multipleKnapsack returns a random multiple knapsack. One pair of an item and a
// bin in oddOneIn has a size and a profit of its own, and as many are not allowed.
func multipleKnapsack(t *testing.T, seed uint64, items, bins, oddOneIn int) *model.Packing {
	random, program := rng.New(seed, 0), &model.Program{Maximize: true}
	for range bins {
		program.AddRow("", float64(60+random.IntN(30*items/bins)))
	}
	for item := range items {
		program.AddRow("", 1)
		size, profit := 10+random.IntN(60), 10+random.IntN(60)
		for bin := range bins {
			extra := 0
			if random.IntN(oddOneIn) == 0 {
				extra = 1 + random.IntN(9)
			} else if random.IntN(oddOneIn) == 0 {
				continue
			}
			program.AddColumn("", float64(profit+extra), 1, model.Entry{Row: bin, Value: float64(size + extra)}, model.Entry{Row: bins + item, Value: 1})
		}
	}
	return modeltest.Pack(t, program).Inner
}

func TestKnapsacksAnnealingFindsSmallOptima(t *testing.T) {
	for seed := range uint64(20) {
		p := multipleKnapsack(t, seed, 9, 2+int(seed%2), 15)
		k := AsKnapsacks(p)
		if k == nil {
			t.Fatalf("seed %d: not recognised", seed)
		}
		host := strictHost{task.NewLocal(p, -1, work.New(t.Context(), 0), 1e7), t, p}
		host.Offer(make([]int64, len(p.Profit)))
		KnapsacksAnnealing(k, pricesOf(t, p), ShortRuns, rng.New(seed, 1), host)
		if want := modeltest.Optimum(p); host.Best() != want || host.Elapsed() > 1.1 {
			t.Errorf("seed %d: found %d in %g of its ticks, want %d", seed, host.Best(), host.Elapsed(), want)
		}
	}
}

func TestAsKnapsacksRefusesOtherPackings(t *testing.T) {
	if AsKnapsacks(multipleKnapsack(t, 1, 40, 8, 1)) != nil {
		t.Error("sizes that depend on the bin make a multiple knapsack")
	}
	if p, _, _ := conflictKnapsack(t, 1, 40, 2); AsKnapsacks(p) != nil {
		t.Error("two budgets over the same columns make a multiple knapsack")
	}
}

func TestKnapsacksAnnealerKeepsItsBins(t *testing.T) {
	p, random := multipleKnapsack(t, 1, 60, 12, 15), rng.New(1, 0)
	a, draws := newKnapsacksAnnealer(AsKnapsacks(p), Filled(p, nil, Order(p, nil, nil)), random), newDraws(random)
	for range 3000 {
		a.try(draws, 20)
		a.adapt(2)
		room, overloaded := roomLeft(p, a.walk.x), 0
		for b, i := range a.binRow {
			misplaced := func(item int32) bool { return a.walk.x[a.place(item, int32(b)).column] != 1 }
			if a.bins[b].room != room[i] || slices.ContainsFunc(a.bins[b].items, misplaced) {
				t.Fatalf("bin %d has %v and the room %d, want %d", b, a.bins[b].items, a.bins[b].room, room[i])
			}
			if room[i] < 0 {
				overloaded++
			}
		}
		if a.overloaded != overloaded || !modeltest.Fits(p, a.walk.best) {
			t.Fatalf("%d bins count as overloaded, want %d; the best is %v", a.overloaded, overloaded, a.walk.best)
		}
	}
}
