package reductions

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"

	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/flow"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
)

const (
	// autoHopsShare is the most of the budget that the search for a hop limit takes.
	autoHopsShare = 0.3
	// autoHopsGap is how far the relaxations of that search are solved.
	autoHopsGap = 2e-3
)

// reach finds each request's path of the fewest hops, or the reason why it has
// none, and settles the hop limit, which is at most most unless that is 0. It
// returns in under that limit, with the paths that keep it.
func (r *run) reach(in *instance.Instance, most int) (*instance.Instance, []instance.Path) {
	all := make([]int, len(in.Requests))
	for request := range all {
		all[request] = request
	}
	shortest, skipped := paths.Shortest(r.budget, in, all)
	r.explain(in, shortest, skipped)
	if r.options.MaxHops == AutoHops {
		r.budget.Share(autoHopsShare, func(b *budget.Budget) {
			r.result.Rules.MaxHops = shortLimit(b, in.WithHops(most), within(in, shortest, most), r.result.Rules.Rounds)
		})
	}
	limit := cmp.Or(r.result.Rules.MaxHops, most)
	if most > 0 {
		limit = min(limit, most)
	}
	near := within(in, shortest, limit)
	for request := range near {
		if near[request] == nil && shortest[request] != nil {
			r.reasons[request] = TooFar
		}
	}
	return in.WithHops(limit), near
}

// explain gives a reason to each request that has no shortest path.
func (r *run) explain(in *instance.Instance, shortest []instance.Path, skipped []bool) {
	var stranded []int
	weightless := *in
	weightless.Requests = slices.Clone(in.Requests)
	for request, path := range shortest {
		if skipped[request] {
			r.reasons[request] = NotReached
		} else if path == nil {
			stranded, weightless.Requests[request].Demand = append(stranded, request), 0
		}
	}
	if stranded == nil {
		return
	}
	joined, unknown := paths.Shortest(r.budget, &weightless, stranded)
	for _, request := range stranded {
		switch {
		case unknown[request]:
			r.reasons[request] = NotReached
		case joined[request] == nil:
			r.reasons[request] = NoPath
		default:
			r.reasons[request] = TooLarge
		}
	}
}

// within returns the paths that have at most limit hops, or all if it is 0.
func within(in *instance.Instance, all []instance.Path, limit int) []instance.Path {
	near := slices.Clone(all)
	for request, path := range near {
		if limit > 0 && in.Hops(path) > limit {
			near[request] = nil
		}
	}
	return near
}

// shortLimit is the hop limit of the paper's section 3.3 (i) and Corollary 4.1:
// the least that keeps half of the relaxation's value or, for rounds, at most
// doubles its congestion. A limit that the budget leaves undecided counts as too small.
func shortLimit(b *budget.Budget, in *instance.Instance, shortest []instance.Path, congestion bool) int {
	var free *flow.Flow
	b.Share(0.4, func(b *budget.Budget) {
		free = flow.Solve(b, in, shortest, flow.Goal{Congestion: congestion, Enough: func(f *flow.Flow) bool { return f.Gap() <= autoHopsGap }})
	})
	least, most := 1, 1
	for request, strands := range free.Strands {
		if most = max(most, in.Hops(shortest[request])); congestion {
			least = max(least, in.Hops(shortest[request]))
		}
		for _, strand := range strands {
			most = max(most, in.Hops(strand.Path))
		}
	}
	keeps := func(value float64) bool {
		if congestion {
			return value <= 2*free.Value*(1+autoHopsGap)
		}
		return value >= free.Value/2*(1-autoHopsGap)
	}
	goal := flow.Goal{Congestion: congestion, Enough: func(f *flow.Flow) bool { return keeps(f.Value) == keeps(f.Dual) || f.Gap() <= autoHopsGap/2 }}
	trials := bits.Len(uint(most-least)) + 1
	return least + sort.Search(most-least, func(k int) (kept bool) {
		trials--
		b.Share(1/float64(trials), func(b *budget.Budget) {
			kept = !b.Done() && keeps(flow.Solve(b, in.WithHops(least+k), within(in, shortest, least+k), goal).Value)
		})
		return kept
	})
}
