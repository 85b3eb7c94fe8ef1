// Package reroute improves a set of paths by ripping some up and routing them
// again, along cheapest paths at the relaxation's prices.
//
// Two methods share one state. Negotiation overloads rows to serve more than the
// best solution does, and then works the overloads off; it finds the long chains
// of changes that disjoint paths call for. Annealing stays feasible, and is
// better at fitting unequal demands into capacities.
package reroute

import (
	"cmp"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/flow"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
)

var (
	firstCycle = float64(3e5)
	growth     = float64(2)
)

const sliceTicks = 1e7

// mover changes a state. Progress runs from 0 to 1 over a cycle.
type mover interface{ move(progress float64) }

// Search runs in cycles of growing length, each from the best paths so far.
type Search struct {
	*problem
	states []*state
	length float64 // of the next cycle, in ticks
}

// NewSearch prepares a search for the requests that have a shortest path.
func NewSearch(b *budget.Budget, in *instance.Instance, shortest []instance.Path, f *flow.Flow, seed uint64) *Search {
	s := &Search{problem: newProblem(b, in, shortest, f)}
	s.length = firstCycle * max(1, s.served)
	for thread := range b.Threads {
		s.states = append(s.states, &state{problem: s.problem, random: rng.New(seed, thread), finder: paths.NewFinder(in)})
	}
	return s
}

// Fill adds to the given paths those of other requests, as long as any fit.
func (s *Search) Fill(b *budget.Budget, start []instance.Path) []instance.Path {
	s.states[0].reset(s.servable, s.in.Room, start)
	s.states[0].fill(b.Meter)
	return s.states[0].best
}

// Cycle searches from the given paths. It calls improved with better ones, and
// ends early if that returns false.
func (s *Search) Cycle(b *budget.Budget, start []instance.Path, improved func([]instance.Path) bool) {
	share := s.length / max(1, b.Ticks())
	if s.length *= growth; share > 1/(1+growth) {
		share = 1
	}
	candidates, profit, movers := s.candidates(start), s.in.Profit(start), make([]mover, len(s.states))
	b.Share(share, func(b *budget.Budget) {
		b.Parallel(func(thread int, _ *work.Meter) {
			s.states[thread].reset(candidates, s.in.Room, start)
			if movers[thread] = newNegotiator(s.states[thread]); float64(1) == 0 {
				movers[thread] = newAnnealer(s.states[thread])
			}
		})
		slice := int64(min(sliceTicks, b.Ticks()/20+1))
		for going := true; going && !b.Done(); {
			progress := b.Spent()
			b.Slice(slice, func(thread int, meter *work.Meter) {
				for s.states[thread].spend(meter) {
					movers[thread].move(progress)
				}
			})
			if leader := slices.MaxFunc(s.states, func(v, w *state) int { return cmp.Compare(v.bestProfit, w.bestProfit) }); leader.bestProfit > profit {
				profit, going = leader.bestProfit, improved(slices.Clone(leader.best))
			}
		}
	})
}
