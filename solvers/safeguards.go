package solvers

import (
	"math"
	"slices"
	"strconv"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/lpsolve"
)

const (
	// rowMargin is the share of a row's largest entry that is beyond lp_solve's tolerances.
	rowMargin = 1e-6
	// trustedDigits are kept of a continuous value from lp_solve.
	trustedDigits = 14
	// splitRange is how far a column's range may reach on both sides of 0 before
	// lp_solve splits it into a difference of two.
	splitRange = 1e6
	// maxProbes is the most relaxations that are solved to find bounds.
	maxProbes = 100
)

// confined returns p with bounds on each integer column that lp_solve would
// split, because it branches on such a difference for ever. The relaxation's
// least value serves if there is one. Otherwise the column is kept near its
// value in x, with a warning.
func (d *delegation) confined(p *model.Program, x []float64) (*model.Program, error) {
	splits := func(c model.Column) bool { return c.Integer && c.Lower <= -splitRange && c.Upper >= splitRange }
	if !slices.ContainsFunc(p.Columns, splits) {
		return p, nil
	}
	const reach = splitRange / 4
	q, probes, guessed := withColumns(p, func(*model.Column) {}), 0, -1
	for j := range q.Columns {
		column := &q.Columns[j]
		if splits(*column) && probes < maxProbes {
			probe := withoutObjective(p)
			probe.Maximize, probe.Columns[j].Objective, probes = false, 1, probes+1
			least, err := d.library.Solve(d.meter, probe, lpsolve.Settings{Relax: true})
			if err != nil {
				return nil, err
			}
			if least.Status == lpsolve.Optimal {
				column.Lower = max(column.Lower, math.Floor(least.X[j])-1)
			}
		}
		if splits(*column) {
			column.Lower, column.Upper, guessed = max(column.Lower, x[j]-reach), min(column.Upper, x[j]+reach), j
		}
	}
	if guessed >= 0 && !d.meter.Done() {
		d.warn("lp_solve searched free integer columns such as %s only within %g of the relaxation; give them bounds to be sure of its status",
			columnName(p, guessed), reach)
	}
	return q, nil
}

// objectiveStep returns a whole number of which any two objectives of p differ by
// a multiple, or 0 if it knows none.
func objectiveStep(p *model.Program) (step float64) {
	for _, column := range p.Columns {
		rest := math.Abs(column.Objective)
		if rest != 0 && (!column.Integer || rest != math.Floor(rest)) {
			return 0
		}
		for rest > 0 {
			step, rest = rest, math.Mod(step, rest)
		}
	}
	return step
}

// narrowed returns p with a margin inside the limits of each row that has room for one.
func narrowed(p *model.Program) *model.Program {
	margins := make([]float64, len(p.Rows))
	for _, column := range p.Columns {
		for _, entry := range column.Entries {
			margins[entry.Row] = max(margins[entry.Row], rowMargin*math.Abs(entry.Value))
		}
	}
	q := *p
	q.Rows = slices.Clone(p.Rows)
	for i, margin := range margins {
		if row := &q.Rows[i]; row.Upper-row.Lower > 2*margin {
			row.Lower, row.Upper = row.Lower+margin, row.Upper-margin
		}
	}
	return &q
}

// snap rounds the integer columns of x, clears the others of noise in the last
// digits and moves them into their bounds, and returns x.
func snap(p *model.Program, x []float64) []float64 {
	for j, column := range p.Columns {
		if column.Integer {
			x[j] = math.Round(x[j]) + 0 // which turns −0 into 0
		} else {
			x[j], _ = strconv.ParseFloat(strconv.FormatFloat(x[j], 'e', trustedDigits-1, 64), 64)
			x[j] = min(max(x[j], column.Lower), column.Upper)
		}
	}
	return x
}

// withColumns returns a copy of p in which each column has been changed.
func withColumns(p *model.Program, change func(*model.Column)) *model.Program {
	q := *p
	q.Columns = slices.Clone(p.Columns)
	for j := range q.Columns {
		change(&q.Columns[j])
	}
	return &q
}

func withoutObjective(p *model.Program) *model.Program {
	return withColumns(p, func(c *model.Column) { c.Objective = 0 })
}
