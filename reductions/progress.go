package reductions

import (
	"math"
	"slices"
	"sync"
	"time"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// Incumbent is a solution that is better than all before it in a run.
type Incumbent struct {
	solvers.Point
	// Technique names what found it, such as "greedy" or "annealing".
	Technique string

	result func() (*Result, error)
}

// Result returns what the run would have returned at that moment, with checked
// routes, the status feasible and no reason to stop. It takes time in proportion
// to the routes, and may be called later and from any goroutine.
func (i Incumbent) Result() (*Result, error) { return i.result() }

// report records the objective and the bound, if either has changed.
func (r *run) report(objective, bound float64) {
	if r.standing = (solvers.Point{Objective: objective, Bound: bound}); r.ceiling > 0 {
		bound = r.ceiling
	}
	if r.muted || objective == r.result.Objective && bound == r.result.Bound {
		return
	}
	r.result.Point = solvers.Point{Elapsed: time.Since(r.began), Objective: objective, Bound: bound}
	r.result.Trace = append(r.result.Trace, r.result.Point)
	if r.options.Progress != nil {
		r.options.Progress(r.result.Point)
	}
}

// announce tells of the solution whose objective was last reported, if that is
// an improvement. The function routes must not depend on what changes later.
func (r *run) announce(technique string, routes func() []model.Route) {
	if r.muted || r.result.Objective == r.announced {
		return
	}
	if r.announced, r.improved = r.result.Objective, time.Now(); r.options.OnIncumbent == nil {
		return
	}
	result := *r.result
	result.Links, result.Trace, result.Warnings = slices.Clone(result.Links), slices.Clip(result.Trace), slices.Clip(result.Warnings)
	then := &run{network: r.network, options: r.options, reasons: r.reasons, result: &result}
	r.options.OnIncumbent(Incumbent{result.Point, technique, sync.OnceValues(func() (*Result, error) {
		if err := then.settle(routes()); err != nil {
			return nil, err
		}
		return then.result, nil
	})})
}

// closed reports whether the gap at p is as small as was asked for.
func (r *run) closed(p solvers.Point) bool {
	return p.Gap() <= r.options.Gap || math.Abs(p.Bound-p.Objective) <= r.options.AbsGap*(1+1e-9)
}

// onTarget reports whether the objective is as good as Options.Target.
func (r *run) onTarget() bool {
	switch target := r.options.Target; {
	case target == nil || r.muted:
		return false
	case r.result.Rules.Rounds:
		return r.standing.Objective <= *target
	default:
		return r.standing.Objective >= *target
	}
}

// stalled reports whether Options.Stall has passed since the last improvement.
func (r *run) stalled() bool {
	return r.options.Stall > 0 && !r.improved.IsZero() && time.Since(r.improved) >= r.options.Stall
}

// wanted reports whether no stopping rule is met.
func (r *run) wanted() bool { return !r.closed(r.standing) && !r.onTarget() && !r.stalled() }

// searching reports whether there is both a reason and the budget to go on.
func (r *run) searching() bool { return r.wanted() && !r.budget.Done() }
