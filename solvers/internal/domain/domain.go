// Package domain keeps a range for each column of an integer form, and narrows
// the ranges by bound propagation (Achterberg, 2007, chapter 7). All of it is in
// exact integers. It also proves bounds over such ranges from dual values.
package domain

import (
	"slices"

	"github.com/packip/packip/solvers/internal/integer"
)

// Range is a column's range.
type Range struct {
	Column       int32
	Lower, Upper int64
}

// Domain is a box of ranges that can be narrowed and restored.
type Domain struct {
	// Lower and Upper are the ranges, which only the methods may change.
	Lower, Upper []int64
	// Ticks is the work done since the caller last reset it.
	Ticks int

	form  *integer.Form
	rows  []row
	trail []Range // the ranges to restore, oldest first
	queue []int32
}

// row holds the slack of a row's two sides in the best case. A side can narrow a
// column only if that is below widest, the most that one column can add.
type row struct {
	upperSlack, lowerSlack, widest int64
	queued                         bool
}

// New returns the full ranges of f, with every row waiting for [Domain.Propagate].
func New(f *integer.Form) *Domain {
	d := &Domain{form: f, Lower: make([]int64, len(f.Upper)), Upper: slices.Clone(f.Upper), rows: make([]row, len(f.RowLower))}
	for i := range d.rows {
		r := f.Row(i)
		least, most := r.Reach(f.Upper)
		state := row{upperSlack: r.Upper - least, lowerSlack: most - r.Lower, queued: true}
		for e, j := range r.Index {
			state.widest = max(state.widest, max(r.Value[e], -r.Value[e])*f.Upper[j])
		}
		d.rows[i], d.queue = state, append(d.queue, int32(i))
	}
	d.Ticks = 4 * len(f.Rows.Index)
	return d
}

// Fixed reports whether column j has one value left.
func (d *Domain) Fixed(j int32) bool { return d.Lower[j] == d.Upper[j] }

// Narrow cuts a column's range to its overlap with r, and reports whether there is any.
func (d *Domain) Narrow(r Range) bool {
	j := r.Column
	r.Lower, r.Upper = max(r.Lower, d.Lower[j]), min(r.Upper, d.Upper[j])
	if r.Lower > r.Upper {
		return false
	}
	if r.Lower > d.Lower[j] || r.Upper < d.Upper[j] {
		d.trail = append(d.trail, Range{j, d.Lower[j], d.Upper[j]})
		d.set(r, true)
	}
	return true
}

func (d *Domain) set(r Range, watch bool) {
	j := r.Column
	rise, fall := r.Lower-d.Lower[j], d.Upper[j]-r.Upper
	d.Lower[j], d.Upper[j] = r.Lower, r.Upper
	rows, values := d.form.Columns.Line(int(j))
	for e, i := range rows {
		state, up, down := &d.rows[i], values[e]*rise, values[e]*fall
		if values[e] < 0 {
			up, down = -down, -up
		}
		state.upperSlack -= up
		state.lowerSlack -= down
		if watch && !state.queued && (up > 0 && state.upperSlack < state.widest || down > 0 && state.lowerSlack < state.widest) {
			state.queued, d.queue = true, append(d.queue, i)
		}
	}
	d.Ticks += 10 + 3*len(rows)
}

// Propagate narrows the ranges as the rows imply, and reports false if a row
// cannot be met. Wide ranges can shrink by a unit at a time for very long, so it
// may leave some narrowing undone, but never a row that cannot be met.
func (d *Domain) Propagate() (feasible bool) {
	feasible = true
	limit := d.Ticks + 1000 + 40*len(d.form.Rows.Index)
	for next := 0; next < len(d.queue); next++ { //nolint:intrange // The queue grows.
		i := d.queue[next]
		state := &d.rows[i]
		state.queued = false
		if feasible = feasible && state.upperSlack >= 0 && state.lowerSlack >= 0; feasible && d.Ticks < limit {
			feasible = d.propagateRow(i)
		}
	}
	d.queue = d.queue[:0]
	return feasible
}

func (d *Domain) propagateRow(i int32) bool {
	state := &d.rows[i]
	columns, values := d.form.Rows.Line(int(i))
	for e, j := range columns {
		lower, upper := d.Lower[j], d.Upper[j]
		if lower == upper {
			continue
		}
		size, rising, falling := values[e], state.upperSlack, state.lowerSlack
		if size < 0 {
			size, rising, falling = -size, falling, rising
		}
		if width := size * (upper - lower); width > min(rising, falling) {
			if min(rising, falling) < 0 || !d.Narrow(Range{j, upper - falling/size, lower + rising/size}) {
				return false
			}
		}
	}
	d.Ticks += 5 + 2*len(columns)
	return true
}

// Mark returns a point to which [Domain.Undo] can return.
func (d *Domain) Mark() int { return len(d.trail) }

// Since lists the columns narrowed since a mark, with the ranges that they had.
func (d *Domain) Since(mark int) []Range { return d.trail[mark:] }

// Undo restores the ranges at a mark.
func (d *Domain) Undo(mark int) {
	for _, r := range slices.Backward(d.trail[mark:]) {
		d.set(r, false)
	}
	for _, i := range d.queue {
		d.rows[i].queued = false
	}
	d.trail, d.queue = d.trail[:mark], d.queue[:0]
}

// Redundant reports whether the side of row i with the given sign holds everywhere in the box.
func (d *Domain) Redundant(i int32, sign int64) bool {
	lower, upper := d.form.RowLower[i], d.form.RowUpper[i]
	if sign > 0 {
		return d.rows[i].lowerSlack+lower <= upper
	}
	return upper-d.rows[i].upperSlack >= lower
}
