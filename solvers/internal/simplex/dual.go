package simplex

import (
	"math"

	"github.com/packip/packip/solvers/internal/lu"
)

// Status tells how a solve ended.
type Status int

// The statuses.
const (
	// Optimal: the basic solution is feasible and so optimal.
	Optimal Status = iota
	// Infeasible: [LP.Ray] suggests why there is no solution.
	Infeasible
	// CutOff: the objective fell below the cutoff.
	CutOff
	// Unfinished: the pivots allowed were used up.
	Unfinished
	// Stopped: effort ran out.
	Stopped

	// going and unstable are the outcomes of an iteration that ends nothing.
	going
	unstable
)

const (
	// minWeight keeps a steepest edge weight that has lost its digits from ruling the choice.
	minWeight = 1e-4
	// maxDrift is the relative difference of a pivot, computed from its row and
	// from its column, above which the factor is renewed.
	maxDrift = 1e-7
)

// NoCutoff lets a solve run to its end.
const NoCutoff = -math.MaxFloat64

// Solve runs the dual simplex method from the present basis, until the objective
// falls below cutoff at the latest. It uses perturbed costs, so that the duals
// prove a bound some 1e-7 above the optimum.
func (lp *LP) Solve(cutoff float64, effort lu.Spender) Status {
	switch {
	case lp.stale:
		lp.usePolished(false)
		lp.refactor(effort)
	case lp.polished:
		lp.usePolished(false)
		lp.refresh()
	default:
		lp.applyBounds()
	}
	return lp.run(cutoff, lp.patience(), effort)
}

// Polish continues a solve with the true costs, so that the duals prove the
// optimum to nearly full precision.
func (lp *LP) Polish(cutoff float64, effort lu.Spender) Status {
	lp.usePolished(true)
	lp.refactor(effort)
	return lp.run(cutoff, lp.patience(), effort)
}

// patience returns a number of pivots that only a solve which cycles reaches.
func (lp *LP) patience() int { return 1000 + 50*len(lp.place) }

// TakeTicks returns the work that has not yet been spent on any effort.
func (lp *LP) TakeTicks() int {
	ticks := lp.ticks + lp.factor.Ticks
	lp.ticks, lp.factor.Ticks = 0, 0
	return ticks
}

func (lp *LP) run(cutoff float64, pivots int, effort lu.Spender) Status {
	for ; ; pivots-- {
		switch {
		case !effort.Spend(lp.TakeTicks() + 150):
			return Stopped
		case lp.Objective() < cutoff:
			return CutOff
		case pivots == 0:
			return Unfinished
		}
		status := lp.iterate()
		switch {
		case status != going && status != unstable:
			return status
		case lp.trial.active && status == unstable:
			return Unfinished
		case !lp.trial.active && (status == unstable || lp.factor.Stale(len(lp.matrix.Index)+8*len(lp.place))):
			lp.refactor(effort)
		}
	}
}

// iterate makes one pivot, or finds that none is needed or possible.
func (lp *LP) iterate() Status {
	place := lp.chooseLeaving()
	if place < 0 {
		return Optimal
	}
	leaving := &lp.basis[place]
	bound, sign := leaving.upper, 1.0
	if leaving.value < leaving.lower {
		bound, sign = leaving.lower, -1
	}
	lp.price()
	passed, chosen, found := lp.ratioTest(sign, math.Abs(leaving.value-bound))
	if !found {
		lp.raySign = sign
		return Infeasible
	}
	q := chosen.variable
	lp.entering.Clear()
	lp.addColumn(&lp.entering, q, 1)
	lp.factor.SolveEntering(&lp.entering)
	pivot, fromRow := lp.entering.Value[place], chosen.size*sign*lp.direction[q]
	if drift := math.Abs(pivot - fromRow); !(drift <= maxDrift*chosen.size) {
		if lp.factor.Updates() > 0 {
			return unstable
		}
		if !(drift < chosen.size/2) {
			return Unfinished
		}
	}
	for _, b := range passed {
		v := b.variable
		if lp.direction[v] = -lp.direction[v]; lp.direction[v] > 0 {
			lp.move(v, lp.lower[v])
		} else {
			lp.move(v, lp.upper[v])
		}
	}
	lp.followMoves()
	if chosen.slack < 0 {
		// A step backwards would lose ground, so the cost is shifted instead.
		lp.cost[q] -= lp.reduced[q]
		lp.reduced[q] = 0
	}
	lp.exchange(place, q, pivot, bound, lp.reduced[q]/fromRow)
	lp.direction[leaving.variable] = 0
	if leaving.lower < leaving.upper {
		lp.direction[leaving.variable] = -sign
	}
	lp.sortPriced(leaving.variable)
	lp.sortPriced(q)
	*leaving = basic{variable: -1, lower: math.Inf(-1), upper: math.Inf(1), weight: 1}
	lp.Iterations++
	return going
}

// exchange brings variable q into the basis for the one at place, which goes to
// the given bound. It updates the duals, the basic values and, by the formulas of
// Forrest and Goldfarb (1992), the steepest edge weights.
func (lp *LP) exchange(place, q int32, pivot, bound, dualStep float64) {
	leaving := &lp.basis[place]
	step := (leaving.value - bound) / pivot
	lp.objective += lp.reduced[q] * step
	if dualStep != 0 {
		reduced, entries := lp.reduced, lp.pivotRow.entries
		for e, v := range lp.pivotRow.variables {
			reduced[v] -= dualStep * entries[e]
		}
	}
	lp.reduced[q], lp.reduced[leaving.variable] = 0, -dualStep

	lp.edge.Clear()
	for _, k := range lp.inverseRow.Index {
		lp.edge.Value[k] = lp.inverseRow.Value[k]
	}
	lp.edge.Index = append(lp.edge.Index, lp.inverseRow.Index...)
	lp.factor.Solve(&lp.edge)
	weight, cross := leaving.weight/(pivot*pivot), -2/pivot
	for _, k := range lp.entering.Index {
		b, entry := &lp.basis[k], lp.entering.Value[k]
		b.value -= step * entry
		if b.weight += entry * (weight*entry + cross*lp.edge.Value[k]); !(b.weight > minWeight) {
			b.weight = minWeight
		}
		lp.list(k)
	}
	lp.ticks += 6*len(lp.entering.Index) + len(lp.pivotRow.variables) + 2*len(lp.inverseRow.Index)

	fresh := lp.factor.Update(place, pivot)
	lp.basis = append(lp.basis, basic{variable: q, value: lp.value[q] + step, lower: lp.lower[q], upper: lp.upper[q], weight: max(weight, minWeight)})
	lp.list(fresh)
	lp.place[q], lp.direction[q] = fresh, 0
	lp.place[leaving.variable], lp.value[leaving.variable] = -1, bound
	if lp.trial.active {
		lp.trial.touched = append(lp.trial.touched, q, leaving.variable)
	}
}
