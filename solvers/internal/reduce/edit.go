package reduce

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/numeric"
	"github.com/packip/packip/solvers/internal/integer"
)

// edit is a set of changes to a form.
type edit struct {
	*integer.Form
	lower, upper       []int64
	rowLower, rowUpper []int64
	added              []integer.Row
	definitions        []definition
	role               []role
	changed            bool
}

// definition gives a column as a constant plus terms in columns that have no definition.
type definition struct {
	column   int32
	constant int64
	index    []int32
	value    []int64
}

// role is the part that a column plays in an edit's definitions.
type role uint8

const (
	untouched role = iota
	referenced
	defined
)

func newEdit(f *integer.Form) *edit {
	return &edit{
		Form: f, lower: make([]int64, len(f.Upper)), upper: slices.Clone(f.Upper), role: make([]role, len(f.Upper)),
		rowLower: slices.Clone(f.RowLower), rowUpper: slices.Clone(f.RowUpper),
	}
}

func (e *edit) fix(j int32, value int64) { e.lower[j], e.upper[j], e.changed = value, value, true }

func (e *edit) fixed(j int32) bool { return e.lower[j] == e.upper[j] }

// row returns row i with its limits as edited.
func (e *edit) row(i int32) integer.Row {
	index, value := e.Rows.Line(int(i))
	return integer.Row{Index: index, Value: value, Lower: e.rowLower[i], Upper: e.rowUpper[i]}
}

// limits reports whether row i has a limit on the side with the given sign.
func (e *edit) limits(i int32, sign int64) bool {
	return sign > 0 && e.rowUpper[i] < integer.Open || sign < 0 && e.rowLower[i] > -integer.Open
}

// open drops the side of row i with the given sign.
func (e *edit) open(i int32, sign int64) {
	if e.changed = true; sign > 0 {
		e.rowUpper[i] = integer.Open
	} else {
		e.rowLower[i] = -integer.Open
	}
}

// define records a definition of an untouched column, in columns that are not
// defined. The column's bounds become a row.
func (e *edit) define(d definition) {
	e.definitions, e.role[d.column], e.changed = append(e.definitions, d), defined, true
	e.added = append(e.added, integer.Row{Index: []int32{d.column}, Value: []int64{1}, Lower: e.lower[d.column], Upper: e.upper[d.column]})
	for _, j := range d.index {
		e.role[j] = referenced
	}
}

// step returns the map from the columns that the edit keeps, and their old indices.
func (e *edit) step() (*affine, []int32) {
	a := &affine{constant: slices.Clone(e.lower), terms: newTerms(len(e.lower))}
	var kept []int32
	renamed := make([]int32, len(e.lower))
	for j := range int32(len(renamed)) {
		if renamed[j] = -1; !e.fixed(j) && e.role[j] != defined {
			renamed[j], kept, a.upper = int32(len(kept)), append(kept, j), append(a.upper, e.upper[j]-e.lower[j])
		}
	}
	slices.SortFunc(e.definitions, func(a, b definition) int { return int(a.column - b.column) })
	waiting, terms := e.definitions, &a.terms
	for j, k := range renamed {
		if k >= 0 {
			terms.Index, terms.Value = append(terms.Index, k), append(terms.Value, 1)
		} else if e.role[j] == defined {
			d := waiting[0]
			waiting, a.constant[j] = waiting[1:], d.constant
			for t, other := range d.index {
				if a.constant[j] += d.value[t] * e.lower[other]; renamed[other] >= 0 {
					terms.Index, terms.Value = append(terms.Index, renamed[other]), append(terms.Value, d.value[t])
				}
			}
		}
		terms.Start = append(terms.Start, int32(len(terms.Index)))
	}
	a.sums = make([]int64, len(kept))
	return a, kept
}

// apply carries out an edit, unless the numbers would grow too large. It reports
// false if a row cannot be met.
func (r *Reduction) apply(e *edit) (feasible bool) {
	step, kept := e.step()
	all := Identity(r.Form).Origin
	index, value, offset, reach := step.combine(all, r.Profit)
	if reach+math.Abs(float64(r.Offset)) > integer.MaxProfit {
		return true
	}
	profit := make([]int64, len(kept))
	for t, k := range index {
		profit[k] = value[t]
	}
	b := integer.NewBuilder(profit, step.upper, len(e.rowLower), len(r.Rows.Index))
	for i := range len(e.rowLower) + len(e.added) {
		var row integer.Row
		if i >= len(e.rowLower) {
			row = e.added[i-len(e.rowLower)]
		} else if row = e.row(int32(i)); row.Lower == -integer.Open && row.Upper == integer.Open {
			continue
		}
		row, fits := step.substitute(row)
		if !fits {
			return true
		}
		switch simplify(&row, step.upper) {
		case impossible:
			return false
		case binding:
			b.Add(row)
		}
	}
	if r.back != nil {
		if step = r.back.then(step); step == nil {
			return true
		}
	}
	for k, j := range kept {
		kept[k] = r.Origin[j]
	}
	r.Form, r.Offset, r.Origin, r.back = b.Form(), r.Offset+offset, kept, step
	return true
}

// verdict is what a row means within the columns' bounds.
type verdict int

const (
	binding verdict = iota
	redundant
	impossible
)

// simplify rewrites a row in place, with the same integer points. It opens the
// sides that cannot bind, makes a one-sided row a ≤ row, tightens its
// coefficients (Savelsbergh, 1994) and divides by the common divisor.
func simplify(row *integer.Row, upper []int64) verdict {
	least, most := row.Reach(upper)
	switch {
	case row.Lower > most || row.Upper < least || row.Lower > row.Upper:
		return impossible
	case row.Lower <= least && row.Upper >= most:
		return redundant
	case row.Upper >= most:
		for e := range row.Value {
			row.Value[e] = -row.Value[e]
		}
		row.Upper, most = -row.Lower, -least
		fallthrough
	case row.Lower <= least:
		row.Lower = -integer.Open
		excess := most - row.Upper
		for e, a := range row.Value {
			if a > excess {
				row.Upper -= (a - excess) * upper[row.Index[e]]
			}
			row.Value[e] = min(max(a, -excess), excess)
		}
	}
	var divisor int64
	for _, a := range row.Value {
		if divisor = numeric.GCD(divisor, max(a, -a)); divisor == 1 {
			return binding
		}
	}
	for e := range row.Value {
		row.Value[e] /= divisor
	}
	if row.Upper = integer.FloorDiv(row.Upper, divisor); row.Lower > -integer.Open {
		row.Lower = -integer.FloorDiv(-row.Lower, divisor)
	}
	if row.Lower > row.Upper {
		return impossible
	}
	return binding
}
