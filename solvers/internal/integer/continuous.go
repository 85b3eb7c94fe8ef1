package integer

import (
	"math"

	"github.com/packip/packip/internal/numeric"
	"github.com/packip/packip/model"
)

// fixContinuous fixes the continuous columns that leave no choice, such as the one
// with which Pyomo writes a constant, and refuses any other.
func (b *builder) fixContinuous() error {
	var free []int
	for j := range b.program.Columns {
		if !b.program.Columns[j].Integer && b.lower[j] < b.upper[j] && !b.fix(j) {
			free = append(free, j)
		}
	}
	switch len(free) {
	case 0:
		return nil
	case 1:
		return unsupported("variable %s is continuous (declare it integer if whole values will do)", b.columnName(free[0]))
	}
	return unsupported("%d variables, such as %s, are continuous (declare them integer if whole values will do)", len(free), b.columnName(free[0]))
}

// fix gives column j its one value, or its best if it shares no row with another
// column, and reports whether it has.
func (b *builder) fix(j int) bool {
	lower, upper, alone := b.lower[j], b.upper[j], true
	for _, entry := range b.program.Columns[j].Entries {
		if entry.Value == 0 {
			continue
		}
		if columns, _ := b.row(entry.Row); len(columns) > 1 {
			alone = false
			continue
		}
		from, to := b.quotient(model.FieldRowLower, j, entry), b.quotient(model.FieldRowUpper, j, entry)
		if entry.Value < 0 {
			from, to = to, from
		}
		lower, upper, b.implying[entry.Row] = max(lower, from), min(upper, to), true
	}
	value := min(max(0, lower), upper)
	if gain := b.gain(j); gain > 0 {
		value = upper
	} else if gain < 0 {
		value = lower
	}
	if !(lower == upper || alone && lower < upper) || math.IsInf(value, 0) {
		return false
	}
	b.lower[j], b.upper[j] = value+0, value+0
	return true
}

// quotient returns the value at which column j, alone in its row, reaches a limit.
// It is NaN if no float64 stands for that value.
func (b *builder) quotient(side model.Field, j int, entry model.Entry) float64 {
	limit := b.program.Rows[entry.Row].Lower
	if side == model.FieldRowUpper {
		limit = b.program.Rows[entry.Row].Upper
	}
	if math.IsInf(limit, 0) {
		return limit / entry.Value
	}
	exact := b.exact(model.Place{Field: side, Row: entry.Row}, limit)
	exact.Quo(exact, b.exact(model.Place{Field: model.FieldEntry, Row: entry.Row, Column: j}, entry.Value))
	if value := numeric.Nearest(exact); math.Abs(value) <= MaxEntry && numeric.Decimal(value).Cmp(exact) == 0 {
		return value
	}
	return math.NaN()
}
