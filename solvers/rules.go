package solvers

import (
	"context"
	"math"
	"time"
)

// ruleTolerance is the relative error of a reported objective, which a stopping
// rule forgives: 0.1 + 0.2 reaches a target of 0.3 from either side.
const ruleTolerance = 1e-15

// rule is the cause with which a stopping rule ends a run's context.
type rule struct {
	run  *run
	stop Stop
}

func (r rule) Error() string { return "stopped by the rule: " + string(r.stop) }

// ruled returns a part of ctx that the stopping rules can end, if there are any.
func (r *run) ruled(ctx context.Context) context.Context {
	if o := r.options; o.Target == nil && o.AbsGap == 0 && o.Stall == 0 {
		return ctx
	}
	ctx, r.halt = context.WithCancelCause(ctx)
	release := r.cancel
	r.cancel = func() {
		if r.stall != nil {
			r.stall.Stop()
		}
		r.halt(nil)
		release()
	}
	return ctx
}

// applyRules ends the run if its latest point meets Options.Target or AbsGap. If
// the objective has just improved, it restarts the wait of Options.Stall.
func (r *run) applyRules(improved bool) {
	o, now := r.options, r.result.Point
	slop := ruleTolerance * math.Abs(now.Objective)
	switch {
	case o.Target != nil && r.gain(*o.Target, now.Objective) >= -slop:
		r.halt(rule{r, StopTarget})
	case o.AbsGap > 0 && r.gain(now.Objective, now.Bound) <= o.AbsGap+slop:
		r.halt(rule{r, StopGap})
	case o.Stall == 0 || !improved:
	case r.stall == nil:
		r.stall = time.AfterFunc(o.Stall, func() { r.halt(rule{r, StopStall}) })
	default:
		r.stall.Reset(o.Stall)
	}
}

// withinGap reports whether the latest point meets Options.Gap.
func (r *run) withinGap() bool { return r.options.Gap > 0 && r.result.Gap() <= r.options.Gap }
