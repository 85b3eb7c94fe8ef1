package reductions

import (
	"context"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/calendar"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/reroute"
	"github.com/packip/packip/solvers"
)

const (
	// stretchQueue is the longest queue under Options.Stretch.
	stretchQueue = 2
	// The selection takes selectShare of the budget, and the timetable
	// timetableShare of the rest. What remains is for the bound.
	selectShare, timetableShare = 0.8, 0.7
)

// stretch selects paths and then schedules them all. If that takes longer than
// the deadline, more packets might arrive in as many steps, so the selection's
// bound is not reported until the finish is known.
func (s *selection) stretch(perStep *instance.Instance, method solvers.Method) (*Result, error) {
	var reachable int64
	for request, reason := range s.reasons {
		if reason != NoPath && reason != TooLarge {
			reachable += s.in.Requests[request].Profit
		}
	}
	s.ceiling = s.in.Weight(reachable)
	s.routes = func(paths []instance.Path) []model.Route {
		once := work.New(context.Background(), 1)
		return byRequest(calendar.Shortest(once, perStep, paths, stretchQueue, 0).Routes)
	}
	var err error
	rest := s.narrow(selectShare, func() {
		s.reserve(reroute.Greedy(s.in, s.shortest))
		err = s.solve(s.checkStart(), method)
	})
	if err != nil {
		return nil, err
	}
	var timetable *calendar.Timetable
	rest.Share(timetableShare, func(b *budget.Budget) {
		timetable = calendar.Shortest(b.Meter, perStep, s.best, stretchQueue, s.options.Seed)
	})
	s.result.FinishBound, s.result.reduce = calendar.LeastFinish(perStep, s.best), s.reduction
	bounding := s
	if timetable.Finish > s.result.Rules.Deadline {
		bounding = s.relaxedFor(rest, timetable.Finish)
	}
	if bounding != nil {
		s.ceiling = min(s.ceiling, s.in.Weight(bounding.bound))
	}
	s.report(s.in.Weight(s.profit), s.ceiling)
	return s.accept(byRequest(timetable.Routes), bounding != nil && bounding.optimal(s.profit))
}

// relaxedFor returns the selection for another deadline, with the bound of its
// relaxation, or nil if the run is stopped first. It leaves the run as it is.
func (r *run) relaxedFor(b *budget.Budget, deadline int) *selection {
	other := &run{
		network: r.network, budget: b, reasons: make([]Reason, len(r.reasons)),
		result: &Result{Rules: r.result.Rules, Links: make([]LinkUse, len(r.network.Links))},
	}
	in := other.instance(deadline)
	if in == nil {
		return nil
	}
	s := other.newSelection(other.reach(in, deadline))
	s.silent = true
	s.relax(1)
	return s
}
