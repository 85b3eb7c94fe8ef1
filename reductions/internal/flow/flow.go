// Package flow solves the multicommodity relaxation over paths, in both of its
// forms: the most profit within the capacities, and the least congestion with
// every request served.
//
// The method is the exponential method of multipliers (Kort and Bertsekas) with
// path generation. Each row has a price that grows exponentially with its load.
// A pass moves each request's flow to its cheapest known path by a Newton step,
// as in Bertsekas's gradient projection, and then raises the prices of
// overloaded rows and lowers the others. After some passes, a sweep finds every
// request's cheapest path at the recent mean prices. That adds paths, and proves
// a bound by weak duality that holds for all paths. No LP solver is needed, and
// the method can stop at any moment with a feasible flow and a valid bound.
package flow

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/numeric"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
)

// Strand is the share of a request that takes one path.
type Strand struct {
	Path  instance.Path
	Share float64
}

// Flow is a fractional solution, with prices that bound every other.
type Flow struct {
	// Strands are by request. A request's shares add up to at most 1, or for
	// the least congestion to 1.
	Strands [][]Strand
	// Value is the profit, or the congestion, of the strands.
	Value float64
	// Dual is the most profit, or the least congestion, that Prices allow a flow.
	// Bound is the same for whole paths, which may be unable to fill a row. Both
	// are rounded the safe way.
	Dual, Bound float64
	// Prices are by row, for a unit of Request.Size.
	Prices []float64
}

// Gap returns how far, relatively, Value may be from the relaxation's optimum.
func (f *Flow) Gap() float64 {
	return math.Abs(f.Dual-f.Value) / max(f.Dual, f.Value, math.SmallestNonzeroFloat64)
}

// Goal says which relaxation to solve, and how far.
type Goal struct {
	// Congestion asks for the least congestion in place of the most profit.
	Congestion bool
	// Feasible, for the most profit, may hold paths that fit, to begin from.
	Feasible []instance.Path
	// Enough is asked after each sweep, and ends the run.
	Enough func(*Flow) bool
}

// Solve returns the best flow and the best bound that it finds. It serves the
// requests that have a path in start.
func Solve(b *budget.Budget, in *instance.Instance, start []instance.Path, goal Goal) *Flow {
	s := newState(in, start, goal)
	best := &Flow{Prices: make([]float64, len(in.Room))}
	if !goal.Congestion {
		best.Dual = float64(in.Profit(start)) * (1 + numeric.Roundoff)
	}
	best.Bound = best.Dual
	s.keepIfBetter(best)
	sweep := paths.NewSweep(in, s.requests)
	for stalled, mark := 0, math.Inf(1); !b.Done() && stalled < maxStalled; stalled++ {
		prices := s.settle(b.Meter, best)
		if paid, ok := s.price(b, sweep, prices); ok {
			if dual := s.bound(paid, prices, in.Capacity); s.tighter(dual, best.Dual) {
				best.Dual, best.Prices = dual, prices
			}
			if bound := s.bound(paid, prices, in.Usable); s.tighter(bound, best.Bound) {
				best.Bound = bound
			}
		}
		if goal.Enough(best) {
			break
		}
		if best.Gap() < 0.99*mark {
			stalled, mark = 0, best.Gap()
		}
	}
	return best
}

// settle runs the passes between two sweeps, and returns their mean prices, in
// which the later ones count more.
func (s *state) settle(meter *work.Meter, best *Flow) []float64 {
	mean, total := make([]float64, len(s.rows)), 0.0
	for pass := 1.0; pass <= passes && s.pass(meter); pass++ {
		s.adjustPrices(best.Gap())
		for row := range s.rows {
			mean[row] += pass * s.rows[row].price
		}
		total += pass
	}
	for row := range mean {
		mean[row] /= max(1, total)
	}
	s.keepIfBetter(best)
	return mean
}

// price adds each request's cheapest path, and returns the requests' part of
// the dual objective: what they gain at these prices or, for the least
// congestion, what they pay. It first rounds the prices to the sweep's costs.
func (s *state) price(b *budget.Budget, sweep *paths.Sweep, prices []float64) (sum float64, ok bool) {
	cost, unit := paths.Quantize(prices)
	for row := range prices {
		prices[row] = float64(cost[row]) * unit
	}
	limit := func(r int) int64 {
		request := &s.in.Requests[r]
		if s.congestion || request.Size == 0 {
			return paths.Far
		}
		return int64(min(float64(request.Profit)/request.Size/unit, paths.Far)) + 1
	}
	terms := make([]float64, len(s.in.Requests))
	ok = sweep.Run(b, cost, limit, func(r int, path instance.Path, distance int64) {
		if path == nil {
			return
		}
		s.offer(r, path)
		if terms[r] = float64(distance) * unit * s.in.Requests[r].Size; !s.congestion {
			terms[r] = max(0, float64(s.in.Requests[r].Profit)*(1+4*numeric.Roundoff)-terms[r])
		}
	})
	for _, term := range terms {
		sum += term
	}
	return sum, ok
}

// bound completes the dual objective with the worth of the capacities.
func (s *state) bound(sum float64, prices, capacity []float64) float64 {
	worth, margin := 0.0, float64(len(s.bundles)+len(prices)+8)*numeric.Roundoff
	for row, price := range prices {
		if price > 0 {
			worth += price * capacity[row]
		}
	}
	switch {
	case !s.congestion:
		return (worth + sum) * (1 + margin)
	case worth > 0:
		return sum / worth * (1 - margin)
	}
	return 0
}

// tighter reports whether a is a better bound than b, and so a worse value.
func (s *state) tighter(a, b float64) bool { return a != b && (a > b) == s.congestion }

// keepIfBetter makes the current flow, once it is feasible, the best one's if it is better.
func (s *state) keepIfBetter(best *Flow) {
	s.recount()
	value, strands := s.peak(), make([][]Strand, len(s.bundles))
	if !s.congestion {
		value = 0
	}
	for _, r := range s.requests {
		for _, strand := range s.bundles[r].strands {
			if strand.Share <= 0 {
				continue
			}
			if !s.congestion {
				strand.Share /= s.overload(strand.rows)
				value += strand.Share * float64(s.in.Requests[r].Profit)
			}
			strands[r] = append(strands[r], strand.Strand)
		}
	}
	if best.Strands == nil || s.tighter(best.Value, value) {
		best.Value, best.Strands = value, strands
	}
}

// offer adds a path to the request's bundle, unless it is there, and drops the
// paths that have long been without flow.
func (s *state) offer(r int, path instance.Path) {
	bundle, known := &s.bundles[r], false
	for k := range bundle.strands {
		strand := &bundle.strands[k]
		same := slices.Equal(strand.Path, path)
		if strand.idle++; same || strand.Share > 0 {
			strand.idle = 0
		}
		known = known || same
	}
	bundle.strands = slices.DeleteFunc(bundle.strands, func(st strand) bool { return st.idle > maxIdle })
	if !known {
		bundle.strands = append(bundle.strands, s.newStrand(slices.Clone(path), 0))
	}
}
