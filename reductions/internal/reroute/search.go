// Package reroute improves a set of paths by ripping some up and routing them
// again, along cheapest paths at the relaxation's prices.
//
// Two methods share one state. Negotiation overloads rows to serve more than the
// best solution does, and then works the overloads off; it finds the long chains
// of changes that disjoint paths call for. Annealing stays feasible, and is
// better at fitting unequal demands into capacities.
package reroute

import (
	"math/bits"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/flow"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
)

const (
	// cycleTicks is the length of the shortest cycle, for each request that the
	// flow serves. Every second one is longer, by up to maxDoublings doublings.
	cycleTicks, maxDoublings = 2e5, 2
	// minServed keeps the slices of a tiny problem worth starting threads for.
	minServed = 15
	// A cycle has at least minSlices slices, each at most sliceTicks long. Between
	// them the temperature falls and better paths are handed over.
	minSlices, sliceTicks = 30, 1e7
	// favour is the share of the cycles given to the method that last found better paths.
	favour = 0.85
	// A negotiation starts over after between 1 and 2 times this many cycles.
	patience = 32
)

// mover changes a state. Progress runs from 0 to 1 over a cycle.
type mover interface{ move(progress float64) }

// worker is one thread. Its negotiation goes on from cycle to cycle, while each
// annealing starts afresh.
type worker struct {
	negotiating, annealing *state
	negotiator             *negotiator
	patience               int

	// The state and the mover of the current cycle.
	*state
	mover
}

// Search runs in cycles, between which the threads share their best paths.
type Search struct {
	*problem
	workers []*worker
	cycles  uint
	// annealShare is the chance that a thread anneals in the next cycle.
	annealShare float64
}

// NewSearch prepares a search for the requests that have a shortest path.
func NewSearch(b *budget.Budget, in *instance.Instance, shortest []instance.Path, f *flow.Flow, seed uint64) *Search {
	s := &Search{problem: newProblem(b, in, shortest, f)}
	for thread := range b.Threads {
		negotiating := &state{problem: s.problem, random: rng.New(seed, thread), finder: paths.NewFinder(in)}
		annealing := *negotiating
		s.workers = append(s.workers, &worker{negotiating: negotiating, annealing: &annealing})
	}
	return s
}

// Fill adds to the given paths those of other requests, as long as any fit.
func (s *Search) Fill(b *budget.Budget, start []instance.Path) []instance.Path {
	scratch := s.workers[0].annealing
	scratch.reset(s.servable, s.in.Room, start)
	scratch.fill(b.Meter)
	return scratch.best
}

// Cycle searches from the given paths. It calls improved with better ones and
// the method that found them, and ends early once wanted returns false.
func (s *Search) Cycle(b *budget.Budget, start []instance.Path, improved func(method string, paths []instance.Path), wanted func() bool) {
	s.cycles++
	length := cycleTicks * max(minServed, s.served) * float64(int(1)<<min(bits.TrailingZeros(s.cycles), maxDoublings))
	candidates, profit := s.candidates(start), s.in.Profit(start)
	b.Share(min(1, length/max(1, b.Ticks())), func(b *budget.Budget) {
		b.Parallel(func(thread int, _ *work.Meter) { s.workers[thread].begin(candidates, start, s.annealShare) })
		s.annealShare = max(s.annealShare, 1-favour)
		slice := int64(min(sliceTicks, length/minSlices))
		for wanted() && !b.Done() {
			progress := b.Spent()
			b.Slice(slice, func(thread int, meter *work.Meter) {
				for w := s.workers[thread]; w.spend(meter); {
					w.move(progress)
				}
			})
			for _, w := range s.workers[:b.Threads] {
				if w.bestProfit > profit {
					method := "negotiation"
					if s.annealShare = 1 - favour; w.state == w.annealing {
						s.annealShare, method = favour, "annealing"
					}
					profit = w.bestProfit
					improved(method, slices.Clone(w.best))
				}
			}
		}
	})
}

// begin chooses the method for a cycle, and brings it up to the best paths.
func (w *worker) begin(candidates []int32, best []instance.Path, annealShare float64) {
	if w.state = w.annealing; w.random.Float64() < annealShare {
		w.reset(candidates, w.in.Room, best)
		w.mover = newAnnealer(w.state)
		return
	}
	w.state = w.negotiating
	if w.patience--; w.patience < 0 || w.bestProfit < w.in.Profit(best) {
		w.reset(candidates, w.in.Room, best)
		w.negotiator, w.patience = newNegotiator(w.state), patience+w.random.IntN(patience)
	}
	w.mover = w.negotiator
}
