package solvers

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/rounding"
	"github.com/packip/packip/solvers/internal/search"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// relaxShare is the most of the time and work left that [Round] gives to
	// the relaxation. The rest is for rounding whatever point that has reached.
	relaxShare = 0.75
	// roundTime is what all that follows the relaxation takes for each entry,
	// and finishTime what the last fill and the exact checks take, as measured
	// on a sparse program of 10 million entries.
	roundTime  = 400 * time.Nanosecond
	finishTime = 150 * time.Nanosecond
	// fractionalTolerance is how far a caller's fractional solution may pass a
	// limit, relative to the larger of 1 and that limit.
	fractionalTolerance = 1e-6
	maxGamma            = 1e100
)

// trialGammas are tried below the proof's γ, which throws most of the value away.
var trialGammas = []float64{1, 1.02, 1.1, 1.25, 1.5, 2, 3, 5, 8, 16, 32}

// RoundOptions steer [Round]. Options.Gap is the gap of the relaxation, and
// Options.Start is not used.
type RoundOptions struct {
	Options
	// Method is the theorem to round by. Empty means the one that promises most.
	Method Method
	// Gamma, at least 1, is the only factor by which the fractional solution is
	// scaled down. The promise is what the proof gives for it, which may be
	// nothing. Zero means the proof's own factor, and then smaller ones.
	Gamma float64
	// Fractional is the solution to round, with a value for each column. It must
	// be feasible to within 1e-6, integrality aside, and is cut to what fits.
	// Nil means a solution of the relaxation.
	Fractional []float64
	// Groups has a number for each column, or is nil. Columns with the same
	// number ≥ 0 are alternatives of equal profit, such as the paths of one
	// request. The program must have a row that holds just their sum to at most
	// 1. The theorems treat that row as the choice that it is: neither it nor any
	// other row within one group counts towards d, B or balance. If Groups is
	// nil, such rows are recognised, and used by each method whose ratio they improve.
	Groups []int
}

// Validate reports the first option that is out of range.
func (o RoundOptions) Validate() error {
	if _, ok := o.theorem(); !ok && o.Method != "" {
		return fmt.Errorf("the method is %q; it must be %s, %s, %s, %s or %s", o.Method, FKG, Markov, Chernoff, Alteration, Random)
	}
	if o.Gamma != 0 && !(o.Gamma >= 1 && o.Gamma <= maxGamma) {
		return fmt.Errorf("gamma is %v; it must be from 1 to %g", o.Gamma, maxGamma)
	}
	return o.Options.Validate()
}

// theorem returns the theorem that Method names, if it names one.
func (o RoundOptions) theorem() (rounding.Theorem, bool) {
	for _, theorem := range append(slices.Clip(rounding.Theorems), rounding.Random(o.Seed)) {
		if Method(theorem.Name) == o.Method {
			return theorem, true
		}
	}
	return rounding.Theorem{}, false
}

// Round rounds a fractional solution of the packing program p by one theorem,
// whose own result is Result.Theorem. Result.Solution is the best of that and of
// the same method at smaller γ, each filled up greedily.
//
// It is an error if p is not a packing program, or fails the hypothesis of the
// method. If a large run is stopped before the theorem's one pass is over, the
// result has a greedy solution, a warning and no Theorem.
func Round(ctx context.Context, p *model.Program, o RoundOptions) (*Result, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	gap := cmp.Or(o.Gap, defaultRelaxGap)
	o.Gap = 0 // no gap between solution and bound ends this run
	r, err := begin(ctx, p, o.Options)
	if err != nil {
		return nil, err
	}
	defer r.cancel()
	form, err := r.pack()
	if err != nil {
		return nil, err
	}
	if form != nil {
		if err := r.round(form, o, gap); err != nil {
			return nil, err
		}
	}
	return r.end(), nil
}

func (r *run) round(form *model.Form, o RoundOptions, gap float64) error {
	// A caller in a hurry waits only for a run that has reported a solution. Where
	// the time left suffices, only a loaded machine can make this one late.
	if r.hasTime(roundTime, form) {
		r.report(form.Objective(0), math.NaN())
	}
	readings, err := measure(r.program, form, o.Groups)
	if err != nil {
		return err
	}
	theorem, named := o.theorem()
	var choice rounding.Choice
	if named {
		if choice, err = readings.Choose(theorem); err != nil {
			return fmt.Errorf("%s does not apply: %w", o.Method, err)
		}
	}
	x, y, err := r.pointToRound(form, o.Fractional, gap)
	if err != nil {
		return err
	}
	order := search.Order(form.Inner, x, y)
	fraction := readings[0].Fraction(x, order)
	r.result.Fractional, r.result.Relaxation = model.Solution(form, fraction.X), objectiveOf(r.program, form, fraction.X)
	if !named {
		choice = readings.Best(fraction)
	}
	plan := choice.Plan(fraction, o.Gamma)
	if !named && o.Gamma == 0 {
		plan.OrBestColumn()
	}
	best := r.runTheorem(form, choice, plan, r.meter)
	if best == nil {
		r.warn("the run was stopped before the %s rounding was complete, so the solution is a greedy one; allow more time", choice.Theorem.Name)
		best = make([]int64, len(x))
	}
	search.Fill(form.Inner, best, order)
	r.report(objectiveOf(r.program, form, best), math.NaN())
	if o.Gamma == 0 {
		trials := r.phase(1, finishTime, form)
		for _, gamma := range trialGammas {
			if gamma >= plan.Gamma || !trials.Spend(2*len(form.Inner.Columns.Index)) {
				break
			}
			if trial := choice.Plan(fraction, gamma).Run(trials); trial != nil {
				if search.Fill(form.Inner, trial, order); form.Inner.Value(trial) > form.Inner.Value(best) {
					best = trial
				}
			}
		}
		r.endPhase(trials)
	}
	return r.finishRound(form, best, y)
}

// hasTime reports whether the given time is left for each entry of the form.
func (r *run) hasTime(each time.Duration, form *model.Form) bool {
	deadline, ok := r.meter.Context().Deadline()
	return !ok || time.Until(deadline) >= each*time.Duration(len(form.Inner.Columns.Index))
}

// phase returns a meter for a share of the work and time that are left, which
// also leaves the given time for each entry of the form.
func (r *run) phase(share float64, reserve time.Duration, form *model.Form) *work.Meter {
	left := r.meter.Left()
	meter := r.meter.Part(left - int64((1-share)*float64(left)))
	if deadline, ok := meter.Context().Deadline(); ok {
		span := time.Until(deadline)
		meter.Within(min(time.Duration(share*float64(span)), span-reserve*time.Duration(len(form.Inner.Columns.Index))))
	}
	return meter
}

// endPhase charges a phase to the run, and records the limit that cut it short, if one did.
func (r *run) endPhase(meter *work.Meter) {
	r.meter.Charge(meter.Used())
	if meter.Left() == 0 {
		r.result.Stopped = StopWork
	} else if meter.Done() {
		r.result.Stopped = StopTime
	}
}

// pointToRound returns the fractional solution of the form, and its row prices
// unless it is the caller's own.
func (r *run) pointToRound(form *model.Form, own []float64, gap float64) (x, y []float64, err error) {
	if own != nil {
		if err := checkFractional(r.program, own); err != nil {
			return nil, nil, fmt.Errorf("the fractional solution cannot be rounded: %w", err)
		}
		return form.Project(own), nil, nil
	}
	meter := r.phase(relaxShare, roundTime, form)
	lp, err := r.relax(form.Inner, meter, gap)
	if err != nil {
		return nil, nil, err
	}
	r.endPhase(meter)
	return slices.Clone(lp.X()), lp.Y(), nil
}

// finishRound records the solution x and the bound from the prices y, which may be nil.
func (r *run) finishRound(form *model.Form, x []int64, y []float64) error {
	if y == nil {
		y = make([]float64, len(form.RowOrigin))
	}
	if err := r.setPrices(form, y); err != nil {
		return err
	}
	if err := r.accept(model.Solution(form, x)); err != nil {
		return err
	}
	if r.meter.Done() {
		r.result.Stopped = "" // end knows why
	}
	if theorem := r.result.Theorem; theorem != nil {
		verdict, err := r.program.Check(theorem.Solution)
		if err != nil || !verdict.Feasible() {
			return cmp.Or(err, fmt.Errorf("the %s solution fails the exact check: %v", theorem.Method, verdict.Violations))
		}
		theorem.Objective = verdict.Objective
	}
	r.settle(form, form.Inner.Value(x), task.Floor(form.Outer.Bound(y)))
	r.report(r.result.Objective, r.result.Bound)
	return nil
}

// checkFractional reports the first limit of p that x passes by more than the tolerance.
func checkFractional(p *model.Program, x []float64) error {
	if len(x) != len(p.Columns) {
		return fmt.Errorf("it has %d values for %d variables", len(x), len(p.Columns))
	}
	within := func(value, lower, upper float64) bool {
		return value >= lower-fractionalTolerance*max(1, math.Abs(lower)) &&
			value <= upper+fractionalTolerance*max(1, math.Abs(upper)) && !math.IsInf(value, 0)
	}
	activity := make([]float64, len(p.Rows))
	for j, value := range x {
		column := &p.Columns[j]
		if !within(value, column.Lower, column.Upper) {
			return fmt.Errorf("variable %s is %v, outside its bounds %v to %v", columnName(p, j), value, column.Lower, column.Upper)
		}
		for _, entry := range column.Entries {
			activity[entry.Row] += entry.Value * value
		}
	}
	for i, row := range p.Rows {
		if !within(activity[i], row.Lower, row.Upper) {
			return fmt.Errorf("constraint %s has the activity %v, outside its limits %v to %v", rowName(p, i), activity[i], row.Lower, row.Upper)
		}
	}
	return nil
}
