package reductions

import (
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/flow"
	"github.com/packip/packip/reductions/internal/hull"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/reroute"
)

const (
	// relaxShare and roundShare are the most of the budget left that a relaxation
	// and its rounding take.
	relaxShare, roundShare = 0.5, 0.6
	// A relaxation ends at tightGap, or at looseGap once it has taken a tenth of its share.
	tightGap, looseGap = 2e-4, 5e-3
)

// selection is the search for the most profitable paths in one instance.
type selection struct {
	*run
	in *instance.Instance
	// shortest has a path for each request that can be served.
	shortest []instance.Path
	flow     *flow.Flow
	// hull is nil until that bound is tried, and certificate until it beats the flow's.
	hull        *hull.Bound
	certificate *hull.Certificate

	best          []instance.Path
	profit, bound int64
	// most is the profit of every request that may have a path.
	most int64
	// silent keeps the profit out of the run's reports, which are about another problem.
	silent bool
	// routes turns paths into routes that obey the rules.
	routes func([]instance.Path) []model.Route
}

func (r *run) newSelection(in *instance.Instance, shortest []instance.Path) *selection {
	s := &selection{run: r, in: in, shortest: shortest, best: make([]instance.Path, len(shortest))}
	for request, reason := range r.reasons {
		if reason == "" || reason == NotReached {
			s.most += in.Requests[request].Profit
		}
	}
	s.bound = s.most
	s.routes = func(paths []instance.Path) []model.Route { return in.Routes(instance.Plan{Paths: paths}) }
	return s
}

// offer makes feasible paths the best ones if they earn more, or as much with more requests.
func (s *selection) offer(technique string, paths []instance.Path) {
	profit := s.in.Profit(paths)
	if profit > s.profit || profit == s.profit && len(instance.Served(paths)) > len(instance.Served(s.best)) {
		s.best, s.profit = paths, profit
	}
	if s.publish(); !s.silent {
		best, routes := s.best, s.routes
		s.announce(technique, func() []model.Route { return routes(best) })
	}
}

// tighten records that no paths earn more than bound.
func (s *selection) tighten(bound float64) {
	// A flow that leaves out requests which were not reached bounds nothing.
	if bound < float64(s.bound) && !slices.Contains(s.reasons, NotReached) {
		s.bound = min(s.bound, max(s.profit, int64(bound)))
	}
	s.publish()
}

func (s *selection) publish() {
	if !s.silent {
		s.report(s.in.Weight(s.profit), s.in.Weight(s.bound))
	}
}

// optimal reports whether no paths earn more than profit. Rounded profits prove
// that only by serving every request.
func (s *selection) optimal(profit int64) bool {
	return profit == s.bound && (s.in.ExactProfits || profit == s.most)
}

// finish ends the run with the best paths.
func (s *selection) finish() (*Result, error) {
	s.result.reduce = s.reduction
	return s.accept(s.routes(s.best), s.optimal(s.profit))
}

// relaxed reports whether a relaxation that has budget b is solved far enough.
func relaxed(b *budget.Budget, f *flow.Flow) bool {
	return f.Gap() <= tightGap || f.Gap() <= looseGap && b.Spent() > 0.1
}

// relax solves the relaxation with a share of the budget.
func (s *selection) relax(share float64) {
	if s.budget.Done() {
		return
	}
	s.tighten(flow.MostProfit(s.in, s.shortest))
	s.budget.Phase(share, func(b *budget.Budget) {
		s.flow = flow.Solve(b, s.in, s.shortest, flow.Goal{Feasible: s.best, Enough: func(f *flow.Flow) bool {
			s.tighten(f.Bound)
			// More precision is of no use once it cannot change the bound's whole part.
			return s.onTarget() || relaxed(b, f) || f.Gap() <= looseGap/2 && float64(s.bound) <= f.Value+1-tightGap
		}})
	})
	s.setPrices(s.in, s.flow.Prices, s.in.Weight(1))
}

// search improves the best paths and the bound until the gap closes or the
// budget ends, and then adds whatever still fits, even if it earns nothing.
func (s *selection) search() (err error) {
	worthless := func(r int) bool { return s.in.Requests[r].Profit == 0 }
	if s.flow == nil || s.budget.Done() || !s.wanted() && !slices.ContainsFunc(instance.Served(s.shortest), worthless) {
		return nil
	}
	search := reroute.NewSearch(s.budget, s.in, s.shortest, s.flow, s.options.Seed)
	s.budget.Share(0.1, func(b *budget.Budget) { s.offer("greedy", search.Fill(b, s.best)) })
	rest := s.narrow(0.99, func() { err = s.improve(search) })
	s.offer("greedy", search.Fill(rest, s.best))
	return err
}

// improve searches in cycles. A short turn at the bound is tried after each
// better solution until it has few enough paths for a proof. A long one follows
// once the search has had its chance, or sooner if the paths are very few.
func (s *selection) improve(search *reroute.Search) (err error) {
	short, long, plan := true, true, usualProof
	for listed := int64(-1); err == nil && s.searching(); {
		search.Cycle(s.budget, s.best, s.offer, s.wanted)
		switch {
		case !s.searching():
		case long && s.budget.Spent() > plan.after:
			short, long = false, false
			err = s.proveAtLength(search, plan.share)
		case short && s.profit > listed:
			if listed < 0 {
				s.boundByHulls(search, hullTurns)
			}
			var columns int
			if columns, err = s.prove(shortProofShare); columns > 0 && columns <= maxColumns/10 {
				plan = likelyProof
			}
			short, listed = columns == 0, s.profit
		}
	}
	return err
}
