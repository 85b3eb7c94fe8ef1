package solvers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/relax"
)

const (
	// defaultRelaxGap is the gap to which a relaxation is solved unless asked otherwise.
	defaultRelaxGap = 1e-4
	// closedGap is the gap of a relaxation that only rounding error keeps open.
	closedGap = 1e-11
	// progressTicks is the work between two looks for an improvement to report.
	progressTicks = 20e6
)

// Relax solves the linear relaxation of p to within Options.Gap. The solution is
// fractional, and feasible up to rounding error whenever the run stops. Each
// column's range is first cut to the whole copies that fit on their own. The
// status is [Optimal] if no gap but rounding error is left.
//
// Options.Start and Options.StartPrices warm-start the method. A program that
// is not a packing program is handed to lp_solve, with a warning, unless
// Options.LP is [LPSimplex] and all its variables are bounded integers.
func Relax(ctx context.Context, p *model.Program, o Options) (*Result, error) {
	o.Gap = cmp.Or(o.Gap, defaultRelaxGap)
	r, err := begin(ctx, p, o)
	if err != nil {
		return nil, err
	}
	defer r.cancel()
	form, err := r.pack()
	switch {
	case errors.Is(err, model.ErrNotPacking) && o.LP == LPSimplex:
		err = r.relaxSideRows()
	case errors.Is(err, model.ErrNotPacking):
		err = r.delegateRelaxation(err)
	case form != nil:
		err = r.relaxForm(form)
	}
	if err != nil {
		return nil, err
	}
	return r.end(), nil
}

// relaxForm solves the outer form, whose bounds hold for the program, and fits
// the point to the inner one.
func (r *run) relaxForm(form *model.Form) error {
	lp := relax.New(form.Outer, r.options.Threads)
	r.warmStart(lp, form)
	r.report(form.Objective(lp.Value()), form.Bound(lp.Ceiling()))
	if err := r.consultSimplex(lp, form.Outer, r.meter); err != nil {
		return err
	}
	r.follow(lp, form)
	x := lp.X()
	if form.Inner != form.Outer {
		relax.Fit(form.Inner, x)
	}
	if err := r.setPrices(form, lp.Y()); err != nil {
		return err
	}
	r.result.Solution, r.result.Status = model.Solution(form, x), Feasible
	r.result.Relaxation = objectiveOf(r.program, form, x)
	r.report(r.result.Relaxation, r.result.PriceBound)
	if r.result.Gap() <= closedGap {
		r.result.Status = Optimal
	}
	return nil
}

// follow runs lp to Options.Gap, reporting its improvements on the way.
func (r *run) follow(lp *relax.Solver, form *model.Form) {
	for !lp.Within(0) && !r.meter.Done() {
		now := Point{Objective: form.Objective(lp.Value()), Bound: form.Bound(lp.Ceiling())}
		if now.Gap() <= r.options.Gap {
			return
		}
		if now.Objective != r.result.Objective || now.Bound != r.result.Bound {
			r.report(now.Objective, now.Bound)
		}
		// The gap asked for is relative to the objective with its constant, so the
		// solver's own gap must shrink by the factor that is still missing.
		slice := r.meter.Part(progressTicks)
		lp.Run(slice, 0.999*(1-lp.Value()/lp.Ceiling())*r.options.Gap/now.Gap())
		r.meter.Charge(slice.Used())
	}
}

// warmStart gives lp those of the options' starts that suit the program.
func (r *run) warmStart(lp *relax.Solver, form *model.Form) {
	var x, y []float64
	if start := r.options.Start; start != nil {
		if err := checkNumbers(start, len(r.program.Columns), "variables"); err != nil {
			r.warn("the start was not accepted: %v", err)
		} else {
			x, r.result.StartAccepted = form.Project(start), true
		}
	}
	if prices := r.options.StartPrices; prices != nil {
		if err := checkNumbers(prices, len(r.program.Rows), "constraints"); err != nil {
			r.warn("the starting dual values were not accepted: %v", err)
		} else {
			y = make([]float64, len(form.RowOrigin))
			for k, i := range form.RowOrigin {
				y[k] = prices[i] * form.RowUnit[k] / form.ProfitUnit
			}
		}
	}
	if x != nil || y != nil {
		lp.WarmStart(x, y)
	}
}

// checkNumbers reports why values are not a finite number for each of count things.
func checkNumbers(values []float64, count int, things string) error {
	if len(values) != count {
		return fmt.Errorf("there are %d values for %d %s", len(values), count, things)
	}
	for k, value := range values {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return fmt.Errorf("the value at index %d is %v", k, value)
		}
	}
	return nil
}

// relax solves the relaxation of p by the method of Options.LP, until the
// relative gap is reached or the meter runs out. The solver that it returns
// holds a feasible point X and prices Y, and can be run further.
func (r *run) relax(p *model.Packing, meter *work.Meter, gap float64) (*relax.Solver, error) {
	lp := relax.New(p, r.options.Threads)
	if err := r.consultSimplex(lp, p, meter); err != nil {
		return nil, err
	}
	lp.Run(meter, gap)
	return lp, nil
}
