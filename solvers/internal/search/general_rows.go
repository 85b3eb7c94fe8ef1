package search

import (
	"math"
	"slices"

	"github.com/packip/packip/model"
)

// maxScanned is the most occupants of a row that one move looks at.
const maxScanned = 48

// bins is a solution that knows which chosen columns occupy each row.
type bins struct {
	walk
	// worth is what each column counts for in the search. After changing it, call reprice.
	worth     []float32
	rows      []bin
	quotes    []quote
	occupants []occupant
	seat      []int32 // for each entry of a chosen column, its index in occupants
}

// bin is a row, whose chosen columns are occupants[first:][:count].
type bin struct {
	room         int64
	first, count int32
}

// occupant is a chosen column as one of its rows sees it.
type occupant struct {
	size          int64
	worth         float32
	column, entry int32
}

// quote sums up what it costs to make room in a row. It is kept apart from the
// bin so that the quotes of all rows stay in the cache.
type quote struct {
	room float32
	// least is the least worth of an occupant, and rate the least for its size.
	least, rate float32
}

func newBins(p *model.Packing) bins {
	b := bins{
		walk: newWalk(p), worth: make([]float32, len(p.Profit)), seat: make([]int32, len(p.Columns.Index)),
		rows: make([]bin, len(p.Capacity)), quotes: make([]quote, len(p.Capacity)),
	}
	var seats int32
	var sorted []int64
	for i, capacity := range p.Capacity {
		b.rows[i] = bin{room: capacity, first: seats}
		// A row needs as many seats as it holds of its smallest entries.
		_, sizes := p.Rows.Line(i)
		sorted = append(sorted[:0], sizes...)
		slices.Sort(sorted)
		for k := 0; k < len(sorted) && sorted[k] <= capacity; k++ {
			capacity -= sorted[k]
			seats++
		}
	}
	b.occupants = make([]occupant, seats)
	return b
}

// in returns the occupants of row i.
func (b *bins) in(i int32) []occupant { return b.occupants[b.rows[i].first:][:b.rows[i].count] }

// move adds count copies of column j, which must fit, and returns its ticks.
func (b *bins) move(j int32, count int64) (ticks int) {
	enters := b.x[j] == 0
	b.step(j, count)
	leaves, from, to := b.x[j] == 0, b.Columns.Start[j], b.Columns.Start[j+1]
	for entry := from; entry < to; entry++ {
		row, size := &b.rows[b.Columns.Index[entry]], b.Columns.Value[entry]
		row.room -= size * count
		if enters {
			b.seat[entry] = row.first + row.count
			b.occupants[b.seat[entry]] = occupant{size, b.worth[j], j, entry}
			row.count++
		} else if leaves {
			row.count--
			last := b.occupants[row.first+row.count]
			b.occupants[b.seat[entry]], b.seat[last.entry] = last, b.seat[entry]
		}
	}
	return 20 + 12*int(to-from)
}

// reprice hands the columns' worths to their rows.
func (b *bins) reprice() {
	for i := range int32(len(b.rows)) {
		occupants := b.in(i)
		for k := range occupants {
			occupants[k].worth = b.worth[occupants[k].column]
		}
		b.requote(i)
	}
}

// requote brings the quote of row i up to date. A crowded row quotes nothing.
func (b *bins) requote(i int32) {
	q := quote{room: float32(b.rows[i].room)}
	if occupants := b.in(i); len(occupants) <= maxScanned {
		least, rate := int32(math.MaxInt32), int32(math.MaxInt32)
		for _, o := range occupants {
			least, rate = min(least, rank(o.worth)), min(rate, rank(o.worth/float32(o.size)))
		}
		if len(occupants) > 0 && least > 0 {
			q.least, q.rate = unrank(least), unrank(rate)
		}
	}
	b.quotes[i] = q
}

// estimate returns the least worth that must leave to make room for column j,
// provided that no one occupant makes room in two of its rows.
func (b *bins) estimate(j int) (worth float32) {
	rows, sizes := b.Columns.Line(j)
	quotes := b.quotes
	for e, i := range rows {
		q := &quotes[i]
		lack := float32(sizes[e]) - q.room
		worth += unrank(max(rank(lack*q.rate), rank(q.least)) & (-max(rank(lack), 0) >> 31))
	}
	return worth
}

// rank orders the floats ≥ 0 as integers, above all negative ones. Integers are
// compared without a branch, which the inner loops could not predict.
func rank(v float32) int32 { return int32(math.Float32bits(v)) }

func unrank(r int32) float32 { return math.Float32frombits(uint32(r)) }
