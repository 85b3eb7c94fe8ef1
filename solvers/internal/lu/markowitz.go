package lu

import (
	"math"
	"slices"
)

const (
	// threshold is the least share of its column's largest entry that a pivot has.
	threshold = 0.1
	// searchLines is the number of rows and columns searched for the best pivot.
	searchLines = 4
	// denseKernel is the share of nonzeros from which the rest is eliminated as a full matrix.
	denseKernel = 0.3
)

type entry struct {
	row   int32
	value float64
}

// kernel is the part of the basis that is not triangular.
type kernel struct {
	columns               [][]entry
	rows                  [][]int32
	columnLists, rowLists countLists
	size, entries         int
	multiplier            []float64 // of the present pivot column, by row
	visited               []int32   // by row, the stamp of the last column update that met it
	stamp                 int32
	dense                 []float64
}

// countLists keeps a doubly linked list of the lines with each number of entries.
type countLists struct{ first, next, previous []int32 }

func (l *countLists) reset(lines, counts int) {
	l.first, l.next, l.previous = resized(l.first, counts+1), resized(l.next, lines), resized(l.previous, lines)
	for k := range l.first {
		l.first[k] = -1
	}
}

func (l *countLists) link(line int32, count int) {
	head := l.first[count]
	l.first[count], l.next[line], l.previous[line] = line, head, -1
	if head >= 0 {
		l.previous[head] = line
	}
}

func (l *countLists) unlink(line int32, count int) {
	before, after := l.previous[line], l.next[line]
	if before < 0 {
		l.first[count] = after
	} else {
		l.next[before] = after
	}
	if after >= 0 {
		l.previous[after] = before
	}
}

// pivotKernel eliminates the kernel by Markowitz's rule (1957) with threshold
// pivoting, and returns the ticks that it has spent on effort.
func (f *Factor) pivotKernel(a *Columns, effort Spender) (spent int) {
	k := &f.elimination.kernel
	if !f.loadKernel(a) {
		return 0
	}
	for ; k.size > 0; k.size-- {
		if float64(k.entries) > denseKernel*float64(k.size)*float64(k.size) {
			return spent + f.pivotDense(effort)
		}
		i, c := k.choose()
		if c < 0 {
			break
		}
		ticks := f.eliminate(i, c)
		if spent += ticks; !effort.Spend(ticks) {
			break
		}
	}
	return spent
}

// loadKernel copies what the singletons left, and reports whether there is any.
func (f *Factor) loadKernel(a *Columns) bool {
	e, k := &f.elimination, &f.elimination.kernel
	if !slices.Contains(e.columnPlace, -1) {
		return false
	}
	for len(k.rows) < max(f.rows, len(e.structural)) {
		k.rows, k.columns = append(k.rows, nil), append(k.columns, nil)
	}
	k.multiplier, k.visited, k.stamp = resized(k.multiplier, f.rows), resized(k.visited, f.rows), 0
	left := max(f.rows-int(f.units), len(e.structural))
	k.columnLists.reset(len(e.structural), left)
	k.rowLists.reset(f.rows, left)
	for i := range f.rows {
		k.rows[i] = k.rows[i][:0]
	}
	k.size, k.entries = 0, 0
	for c, j := range e.structural {
		if e.columnPlace[c] >= 0 {
			continue
		}
		column := k.columns[c][:0]
		rows, values := a.Line(j)
		for at, i := range rows {
			if f.Place[i] >= 0 {
				e.upper = append(e.upper, triplet{i, int32(c), values[at]})
			} else {
				column, k.rows[i] = append(column, entry{i, values[at]}), append(k.rows[i], int32(c))
			}
		}
		k.columns[c], k.size, k.entries = column, k.size+1, k.entries+len(column)
		k.columnLists.link(int32(c), len(column))
	}
	for i, place := range f.Place {
		if place < 0 {
			k.rowLists.link(int32(i), len(k.rows[i]))
		}
	}
	return true
}

// choose returns the stable pivot that causes least fill among a few of the
// shortest lines, or a column of −1 if there is none.
func (k *kernel) choose() (row, column int32) {
	best, searched := math.MaxInt, 0
	column = -1
	// consider tries column c, in one row or, for −1, in all.
	consider := func(c, only int32) {
		entries := k.columns[c]
		least := leastStable(entries)
		for _, e := range entries {
			if (only < 0 || e.row == only) && math.Abs(e.value) >= least {
				if fill := (len(entries) - 1) * (len(k.rows[e.row]) - 1); fill < best {
					best, row, column = fill, e.row, c
				}
			}
		}
	}
	considerRow := func(i int32) {
		for _, c := range k.rows[i] {
			if (len(k.columns[c])-1)*(len(k.rows[i])-1) < best {
				consider(c, i)
			}
		}
	}
	enough := func(count int) bool {
		searched++
		return column >= 0 && (searched >= searchLines || best <= (count-1)*(count-1))
	}
	for count := 1; count < len(k.columnLists.first); count++ {
		for c := k.columnLists.first[count]; c >= 0; c = k.columnLists.next[c] {
			if consider(c, -1); enough(count) {
				return row, column
			}
		}
		for i := k.rowLists.first[count]; i >= 0; i = k.rowLists.next[i] {
			if considerRow(i); enough(count) {
				return row, column
			}
		}
	}
	return row, column
}

// leastStable returns the size from which an entry of a column is a stable pivot.
func leastStable(column []entry) float64 {
	least := minPivot
	for _, e := range column {
		if size := threshold * math.Abs(e.value); size > least {
			least = size
		}
	}
	return least
}

// takeEntry removes column c's entry in row i, and returns its value.
func (k *kernel) takeEntry(c, i int32) float64 {
	column := k.columns[c]
	k.columnLists.unlink(c, len(column))
	at := slices.IndexFunc(column, func(e entry) bool { return e.row == i })
	value := column[at].value
	column[at], k.columns[c] = column[len(column)-1], column[:len(column)-1]
	k.entries--
	return value
}

// eliminate pivots on row i of column c, and returns its ticks.
func (f *Factor) eliminate(i, c int32) (ticks int) {
	e, k := &f.elimination, &f.elimination.kernel
	diagonal := k.takeEntry(c, i)
	k.rowLists.unlink(i, len(k.rows[i]))
	below := k.columns[c]
	for _, b := range below {
		k.multiplier[b.row] = b.value / diagonal
		e.lower = append(e.lower, triplet{b.row, i, b.value / diagonal})
		row := k.rows[b.row]
		k.rowLists.unlink(b.row, len(row))
		row[slices.Index(row, c)], k.rows[b.row] = row[len(row)-1], row[:len(row)-1]
		ticks += 20 + len(row)/2
	}
	for _, other := range k.rows[i] {
		if other == c {
			continue
		}
		value := k.takeEntry(other, i)
		if math.Abs(value) > negligible {
			e.upper = append(e.upper, triplet{i, other, value})
			k.subtract(other, value, below)
		}
		k.columnLists.link(other, len(k.columns[other]))
		ticks += 40 + 3*len(k.columns[other])
	}
	for _, b := range below {
		k.multiplier[b.row] = 0
		k.rowLists.link(b.row, len(k.rows[b.row]))
	}
	k.entries -= len(below)
	e.columnPlace[c] = f.pivot(i, diagonal)
	return ticks + 100
}

// subtract takes a multiple of the pivot column's multipliers from column c.
func (k *kernel) subtract(c int32, times float64, below []entry) {
	k.stamp++
	column := k.columns[c]
	for at := range column {
		e := &column[at]
		e.value -= times * k.multiplier[e.row]
		k.visited[e.row] = k.stamp
	}
	for _, b := range below {
		if k.visited[b.row] != k.stamp {
			column, k.rows[b.row] = append(column, entry{b.row, -times * k.multiplier[b.row]}), append(k.rows[b.row], c)
			k.entries++
		}
	}
	k.columns[c] = column
}
