// Package negotiate empties rounds. It takes the lightest round away, lets its
// requests overload the others, and then moves requests out of overloaded cells
// until none is left. Each move may push others out in turn, so the moves form
// ejection chains. A cell that stays overloaded gets dearer, as in McMurchie and
// Ebeling's PathFinder and Morris's breakout method, which keeps the chains from
// going round in circles.
//
// A request chooses its path and its round together, by one shortest-path search
// that carries a vector of distances, one for each round.
package negotiate

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
)

const (
	// The mean hop costs baseCost, where a first overload costs 1. priceShare of
	// that follows the relaxation's prices.
	baseCost, priceShare = 0.4, 0.5
	// minNeed keeps the hops of a request that needs nothing from being free.
	minNeed    = 1e-3
	sliceTicks = 1e7
	// maxCells bounds an attempt's tables to about 100 MB, and maxWindow the
	// rounds that it takes in. An attempt that leaves rounds out gives way to
	// another after windowMoves for each of its requests.
	maxCells, maxWindow, windowMoves = 1 << 21, 256, 50
)

// problem is what the threads share.
type problem struct {
	in *instance.Instance
	// first has the paths that the search began with.
	first []instance.Path
	// cost mixes each row's price with a cost for the hop. hopCost is the same on
	// the scale of the cells' weights.
	cost                 []int64
	hopCost              []float32
	fromSource, toTarget []*paths.Guide
	corridors            []atomic.Pointer[corridor]
	// needUnit makes the mean need about 1.
	needUnit float32
}

func (p *problem) need(r int32) float32 { return float32(p.in.Requests[r].Need) * p.needUnit }

func newProblem(b *budget.Budget, in *instance.Instance, first []instance.Path, prices []float64) *problem {
	p := &problem{in: in, first: first, corridors: make([]atomic.Pointer[corridor], len(first))}
	var sources, targets []int32
	var paid, hops, needs float64
	for r, request := range in.Requests {
		sources, targets, needs = append(sources, request.Source), append(targets, request.Target), needs+float64(request.Need)
		for _, a := range first[r] {
			paid, hops = paid+prices[in.Arcs[a].Row], hops+1
		}
	}
	p.needUnit = float32(float64(len(first)) / max(needs, 1))
	mixed := make([]float64, len(prices))
	for row, price := range prices {
		mixed[row] = 1 - priceShare + priceShare*price*hops/cmp.Or(paid, 1)
		p.hopCost = append(p.hopCost, float32(baseCost*min(mixed[row], 1e3)))
	}
	p.cost, _ = paths.Quantize(mixed)
	b.Share(0.25, func(b *budget.Budget) { p.toTarget = paths.Guides(b, in.WithHops(0), p.cost, targets) })
	b.Share(0.33, func(b *budget.Budget) { p.fromSource = paths.Guides(b, in.WithHops(0).Reversed(), p.cost, sources) })
	return p
}

// Search is one attempt on each thread to do with a round less.
type Search struct {
	workers []*worker
}

// NewSearch prepares a search from a feasible plan, given the relaxation's prices.
func NewSearch(b *budget.Budget, in *instance.Instance, plan instance.Plan, prices []float64, seed uint64) *Search {
	p, s := newProblem(b, in, plan.Paths, prices), &Search{}
	for k := range b.Threads {
		s.workers = append(s.workers, &worker{thread: &thread{p, rng.New(seed, k), paths.NewFinder(in), make([]bool, len(plan.Paths))}})
	}
	return s
}

// Step searches for a moment, and returns the best plan. It goes on from the
// given one, which has no empty round, unless it has one as good. It does not
// go below least rounds, which is at least 1.
func (s *Search) Step(b *budget.Budget, plan instance.Plan, least int) instance.Plan {
	rounds := plan.RoundCount()
	b.Slice(sliceTicks, func(k int, meter *work.Meter) {
		w := s.workers[k]
		if w.plan.Rounds == nil || rounds < w.plan.RoundCount() {
			w.plan, w.attempt = plan, nil
		}
		w.run(meter, least)
	})
	return slices.MinFunc(s.workers, func(v, w *worker) int { return v.plan.RoundCount() - w.plan.RoundCount() }).plan
}

// thread is what one thread's attempts share.
type thread struct {
	*problem
	random *rng.Source
	finder *paths.Finder
	// built marks the corridors for which this thread has been charged.
	built []bool
}

// worker makes one attempt after another.
type worker struct {
	*thread
	plan instance.Plan // feasible, and never changed in place

	attempt *attempt
	window  []int32 // the plan's round for each of the attempt's
}

func (w *worker) run(meter *work.Meter, least int) {
	for w.plan.RoundCount() > least {
		if a := w.attempt; a == nil || a.rounds+1 < w.plan.RoundCount() && a.moves > windowMoves*len(a.requests) {
			w.begin()
		}
		if !w.attempt.run(meter) {
			return
		}
		w.plan = w.plan.Clone()
		for _, r := range w.attempt.requests {
			w.plan.Paths[r], w.plan.Rounds[r] = w.attempt.plan.Paths[r], w.window[w.attempt.plan.Rounds[r]]
		}
		w.plan.Compact()
		w.attempt = nil
		meter.Spend(100 * len(w.plan.Rounds))
	}
}

// begin starts an attempt to empty the lightest round into the others, or into
// a random choice of them if there are too many.
func (w *worker) begin() {
	volume := make([]float64, w.plan.RoundCount())
	for r, round := range w.plan.Rounds {
		volume[round] += float64(w.need(int32(r))) * float64(len(w.plan.Paths[r]))
	}
	emptied := int32(slices.Index(volume, slices.Min(volume)))
	w.window = w.window[:0]
	for round := range int32(len(volume)) {
		if round != emptied {
			w.window = append(w.window, round)
		}
	}
	rng.Shuffle(w.random, w.window)
	w.window = w.window[:min(len(w.window), maxWindow, max(lanes, maxCells/(1+len(w.in.Room))))]
	local := slices.Repeat([]int32{-1}, len(volume))
	for k, round := range w.window {
		local[round] = int32(k)
	}
	a := newAttempt(w.thread, len(w.window))
	for r, round := range w.plan.Rounds {
		if round != emptied && local[round] < 0 {
			continue
		}
		a.requests, a.plan.Paths[r], a.plan.Rounds[r] = append(a.requests, int32(r)), slices.Clone(w.plan.Paths[r]), local[round]
		if round == emptied {
			a.homeless = append(a.homeless, int32(r))
		} else {
			a.add(int32(r))
		}
	}
	w.attempt = a
}
