package lpsolve

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/packip/packip/model"
)

// infinity is the number from which lp_solve takes a value to be infinite.
const infinity = 1e30

// FarBound is the size from which a bound is too far away to count a column from.
const FarBound = 1e5

// TooWide reports whether c is an integer column with no bound near 0. lp_solve's
// branching on such a column need not end.
func TooWide(c model.Column) bool { return c.Integer && c.Lower <= -FarBound && c.Upper >= FarBound }

// lp_solve's row types.
const (
	rowAtMost  = 1
	rowAtLeast = 2
	rowEqual   = 3
)

var errRefused = errors.New("lp_solve could not take the model; it may be out of memory")

// representable reports a finite number that lp_solve would read as infinite.
func representable(p *model.Program) error {
	largest := 0.0
	see := func(values ...float64) {
		for _, v := range values {
			if !math.IsInf(v, 0) {
				largest = max(largest, math.Abs(v))
			}
		}
	}
	for _, row := range p.Rows {
		see(row.Lower, row.Upper)
	}
	for _, column := range p.Columns {
		see(column.Objective, column.Lower, column.Upper)
		for _, entry := range column.Entries {
			see(entry.Value)
		}
	}
	if largest >= infinity {
		return fmt.Errorf("the model holds the number %g, and lp_solve takes everything from %g to be infinite", largest, infinity)
	}
	return nil
}

// crossed reports whether some row or column allows no value. lp_solve refuses
// such limits instead of calling the model infeasible.
func crossed(p *model.Program) bool {
	return slices.ContainsFunc(p.Rows, func(r model.Row) bool { return r.Lower > r.Upper }) ||
		slices.ContainsFunc(p.Columns, func(c model.Column) bool {
			lower, upper := bounds(c)
			return lower > upper
		})
}

// bounds returns a column's bounds as lp_solve wants them.
func bounds(c model.Column) (lower, upper float64) {
	lower, upper = max(c.Lower, -infinity), min(c.Upper, infinity)
	if c.Integer {
		return math.Ceil(lower), math.Floor(upper)
	}
	return lower, upper
}

// frame returns the origin and the direction from which lp_solve is to count a
// column. An integer counts from its bound nearer to 0, because with a negative
// lower bound lp_solve often branches on the same value for ever.
func frame(c model.Column) (origin, direction float64) {
	switch lower, upper := bounds(c); {
	case !c.Integer || lower >= 0 || TooWide(c):
		return 0, 1
	case -lower <= math.Abs(upper):
		return lower, 1
	default:
		return upper, -1
	}
}

// origin returns the objective and the rows' loads with each column at its origin.
func origin(p *model.Program) (objective float64, loads []float64) {
	objective, loads = p.Constant, make([]float64, len(p.Rows))
	for _, column := range p.Columns {
		if at, _ := frame(column); at != 0 {
			objective += at * column.Objective
			for _, entry := range column.Entries {
				loads[entry.Row] += at * entry.Value
			}
		}
	}
	return objective, loads
}

// cost converts an objective coefficient: lp_solve is always given a minimisation.
func (c *call) cost(objective float64) float64 {
	if c.program.Maximize {
		return -objective * c.scales.cost
	}
	return objective * c.scales.cost
}

// build copies the program into lp. The rows go first, because changing a row's
// type costs a pass over its entries. It stops early if the call is aborted.
func (c *call) build(lp handle) error {
	l, p := c.library, c.program
	if !l.resizeLP(lp, int32(len(p.Rows)), int32(len(p.Columns))) {
		return errRefused
	}
	objective, loads := origin(p)
	if cutoff := c.settings.Cutoff; cutoff != nil {
		l.setCutoff(lp, c.cost(*cutoff-objective))
	}
	for i, row := range p.Rows {
		if !l.setRow(lp, int32(i+1), model.Row{Lower: (row.Lower - loads[i]) * c.scales.rows[i], Upper: (row.Upper - loads[i]) * c.scales.rows[i]}) {
			return errRefused
		}
	}
	var (
		entries []model.Entry
		rows    []int32
		values  []float64
	)
	columns := p.Columns
	if len(columns) == 0 {
		columns = []model.Column{{}} // lp_solve fails without one
	}
	for j, column := range columns {
		if !c.spend(ticksPerColumn + len(column.Entries)) {
			break
		}
		entries = append(entries[:0], column.Entries...)
		slices.SortFunc(entries, func(a, b model.Entry) int { return cmp.Compare(a.Row, b.Row) })
		at, direction := frame(column)
		rows, values = append(rows[:0], 0), append(values[:0], direction*c.cost(column.Objective))
		for _, entry := range entries {
			rows, values = append(rows, int32(entry.Row+1)), append(values, direction*entry.Value*c.scales.rows[entry.Row])
		}
		lower, upper := bounds(column)
		lower, upper = direction*(lower-at), direction*(upper-at)
		if !l.addColumn(lp, int32(len(rows)), &values[0], &rows[0]) ||
			!l.setBounds(lp, int32(j+1), min(lower, upper), max(lower, upper)) ||
			!l.setInteger(lp, int32(j+1), column.Integer && !c.settings.Relax) {
			return errRefused
		}
	}
	return nil
}

func (l *Library) setRow(lp handle, index int32, row model.Row) bool {
	switch {
	case row.Lower == row.Upper:
		return l.setRowType(lp, index, rowEqual) && l.setRowLimit(lp, index, row.Upper)
	case math.IsInf(row.Lower, -1):
		return l.setRowType(lp, index, rowAtMost) && l.setRowLimit(lp, index, min(row.Upper, infinity))
	case math.IsInf(row.Upper, 1):
		return l.setRowType(lp, index, rowAtLeast) && l.setRowLimit(lp, index, row.Lower)
	}
	return l.setRowType(lp, index, rowAtMost) && l.setRowLimit(lp, index, row.Upper) && l.setRowRange(lp, index, row.Upper-row.Lower)
}
