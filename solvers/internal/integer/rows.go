package integer

import "github.com/packip/packip/model"

// Row is the constraint Lower ≤ Σ Value·x[Index] ≤ Upper, with ascending indices.
type Row struct {
	Index        []int32
	Value        []int64
	Lower, Upper int64
}

// Row returns row i, whose slices must not be changed.
func (f *Form) Row(i int) Row {
	index, value := f.Rows.Line(i)
	return Row{index, value, f.RowLower[i], f.RowUpper[i]}
}

// Reach returns the least and the most that the row's sum can be, with columns from 0 to upper.
func (r Row) Reach(upper []int64) (least, most int64) {
	for e, j := range r.Index {
		term := r.Value[e] * upper[j]
		least, most = least+min(term, 0), most+max(term, 0)
	}
	return least, most
}

// Side returns the limit of the row as one of the form sign·sum ≤ limit, for a
// sign of 1 or −1. It is [Open] if there is none.
func (r Row) Side(sign int64) (limit int64) {
	if sign > 0 {
		return r.Upper
	}
	return -r.Lower
}

// Signs are the two sides of a row, for [Row.Side].
var Signs = [2]int64{1, -1}

// Holds reports whether x meets the row.
func (r Row) Holds(x []int64) bool {
	var sum int64
	for e, j := range r.Index {
		sum += r.Value[e] * x[j]
	}
	return r.Lower <= sum && sum <= r.Upper
}

// Builder makes a form row by row.
type Builder struct{ form *Form }

// NewBuilder begins a form with the given columns, and room for some rows and entries.
func NewBuilder(profit, upper []int64, rows, entries int) Builder {
	return Builder{&Form{
		Profit: profit, Upper: upper, RowLower: make([]int64, 0, rows), RowUpper: make([]int64, 0, rows),
		Rows: model.Matrix{Start: make([]int32, 1, rows+1), Index: make([]int32, 0, entries), Value: make([]int64, 0, entries)},
	}}
}

// Add appends a copy of a row.
func (b Builder) Add(r Row) {
	f, m := b.form, &b.form.Rows
	f.RowLower, f.RowUpper = append(f.RowLower, r.Lower), append(f.RowUpper, r.Upper)
	m.Index, m.Value = append(m.Index, r.Index...), append(m.Value, r.Value...)
	m.Start = append(m.Start, int32(len(m.Index)))
}

// Form ends the building. The indices in each of the form's columns ascend too.
func (b Builder) Form() *Form {
	b.form.Columns = b.form.Rows.Transpose(len(b.form.Profit))
	return b.form
}

// Packing returns f as a packing that shares its memory, or nil if it is none.
func (f *Form) Packing() *model.Packing {
	for i, capacity := range f.RowUpper {
		if f.RowLower[i] > 0 || capacity < 0 || capacity > MaxEntry {
			return nil
		}
	}
	for j, upper := range f.Upper {
		if f.Profit[j] <= 0 || upper == 0 {
			return nil
		}
		rows, values := f.Columns.Line(j)
		for e, i := range rows {
			if values[e] < 0 || values[e]*upper > f.RowUpper[i] {
				return nil
			}
		}
	}
	return &model.Packing{Profit: f.Profit, Upper: f.Upper, Capacity: f.RowUpper, Columns: f.Columns, Rows: f.Rows}
}

// Ceiling returns the profit that the columns' bounds allow.
func (f *Form) Ceiling() (most int64) {
	for j, profit := range f.Profit {
		most += max(profit, 0) * f.Upper[j]
	}
	return most
}

// FloorDiv returns a/b rounded down, for b > 0.
func FloorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}
