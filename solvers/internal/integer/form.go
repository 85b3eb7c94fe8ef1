// Package integer is the integer form: bounded integer columns, whole entries
// of either sign, and rows limited on either side. A packing is a special case,
// so a technique that is written on this form serves packing, covering and side
// rows alike.
package integer

import "github.com/packip/packip/model"

const (
	// Open is the upper limit of a row that has none, and −Open the lower one.
	Open = 1 << 62
	// MaxEntry is the largest magnitude of an entry or a column's upper bound, so
	// each is exact as a float64.
	MaxEntry = 1 << 53
	// MaxReach is the most that Σ|entry|·Upper may be in a row, or a limit that is
	// not open, so that sums and differences of activities never overflow.
	MaxReach = 1 << 60
	// MaxProfit is the most that Σ|Profit|·Upper may be.
	MaxProfit = 1 << 61
)

// Form is the program: maximise Profit·x subject to RowLower ≤ Ax ≤ RowUpper,
// with x integer from 0 to Upper. It is never changed once built.
//
// No entry is 0, and the indices in each line of Rows ascend. A line may be
// empty, and an upper bound may be 0.
type Form struct {
	Profit, Upper      []int64
	RowLower, RowUpper []int64
	// Columns and Rows hold the same matrix A.
	Columns, Rows model.Matrix
}

// FromPacking returns p as an integer form that shares its memory, and whether
// that keeps to [MaxReach] and [MaxProfit]. If not, its sums may overflow.
func FromPacking(p *model.Packing) (f *Form, withinReach bool) {
	f, withinReach = &Form{
		Profit: p.Profit, Upper: p.Upper, RowLower: make([]int64, len(p.Capacity)), RowUpper: p.Capacity,
		Columns: p.Columns, Rows: p.Rows,
	}, p.Value(p.Upper) <= MaxProfit
	for i := range f.RowLower {
		f.RowLower[i] = -Open
		columns, values := p.Rows.Line(i)
		reach := 0.0
		for e, j := range columns {
			reach += float64(values[e]) * float64(p.Upper[j])
		}
		withinReach = withinReach && reach < MaxReach
	}
	return f, withinReach
}

// Value returns the profit of x.
func (f *Form) Value(x []int64) int64 {
	var total int64
	for j, count := range x {
		total += f.Profit[j] * count
	}
	return total
}

// Activity returns the value of row i at x.
func (f *Form) Activity(i int, x []int64) int64 {
	columns, values := f.Rows.Line(i)
	var total int64
	for e, j := range columns {
		total += values[e] * x[j]
	}
	return total
}

// Feasible reports whether x meets all bounds and rows.
func (f *Form) Feasible(x []int64) bool {
	for j, count := range x {
		if count < 0 || count > f.Upper[j] {
			return false
		}
	}
	for i, lower := range f.RowLower {
		if activity := f.Activity(i, x); activity < lower || activity > f.RowUpper[i] {
			return false
		}
	}
	return true
}
