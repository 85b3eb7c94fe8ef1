package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/solvers/internal/lu"
)

// siftWidth is the number of columns for each row that sifting starts with.
const siftWidth = 3

// Wide reports whether an LP has so many columns that [LP.Sift] has a use for rough duals.
func Wide(rows, columns int) bool { return columns >= 4*siftWidth*rows }

// held is a column that sifting holds at one bound.
type held struct {
	column       int32
	lower, upper float64
	// loss is what moving it would cost for each unit, which is negative if that gains.
	loss float64
}

// Sift is [LP.Solve] for a first solve with far more columns than rows (Bixby and
// others, 1992). It holds all but the most promising at the bound that the rough
// duals y suggest, and releases those that turn out to be wrong there.
func (lp *LP) Sift(y []float64, effort lu.Spender) Status {
	waiting := lp.hold(y)
	defer func() { lp.release(waiting) }()
	for {
		status := lp.Solve(NoCutoff, effort)
		if status != Optimal && status != Infeasible {
			return status
		}
		wrong := lp.reprice(waiting, status)
		if wrong == 0 {
			return status
		}
		count := min(wrong, int(lp.rows)+1)
		lp.release(waiting[:count])
		waiting = waiting[count:]
	}
}

// hold fixes the columns whose reduced costs under y are furthest from 0.
func (lp *LP) hold(y []float64) []held {
	if y == nil || !Wide(int(lp.rows), int(lp.columns)) {
		return nil
	}
	all := make([]held, lp.columns)
	for j := range lp.columns {
		rows, values := lp.matrix.Line(j)
		reduced := lp.exact[j]
		for e, i := range rows {
			reduced += values[e] * y[i] / lp.rowScale[i] * lp.costScale
		}
		all[j] = held{j, lp.lower[j], lp.upper[j], reduced}
	}
	slices.SortFunc(all, func(a, b held) int { return cmp.Compare(math.Abs(a.loss), math.Abs(b.loss)) })
	all = all[siftWidth*lp.rows:]
	for _, h := range all {
		if h.loss > 0 {
			lp.upper[h.column] = h.lower
		} else {
			lp.lower[h.column] = h.upper
		}
	}
	lp.ticks += 150 * int(lp.columns)
	return all
}

// reprice moves to the front, worst first, the columns that spoil the optimum or
// the ray that a solve ended with, and counts them.
func (lp *LP) reprice(waiting []held, status Status) (wrong int) {
	for k := range waiting {
		h := &waiting[k]
		if h.loss = lp.reducedCost(h.column); lp.lower[h.column] > h.lower {
			h.loss = -h.loss
		}
		if status == Infeasible {
			size := lp.raySign * lp.rowEntry(h.column)
			if lp.lower[h.column] > h.lower {
				size = -size
			}
			if size <= minEntry {
				continue
			}
			h.loss /= size
		} else if h.loss >= -dualTolerance {
			continue
		}
		waiting[k], waiting[wrong] = waiting[wrong], *h
		wrong++
	}
	slices.SortFunc(waiting[:wrong], func(a, b held) int { return cmp.Compare(a.loss, b.loss) })
	return wrong
}

// rowEntry returns column j's entry in the last pivot row.
func (lp *LP) rowEntry(j int32) (entry float64) {
	rows, values := lp.matrix.Line(j)
	for e, i := range rows {
		entry += values[e] * lp.inverseRow.Value[lp.factor.Place[i]]
	}
	return entry
}

func (lp *LP) release(columns []held) {
	for _, h := range columns {
		lp.setScaledBounds(h.column, h.lower, h.upper)
	}
}
