package reductions

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/calendar"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/reroute"
	"github.com/packip/packip/solvers"
)

// The time-expanded network may have maxTimedArcs arcs, and one for every
// timedArcTicks of the budget. Its requests' paths may add up to maxTimedSteps.
const maxTimedArcs, timedArcTicks, maxTimedSteps = 2e6, 5000, 2e7

// Schedule finds the heaviest set of packets that arrives within deadline steps.
// A packet crosses one link a step and may wait at any node, and in each step a
// link carries at most its capacity: one packet, where demands and capacities
// are 1.
//
// Following the paper's Corollary 3.3, it first selects paths of at most
// deadline hops that put at most deadline times its capacity on each link, and
// sends those packets that can arrive in time. It then works on the time-expanded
// network as [Route] does, which gives Result.Relaxation and Result.Theorem. If
// that network would be too large, only the heaviest packet is promised.
//
// Under Options.Stretch the theorem and the search are about the selection
// instead. Every selected packet is delivered, with at most 2 waiting for any
// link, by the step Result.Finish. The status and the bound hold for the
// deadline in Result.Rules, which is that step if it is later.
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
	s := r.newSelection(r.reach(whole, deadline))
	if o.Stretch {
		return s.stretch(perStep, cmp.Or(o.Method, selectingMethod(deadline)))
	}
	d := &delivery{selection: s, perStep: perStep, deadline: deadline, sent: []model.Route{}}
	return d.solve()
}

// selectingMethod is the theorem of Corollary 3.3, where B ≥ deadline lets it apply.
func selectingMethod(deadline int) solvers.Method {
	if deadline > 1 {
		return solvers.Chernoff
	}
	return ""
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
	sent     []model.Route
	earned   int64
}

func (d *delivery) solve() (*Result, error) {
	d.silent = true
	if start := d.checkStart(); start != nil {
		var routes []model.Route
		for _, route := range start {
			routes = append(routes, d.in.Simple(route))
		}
		d.keep("start", routes)
	}
	d.keep("greedy", d.send(d.shortest))
	d.reserve(d.in.Paths(d.sent))
	if !d.expandable(min(maxTimedArcs, max(1e4, d.budget.Ticks()/timedArcTicks))) {
		return d.solveUnexpanded()
	}
	d.relax(relaxShare / 3)
	if _, err := d.round(selectingMethod(d.deadline), 0); err != nil {
		return nil, err
	}
	d.result.Theorem = nil // it was about paths that need not arrive in time
	d.keep("rounding", d.send(d.best, d.shortest))
	timed, share := d.expand(), relaxShare
	if timed.publish(); !d.wanted() {
		share /= 5 // the flow is needed only for the theorem
	}
	timed.relax(share)
	own, err := timed.round(d.options.Method, d.options.Gamma)
	if err != nil && d.options.Method != "" && !d.options.TheoremOnly {
		d.warn("on the time-expanded network %v; the theorem with the best guarantee was run instead", err)
		own, err = timed.round("", d.options.Gamma)
	}
	if err == nil {
		err = timed.improveOn(own)
	}
	if err != nil {
		return nil, err
	}
	return timed.finish()
}

// solveUnexpanded sends the selected packets that can arrive in time.
func (d *delivery) solveUnexpanded() (*Result, error) {
	d.relax(1 - relaxShare/2)
	own, err := d.round(cmp.Or(d.options.Method, selectingMethod(d.deadline)), d.options.Gamma)
	if err != nil {
		return nil, err
	}
	var arrived []model.Route
	if own == nil {
		d.warnOfNoTheorem()
	} else if arrived, err = d.deliverTheorem(own); err != nil {
		return nil, err
	}
	if d.muted = false; d.options.TheoremOnly && own != nil {
		d.earned = 0
	} else {
		d.keep("rounding", d.send(d.best, d.shortest))
	}
	d.keep("rounding", arrived)
	if d.result.reduce = d.reduction; d.expandable(maxTimedArcs) {
		d.result.reduce = func() *Reduction { return d.expand().reduction() }
	}
	return d.accept(d.sent, d.optimal(d.earned))
}

// deliverTheorem sends the theorem's own paths, and makes its record one of the
// packets that arrive. Of these, only the heaviest alone can be promised.
func (d *delivery) deliverTheorem(own []instance.Path) ([]model.Route, error) {
	arrived := d.send(own)
	verdict, err := d.network.Check(arrived, d.result.Rules)
	theorem := d.result.Theorem
	theorem.Ratio, theorem.Promise, theorem.Objective = 0, 0, verdict.Objective
	if alone := d.orHeaviest(own); theorem.Objective > verdict.Objective {
		arrived = d.prompt(alone)
	}
	return arrived, err
}

// expandable reports whether the time-expanded network has at most the given arcs, and paths that fit in memory.
func (d *delivery) expandable(arcs float64) bool {
	steps := float64(d.deadline)
	return steps*float64(len(d.in.Arcs)+d.in.Nodes()) <= arcs && steps*float64(len(d.in.Requests)) <= maxTimedSteps
}

// keep makes routes the best ones if they earn at least as much.
func (d *delivery) keep(technique string, routes []model.Route) {
	earned := int64(0)
	for _, route := range routes {
		earned += d.in.Requests[route.Request].Profit
	}
	if earned >= d.earned && routes != nil {
		d.sent, d.earned = byRequest(routes), earned
	}
	sent := d.sent
	d.report(d.in.Weight(d.earned), d.in.Weight(d.bound))
	d.announce(technique, func() []model.Route { return sent })
}

// send schedules the packets that have paths in the first set, and then those
// of the next that are left, and returns the routes of all that arrive.
func (d *delivery) send(sets ...[]instance.Path) []model.Route {
	timetable, sent := calendar.NewTimetable(d.budget.Meter, d.perStep, d.deadline, 0), make([]bool, len(d.shortest))
	for _, paths := range sets {
		for _, r := range reroute.ByDensity(d.in, paths) {
			sent[r] = sent[r] || d.budget.Spend(100) && timetable.Send(r, paths[r])
		}
	}
	return timetable.Routes
}

// prompt returns the routes of packets that never wait.
func (d *delivery) prompt(paths []instance.Path) []model.Route {
	routes := d.in.Routes(instance.Plan{Paths: paths})
	for k := range routes {
		for step := range routes[k].Links {
			routes[k].Times = append(routes[k].Times, step+1)
		}
	}
	return routes
}

// expand returns the problem on the time-expanded network, with the routes and the bound so far.
func (d *delivery) expand() *selection {
	in := d.perStep.Expand(d.deadline).WithHops(d.result.Rules.MaxHops)
	timed := d.newSelection(in, in.Paths(d.prompt(d.shortest)))
	timed.best, timed.profit, timed.bound = in.Paths(d.sent), d.earned, d.bound
	return timed
}
