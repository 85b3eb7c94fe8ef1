package solvers

import (
	"math"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/search"
	"github.com/packip/packip/solvers/internal/task"
	"github.com/packip/packip/solvers/internal/weighting"
)

// The searches' claims on the threads, before their results adjust them.
const (
	longRunsWeight  = 2
	shortRunsWeight = 1
	symmetricWeight = 3
	coveringWeight  = 4
	beliefsWeight   = 0.6
	// treeLikeWeight gives belief propagation most of a thread on a packing that looks like a tree.
	treeLikeWeight = 8
	// sideWeight is for a search that seldom helps on the structure at hand.
	sideWeight = 0.25
)

const (
	// maxShortRunsEntries keeps the state of a second annealer within 100 MB.
	maxShortRunsEntries = 4 << 20
	// maxBudgets is the most rows beside the conflicts that are priced one by one.
	maxBudgets = 16
	// A packing is searched as a covering up to maxCoveringNeed, and also as one up
	// to maxWeightingNeed, which takes in graphs: see [weighting.Covering.Need].
	maxCoveringNeed  = 0.35
	maxWeightingNeed = 0.6
)

// addSearches adds the local searches that suit the packing, for two threads.
func (p *portfolio) addSearches() {
	if c := weighting.AsCovering(p.inner); c != nil {
		switch need := c.Need(); {
		case need <= maxCoveringNeed && !p.conflicts():
			p.addCoveringSearches(c)
			return
		case need <= maxWeightingNeed:
			p.addCoverWalk(shortRunsWeight, c)
		}
	}
	lead, knapsacks := p.addGeneralAnnealing, search.AsKnapsacks(p.inner)
	budgets, few := conflict.Budgets(p.inner, maxBudgets)
	switch {
	case p.conflicts():
		lead = p.addConflictAnnealing
	case knapsacks != nil:
		lead = func(weight float64, schedule search.Schedule) { p.addKnapsacksAnnealing(weight, knapsacks, schedule) }
		p.addGeneralAnnealing(sideWeight, search.ShortRuns)
	case p.dense():
		lead = p.addDenseTabu
		p.addGeneralAnnealing(sideWeight, search.ShortRuns)
	case few && 2*len(budgets) < len(p.inner.Capacity):
		lead = func(weight float64, schedule search.Schedule) { p.addBudgetAnnealing(weight, budgets, schedule) }
		p.addGeneralAnnealing(sideWeight, search.ShortRuns)
	}
	if p.threads == 1 || p.dense() {
		lead(longRunsWeight, search.LongRuns)
	} else {
		// A long annealing run shows nothing until it ends, so it keeps a thread to itself.
		lead(math.Inf(1), search.LongRuns)
	}
	if !p.dense() {
		p.addSparseBeliefs()
	}
	if len(p.inner.Columns.Index) <= maxShortRunsEntries {
		lead(shortRunsWeight, search.ShortRuns)
	}
	p.addSymmetricAnnealing(symmetricWeight)
}

// addCoveringSearches adds the searches for a packing of what a covering leaves out.
func (p *portfolio) addCoveringSearches(c *weighting.Covering) {
	p.addCoverWalk(coveringWeight, c)
	p.search("cover refining", coveringWeight, func(random *rng.Source, host *task.Member) { c.Refine(p.y, random, host) })
	p.addSparseBeliefs()
	p.addSymmetricAnnealing(sideWeight)
}

func (p *portfolio) addCoverWalk(weight float64, c *weighting.Covering) {
	p.search("cover weighting", weight, func(random *rng.Source, host *task.Member) { c.Walk(p.y, random, host) })
}

func (p *portfolio) addSymmetricAnnealing(weight float64) {
	if p.small() {
		p.search("symmetry", weight, func(random *rng.Source, host *task.Member) {
			search.SymmetricAnnealing(p.inner, random, host)
		})
	}
}

func (p *portfolio) addGeneralAnnealing(weight float64, schedule search.Schedule) {
	p.search("annealing", weight, func(random *rng.Source, host *task.Member) {
		search.GeneralAnnealing(p.inner, p.y, schedule, random, host)
	})
}

func (p *portfolio) addConflictAnnealing(weight float64, schedule search.Schedule) {
	p.search("graph annealing", weight, func(random *rng.Source, host *task.Member) {
		search.ConflictAnnealing(p.inner, p.graph, schedule, random, host)
	})
}

func (p *portfolio) addBudgetAnnealing(weight float64, budgets []int32, schedule search.Schedule) {
	p.search("budget annealing", weight, func(random *rng.Source, host *task.Member) {
		if graph := conflict.New(p.inner, host); graph != nil {
			search.BudgetAnnealing(p.inner, graph, budgets, p.y, schedule, random, host)
		} else {
			search.GeneralAnnealing(p.inner, p.y, schedule, random, host)
		}
	})
}

func (p *portfolio) addKnapsacksAnnealing(weight float64, k *search.Knapsacks, schedule search.Schedule) {
	p.search("knapsacks annealing", weight, func(random *rng.Source, host *task.Member) {
		search.KnapsacksAnnealing(k, p.y, schedule, random, host)
	})
}

func (p *portfolio) addDenseTabu(weight float64, _ search.Schedule) {
	p.search("core tabu", weight, func(random *rng.Source, host *task.Member) {
		search.DenseTabu(p.inner, p.y, random, host)
	})
}

func (p *portfolio) addSparseBeliefs() {
	weight := beliefsWeight
	if search.TreeLike(p.inner, rng.New(p.seed, len(p.techniques))) {
		weight = treeLikeWeight
	}
	p.search("belief propagation", weight, func(random *rng.Source, host *task.Member) {
		search.SparseBeliefs(p.inner, p.x, p.y, random, host)
	})
}
