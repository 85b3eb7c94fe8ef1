package reductions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/solvers"
)

const (
	defaultTime = 10 * time.Second
	// maxParts bounds the nodes, the links and the requests, so that indices fit
	// the shortest-path searches' keys.
	maxParts = 1 << 24
	// Turning an answer into routes, checking them and writing them out takes about
	// this long for each request and for each link of a path.
	requestTime, hopTime = 3 * time.Microsecond, 500 * time.Nanosecond
)

// run is what the entry points share: the limits, the clock and the result
// under construction. It belongs to one goroutine.
type run struct {
	network *model.Network
	options Options
	budget  *budget.Budget
	began   time.Time
	cancel  context.CancelFunc
	result  *Result
	// reasons tells why a request cannot be served, or is empty if it can.
	reasons []Reason

	// standing is the objective and the bound of the problem being searched. A
	// ceiling above 0 is reported in place of that bound, and nothing while muted.
	standing solvers.Point
	ceiling  float64
	muted    bool
	// announced is the objective of the last incumbent, and improved its time.
	announced float64
	improved  time.Time
}

// begin validates the input and starts the clock. The caller defers cancel.
func begin(ctx context.Context, n *model.Network, o Options, rules model.Rules) (*run, error) {
	r := &run{network: n, options: o, began: time.Now(), cancel: func() {}, muted: o.TheoremOnly}
	rules.VertexDisjoint, rules.InnerDisjoint, rules.MaxHops = o.VertexDisjoint, o.InnerDisjoint, max(0, o.MaxHops)
	if err := cmp.Or(o.Validate(), rules.Validate(), n.Validate()); err != nil {
		return nil, err
	}
	if max(len(n.Nodes), len(n.Links), len(n.Requests)) > maxParts {
		return nil, fmt.Errorf("the network has more than %d nodes, links or requests", maxParts)
	}
	if o.Time > 0 || o.Work == 0 {
		ctx, r.cancel = context.WithTimeout(ctx, cmp.Or(o.Time, defaultTime))
	}
	r.budget = budget.New(ctx, o.Work, cmp.Or(o.Threads, runtime.GOMAXPROCS(0)))
	r.budget.Reserve(time.Duration(len(n.Requests)) * requestTime)
	r.budget.Horizon = o.Stall
	none := math.NaN()
	r.result = &Result{
		Outcome: solvers.Outcome{Point: solvers.Point{Objective: none, Bound: none}, Status: solvers.Unknown},
		Rules:   rules, Relaxation: none, Links: make([]LinkUse, len(n.Links)),
	}
	r.reasons, r.standing, r.announced = make([]Reason, len(n.Requests)), r.result.Point, none
	return r, nil
}

// instance returns the network as an instance whose links have their capacities
// the given number of times, or nil if the run is stopped first. A small
// network is always finished, so that even a stopped run has a bound.
func (r *run) instance(times int) *instance.Instance {
	ctx := r.budget.Context()
	if len(r.network.Links)+len(r.network.Requests) < 1000 {
		ctx = context.WithoutCancel(ctx)
	}
	disjoint := instance.Edges
	if r.options.VertexDisjoint {
		disjoint = instance.Vertices
	} else if r.options.InnerDisjoint {
		disjoint = instance.Inner
	}
	in, err := instance.New(ctx, r.network, disjoint, times)
	if err != nil {
		return nil
	}
	return in
}

// narrow runs the last long phase on a share of the budget, whose end then
// counts as the run's. It returns the rest, for finishing touches.
func (r *run) narrow(share float64, phase func()) *budget.Budget {
	whole := r.budget
	whole.Share(share, func(b *budget.Budget) {
		r.budget = b
		phase()
	})
	return whole
}

// reserve keeps time back for finishing an answer that is about as large as the given one.
func (r *run) reserve(paths []instance.Path) {
	var d time.Duration
	for _, path := range paths {
		d += time.Duration(len(path)) * hopTime
	}
	r.budget.Reserve(d)
}

func (r *run) warn(format string, args ...any) {
	r.result.Warnings = append(r.result.Warnings, fmt.Sprintf(format, args...))
}

// checkStart returns Options.Start if it obeys the rules, and else warns and returns nil.
func (r *run) checkStart() []model.Route {
	if r.options.Start == nil {
		return nil
	}
	if r.options.TheoremOnly {
		r.warn("the start was not used, since only the theorem's own routes were asked for")
		return nil
	}
	switch verdict, err := r.network.Check(r.options.Start, r.result.Rules); {
	case err != nil:
		r.warn("the start was not accepted: %v", err)
	case !verdict.Feasible():
		r.warn("the start was not accepted: %s", verdict.Violations[0])
	default:
		r.result.StartAccepted = true
		return r.options.Start
	}
	return nil
}

// setPrices records the prices of in's rows, each multiplied by factor.
func (r *run) setPrices(in *instance.Instance, prices []float64, factor float64) {
	if in.RowNode != nil {
		r.result.NodePrices = make([]float64, len(r.network.Nodes))
	}
	for l := range r.result.Links {
		r.result.Links[l].Price = 0
	}
	for row, price := range prices {
		if in.RowNode != nil && in.RowNode[row] != instance.None {
			r.result.NodePrices[in.RowNode[row]] += price * factor
		} else {
			r.result.Links[row%len(r.result.Links)].Price += price * factor
		}
	}
}

// accept ends the run with the given routes. They are optimal if proven.
func (r *run) accept(routes []model.Route, proven bool) (*Result, error) {
	if err := r.settle(routes); err != nil {
		return nil, err
	}
	if proven {
		r.result.Bound, r.result.Status = r.result.Objective, solvers.Optimal
	}
	return r.end(), nil
}

// settle makes routes the result's once they have passed the exact check.
func (r *run) settle(routes []model.Route) error {
	result := r.result
	for _, route := range routes {
		if n := len(route.Times); n > 0 && r.options.Stretch {
			result.Rules.Deadline = max(result.Rules.Deadline, route.Times[n-1])
		}
	}
	verdict, err := r.network.Check(routes, result.Rules)
	if err != nil {
		return err
	}
	if !verdict.Feasible() {
		return fmt.Errorf("the routes fail the exact check: %s", verdict.Violations[0])
	}
	result.Routes, result.Finish, result.LongestQueue = routes, verdict.Finish, verdict.LongestQueue
	result.Objective, result.Status = verdict.Objective, solvers.Feasible
	slots := float64(max(1, result.Rules.Deadline))
	if result.Rules.Rounds {
		slots = result.Objective
	}
	r.describe(slots)
	return nil
}

// describe fills in the links' loads, over the given number of rounds or steps,
// and the requests left out.
func (r *run) describe(slots float64) {
	n, result, next := r.network, r.result, 0
	for request := range n.Requests {
		if next == len(result.Routes) || result.Routes[next].Request != request {
			result.LeftOut = append(result.LeftOut, LeftOut{request, cmp.Or(r.reasons[request], NoRoom)})
			continue
		}
		for _, l := range result.Routes[next].Links {
			result.Links[l].Load += n.Requests[request].Demand
		}
		next++
	}
	for l, use := range result.Links {
		if use.Load > 0 {
			result.Links[l].Utilization = min(1, use.Load/(slots*n.Links[l].Capacity))
		}
	}
}

// end stops the clock and says why the run ended.
func (r *run) end() *Result {
	result := r.result
	result.Elapsed = time.Since(r.began)
	switch {
	case result.Status == solvers.Optimal || result.Status == solvers.Infeasible:
		result.Stopped = solvers.StopProven
	case r.onTarget():
		result.Stopped = solvers.StopTarget
	case r.options.Gap+r.options.AbsGap > 0 && r.closed(result.Point):
		result.Stopped = solvers.StopGap
	case errors.Is(r.budget.Context().Err(), context.Canceled):
		result.Stopped = solvers.StopInterrupt
	case r.budget.Left() == 0:
		result.Stopped = solvers.StopWork
	case r.budget.Done():
		result.Stopped = solvers.StopTime
	case r.stalled() && !r.closed(r.standing) && !r.options.TheoremOnly:
		result.Stopped = solvers.StopStall
	default:
		result.Stopped = solvers.StopDone
	}
	return result
}
