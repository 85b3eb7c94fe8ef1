package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/relax"
	"github.com/packip/packip/solvers/internal/symmetry"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// symmetryCount random symmetries nearly always generate all others.
	symmetryCount = 4
	// A new folding is annealed for trialTicks. After each, one of the eliteSize
	// best so far is annealed again for eliteTicks.
	trialTicks = 8_000_000
	eliteTicks = 8_000_000
	eliteSize  = 4
	// maxTrials is how often foldings of one size are tried.
	maxTrials = 2
)

// trial is a folding with its annealer and the best profit that it has given.
type trial struct {
	*symmetry.Folding
	anneal func(task.SearchHost)
	profit int64
}

// SymmetricAnnealing prescribes automorphisms, as Kramer and Mesner (1976) do for
// designs: it anneals the solutions that a small group of symmetries leaves
// unchanged, for one random group after another. It returns at once if p has no
// symmetry.
func SymmetricAnnealing(p *model.Packing, random *rng.Source, host task.SearchHost) {
	symmetries := symmetry.Find(p, symmetryCount, random, host)
	if len(symmetries) == 0 {
		return
	}
	order, groups := Order(p, nil, nil), symmetry.NewSampler(symmetries, random)
	run := func(t *trial, ticks int) {
		local := task.NewLocal(t.Packing, -1, host, ticks)
		local.Offer(Filled(t.Packing, nil, Order(t.Packing, nil, nil)))
		t.anneal(local)
		x := Filled(p, t.Unfold(local.X), order)
		t.profit = max(t.profit, p.Value(x))
		host.Offer(x)
	}
	var elite []*trial
	// Groups that give foldings of one size are nearly always conjugate.
	tried := map[int]int{}
	for host.Spend(20*len(p.Columns.Index) + 200*len(p.Profit)) {
		folding := symmetry.Fold(p, groups.Next(host))
		size := len(folding.Profit)
		if tried[size]++; size > 0 && size <= symmetry.MaxFolded(p) && tried[size] <= maxTrials {
			elite = append(elite, &trial{Folding: folding, anneal: annealer(folding.Packing, random, host)})
			run(elite[len(elite)-1], trialTicks)
		}
		slices.SortStableFunc(elite, func(a, b *trial) int { return cmp.Compare(b.profit, a.profit) })
		if elite = elite[:min(len(elite), eliteSize)]; len(elite) > 0 {
			run(elite[random.IntN(len(elite))], eliteTicks)
		}
	}
}

// annealer returns the annealer that suits p.
func annealer(p *model.Packing, random *rng.Source, effort task.Spender) func(task.SearchHost) {
	if g := conflict.Complete(p, effort); g != nil {
		return func(host task.SearchHost) { ConflictAnnealing(p, g, ShortRuns, random, host) }
	}
	lp, meter := relax.New(p, 1), work.New(context.Background(), trialTicks)
	lp.Run(meter, 0.01)
	effort.Spend(int(meter.Used()))
	return func(host task.SearchHost) { GeneralAnnealing(p, lp.Y(), LongRuns, random, host) }
}
