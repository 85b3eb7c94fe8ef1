package simplex

import (
	"math"
	"slices"
)

// minEntry is the magnitude below which an entry is no candidate for a pivot.
const minEntry = 1e-9

// breakpoint is a variable whose reduced cost reaches 0 at a dual step of slack/size.
type breakpoint struct {
	size, slack float64
	variable    int32
}

// ratioTest is the bound-flipping ratio test (Maros, 2003) with the tolerance of
// Harris (1973). The leaving variable is beyond its bound by slope, above it for
// a sign of 1. The dual step passes breakpoints, each of which moves its variable
// to the other bound, for as long as the leaving one stays infeasible. Within
// each group of near ties the largest pivot is chosen.
func (lp *LP) ratioTest(sign, slope float64) (passed []breakpoint, chosen breakpoint, found bool) {
	all := lp.findBreakpoints(sign)
	near, first := lp.nearest(all, slope)
	if len(near) == 0 {
		return nil, chosen, false
	}
	largest := 0.0
	for _, b := range near {
		largest = max(largest, b.size)
	}
	if first < len(near) {
		slices.SortFunc(near[first:], func(a, b breakpoint) int { return 2*oneIf(a.slack*b.size > b.slack*a.size) - 1 })
		lp.ticks += 40 * (len(near) - first)
	}
	stable := min(largest/10, 1)
	for from, to := 0, first; from < len(near) && slope > primalTolerance; from, to = to, to+groupLength(near[to:]) {
		best := near[from]
		for _, b := range near[from:to] {
			if slope -= lp.reach(b); b.size > best.size {
				best = b
			}
		}
		if best.size >= stable || best.size > chosen.size {
			passed, chosen = near[:from], best
		}
	}
	return passed, chosen, slope <= primalTolerance || len(near) < len(all)
}

// reach returns how much of the infeasibility b's variable can take up.
func (lp *LP) reach(b breakpoint) float64 {
	return b.size * (lp.upper[b.variable] - lp.lower[b.variable])
}

func (lp *LP) findBreakpoints(sign float64) []breakpoint {
	r := &lp.pivotRow
	all := slices.Grow(lp.breakpoints[:0], len(r.variables)+1)[:len(r.variables)+1]
	count, directions, reduced, entries := 0, lp.direction, lp.reduced, r.entries[:len(r.variables)]
	for e, v := range r.variables {
		size := sign * directions[v] * entries[e]
		all[count] = breakpoint{size, directions[v] * reduced[v], v}
		count += oneIf(size > minEntry)
	}
	lp.breakpoints = all
	lp.ticks += 2 * len(r.variables)
	return all[:count]
}

// nearest moves to the front enough of the nearest breakpoints to use up the
// slope, and returns them and the length of their first group.
func (lp *LP) nearest(all []breakpoint, slope float64) (near []breakpoint, first int) {
	count, limit := 0, 0.0
	for count < len(all) && slope > primalTolerance {
		rest, before := all[count:], count
		harris := math.MaxFloat64 / 0x1p100
		for k := range rest {
			if b := &rest[k]; b.slack+dualTolerance < harris*b.size {
				harris = (max(b.slack, 0) + dualTolerance) / b.size
			}
		}
		limit = max(harris, 3*limit)
		for k := range rest {
			if b := rest[k]; b.slack <= limit*b.size*(1+1e-12) {
				rest[k], all[count] = all[count], b
				count++
				slope -= lp.reach(b)
			}
		}
		if lp.ticks += 2 * len(rest); count == before {
			break
		}
		if first == 0 {
			first = count
		}
	}
	return all[:count], first
}

// groupLength returns how many of the sorted breakpoints tie with the first.
func groupLength(sorted []breakpoint) int {
	limit := math.Inf(1)
	for k, b := range sorted {
		if b.slack > limit*b.size {
			return k
		}
		limit = min(limit, (b.slack+dualTolerance)/b.size)
	}
	return len(sorted)
}
