package weighting

import (
	"math/bits"
)

const (
	// period is the number of proposals between changes of the weights.
	period = 50
	// They rise twice as fast after patience periods without a solution.
	patience = 300
	// annealBreadth is the most partners tried in a group.
	annealBreadth = 8
)

// annealer is simulated annealing on ejection chains (Glover, 1996): a random
// move is followed by repairs of the rows that it violates, until the chain is
// cheap enough to accept. The weights of violated rows rise, and all weights
// fall at a solution, so the search keeps to the edge of the feasible region.
type annealer struct {
	*trial
	// seeds are the columns with which a chain may start.
	seeds []int32
	// depth is the most repairs in a chain, and the moves tried for each.
	depth       int
	temperature float64
}

// anneal runs the trial at the heat and depth of a plan.
func anneal(t *trial, p plan) {
	a := annealer{trial: t, depth: p.depth}
	for j := range int32(len(t.columns)) {
		if t.Upper[j] > 0 && (p.force || !t.dependent[j]) && !t.alone(j) {
			a.seeds = append(a.seeds, j)
		}
	}
	var stray float64
	for t.record(); len(a.seeds) > 0 && t.going(); {
		a.temperature = t.cooled(p.heat)
		for range period {
			a.propose()
		}
		if stray++; t.feasible() {
			stray = 0
		}
		t.adapt(1+min(p.pace*(1+stray/patience), 1), a.temperature)
	}
}

// alone reports whether column j is all that is left of a group that fixes it.
func (s *structure) alone(j int32) bool {
	g := s.groupOf[j]
	return g >= 0 && s.Rows.Start[g+1]-s.Rows.Start[g] == 1
}

// propose tries one chain.
func (a *annealer) propose() {
	a.ticks += 40
	limit := a.temperature * a.exponential()
	// Long cascades of implications seldom pay, and so are seldom followed.
	a.mostForced = 4 << bits.TrailingZeros64(a.random.Uint64()|1<<10)
	var ok bool
	if !a.feasible() && a.random.IntN(4) == 0 {
		ok = a.repair(a.violated.items[a.random.IntN(len(a.violated.items))], 1, annealBreadth)
	} else {
		j := a.seeds[a.random.IntN(len(a.seeds))]
		ok = a.move(j, a.randomStep(j), annealBreadth)
	}
	for depth := 0; ok && a.cost > limit && depth < a.depth; depth++ {
		ok = a.eject(a.depth, annealBreadth)
	}
	if !ok || a.cost > limit {
		a.undo(mark{})
		return
	}
	a.commit()
	a.record()
}
