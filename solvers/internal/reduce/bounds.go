package reduce

import (
	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/task"
)

// tightenBounds propagates the rows, and reports false if one cannot be met. If
// dual is set it also fixes each column that no row keeps from its better bound.
func tightenBounds(e *edit, dual bool) (feasible bool) {
	const maxSweeps = 20
	d := domain.New(e.Form)
	for sweep, mark := 0, -1; mark < d.Mark() && sweep < maxSweeps; sweep++ {
		if mark = d.Mark(); !d.Propagate() {
			return false
		}
		for j := int32(0); dual && int(j) < len(e.Profit); j++ {
			if d.Fixed(j) {
				continue
			}
			if e.Profit[j] <= 0 && !e.locked(d, j, -1) {
				d.Narrow(domain.Range{Column: j, Lower: d.Lower[j], Upper: d.Lower[j]})
			} else if e.Profit[j] >= 0 && !e.locked(d, j, 1) {
				d.Narrow(domain.Range{Column: j, Lower: d.Upper[j], Upper: d.Upper[j]})
			}
		}
	}
	e.lower, e.upper, e.changed = d.Lower, d.Upper, d.Mark() > 0
	return true
}

// locked reports whether moving column j in a direction, 1 or −1, could break a row.
func (e *edit) locked(d *domain.Domain, j int32, direction int64) bool {
	rows, values := e.Columns.Line(int(j))
	for t, i := range rows {
		if !d.Redundant(i, direction*values[t]) {
			return true
		}
	}
	return false
}

// locks counts the rows that could stop column j from moving in a direction.
func (e *edit) locks(j int32, direction int64) (count int) {
	rows, values := e.Columns.Line(int(j))
	for t, i := range rows {
		if e.limits(i, direction*values[t]) {
			count++
		}
	}
	return count
}

// substituteEquations removes a column with an entry of ±1 from an equation, if
// that has only one other column or the column is in no other row.
func substituteEquations(e *edit, _ task.Spender) {
	for i := range int32(len(e.RowLower)) {
		row := e.row(i)
		if row.Lower != row.Upper || e.anyDefined(row.Index) {
			continue
		}
		for t, j := range row.Index {
			rows, _ := e.Columns.Line(int(j))
			if a := row.Value[t]; (a == 1 || a == -1) && e.role[j] == untouched && (len(row.Index) == 2 || len(rows) == 1) {
				e.solveFor(i, t)
				break
			}
		}
	}
}

// substituteImplications finds rows on two 0/1 columns that are all that keeps
// one of them from its better value. Some optimum meets such a row with equality.
func substituteImplications(e *edit, _ task.Spender) {
	for i := range int32(len(e.RowLower)) {
		row := e.row(i)
		if len(row.Index) != 2 || e.limits(i, -1) || e.anyDefined(row.Index) {
			continue
		}
		least, most := row.Reach(e.Upper)
		if most-least != 2 || row.Upper != least+1 {
			continue
		}
		for t, j := range row.Index {
			if a := row.Value[t]; a*e.Profit[j] >= 0 && e.role[j] == untouched && e.locks(j, a) == 1 {
				e.solveFor(i, t)
				break
			}
		}
	}
}

func (e *edit) anyDefined(columns []int32) bool {
	for _, j := range columns {
		if e.role[j] == defined {
			return true
		}
	}
	return false
}

// solveFor defines the column of entry t, which is ±1, so that row i is at its upper limit.
func (e *edit) solveFor(i int32, t int) {
	row := e.row(i)
	d := definition{column: row.Index[t], constant: row.Upper * row.Value[t]}
	for other, j := range row.Index {
		if other != t {
			d.index, d.value = append(d.index, j), append(d.value, -row.Value[other]*row.Value[t])
		}
	}
	e.define(d)
}
