package lu

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// pivotDense eliminates what is left of the kernel as a full matrix, column by
// column with partial pivoting, and returns the ticks that it has spent on effort.
func (f *Factor) pivotDense(effort Spender) (spent int) {
	e, k := &f.elimination, &f.elimination.kernel
	rows, local := e.stack[:0], k.visited
	for i, place := range f.Place {
		if place < 0 {
			local[i], rows = int32(len(rows)), append(rows, int32(i))
		}
	}
	var columns []int32
	for count := range k.columnLists.first {
		for c := k.columnLists.first[count]; c >= 0; c = k.columnLists.next[c] {
			columns = append(columns, c)
		}
	}
	height := len(rows)
	e.stack, k.dense = rows, resized(k.dense, height*len(columns))
	for at, c := range columns {
		for _, entry := range k.columns[c] {
			k.dense[at*height+int(local[entry.row])] = entry.value
		}
	}
	// Each pivot row is swapped to the end of the rows that are left, and cut off.
	for at, c := range columns {
		column, best := k.dense[at*height:][:len(rows)], 0
		for r, value := range column {
			if math.Abs(value) > math.Abs(column[best]) {
				best = r
			}
		}
		if len(rows) == 0 || math.Abs(column[best]) < minPivot {
			continue
		}
		last, i, diagonal := len(rows)-1, rows[best], column[best]
		rows[best], column[best] = rows[last], column[last]
		rows, column = rows[:last], column[:last]
		for r := range column {
			if column[r] /= diagonal; math.Abs(column[r]) > negligible {
				e.lower = append(e.lower, triplet{rows[r], i, column[r]})
			}
		}
		ticks := 4 * last
		for later := at + 1; later < len(columns); later++ {
			other := k.dense[later*height:][:last+1]
			value := other[best]
			if other[best] = other[last]; math.Abs(value) > negligible {
				e.upper = append(e.upper, triplet{i, columns[later], value})
				floats.AddScaled(other[:last], -value, column)
				ticks += 10 + last/4
			}
		}
		e.columnPlace[c] = f.pivot(i, diagonal)
		if spent += ticks; !effort.Spend(ticks) {
			break
		}
	}
	return spent
}
