// Package anneal improves a set of paths by rip-up and reroute under simulated
// annealing, guided by the relaxation's prices.
//
// A move forces a request onto a cheap path, ejects what stands in its way and
// reroutes that where there is room. The score is the profit less a share of
// what the paths pay at the prices, so that of two solutions with one profit
// the one that leaves more of the scarce capacity is the better.
package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/flow"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
)

var (
	hot, cold  = float64(0.2), float64(0.02)
	hopShare   = float64(0.2)
	firstCycle = float64(3e5)
	growth     = float64(2)
)

const sliceTicks = 5e6

// Problem is what the threads share.
type Problem struct {
	in *instance.Instance
	// cost is each row's price, plus a little for the hop, in whole units.
	cost   []int64
	unit   float64
	guides []*paths.Guide
	// candidates are the requests that can be served, by falling merit: profit
	// over the cost of the cheapest path.
	candidates []int32
	merit      []float64
	// gain is the most that serving a request adds to the score, worth the cost
	// at which it breaks even, and limit the most that it pays for a detour.
	gain, worth []float64
	limit       []int64
	// typical is the mean profit of what the flow serves.
	typical float64
}

// NewProblem prepares the search for the requests that have a shortest path.
func NewProblem(b *budget.Budget, in *instance.Instance, shortest []instance.Path, f *flow.Flow) *Problem {
	p := &Problem{in: in, typical: 1}
	served, volume := 0.0, 0.0
	for r, strands := range f.Strands {
		for _, strand := range strands {
			served, volume = served+strand.Share, volume+strand.Share*in.Requests[r].Size*float64(in.Hops(strand.Path))
		}
	}
	if f.Value > 0 {
		p.typical = f.Value / served
	}
	prices := slices.Clone(f.Prices)
	for row := range prices {
		prices[row] += hopShare * max(f.Value, 1) / cmp.Or(volume, 1)
	}
	p.cost, p.unit = paths.Quantize(prices)
	var goals []int32
	for _, r := range instance.Served(shortest) {
		p.candidates, goals = append(p.candidates, int32(r)), append(goals, in.Requests[r].Target)
	}
	b.Share(0.5, func(b *budget.Budget) { p.guides = paths.Guides(b, in, p.cost, goals) })
	p.rate(shortest)
	return p
}

func (p *Problem) rate(shortest []instance.Path) {
	count := len(p.in.Requests)
	p.merit, p.gain, p.worth, p.limit = make([]float64, count), make([]float64, count), make([]float64, count), make([]int64, count)
	for _, r := range p.candidates {
		request := &p.in.Requests[r]
		guide := p.guides[request.Target]
		distance := float64(guide.From(request.Source))
		p.gain[r] = max(0, float64(request.Profit)-tollShare*distance*p.unit*request.Size)
		if guide == nil {
			for _, row := range p.in.Rows(nil, shortest[r]) {
				distance += float64(p.cost[row])
			}
		}
		p.worth[r] = min(float64(request.Profit)/max(request.Size*p.unit, 1e-300), paths.Far>>2)
		p.merit[r] = p.worth[r] / (distance + 1)
		p.limit[r] = int64(min(1.25*distance+slackP*max(p.worth[r], distance), paths.Far-1))
	}
	slices.SortStableFunc(p.candidates, func(r, s int32) int { return cmp.Compare(p.merit[s], p.merit[r]) })
}

// Search anneals in cycles of growing length, each thread by itself.
type Search struct {
	*Problem
	walkers []*walker
	length  float64 // of the next cycle, in ticks
}

// NewSearch returns a search on the given number of threads.
func NewSearch(p *Problem, threads int, seed uint64) *Search {
	s := &Search{Problem: p, length: firstCycle * float64(len(p.candidates))}
	for thread := range threads {
		s.walkers = append(s.walkers, newWalker(p, rng.New(seed, thread)))
	}
	return s
}

// Cycle cools once from the given paths. It calls improved with the best paths
// so far from time to time, and ends early if that returns false.
func (s *Search) Cycle(b *budget.Budget, start []instance.Path, improved func([]instance.Path) bool) {
	share := s.length / max(1, b.Ticks())
	if s.length *= growth; share > 1/(1+growth) {
		share = 1
	}
	for _, w := range s.walkers {
		w.candidates = s.candidates
		w.load(w.candidates, s.in.Room, start)
		w.best, w.bestProfit = start, s.in.Profit(start)
	}
	b.Share(share, func(b *budget.Budget) {
		slice := int64(min(sliceTicks, b.Ticks()/20+1))
		for going := true; going && !b.Done(); {
			temperature := s.typical * hot * math.Pow(cold/hot, b.Spent())
			b.Slice(slice, func(thread int, meter *work.Meter) {
				for w := s.walkers[thread]; w.spend(meter); {
					w.move(temperature)
				}
			})
			going = improved(slices.MaxFunc(s.walkers, func(v, w *walker) int { return cmp.Compare(v.bestProfit, w.bestProfit) }).best)
		}
	})
}

// Fill adds to the given paths those of other requests, as long as any fit.
func (s *Search) Fill(b *budget.Budget, start []instance.Path) []instance.Path {
	w := s.walkers[0]
	w.candidates = s.candidates
	w.load(w.candidates, s.in.Room, start)
	w.fill(b.Meter)
	return w.snapshot()
}

// Greedy returns those of the paths that fit when taken by falling profit over
// the capacity that they use.
func Greedy(in *instance.Instance, offered []instance.Path) []instance.Path {
	s := state{Problem: &Problem{in: in, cost: make([]int64, len(in.Room))}}
	var order []int32
	for _, r := range ByDensity(in, offered) {
		order = append(order, int32(r))
	}
	s.load(order, in.Room, offered)
	return s.paths
}

// ByDensity returns the requests that have paths, by falling profit over the
// capacity that they use.
func ByDensity(in *instance.Instance, offered []instance.Path) []int {
	order, density := instance.Served(offered), make([]float64, len(offered))
	for _, r := range order {
		density[r] = float64(in.Requests[r].Profit) / max(in.Requests[r].Size*float64(len(offered[r])), 1e-200)
	}
	slices.SortFunc(order, func(r, s int) int { return cmp.Or(cmp.Compare(density[s], density[r]), r-s) })
	return order
}
