package solvers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
)

// roundedGap is the gap that counts as closed where profits were rounded up.
const roundedGap = 1e-12

// run is what the entry points share: the limits, the clock and the result
// under construction. It belongs to one goroutine.
type run struct {
	program *model.Program
	options Options
	meter   *work.Meter
	began   time.Time
	result  *Result
	cancel  context.CancelFunc
	// halt ends the run for a stopping rule, and stall does so when its time is up.
	halt  context.CancelCauseFunc
	stall *time.Timer
	// caveat is the check's warning on the result's solution.
	caveat string
}

// begin validates the options and starts the clock. The caller defers cancel.
func begin(ctx context.Context, p *model.Program, o Options) (*run, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if p == nil {
		return nil, p.Validate()
	}
	r := &run{program: p, options: o.withDefaults(), began: time.Now(), cancel: func() {}}
	if r.options.Time > 0 {
		ctx, r.cancel = context.WithTimeout(ctx, r.options.Time)
	}
	r.meter = work.New(r.ruled(ctx), o.Work)
	none := math.NaN()
	r.result = &Result{
		Outcome:    Outcome{Point: Point{Objective: none, Bound: none}, Status: Unknown},
		PriceBound: none, Relaxation: none,
	}
	return r, nil
}

// pack returns the packing form. Where packing already settles the run, because
// the program is infeasible or unbounded or the time is up, it records that and
// returns neither a form nor an error.
func (r *run) pack() (*model.Form, error) {
	form, err := r.program.Pack(r.meter.Context())
	switch {
	case errors.Is(err, model.ErrInfeasible):
		r.result.Status, r.result.Reason = Infeasible, err.Error()
	case errors.Is(err, model.ErrUnbounded):
		r.result.Status, r.result.Reason = Unbounded, err.Error()
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
	default:
		return form, err
	}
	return nil, nil
}

// report records the current objective and bound, either of which may be NaN. If
// they meet a stopping rule, the meter runs out.
func (r *run) report(objective, bound float64) {
	improved := !math.IsNaN(objective) && (len(r.result.Trace) == 0 || objective != r.result.Trace[len(r.result.Trace)-1].Objective)
	r.result.Point = Point{Elapsed: time.Since(r.began), Objective: objective, Bound: bound}
	r.result.Trace = append(r.result.Trace, r.result.Point)
	if r.options.Progress != nil {
		r.options.Progress(r.result.Point)
	}
	r.applyRules(improved)
}

// incumbent is report for a new best solution, which a technique has just found.
// The function returns that solution in fresh memory, and is called only if need be.
func (r *run) incumbent(objective, bound float64, technique string, solution func() []float64) {
	r.report(objective, bound)
	if r.options.OnIncumbent != nil {
		r.options.OnIncumbent(Incumbent{Point: r.result.Point, Solution: solution(), Technique: technique})
	}
}

// gain returns by how much the objective to is better than from.
func (r *run) gain(from, to float64) float64 {
	if r.program.Maximize {
		return to - from
	}
	return from - to
}

func (r *run) warn(format string, args ...any) {
	r.result.Warnings = append(r.result.Warnings, fmt.Sprintf(format, args...))
}

// check puts a solution that should be feasible to the exact check.
func (r *run) check(solution []float64) (model.Verdict, error) {
	verdict, err := r.program.Check(solution)
	if err == nil && !verdict.Feasible() {
		err = fmt.Errorf("the solution fails the exact check: %v", verdict.Violations[0])
	}
	return verdict, err
}

// accept makes solution the result's once it has passed the exact check.
func (r *run) accept(solution []float64) error {
	verdict, err := r.check(solution)
	if err != nil {
		return err
	}
	r.result.Solution, r.result.Objective, r.result.Status = solution, verdict.Objective, Feasible
	r.caveat = verdict.Warning
	return nil
}

// checkStart returns Options.Start if it is feasible, and else warns and returns nil.
func (r *run) checkStart() []float64 {
	if r.options.Start == nil {
		return nil
	}
	switch verdict, err := r.program.Check(r.options.Start); {
	case err != nil:
		r.warn("the start was not accepted: %v", err)
	case !verdict.Feasible():
		r.warn("the start was not accepted: %v", verdict.Violations[0])
	default:
		r.result.StartAccepted = true
		return r.options.Start
	}
	return nil
}

// setPrices records row prices y of the form, and the bound that they prove.
func (r *run) setPrices(form *model.Form, y []float64) (err error) {
	r.result.Prices = form.Prices(y)
	r.result.PriceBound, err = form.PriceBound(r.result.Prices)
	return err
}

// objectiveBound converts a bound on the form's profit to one on the objective
// that is no looser than the prices'.
func (r *run) objectiveBound(form *model.Form, bound int64) float64 {
	converted, priced := form.Bound(float64(bound)), r.result.PriceBound
	if r.program.Maximize && priced < converted || !r.program.Maximize && priced > converted {
		return priced
	}
	return converted
}

// settle sets the bound and the status of an accepted solution with the given
// profit, where no solution has more than bound.
func (r *run) settle(form *model.Form, profit, bound int64) {
	r.result.Bound = r.objectiveBound(form, bound)
	if bound <= profit && (!form.ProfitsRounded || r.result.Gap() <= roundedGap) {
		r.result.Status, r.result.Stopped, r.result.Bound = Optimal, StopProven, r.result.Objective
	}
}

// end stops the clock and, unless the caller has, says why the run ended.
func (r *run) end() *Result {
	result := r.result
	result.Elapsed = time.Since(r.began)
	if r.caveat != "" && result.Solution != nil {
		r.warn("%s", r.caveat)
	}
	result.work = r.meter.Used()
	var halted rule
	switch {
	case result.Stopped != "":
	case result.Status != Feasible && result.Status != Unknown:
		result.Stopped = StopProven
	case r.withinGap():
		result.Stopped = StopGap
	case errors.As(context.Cause(r.meter.Context()), &halted) && halted.run == r:
		result.Stopped = halted.stop
	default:
		result.Stopped = r.limitReached()
	}
	return result
}

// limitReached returns the limit that has ended the run, or else [StopDone].
func (r *run) limitReached() Stop {
	switch cause := r.meter.Context().Err(); {
	case errors.Is(cause, context.Canceled):
		return StopInterrupt
	case cause == nil && r.meter.Left() == 0:
		return StopWork
	case r.meter.Done():
		return StopTime
	}
	return StopDone
}
