package simplex

import (
	"math"
	"slices"

	"github.com/packip/packip/solvers/internal/lu"
)

// Basis lists the basic variables of an [LP].
type Basis []int32

// Basis returns the present basis.
func (lp *LP) Basis() Basis {
	basis := make(Basis, 0, lp.rows)
	if lp.stale {
		for v, place := range lp.place {
			if place >= 0 {
				basis = append(basis, int32(v))
			}
		}
		return basis
	}
	for k := range lp.basis {
		if v := lp.basis[k].variable; v >= 0 {
			basis = append(basis, v)
		}
	}
	return basis
}

// SetBasis makes the next solve start from a basis of an LP with the same rows.
func (lp *LP) SetBasis(basis Basis) {
	lp.rememberWeights()
	for v := range lp.place {
		lp.place[v] = -1
	}
	for _, v := range basis {
		lp.place[v] = 0
	}
	lp.basis, lp.stale = lp.basis[:0], true
}

func (lp *LP) rememberWeights() {
	for k := range lp.basis {
		if b := &lp.basis[k]; b.variable >= 0 {
			lp.remembered[b.variable] = b.weight
		}
	}
}

// usePolished makes the true costs the ones in use, or the perturbed ones. It drops all shifts.
func (lp *LP) usePolished(polished bool) {
	clear(lp.cost[lp.columns:])
	if lp.polished = polished; polished {
		copy(lp.cost, lp.exact)
	} else {
		copy(lp.cost, lp.perturbed)
	}
}

// refactor factorises the basis, and computes all values from scratch.
func (lp *LP) refactor(effort lu.Spender) {
	variables := lp.Basis()
	lp.rememberWeights()
	for _, v := range variables {
		lp.place[v] = -1
	}
	lp.basis = slices.Grow(lp.basis[:0], lp.factor.Places())
	for place, v := range lp.factor.Factorise(&lp.matrix, variables, effort) {
		lp.place[v] = int32(place)
		lp.basis = append(lp.basis, basic{variable: v, weight: lp.remembered[v]})
	}
	lp.stale = false
	lp.refresh()
}

// refresh computes the duals, chooses the bounds that suit them, and computes the basic values.
func (lp *LP) refresh() {
	for _, j := range lp.changed {
		lp.isChanged[j] = false
	}
	lp.changed = lp.changed[:0]
	lp.computeDuals()
	sum := &lp.shift
	lp.objective = 0
	for v := range lp.columns + lp.rows {
		if lp.place[v] >= 0 {
			lp.reduced[v], lp.direction[v] = 0, 0
		} else {
			if v < lp.columns && lp.lower[v] < lp.upper[v] {
				lp.reduced[v] = lp.reducedCost(v)
			}
			if lp.value[v] = lp.chooseBound(v); lp.value[v] != 0 {
				lp.addColumn(sum, v, -lp.value[v])
				lp.objective += lp.cost[v] * lp.value[v]
			}
		}
		lp.sortPriced(v)
	}
	lp.factor.Solve(sum)
	for place := range lp.basis {
		if b := &lp.basis[place]; b.variable >= 0 {
			b.value, b.lower, b.upper = sum.Value[place], lp.lower[b.variable], lp.upper[b.variable]
			lp.objective += lp.cost[b.variable] * b.value
		}
	}
	sum.Clear()
	lp.relist()
	lp.ticks += 6 * len(lp.place)
}

// computeDuals sets the reduced costs of the logical variables, which hold the duals.
func (lp *LP) computeDuals() {
	y := &lp.shift
	for place := range lp.basis {
		if v := lp.basis[place].variable; v >= 0 && lp.cost[v] != 0 {
			y.Add(int32(place), lp.cost[v])
		}
	}
	lp.factor.SolveTransposed(y)
	for i, place := range lp.factor.Place {
		v := int(lp.columns) + i
		lp.reduced[v] = lp.cost[v] - y.Value[place]
	}
	y.Clear()
}

// reducedCost computes column j's reduced cost from the duals.
func (lp *LP) reducedCost(j int32) float64 {
	rows, values := lp.matrix.Line(j)
	reduced, cost := lp.reduced[lp.columns:], lp.cost[lp.columns:]
	sum := lp.cost[j]
	for e, i := range rows {
		sum += values[e] * (reduced[i] - cost[i])
	}
	lp.ticks += 5 + len(rows)
	return sum
}

// chooseBound returns the bound at which nonbasic variable v is dual feasible,
// and sets its direction. Where its present one is only slightly wrong, it shifts
// the cost instead, since moving would undo primal feasibility for no gain.
func (lp *LP) chooseBound(v int32) float64 {
	const maxShift = perturbation / 2
	if lp.lower[v] == lp.upper[v] {
		lp.direction[v] = 0
		return lp.lower[v]
	}
	switch wrong := -lp.direction[v] * lp.reduced[v]; {
	case lp.direction[v] == 0 || wrong > maxShift || lp.polished && wrong > 2*dualTolerance:
		lp.direction[v] = math.Copysign(1, lp.reduced[v])
	case wrong > dualTolerance && !lp.polished:
		lp.cost[v] -= lp.reduced[v]
		lp.reduced[v] = 0
	}
	if lp.direction[v] > 0 {
		return lp.lower[v]
	}
	return lp.upper[v]
}

// addColumn adds a multiple of variable v's column to sum.
func (lp *LP) addColumn(sum *lu.Vector, v int32, times float64) {
	if v >= lp.columns {
		sum.Add(lp.factor.Place[v-lp.columns], times)
		return
	}
	rows, values := lp.matrix.Line(v)
	for e, i := range rows {
		sum.Add(lp.factor.Place[i], times*values[e])
	}
	lp.ticks += 5 + 2*len(rows)
}

// applyBounds brings the basic solution in line with the bounds that have changed.
func (lp *LP) applyBounds() {
	for _, j := range lp.changed {
		lp.isChanged[j] = false
		if place := lp.place[j]; place >= 0 {
			lp.basis[place].lower, lp.basis[place].upper = lp.lower[j], lp.upper[j]
			lp.list(place)
			continue
		}
		if lp.direction[j] == 0 {
			lp.reduced[j] = lp.reducedCost(j)
		}
		lp.move(j, lp.chooseBound(j))
		lp.sortPriced(j)
	}
	lp.changed = lp.changed[:0]
	lp.followMoves()
}

// move gives nonbasic variable v a new value. The basic ones wait for followMoves.
func (lp *LP) move(v int32, value float64) {
	if step := value - lp.value[v]; step != 0 {
		lp.addColumn(&lp.shift, v, step)
		lp.value[v] = value
		lp.objective += lp.reduced[v] * step
	}
}

func (lp *LP) followMoves() {
	if len(lp.shift.Index) == 0 {
		return
	}
	lp.factor.Solve(&lp.shift)
	for _, place := range lp.shift.Index {
		lp.basis[place].value -= lp.shift.Value[place]
		lp.list(place)
	}
	lp.ticks += 4 * len(lp.shift.Index)
	lp.shift.Clear()
}
