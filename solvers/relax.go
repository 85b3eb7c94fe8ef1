package solvers

import (
	"cmp"
	"context"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/relax"
)

// defaultRelaxGap is the gap to which a relaxation is solved unless asked otherwise.
const defaultRelaxGap = 1e-4

// Relax solves the linear relaxation of p to within Options.Gap.
func Relax(ctx context.Context, p *model.Program, o Options) (*Result, error) {
	o.Gap = cmp.Or(o.Gap, defaultRelaxGap)
	r, err := begin(ctx, p, o)
	if err != nil {
		return nil, err
	}
	defer r.cancel()
	form, err := r.pack()
	if err != nil {
		return nil, err
	}
	if form == nil {
		return r.end(), nil
	}
	lp, err := r.relax(form.Inner, r.meter, o.Gap)
	if err != nil {
		return nil, err
	}
	if err := r.setPrices(form, lp.Y()); err != nil {
		return nil, err
	}
	r.result.Solution, r.result.Status = model.Solution(form, lp.X()), Feasible
	r.result.Relaxation = form.Objective(lp.Value())
	r.report(r.result.Relaxation, r.result.PriceBound)
	return r.end(), nil
}

// relax solves the relaxation of p by the method of Options.LP, until the
// relative gap is reached or the meter runs out. The solver that it returns
// holds a feasible point X and prices Y, and can be run further.
func (r *run) relax(p *model.Packing, meter *work.Meter, gap float64) (*relax.Solver, error) {
	lp := relax.New(p, r.options.Threads)
	lp.Run(meter, gap)
	return lp, nil
}
