package lu

import (
	"math"
	"slices"
)

// minPivot is the magnitude below which a column counts as dependent on the others.
const minPivot = 1e-10

// Spender counts work and reports whether to go on.
type Spender interface{ Spend(ticks int) bool }

// triplet is an entry of a factor before the places are known. Its row is one of
// the matrix, and its column is named by the row that it pivots on in L, and by
// its index among the structural columns in U.
type triplet struct {
	row, column int32
	value       float64
}

// elimination is the working memory of a factorisation.
type elimination struct {
	structural   []int32 // the basic columns of A
	columnPlace  []int32 // for each of those, or −1 until it has pivoted
	columnCount  []int32 // entries in rows that have not pivoted
	rowCount     []int32
	pattern      Columns // the structural columns' indices, by rows
	stack        []int32
	lower, upper []triplet
	pivots       int32
	kernel       kernel
}

// Factorise factorises the basis of the given variables, and reorders them by
// place. Where they are dependent or too few, it puts in unit columns. If effort
// runs out it does so for all that are left, so the factor is always usable.
func (f *Factor) Factorise(a *Columns, basic []int32, effort Spender) []int32 {
	e, n, before := &f.elimination, int32(len(a.Start)-1), f.Ticks
	e.structural, e.lower, e.upper, e.pivots = e.structural[:0], e.lower[:0], e.upper[:0], 0
	for i := range f.Place {
		f.Place[i] = -1
	}
	for _, v := range basic {
		if v < n {
			e.structural = append(e.structural, v)
		} else {
			f.pivot(v-n, 1)
		}
	}
	f.units = e.pivots
	f.count(a)
	f.pivotSingletons(a)
	f.cost = f.pivotKernel(a, effort)
	for i, place := range f.Place {
		if place < 0 {
			f.pivot(int32(i), 1)
		}
	}
	basic = slices.Grow(basic[:0], f.rows)[:f.rows]
	for place, i := range f.Row {
		basic[place] = n + i
	}
	for c, place := range e.columnPlace {
		if place >= 0 {
			basic[place] = e.structural[c]
		}
	}
	f.store()
	f.Ticks += 25*f.rows + 20*(len(e.lower)+len(e.upper)+len(e.structural))
	f.cost, f.drag = f.cost+f.Ticks-before, 0
	return basic
}

// pivot gives row i the next place, and returns that.
func (f *Factor) pivot(i int32, diagonal float64) int32 {
	place := f.elimination.pivots
	f.Place[i], f.Row[place], f.inverse[place] = place, i, 1/diagonal
	f.elimination.pivots++
	return place
}

// count finds the pattern of the structural columns in the rows that are left.
func (f *Factor) count(a *Columns) {
	e := &f.elimination
	e.columnPlace, e.columnCount = resized(e.columnPlace, len(e.structural)), resized(e.columnCount, len(e.structural))
	e.rowCount, e.pattern.Start = resized(e.rowCount, f.rows), resized(e.pattern.Start, f.rows+1)
	for c, j := range e.structural {
		e.columnPlace[c] = -1
		rows, _ := a.Line(j)
		for _, i := range rows {
			if f.Place[i] < 0 {
				e.rowCount[i]++
				e.columnCount[c]++
			}
		}
	}
	var total int32
	for i, count := range e.rowCount {
		total += count
		e.pattern.Start[i] = total
	}
	e.pattern.Start[f.rows], e.pattern.Index = total, resized(e.pattern.Index, int(total))
	for c, j := range e.structural {
		rows, _ := a.Line(j)
		for _, i := range rows {
			if f.Place[i] < 0 {
				e.pattern.Start[i]--
				e.pattern.Index[e.pattern.Start[i]] = int32(c)
			}
		}
	}
}

func (e *elimination) columnsOf(i int32) []int32 {
	return e.pattern.Index[e.pattern.Start[i]:e.pattern.Start[i+1]]
}

// pivotSingletons takes the triangular part of the basis, which needs no
// arithmetic: first columns with one entry left, and then such rows.
func (f *Factor) pivotSingletons(a *Columns) {
	e := &f.elimination
	e.drain(e.columnCount, func(c int32) {
		rows, _ := a.Line(e.structural[c])
		i := rows[slices.IndexFunc(rows, func(i int32) bool { return f.Place[i] < 0 })]
		if f.pivotSingleton(a, i, c) {
			e.lessen(e.columnCount, e.columnsOf(i))
		}
	})
	for i, place := range f.Place {
		if place >= 0 {
			e.rowCount[i] = 0
		}
	}
	e.drain(e.rowCount, func(i int32) {
		columns := e.columnsOf(i)
		c := columns[slices.IndexFunc(columns, func(c int32) bool { return e.columnPlace[c] < 0 })]
		if f.pivotSingleton(a, i, c) {
			rows, _ := a.Line(e.structural[c])
			e.lessen(e.rowCount, rows)
		}
	})
}

// drain visits each index whose count is 1 or falls to it.
func (e *elimination) drain(counts []int32, visit func(int32)) {
	e.stack = e.stack[:0]
	for k, count := range counts {
		if count == 1 {
			e.stack = append(e.stack, int32(k))
		}
	}
	for next := 0; next < len(e.stack); next++ { //nolint:intrange // The stack grows.
		if k := e.stack[next]; counts[k] == 1 {
			visit(k)
		}
	}
}

func (e *elimination) lessen(counts, indices []int32) {
	for _, k := range indices {
		if counts[k]--; counts[k] == 1 {
			e.stack = append(e.stack, k)
		}
	}
}

// pivotSingleton pivots on row i of structural column c, unless that entry is tiny.
func (f *Factor) pivotSingleton(a *Columns, i, c int32) bool {
	e := &f.elimination
	rows, values := a.Line(e.structural[c])
	diagonal := values[slices.Index(rows, i)]
	if math.Abs(diagonal) < minPivot {
		return false
	}
	for k, row := range rows {
		if f.Place[row] >= 0 {
			e.upper = append(e.upper, triplet{row, c, values[k]})
		} else if row != i {
			e.lower = append(e.lower, triplet{row, i, values[k] / diagonal})
		}
	}
	e.columnPlace[c] = f.pivot(i, diagonal)
	return true
}

// store turns the triplets into the four triangles.
func (f *Factor) store() {
	e := &f.elimination
	f.firstLower = int32(f.rows)
	for k, t := range e.lower {
		e.lower[k].row, e.lower[k].column = f.Place[t.row], f.Place[t.column]
		f.firstLower = min(f.firstLower, f.Place[t.column])
	}
	kept := e.upper[:0]
	for _, t := range e.upper {
		if place := e.columnPlace[t.column]; place >= 0 {
			kept = append(kept, triplet{f.Place[t.row], place, t.value})
		}
	}
	distribute(e.lower, f.rows, &f.lower, &f.lowerRows)
	distribute(kept, f.rows, &f.upper, &f.upperRows)
	f.etas.truncate(0)
	f.retired = f.retired[:0]
}

// distribute sorts triplets into a square matrix by columns and by rows.
func distribute(triplets []triplet, size int, columns, rows *Columns) {
	for _, m := range []*Columns{columns, rows} {
		m.Start = resized(m.Start, size+1)
		m.Index = slices.Grow(m.Index[:0], len(triplets))[:len(triplets)]
		m.Value = slices.Grow(m.Value[:0], len(triplets))[:len(triplets)]
	}
	for _, t := range triplets {
		columns.Start[t.column]++
		rows.Start[t.row]++
	}
	for k := range size {
		columns.Start[k+1] += columns.Start[k]
		rows.Start[k+1] += rows.Start[k]
	}
	for _, t := range triplets {
		c, r := columns.Start[t.column]-1, rows.Start[t.row]-1
		columns.Start[t.column], columns.Index[c], columns.Value[c] = c, t.row, t.value
		rows.Start[t.row], rows.Index[r], rows.Value[r] = r, t.column, t.value
	}
}
