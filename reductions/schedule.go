package reductions

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/calendar"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/reroute"
	"github.com/packip/packip/solvers"
)

const (
	// stretchQueue is the longest queue under Options.Stretch.
	stretchQueue = 2
	// maxTimetables is the most orders in which packets are tried.
	maxTimetables = 16
	// The time-expanded network may have maxTimedArcs arcs, and one for every
	// timedArcTicks of the budget. Its requests' paths may add up to maxTimedSteps.
	maxTimedArcs, timedArcTicks, maxTimedSteps = 2e6, 5000, 2e7
)

// Schedule finds the heaviest set of packets that arrives within deadline steps.
// A packet crosses one link a step and may wait at any node, and in each step a
// link carries at most its capacity: one packet, where demands and capacities
// are 1.
//
// Following the paper's Corollary 3.3, it first selects paths of at most
// deadline hops that put at most deadline times its capacity on each link. That
// gives Result.Relaxation and Result.Theorem. It then sends those packets that
// can arrive in time, and searches on the time-expanded network as [Route] does.
//
// Under Options.Stretch the search improves the selection instead, and the
// objective and bound are the selection's. Every selected packet is delivered,
// with at most 2 waiting for any link, at the step given by Result.Finish.
func Schedule(ctx context.Context, n *model.Network, deadline int, o Options) (*Result, error) {
	if deadline < 1 || deadline > MaxDeadline {
		return nil, fmt.Errorf("the deadline is %d; it must be from 1 to %d", deadline, MaxDeadline)
	}
	r, err := begin(ctx, n, o, model.Rules{Deadline: deadline})
	if err != nil {
		return nil, err
	}
	defer r.cancel()
	if err := (solvers.RoundOptions{Method: o.Method}).Validate(); err != nil {
		return nil, err
	}
	perStep, whole := r.instance(1), r.instance(deadline)
	if perStep == nil || whole == nil {
		return r.end(), nil
	}
	method := o.Method
	if method == "" && deadline > 1 {
		method = solvers.Chernoff
	}
	s := r.newSelection(r.reach(whole, deadline))
	if o.Stretch {
		return s.stretch(perStep, method)
	}
	d := &delivery{selection: s, perStep: perStep, deadline: deadline, routes: []model.Route{}}
	return d.solve(method)
}

// stretch selects paths and then schedules them all.
func (s *selection) stretch(perStep *instance.Instance, method solvers.Method) (*Result, error) {
	var err error
	whole := s.narrow(0.95, func() {
		s.reserve(reroute.Greedy(s.in, s.shortest))
		err = s.solve(s.checkStart(), method)
	})
	if err != nil {
		return nil, err
	}
	order, random := instance.Served(s.best), rng.New(s.options.Seed, 0)
	var best *calendar.Timetable
	for try := 0; try == 0 || try < maxTimetables && best.Finish > s.result.Rules.Deadline && whole.Spent() < 0.98 && !whole.Done(); try++ {
		// Long paths go first, with more disorder in each try.
		keys := make([]float64, len(s.best))
		for _, r := range order {
			keys[r] = float64(len(s.best[r])) * (1 + random.Float64()*float64(try)/8)
		}
		slices.SortStableFunc(order, func(r, q int) int { return cmp.Compare(keys[q], keys[r]) })
		timetable := calendar.NewTimetable(whole.Meter, perStep, 0, stretchQueue)
		for _, r := range order {
			timetable.Send(r, s.best[r])
		}
		if best == nil || timetable.Finish < best.Finish {
			best = timetable
		}
	}
	s.result.Rules.Deadline, s.result.reduce = max(s.result.Rules.Deadline, best.Finish), s.reduction
	return s.accept(byRequest(best.Routes), s.optimal(s.profit))
}

func byRequest(routes []model.Route) []model.Route {
	slices.SortFunc(routes, func(a, b model.Route) int { return a.Request - b.Request })
	return routes
}

// delivery is the search for packets that arrive in time. Its selection of
// paths may need longer, but bounds what any schedule earns.
type delivery struct {
	*selection
	perStep  *instance.Instance
	deadline int
	routes   []model.Route
	earned   int64
}

func (d *delivery) solve(method solvers.Method) (*Result, error) {
	d.silent = true
	d.keep(d.complete(d.checkStart()))
	d.send(d.shortest)
	d.reserve(d.in.Paths(d.routes))
	expand := d.expandable(min(maxTimedArcs, max(1e4, d.budget.Ticks()/timedArcTicks)))
	if expand {
		d.relax(relaxShare / 3)
	} else {
		d.relax(1 - relaxShare/2)
	}
	if err := d.round(method); err != nil {
		return nil, err
	}
	d.send(d.best)
	if expand && d.searching() {
		timed := d.expand()
		timed.publish()
		timed.relax(relaxShare)
		if err := timed.search(); err != nil {
			return nil, err
		}
		return timed.finish()
	}
	if d.result.reduce = d.reduction; d.expandable(maxTimedArcs) {
		d.result.reduce = func() *Reduction { return d.expand().reduction() }
	}
	return d.accept(d.routes, d.optimal(d.earned))
}

// expandable reports whether the time-expanded network has at most the given arcs, and paths that fit in memory.
func (d *delivery) expandable(arcs float64) bool {
	steps := float64(d.deadline)
	return steps*float64(len(d.in.Arcs)+d.in.Nodes()) <= arcs && steps*float64(len(d.in.Requests)) <= maxTimedSteps
}

// complete returns routes of the caller's as new ones, in order and with their nodes.
func (d *delivery) complete(given []model.Route) []model.Route {
	routes := []model.Route{}
	for _, route := range given {
		at := d.network.Requests[route.Request].Source
		route.Links, route.Times, route.Nodes, route.Round = slices.Clone(route.Links), slices.Clone(route.Times), []int{at}, 0
		for _, l := range route.Links {
			at = d.network.Links[l].Source + d.network.Links[l].Target - at
			route.Nodes = append(route.Nodes, at)
		}
		routes = append(routes, route)
	}
	return byRequest(routes)
}

// keep makes routes the best ones if they earn at least as much.
func (d *delivery) keep(routes []model.Route) {
	earned := int64(0)
	for _, route := range routes {
		earned += d.in.Requests[route.Request].Profit
	}
	if earned >= d.earned {
		d.routes, d.earned = routes, earned
	}
	d.report(d.in.Weight(d.earned), d.in.Weight(d.bound))
}

// send schedules the packets that have the given paths and then, on their
// shortest paths, all others.
func (d *delivery) send(paths []instance.Path) {
	timetable, others := calendar.NewTimetable(d.budget.Meter, d.perStep, d.deadline, 0), slices.Clone(d.shortest)
	for _, offered := range [][]instance.Path{paths, others} {
		for _, r := range reroute.ByDensity(d.in, offered) {
			if d.budget.Spend(100) && timetable.Send(r, offered[r]) {
				others[r] = nil
			}
		}
	}
	d.keep(byRequest(timetable.Routes))
}

// expand returns the problem on the time-expanded network, with the routes and the bound so far.
func (d *delivery) expand() *selection {
	in := d.perStep.Expand(d.deadline).WithHops(d.result.Rules.MaxHops)
	var prompt []model.Route
	for _, r := range instance.Served(d.shortest) {
		route := d.in.Route(r, d.shortest[r])
		for step := range route.Links {
			route.Times = append(route.Times, step+1)
		}
		prompt = append(prompt, route)
	}
	timed := d.newSelection(in, in.Paths(prompt))
	timed.best, timed.profit, timed.bound = in.Paths(d.routes), d.earned, d.bound
	return timed
}
