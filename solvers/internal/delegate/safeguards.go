package delegate

import (
	"math"
	"slices"
	"strconv"

	"github.com/packip/packip/internal/label"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/lpsolve"
)

const (
	// rowMargin is the share of a row's largest entry that is beyond lp_solve's tolerances.
	rowMargin = 1e-6
	// trustedDigits are kept of a continuous value from lp_solve.
	trustedDigits = 14
	// From these sizes lp_solve's tolerance of 1e-7 is too coarse for a unit of a
	// row, or too fine for a value. Below them it agreed with enumeration.
	riskyEntry, riskyValue = 1e7, 1e6
	// riskyCostRatio is the ratio of costs that no scaling brings within its tolerances.
	riskyCostRatio = 1e9
	// maxProbes is the most relaxations that are solved to find bounds.
	maxProbes = 100
)

// warnOfRisks warns of numbers on which lp_solve is known to go wrong, in the
// program or in the relaxation's solution x, which may be nil.
func (d *delegation) warnOfRisks(x []float64) {
	if isRisky(d.meant, x) {
		d.warn("lp_solve's status and bound are not reliable where integer variables have coefficients of %g or values of %g; use larger units if you can",
			riskyEntry, riskyValue)
	}
	if costs := lpsolve.CostSpan(d.meant); hasWideCosts(d.meant) {
		d.warn("lp_solve's status and bound are not reliable with objective coefficients from %g to %g; bring them closer in size, or optimize in stages",
			costs.Least, costs.Most)
	}
}

func hasWideCosts(p *model.Program) bool {
	costs := lpsolve.CostSpan(p)
	return costs.Most > riskyCostRatio*costs.Least
}

// isRisky reports whether an integer column of p has a risky entry, or a risky
// value in x, which may be nil.
func isRisky(p *model.Program, x []float64) bool {
	large := func(e model.Entry) bool { return math.Abs(e.Value) >= riskyEntry }
	for j, column := range p.Columns {
		if column.Integer && (slices.ContainsFunc(column.Entries, large) || x != nil && math.Abs(x[j]) >= riskyValue) {
			return true
		}
	}
	return false
}

// confined returns p with a bound near 0 on each integer column that has none,
// because lp_solve branches on such a column for ever. The relaxation's extremes
// serve if they can. Otherwise the column is kept near its value in x, with a
// warning.
func (d *delegation) confined(p *model.Program, x []float64) (*model.Program, error) {
	if !slices.ContainsFunc(p.Columns, lpsolve.TooWide) {
		return p, nil
	}
	const reach = lpsolve.FarBound / 2
	q, probes, guessed := withColumns(p, func(*model.Column) {}), 0, -1
	for j := range q.Columns {
		column := &q.Columns[j]
		for _, maximize := range []bool{false, true} {
			if !lpsolve.TooWide(*column) || probes == maxProbes {
				break
			}
			probe := withoutObjective(p)
			probe.Maximize, probe.Columns[j].Objective, probes = maximize, 1, probes+1
			switch extreme, err := d.Library.Solve(d.Meter, probe, lpsolve.Settings{Relax: true}); {
			case err != nil:
				return nil, err
			case extreme.Status != lpsolve.Optimal:
			case maximize:
				column.Upper = min(column.Upper, extreme.X[j]+1)
			default:
				column.Lower = max(column.Lower, extreme.X[j]-1)
			}
		}
		if lpsolve.TooWide(*column) {
			column.Lower, column.Upper, guessed = max(column.Lower, x[j]-reach), min(column.Upper, x[j]+reach), j
		}
	}
	if guessed >= 0 && !d.Meter.Done() {
		d.warn("lp_solve searched free integer variables such as %s only within %v of their values in the LP relaxation; give them bounds to be sure of its status",
			label.Of(p.Columns[guessed].Name, guessed), reach)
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
