package weighting

import (
	"math"
	"math/bits"
)

const (
	// cooling is the last temperature of a trial over its first.
	cooling = 0.1
	// The weights change by the factor adaptation after each period of proposals.
	period, adaptation = 50, 1.005
	// weightRange bounds a weight's ratio to the temperature, either way.
	weightRange = 1e9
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
	for t.record(); len(a.seeds) > 0 && t.going(); a.adapt() {
		a.temperature = p.heat * math.Exp(math.Log(cooling)*t.progress())
		for range period {
			a.propose()
		}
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
	limit := -a.temperature * math.Log(1-a.random.Float64())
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
		i := a.worst()
		ok = i >= 0 && a.repair(i, a.depth, annealBreadth)
	}
	if !ok || a.cost > limit {
		a.undo(mark{})
		return
	}
	a.commit()
	a.record()
}

// adapt raises the weights of the violated rows, or lowers all if there are none.
func (a *annealer) adapt() {
	for _, i := range a.violated.items {
		a.rows[i].weight = min(a.rows[i].weight*adaptation, weightRange*a.temperature)
	}
	a.ticks += 30 + 2*len(a.violated.items)
	if a.feasible() {
		for _, i := range a.weighted {
			a.rows[i].weight = max(a.rows[i].weight*(1/adaptation), a.unit[i]*a.temperature/100)
		}
		a.ticks += 2 * len(a.weighted)
	}
}
