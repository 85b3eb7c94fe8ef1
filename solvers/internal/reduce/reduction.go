package reduce

import (
	"math"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/integer"
)

// Reduction is what presolve leaves of a form, with the way back to the whole.
type Reduction struct {
	*integer.Form
	// Offset is what a solution of the whole earns more than its image here.
	Offset int64
	// Origin is the whole's index of each column.
	Origin []int32

	back *affine // gives the whole's columns, or is nil if nothing has changed
}

// affine gives each column of one form as a constant plus terms in those of another.
type affine struct {
	constant []int64
	terms    model.Matrix
	upper    []int64 // of the other form's columns

	// The workspace of substitute.
	sums []int64
	row  integer.Row
}

// Identity returns the reduction that leaves f as it is.
func Identity(f *integer.Form) *Reduction {
	r := &Reduction{Form: f, Origin: make([]int32, len(f.Profit))}
	for j := range r.Origin {
		r.Origin[j] = int32(j)
	}
	return r
}

// Lift returns the point of the whole for a point x of the reduced form.
func Lift[T int64 | float64](r *Reduction, x []T) []T {
	if r.back == nil {
		return slices.Clone(x)
	}
	whole := make([]T, len(r.back.constant))
	for j, constant := range r.back.constant {
		whole[j] = T(constant)
		columns, factors := r.back.terms.Line(j)
		for e, k := range columns {
			whole[j] += T(factors[e]) * x[k]
		}
	}
	return whole
}

// Project returns the point within the reduced form's bounds that is nearest to
// a point of the whole. It need not be feasible where that was.
func Project[T int64 | float64](r *Reduction, whole []T) []T {
	x := make([]T, len(r.Origin))
	for k, j := range r.Origin {
		if x[k] = whole[j]; r.back != nil {
			x[k] = min(max(x[k]-T(r.back.constant[j]), 0), T(r.Upper[k]))
		}
	}
	return x
}

// Carry returns a row of the whole in the reduced form's columns, and whether that is of any use.
func (r *Reduction) Carry(row integer.Row) (integer.Row, bool) {
	if r.back == nil {
		return row, true
	}
	row, fits := r.back.substitute(row)
	if !fits || simplify(&row, r.Upper) != binding {
		return row, false
	}
	row.Index, row.Value = slices.Clone(row.Index), slices.Clone(row.Value)
	return row, true
}

// substitute returns the row in the other form's columns, in memory that the next
// call reuses. It reports false if the numbers could pass the limits of a row.
func (a *affine) substitute(row integer.Row) (integer.Row, bool) {
	index, value, constant, reach := a.combine(row.Index, row.Value)
	if reach > integer.MaxReach || slices.ContainsFunc(value, func(v int64) bool { return max(v, -v) > integer.MaxEntry }) {
		return row, false
	}
	row.Index, row.Value = index, value
	if row.Lower > -integer.Open {
		row.Lower -= constant
	}
	if row.Upper < integer.Open {
		row.Upper -= constant
	}
	return row, true
}

// combine returns a weighted sum of columns as terms with ascending indices and a
// constant. They are right if reach, a limit on all partial sums, is below 2^63.
func (a *affine) combine(columns []int32, weights []int64) (index []int32, value []int64, constant int64, reach float64) {
	index, value = a.row.Index[:0], a.row.Value[:0]
	for e, j := range columns {
		weight := weights[e]
		constant += weight * a.constant[j]
		size := math.Abs(float64(a.constant[j]))
		others, factors := a.terms.Line(int(j))
		for t, k := range others {
			if a.sums[k] == 0 {
				index = append(index, k)
			}
			a.sums[k] += weight * factors[t]
			size += math.Abs(float64(factors[t])) * float64(a.upper[k])
		}
		reach += size * math.Abs(float64(weight))
	}
	if !slices.IsSorted(index) {
		slices.Sort(index)
	}
	kept := index[:0]
	for _, k := range index {
		if a.sums[k] != 0 {
			kept, value = append(kept, k), append(value, a.sums[k])
			a.sums[k] = 0
		}
	}
	a.row.Index, a.row.Value = kept, value
	return kept, value, constant, reach
}

// then returns the map that applies a and then next, or nil if its numbers are too large.
func (a *affine) then(next *affine) *affine {
	both := &affine{constant: slices.Clone(a.constant), terms: newTerms(len(a.constant)), upper: next.upper, sums: next.sums}
	for j := range a.constant {
		index, value, constant, reach := next.combine(a.terms.Line(j))
		if reach+math.Abs(float64(a.constant[j])) > integer.MaxReach {
			return nil
		}
		both.constant[j] += constant
		appendLine(&both.terms, index, value)
	}
	return both
}

func newTerms(lines int) model.Matrix {
	return model.Matrix{Start: make([]int32, 1, lines+1), Index: make([]int32, 0, lines), Value: make([]int64, 0, lines)}
}

func appendLine(m *model.Matrix, index []int32, value []int64) {
	m.Index, m.Value = append(m.Index, index...), append(m.Value, value...)
	m.Start = append(m.Start, int32(len(m.Index)))
}
