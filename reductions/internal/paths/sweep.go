package paths

import (
	"cmp"
	"slices"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/instance"
)

// search is what a sweep needs of [Finder] and [tree].
type search interface {
	Start(Query)
	Reach(target int32, limit int64) (int64, bool)
	Path(path instance.Path, target int32) instance.Path
	Ticks() int
}

// Sweep finds the cheapest paths of many requests, with one search for all
// that share a source.
type Sweep struct {
	in     *instance.Instance
	groups [][]int // by source, each by rising demand
}

// NewSweep returns the sweep over the given requests.
func NewSweep(in *instance.Instance, requests []int) *Sweep {
	requests = slices.Clone(requests)
	slices.SortFunc(requests, func(r, s int) int {
		a, b := &in.Requests[r], &in.Requests[s]
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Demand, b.Demand), r-s)
	})
	sweep := &Sweep{in: in}
	for first, k := 0, 1; k <= len(requests); k++ {
		if k == len(requests) || in.Requests[requests[k]].Source != in.Requests[requests[first]].Source {
			sweep.groups, first = append(sweep.groups, requests[first:k]), k
		}
	}
	return sweep
}

// Run calls visit, from several threads, with each request's cheapest path and
// its cost, or with nil if every path costs more than the request's limit. The
// path is valid during the call. Run reports whether it got to every request.
// The costs must add up to less than [Far].
func (s *Sweep) Run(b *budget.Budget, cost []int64, limit func(r int) int64, visit func(r int, path instance.Path, cost int64)) bool {
	query := Query{Cost: func(row int32) int64 { return cost[row] }, Limit: Far - 1}
	return b.Parallel(func(thread int, meter *work.Meter) {
		w := sweeper{in: s.in, query: query}
		if s.in.MaxHops > 0 {
			w.search = NewFinder(s.in)
		} else {
			w.search = newTree(s.in, cost)
		}
		meter.Spend(4*len(s.in.Arcs) + 20*buckets)
		for g := thread; g < len(s.groups); g += b.Threads {
			for k, r := range s.groups[g] {
				if !meter.Spend(w.Ticks() + scanTicks) {
					return
				}
				path, distance := w.cheapest(&s.in.Requests[r], k == 0, min(limit(r), Far-1))
				visit(r, path, distance)
			}
		}
	})
}

type sweeper struct {
	search
	in    *instance.Instance
	query Query
	path  instance.Path
}

// cheapest goes on with the search that a smaller demand began, and starts
// again only if the path that it finds is too narrow.
func (w *sweeper) cheapest(request *instance.Request, fresh bool, limit int64) (instance.Path, int64) {
	if fresh {
		w.query.Source, w.query.Demand = request.Source, request.Demand
		w.Start(w.query)
	}
	distance, ok := w.Reach(request.Target, limit)
	if !ok {
		return nil, 0
	}
	w.path = w.Path(w.path, request.Target)
	if request.Demand > w.query.Demand && slices.ContainsFunc(w.path, func(a int32) bool { return w.in.Arcs[a].Width < request.Demand }) {
		return w.cheapest(request, true, limit)
	}
	return w.path, distance
}

// Shortest returns, by request, a path of the fewest hops for each of the given
// requests that has any, and which of them the budget did not reach. It ignores
// the hop limit.
func Shortest(b *budget.Budget, in *instance.Instance, requests []int) (paths []instance.Path, skipped []bool) {
	paths, skipped = make([]instance.Path, len(in.Requests)), make([]bool, len(in.Requests))
	for _, r := range requests {
		skipped[r] = true
	}
	NewSweep(in.WithHops(0), requests).Run(b, Uniform(in), func(int) int64 { return Far }, func(r int, path instance.Path, _ int64) {
		paths[r], skipped[r] = slices.Clone(path), false
	})
	return paths, skipped
}

// Quantize scales prices so that they add up to a small part of [Far], and
// rounds them down. It returns the costs and what a unit of them is worth.
func Quantize(prices []float64) (cost []int64, unit float64) {
	for _, price := range prices {
		unit += price / (Far >> 4)
	}
	if !(unit > 0) {
		unit = 1
	}
	cost = make([]int64, len(prices))
	for row, price := range prices {
		cost[row] = int64(price / unit)
	}
	return cost, unit
}
