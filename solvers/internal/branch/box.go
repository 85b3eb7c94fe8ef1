package branch

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/numeric"
	"github.com/packip/packip/model"
)

// box is a node of the tree: a range for each column, kept in exact integers.
// After the columns comes the count, which is their sum.
type box struct {
	*model.Packing
	lower, upper []int64
	// room is what each row has left with every column at its lower bound, and
	// after the rows, the count's lower bound less the columns'.
	room   []int64
	profit int64 // of the lower bounds

	// trail holds the ranges to restore, each column's at most once since the
	// last mark, and saved is 1 + the place of each column's latest.
	trail []change
	saved []int
	marks []int
}

// span is a column's range.
type span struct {
	column       int
	lower, upper int64
}

// change is a range to restore, and the column's place on the trail before it.
type change struct {
	span
	saved int
}

func newBox(p *model.Packing) box {
	var count int64
	for _, upper := range p.Upper {
		count += upper
	}
	return box{
		Packing: p,
		lower:   make([]int64, len(p.Upper)+1),
		upper:   append(slices.Clone(p.Upper), count),
		saved:   make([]int, len(p.Upper)+1),
		marks:   []int{0},
		room:    append(slices.Clone(p.Capacity), 0),
	}
}

// count returns the index of the count among the columns.
func (b *box) count() int { return len(b.Profit) }

// narrow gives a column a range within its present one, and reports whether the
// lower bounds still fit.
func (b *box) narrow(s span) bool {
	if j := s.column; b.saved[j] <= b.marks[len(b.marks)-1] {
		b.trail = append(b.trail, change{span{j, b.lower[j], b.upper[j]}, b.saved[j]})
		b.saved[j] = len(b.trail)
	}
	return b.set(s)
}

// mark remembers the present ranges for undo.
func (b *box) mark() { b.marks = append(b.marks, len(b.trail)) }

// undo returns to the ranges at the last mark, and forgets it.
func (b *box) undo() {
	mark := b.marks[len(b.marks)-1]
	for _, c := range slices.Backward(b.trail[mark:]) {
		b.set(c.span)
		b.saved[c.column] = c.saved
	}
	b.trail, b.marks = b.trail[:mark], b.marks[:len(b.marks)-1]
}

func (b *box) set(s span) (fits bool) {
	j := s.column
	rise := s.lower - b.lower[j]
	b.lower[j], b.upper[j] = s.lower, s.upper
	switch {
	case rise == 0:
		return true
	case j == b.count():
		b.room[len(b.Capacity)] += rise
		return true
	}
	b.room[len(b.Capacity)] -= rise
	b.profit += rise * b.Profit[j]
	rows, values := b.Columns.Line(j)
	var signs int64
	for e, i := range rows {
		b.room[i] -= rise * values[e]
		signs |= b.room[i]
	}
	return signs >= 0
}

// priced is a column whose range is open, with its profit less its cost.
type priced struct {
	position, column int
	reduced          float64
	blocked          bool // not one more copy fits
}

// surplus bounds by how much a solution in the box can pass the profit need,
// given prices y for the rows and the count's row, and all open columns. It is
// weak duality on the original data with every rounding error added, so it
// holds whatever the prices are. It fills in the columns' reduced profits.
func (b *box) surplus(need int64, y []float64, open []priced) (surplus float64, ticks int) {
	surplus = float64(b.profit - need)
	magnitude, countPrice := math.Abs(surplus), y[len(b.Capacity)]
	for i, room := range b.room {
		surplus += y[i] * float64(room)
		magnitude += math.Abs(y[i] * float64(room))
	}
	for k := range open {
		c := &open[k]
		w, cost := countPrice, 0.0
		if c.column != b.count() {
			rows, values := b.Columns.Line(c.column)
			var signs int64
			for e, i := range rows {
				cost += float64(values[e]) * y[i]
				signs |= b.room[i] - values[e]
			}
			w, c.blocked = float64(b.Profit[c.column]), signs < 0
			c.reduced = w - cost - countPrice
			ticks += len(rows)
		} else {
			c.reduced = countPrice
		}
		if !c.blocked {
			width := float64(b.upper[c.column] - b.lower[c.column])
			surplus += width * max(c.reduced, 0)
			magnitude += width * (math.Abs(w) + cost + math.Abs(countPrice))
		}
	}
	return surplus + float64(2*len(b.room)+len(open)+8)*numeric.Roundoff*magnitude, ticks + 16*len(open) + len(b.room)
}

// affordable returns the part of a column's range that loses at most surplus.
func (b *box) affordable(c priced, surplus float64) span {
	s := span{c.column, b.lower[c.column], b.upper[c.column]}
	loss := math.Abs(c.reduced)
	switch surplus *= 1 + 4*numeric.Roundoff; {
	case c.blocked:
		s.upper = s.lower
	case !(loss*float64(s.upper-s.lower) > surplus):
	case c.reduced < 0:
		s.upper = min(s.upper, s.lower+int64(surplus/loss))
	default:
		s.lower = max(s.lower, s.upper-int64(surplus/loss))
	}
	return s
}
