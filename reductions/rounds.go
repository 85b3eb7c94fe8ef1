package reductions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/calendar"
	"github.com/packip/packip/reductions/internal/colouring"
	"github.com/packip/packip/reductions/internal/flow"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/negotiate"
	"github.com/packip/packip/solvers"
)

// roundsTheorem pairs a theorem with its name.
type roundsTheorem struct {
	name    solvers.Method
	prepare colouring.Theorem
}

// roundsTheorems are in the order in which equal promises are preferred.
var roundsTheorems = []roundsTheorem{
	{Theorem41ii, colouring.Theorem41ii}, {Lemma41, colouring.Lemma41}, {Theorem41i, colouring.Theorem41i}, {Theorem42, colouring.Theorem42},
}

// Rounds serves every request, in the fewest rounds, each of which has the whole
// network to itself. With unit demands and capacities that is routing and
// wavelength assignment.
//
// It finds the flow of least congestion, whose ceiling no routing can beat, turns
// that into rounds by a theorem, and then empties rounds until the gap closes or
// a limit is reached. If some request has no path the status is infeasible, and
// [Result.LeftOut] lists each such request.
func Rounds(ctx context.Context, n *model.Network, o Options) (*Result, error) {
	r, err := begin(ctx, n, o, model.Rules{Rounds: true})
	if err != nil {
		return nil, err
	}
	defer r.cancel()
	theorems := slices.DeleteFunc(slices.Clone(roundsTheorems), func(t roundsTheorem) bool { return o.Method != "" && t.name != o.Method })
	if len(theorems) == 0 {
		return nil, fmt.Errorf("the method is %q; it must be %s, %s, %s or %s", o.Method, Lemma41, Theorem41i, Theorem41ii, Theorem42)
	}
	in := r.instance(1)
	if in == nil {
		return r.end(), nil
	}
	c := &colouration{run: r, bound: min(1, len(n.Requests))}
	c.in, c.shortest = r.reach(in, 0)
	for request, reason := range r.reasons {
		if reason != "" && reason != NotReached {
			r.result.Status, r.result.LeftOut = solvers.Infeasible, append(r.result.LeftOut, LeftOut{request, reason})
		}
	}
	if r.result.Status == solvers.Infeasible {
		return r.end(), nil
	}
	if c.adopt(r.checkStart()); !slices.Contains(r.reasons, NotReached) {
		if err := c.solve(theorems); err != nil {
			return nil, err
		}
	}
	if c.best.Rounds == nil {
		return r.end(), nil
	}
	if c.muted {
		c.muted = false
		c.publish("greedy")
	}
	r.result.reduce = c.reduction
	return r.accept(c.in.Routes(c.best), c.best.RoundCount() == c.bound)
}

// colouration is the search for the fewest rounds.
type colouration struct {
	*run
	in       *instance.Instance
	shortest []instance.Path
	flow     *flow.Flow
	// best has no empty round. Its Rounds are nil until there is a plan.
	best  instance.Plan
	bound int
}

func (c *colouration) solve(theorems []roundsTheorem) error {
	c.reserve(c.shortest)
	c.bound = max(c.bound, int(math.Ceil(flow.LeastCongestion(c.in, c.shortest))))
	if c.firstFit(); c.budget.Done() {
		c.warnOfNoTheorem()
		return nil
	}
	c.relax()
	var err error
	c.budget.Share(roundShare, func(b *budget.Budget) { err = c.colour(b, theorems) })
	if errors.Is(err, colouring.ErrStopped) {
		c.warnOfNoTheorem()
	} else if err != nil {
		return err
	}
	if c.options.TheoremOnly || !c.searching() {
		return nil
	}
	search := negotiate.NewSearch(c.budget, c.in, c.best, c.flow.Prices, c.options.Seed)
	for stalled, bounded := 0, false; c.searching(); stalled++ {
		if c.offer("negotiation", search.Step(c.budget, c.best, c.bound)) {
			stalled = 0
		}
		if !bounded && c.searching() && (stalled == patience || c.budget.Spent() > 0.5) {
			c.boundByHulls()
			bounded = true
		}
		if stalled == patience && c.searching() {
			if err := c.prove(); err != nil {
				return err
			}
		}
	}
	return nil
}

// offer makes a feasible plan the best one if it has fewer rounds, and reports whether it has.
func (c *colouration) offer(technique string, plan instance.Plan) bool {
	better := c.best.Rounds == nil || plan.RoundCount() < c.best.RoundCount()
	if better {
		c.best = plan
		c.publish(technique)
	}
	return better
}

func (c *colouration) publish(technique string) {
	in, best := c.in, c.best
	c.tighten(c.bound)
	c.announce(technique, func() []model.Route { return in.Routes(best) })
}

// tighten records that no plan has fewer rounds than bound.
func (c *colouration) tighten(bound int) {
	c.bound = max(c.bound, bound)
	c.report(float64(c.best.RoundCount()), float64(c.bound))
}

func (c *colouration) adopt(start []model.Route) {
	if start == nil {
		return
	}
	var used []int
	for _, route := range start {
		used = append(used, route.Round)
	}
	used = slices.Compact(slices.Sorted(slices.Values(used)))
	plan := instance.Plan{Paths: c.in.Paths(start), Rounds: make([]int32, len(start))}
	for _, route := range start {
		round, _ := slices.BinarySearch(used, route.Round)
		plan.Rounds[route.Request] = int32(round)
	}
	c.offer("start", plan)
}

// firstFit offers the shortest paths, longest first. If the budget ends on the
// way, each request has a round to itself.
func (c *colouration) firstFit() {
	plan, order := instance.Plan{Paths: c.shortest, Rounds: make([]int32, len(c.shortest))}, instance.Served(c.shortest)
	slices.SortFunc(order, func(r, s int) int { return cmp.Or(len(c.shortest[s])-len(c.shortest[r]), r-s) })
	for k, r := range order {
		plan.Rounds[r] = int32(k)
	}
	calendar.FirstFit(c.budget.Meter, c.in, plan, order, 0)
	plan.Compact()
	c.offer("greedy", plan)
}

func (c *colouration) relax() {
	c.budget.Phase(relaxShare, func(b *budget.Budget) {
		c.flow = flow.Solve(b, c.in, c.shortest, flow.Goal{Congestion: true, Enough: func(f *flow.Flow) bool {
			c.tighten(int(math.Ceil(f.Bound)))
			// More precision is of no use once it cannot change the bound's ceiling.
			return c.onTarget() || relaxed(b, f) || f.Gap() <= looseGap/2 && f.Value <= float64(c.bound)*(1+tightGap)
		}})
	})
	c.result.Relaxation = c.flow.Value
	c.setPrices(c.in, c.flow.Prices, c.flow.Value)
}

// colour runs the theorem that promises the fewest rounds.
func (c *colouration) colour(b *budget.Budget, theorems []roundsTheorem) error {
	var chosen colouring.Method
	var name solvers.Method
	for _, theorem := range theorems {
		method, err := theorem.prepare(b, colouring.Input{In: c.in, Strands: c.flow.Strands, Gamma: c.options.Gamma})
		switch {
		case err != nil && len(theorems) == 1:
			return fmt.Errorf("%s does not apply: %w", theorem.name, err)
		case err == nil && (name == "" || method.Promise() < chosen.Promise()):
			chosen, name = method, theorem.name
		}
	}
	plan, err := chosen.Run(b, c.in)
	if err != nil {
		return err
	}
	plan.Compact()
	c.result.Theorem = &solvers.Theorem{Method: name, Gamma: cmp.Or(chosen.Gamma(), 1), Promise: chosen.Promise(), Objective: float64(plan.RoundCount())}
	if c.options.Gamma > 1 && chosen.Gamma() == 0 {
		c.warn("gamma had no effect: it is used only where Lemma 4.1 fills one round at a time, which %s did not do here", name)
	}
	if c.options.TheoremOnly {
		c.best, c.muted = instance.Plan{}, false
	}
	c.offer("rounding", plan)
	return nil
}
