package simplex

import (
	"math"
	"slices"

	"github.com/packip/packip/solvers/internal/lu"
)

// pricedRows holds the matrix by rows, each beginning with the columns that may
// enter the basis. So pricing skips basic and fixed columns, which deep in a tree
// are nearly all.
type pricedRows struct {
	start, end []int32 // of each row, and of its priced part
	column     []int32
	value      []float64
	// at is where each entry of the matrix by columns stands here, and entry is its inverse.
	at, entry []int32
	isPriced  []bool
}

// reset lays out the matrix, whose rows begin at start, with no column priced.
func (p *pricedRows) reset(matrix *lu.Columns, start []int32) {
	entries, rows := len(matrix.Index), max(len(start)-1, 0)
	sized := func(s []int32) []int32 { return slices.Grow(s[:0], entries)[:entries] }
	p.start, p.end = start, append(p.end[:0], start[:rows]...)
	p.column, p.at, p.entry = sized(p.column), sized(p.at), sized(p.entry)
	p.value, p.isPriced = slices.Grow(p.value[:0], entries)[:entries], make([]bool, len(matrix.Start)-1)
	for j := range p.isPriced {
		for e := matrix.Start[j]; e < matrix.Start[j+1]; e++ {
			at := p.end[matrix.Index[e]]
			p.end[matrix.Index[e]]++
			p.column[at], p.value[at], p.at[e], p.entry[at] = int32(j), matrix.Value[e], at, e
		}
	}
	copy(p.end, start)
}

// sortPriced moves variable v into or out of the priced parts, as its direction says.
func (lp *LP) sortPriced(v int32) {
	p, wanted := &lp.priced, lp.direction[v] != 0
	if v >= lp.columns || p.isPriced[v] == wanted {
		return
	}
	p.isPriced[v] = wanted
	for e := lp.matrix.Start[v]; e < lp.matrix.Start[v+1]; e++ {
		i := lp.matrix.Index[e]
		a, b := p.at[e], p.end[i]
		if wanted {
			p.end[i]++
		} else {
			b--
			p.end[i]--
		}
		other := p.entry[b]
		p.column[a], p.column[b] = p.column[b], v
		p.value[a], p.value[b] = p.value[b], p.value[a]
		p.entry[a], p.entry[b], p.at[other], p.at[e] = other, e, a, b
		lp.ticks += 5
	}
}

// pivotRow is the leaving row of the tableau, for the priced columns and the
// nonbasic logical variables.
type pivotRow struct {
	variables []int32
	entries   []float64
	sums      []float64 // by column; zero between calls
	touched   []int32
}

func (r *pivotRow) reset(columns int) {
	if r.sums == nil {
		r.sums = make([]float64, columns)
	}
}

// price computes the pivot row from inverseRow.
func (lp *LP) price() {
	const negligible = 1e-12
	r, p, rho := &lp.pivotRow, &lp.priced, &lp.inverseRow
	most := len(rho.Index) + int(lp.columns) + 1
	variables, entries, sums := slices.Grow(r.variables[:0], most)[:most], slices.Grow(r.entries[:0], most)[:most], r.sums
	count, work := 0, 0
	for _, place := range rho.Index {
		i := lp.factor.Row[place]
		if work += int(p.end[i] - p.start[i]); lp.place[lp.columns+i] < 0 {
			variables[count], entries[count] = lp.columns+i, rho.Value[place]
			count++
		}
	}
	dense, touched := 3*work > len(sums), r.touched[:0]
	for _, place := range rho.Index {
		i, times := lp.factor.Row[place], rho.Value[place]
		columns := p.column[p.start[i]:p.end[i]]
		values := p.value[p.start[i]:][:len(columns)]
		for e, j := range columns {
			sums[j] += times * values[e]
		}
		if !dense {
			touched = append(touched, columns...)
		}
	}
	// Each column is written down and then kept or not, which needs no branch.
	if dense {
		for j, sum := range sums {
			variables[count], entries[count] = int32(j), sum
			count += oneIf(math.Abs(sum) > negligible)
		}
		clear(sums)
		work += len(sums)
	}
	for _, j := range touched {
		variables[count], entries[count] = j, sums[j]
		count += oneIf(math.Abs(sums[j]) > negligible)
		sums[j] = 0
	}
	r.variables, r.entries, r.touched = variables[:count], entries[:count], touched
	lp.ticks += work + 2*len(touched) + 10*len(rho.Index)
}

// oneIf compiles to a conditional move.
func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
