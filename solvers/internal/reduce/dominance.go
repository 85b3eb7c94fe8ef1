package reduce

import (
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/task"
)

// eachNested calls visit with pairs of live lines of a matrix, where the indices
// of the first may be among those of the second. cross is the matrix's transpose.
// A 64-bit signature of each line rules out most pairs (Eén and Biere, 2005).
func eachNested(lines, cross *model.Matrix, live func(int32) bool, effort task.Spender, visit func(inner, outer int32)) {
	signatures := make([]uint64, len(lines.Start)-1)
	for k := range signatures {
		index, _ := lines.Line(k)
		for _, i := range index {
			signatures[k] |= 1 << (uint32(i) * 0x9e3779b1 >> 26)
		}
	}
	for inner, signature := range signatures {
		index, _ := lines.Line(inner)
		if len(index) == 0 || !live(int32(inner)) {
			continue
		}
		candidates, _ := cross.Line(int(index[0]))
		for _, i := range index[1:] {
			if others, _ := cross.Line(int(i)); len(others) < len(candidates) {
				candidates = others
			}
		}
		ticks := 3*len(index) + len(candidates)
		for _, outer := range candidates {
			if signature&^signatures[outer] != 0 || int(outer) == inner {
				continue
			}
			others, _ := lines.Line(int(outer))
			if ticks += 20; len(others) >= len(index) && live(outer) && live(int32(inner)) && contains(others, index) {
				visit(int32(inner), outer)
				ticks += 30 * len(index)
			}
		}
		if !effort.Spend(ticks) {
			return
		}
	}
}

// contains reports whether one ascending list has all of another.
func contains(outer, inner []int32) bool {
	for _, i := range inner {
		at, found := slices.BinarySearch(outer, i)
		if !found {
			return false
		}
		outer = outer[at+1:]
	}
	return true
}

// valueAt returns the value at index i of a line with ascending indices.
func valueAt(index []int32, value []int64, i int32) int64 {
	if at, found := slices.BinarySearch(index, i); found {
		return value[at]
	}
	return 0
}

// reaches returns the most that each row's sum can be, and the most that its negation can.
func (e *edit) reaches() (most func(i int32, sign int64) int64) {
	table := make([][2]int64, len(e.RowLower))
	for i := range table {
		least, most := e.Row(i).Reach(e.Upper)
		table[i] = [2]int64{most, -least}
	}
	return func(i int32, sign int64) int64 { return table[i][(1-sign)/2] }
}

// dominateRows drops each side of a row that a side of another row implies, given
// the columns' bounds, and makes one row of two with opposite entries.
func dominateRows(e *edit, effort task.Spender) {
	most := e.reaches()
	live := func(i int32) bool { return e.limits(i, 1) || e.limits(i, -1) }
	eachNested(&e.Rows, &e.Columns, live, effort, func(p, q int32) {
		for _, s := range integer.Signs {
			for _, t := range integer.Signs {
				if e.limits(p, s) && e.limits(q, t) {
					e.compareSides(p, q, s, t, most)
				}
			}
		}
		inner, outer := e.row(p), e.row(q)
		if live(p) && live(q) && slices.EqualFunc(inner.Value, outer.Value, func(a, b int64) bool { return a == -b }) {
			e.rowLower[p], e.rowUpper[p] = max(inner.Lower, -outer.Upper), min(inner.Upper, -outer.Lower)
			e.open(q, 1)
			e.open(q, -1)
		}
	})
}

// compareSides drops side s of row p or side t of row q, whose columns include
// p's, if the other implies it.
func (e *edit) compareSides(p, q int32, s, t int64, most func(int32, int64) int64) {
	inner, outer := e.row(p), e.row(q)
	// The most by which the outer sum can pass the inner one, and the reverse.
	over, under := most(q, t), most(q, -t)
	for k, j := range inner.Index {
		a, b := s*inner.Value[k], t*valueAt(outer.Index, outer.Value, j)
		over += (max(b-a, 0) - max(b, 0)) * e.Upper[j]
		under += (max(a-b, 0) - max(-b, 0)) * e.Upper[j]
	}
	if inner.Side(s)+over <= outer.Side(t) {
		e.open(q, t)
	} else if outer.Side(t)+under <= inner.Side(s) {
		e.open(p, s)
	}
}

// dominateColumns finds pairs of 0/1 columns where one is as good as the other in
// every row and in profit (Gamrath and others, 2015). Some optimum then does not
// have only the worse, which fixes one of them if it need not have both, or neither.
func dominateColumns(e *edit, effort task.Spender) {
	most := e.reaches()
	live := func(j int32) bool { return e.Upper[j] == 1 && !e.fixed(j) }
	eachNested(&e.Columns, &e.Rows, live, effort, func(inner, outer int32) {
		better, worse := inner, outer
		if !e.dominates(inner, outer, 1) {
			if better, worse = outer, inner; !e.dominates(inner, outer, -1) {
				return
			}
		}
		if e.canLeave(worse, better, 1, most) {
			e.fix(worse, 0)
		} else if e.canLeave(better, worse, 0, most) {
			e.fix(better, 1)
		}
	})
}

// dominates reports whether trading column outer for inner, whose rows are among
// outer's, harms neither a row nor the profit. A sign of −1 reverses the trade.
func (e *edit) dominates(inner, outer int32, sign int64) bool {
	if sign*(e.Profit[inner]-e.Profit[outer]) < 0 {
		return false
	}
	innerRows, innerValues := e.Columns.Line(int(inner))
	rows, values := e.Columns.Line(int(outer))
	for t, i := range rows {
		if e.limits(i, sign*(valueAt(innerRows, innerValues, i)-values[t])) {
			return false
		}
	}
	return true
}

// canLeave reports whether no optimum needs columns j and other to both have the
// given value: either no solution has that, or j can then take its other value.
func (e *edit) canLeave(j, other int32, value int64, most func(int32, int64) int64) bool {
	direction := 1 - 2*value
	harmless := direction*e.Profit[j] >= 0
	otherRows, otherValues := e.Columns.Line(int(other))
	rows, values := e.Columns.Line(int(j))
	for t, i := range rows {
		for _, sign := range integer.Signs {
			if !e.limits(i, sign) {
				continue
			}
			a, b, limit := sign*values[t], sign*valueAt(otherRows, otherValues, i), e.row(i).Side(sign)
			if -most(i, -sign)-min(a, 0)-min(b, 0)+(a+b)*value > limit {
				return true
			}
			harmless = harmless && (direction*a < 0 || most(i, sign)-max(a, 0)-max(b, 0)+a*(1-value)+b*value <= limit)
		}
	}
	return harmless
}
