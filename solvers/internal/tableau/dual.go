package tableau

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/packip/packip/solvers/internal/task"
)

const (
	// boundTolerance is how far outside its range a basic variable may stay.
	boundTolerance = 1e-9
	// pivotTolerance is the smallest cell that may be a pivot.
	pivotTolerance = 1e-9
	// pivotsPerRow limits one solve, in case it cycles.
	pivotsPerRow = 50
	// infeasibleFall is how far below the cutoff an infeasible row takes the
	// objective at least, where the largest profit is 1.
	infeasibleFall = 1e-3
)

// step is a nonbasic variable that can repair the leaving row, with the change
// in that row's price at which it starts to pay.
type step struct {
	ratio float64
	k     int
}

// ray is a dual step along a row that was not followed by a pivot, because it
// already takes the objective below the cutoff.
type ray struct {
	row          int
	length, fall float64
}

// Solve pivots until the basis is optimal or its objective is below cutoff. It
// returns false if effort runs out first. However it ends, the prices are usable.
func (t *Tableau) Solve(cutoff float64, effort task.Spender) bool {
	cutoff /= t.profit
	t.ray = ray{}
	ticks := 0
	for range pivotsPerRow * len(t.basic) {
		r, excess := t.leaving()
		if r < 0 || t.objective < cutoff {
			break
		}
		k := t.entering(r, excess, cutoff)
		if k < 0 {
			break
		}
		if ticks += t.pivot(r, k, excess); ticks > 1<<12 {
			if !effort.Spend(ticks) {
				return false
			}
			ticks = 0
		}
	}
	return effort.Spend(ticks)
}

// leaving returns the basic variable that is farthest outside its range,
// relative to the length of its row, and by how much it is above that range.
func (t *Tableau) leaving() (r int, excess float64) {
	r = -1
	steepest := 0.0
	for i := range t.basic {
		v := &t.basic[i]
		var over float64
		switch {
		case v.value > v.upper+boundTolerance:
			over = v.value - v.upper
		case v.value < v.lower-boundTolerance:
			over = v.value - v.lower
		default:
			continue
		}
		row := t.row(i)
		if slope := over * over / (1 + floats.Dot(row, row)); slope > steepest {
			r, excess, steepest = i, over, slope
		}
	}
	return r, excess
}

// entering is the long-step ratio test for row r. It moves the variables that
// the step passes to their other bounds, and returns the one where it ends. If
// the objective falls below cutoff on the way, as it does for an infeasible
// row, it leaves the basis alone, sets the ray and returns −1.
func (t *Tableau) entering(r int, excess, cutoff float64) int {
	row, sign := t.row(r), math.Copysign(1, excess)
	steps, away, gain := t.steps[:0], t.away[:len(row)], t.gain[:len(row)]
	for k, cell := range row {
		if repair := cell * sign * away[k]; repair > pivotTolerance {
			steps = append(steps, step{ratio: -gain[k] * away[k] / repair, k: k})
		}
	}
	t.steps = steps
	slope, ratio, fall := math.Abs(excess), 0.0, 0.0
	for passed := range steps {
		next := nextStep(steps, passed)
		fall, ratio = fall+slope*(next.ratio-ratio), next.ratio
		if t.objective-fall < cutoff {
			t.ray = ray{row: r, length: sign * ratio, fall: fall}
			return -1
		}
		v := &t.nonbasic[next.k]
		if slope -= math.Abs(row[next.k]) * (v.upper - v.lower); slope <= boundTolerance {
			for _, s := range steps[:passed] {
				t.flip(s.k)
			}
			return next.k
		}
	}
	// Any longer step lowers the objective further, so go well below the cutoff.
	further := 2*(t.objective-fall-cutoff) + infeasibleFall
	t.ray = ray{row: r, length: sign * (ratio + further/slope), fall: fall + further}
	return -1
}

// nextStep returns the step of the given rank by ratio, when those of lower
// rank are in place. Most ratio tests pass few steps, so it sorts only late.
func nextStep(steps []step, rank int) step {
	const selected = 12
	switch {
	case rank < selected:
		best, least := rank, steps[rank].ratio
		for s := rank + 1; s < len(steps); s++ {
			if steps[s].ratio < least {
				best, least = s, steps[s].ratio
			}
		}
		steps[rank], steps[best] = steps[best], steps[rank]
	case rank == selected:
		slices.SortFunc(steps[rank:], func(a, b step) int { return cmp.Compare(a.ratio, b.ratio) })
	}
	return steps[rank]
}

func (t *Tableau) flip(k int) {
	v := &t.nonbasic[k]
	if t.away[k] = -t.away[k]; t.away[k] > 0 {
		t.move(k, v.lower)
	} else {
		t.move(k, v.upper)
	}
}

// pivot exchanges basic variable r, which goes to the bound that it passed, for
// nonbasic variable k. It returns the ticks that this took.
func (t *Tableau) pivot(r, k int, excess float64) int {
	leaving, row := t.basic[r], t.row(r)
	bound, away := leaving.lower, 1.0
	if excess > 0 {
		bound, away = leaving.upper, -1
	}
	inverse := 1 / row[k]
	t.move(k, t.nonbasic[k].value+(leaving.value-bound)*inverse)
	leaving.value = bound
	t.basic[r], t.nonbasic[k], t.away[k] = t.nonbasic[k], leaving, away

	row[k] = 1
	floats.Scale(inverse, row)
	eliminate(t.gain, row, k)
	touched := 0
	for i := range t.basic {
		if i != r && eliminate(t.row(i), row, k) {
			touched++
		}
	}
	if leaving.fixed {
		t.delete(k)
	}
	return (touched+16)*(len(row)+16)/2 + 8*len(t.basic)
}

// eliminate rewrites target in terms of the variable that now has position k,
// and reports whether there was anything to do.
func eliminate(target, pivotRow []float64, k int) bool {
	const negligible = 1e-13
	factor := target[k]
	target[k] = 0
	if math.Abs(factor) < negligible {
		return false
	}
	floats.AddScaled(target, -factor, pivotRow)
	return true
}
