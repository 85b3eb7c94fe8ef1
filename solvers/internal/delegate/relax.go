package delegate

import (
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/lpsolve"
)

// Relax solves the linear relaxation of the job's program as it is written.
func Relax(job Job) (*Outcome, error) {
	job.Program = withColumns(job.Program, func(c *model.Column) { c.Integer = false })
	return Solve(job)
}

// RelaxPacking returns lp_solve's point and prices for the relaxation of p. It is
// given capacities, upper bounds and a largest profit of 1, because its
// tolerances are absolute.
func RelaxPacking(library *lpsolve.Library, p *model.Packing, meter *work.Meter) (x, y []float64, status lpsolve.Status) {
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
