package solvers

import (
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/lpsolve"
	"github.com/packip/packip/solvers/internal/relax"
)

const (
	// autoSize is the largest (rows + columns) × nonzeros for which [LPAuto] takes
	// lp_solve. The built-in method is faster at every size, but up to here an
	// exact vertex costs only about 3 ms.
	autoSize = 5e5
	// autoTicks is the work after which [LPAuto] gives up on lp_solve.
	autoTicks = 20e6
	// simplexGap is the checked gap above which an optimum of lp_solve is suspect.
	simplexGap = 1e-6
)

// consultLPSolve solves the relaxation of p with lp_solve, if Options.LP calls
// for that, and hands the answer to lp as a start. That checks it: lp keeps only
// a feasible point and the bound that the prices prove, and when run it makes
// up what lp_solve left undone.
func (r *run) consultLPSolve(lp *relax.Solver, p *model.Packing, meter *work.Meter) error {
	asked, ticks := r.options.LP == LPSolve, meter.Left()
	if !asked {
		if r.options.LP == LPBuiltin || float64(len(p.Capacity)+len(p.Profit))*float64(len(p.Rows.Index)) > autoSize {
			return nil
		}
		ticks = min(ticks/2, autoTicks)
	}
	library, err := lpsolve.Load()
	if err != nil && asked {
		return err
	}
	if library == nil || lp.Within(0) {
		return nil
	}
	part := meter.Part(ticks)
	x, y, status := simplex(library, p, part)
	meter.Charge(part.Used())
	if status == lpsolve.Optimal {
		lp.WarmStart(x, y)
	}
	switch {
	case !asked || lp.Within(simplexGap):
	case status == lpsolve.Stopped:
		r.warn("lp_solve did not finish the relaxation within the limit; the built-in method is much faster on large models")
	default:
		r.warn("lp_solve's answer to the relaxation was inaccurate, so the built-in method took over")
	}
	return nil
}

// simplex returns lp_solve's point and prices for the relaxation of p. It is
// given capacities, upper bounds and a largest profit of 1, because its
// tolerances are absolute.
func simplex(library *lpsolve.Library, p *model.Packing, meter *work.Meter) (x, y []float64, status lpsolve.Status) {
	unit := 1.0
	for j, profit := range p.Profit {
		unit = max(unit, float64(profit)*float64(p.Upper[j]))
	}
	scaled := &model.Program{Maximize: true}
	for range p.Capacity {
		scaled.AddRow("", 1)
	}
	entries := make([]model.Entry, 0, len(p.Columns.Index))
	for j, profit := range p.Profit {
		upper := float64(p.Upper[j])
		rows, values := p.Columns.Line(j)
		for e, i := range rows {
			entries = append(entries, model.Entry{Row: int(i), Value: float64(values[e]) * upper / float64(p.Capacity[i])})
		}
		scaled.AddColumn("", float64(profit)*upper/unit, 1, entries[len(entries)-len(rows):]...)
	}
	answer, err := library.Solve(meter, scaled, lpsolve.Settings{Relax: true})
	if err != nil {
		return nil, nil, lpsolve.Failed
	}
	for j := range answer.X {
		answer.X[j] *= float64(p.Upper[j])
	}
	for i := range answer.Prices {
		answer.Prices[i] *= unit / max(float64(p.Capacity[i]), 1)
	}
	return answer.X, answer.Prices, answer.Status
}
