package presolve

import (
	"slices"

	"github.com/packip/packip/model"
)

// Part is the packing that is left of a larger one when all but some columns are fixed.
type Part struct {
	*model.Packing
	// Column gives the whole's index for each column of the part.
	Column []int32

	row     []int32
	divisor []int64 // what each row was divided by
}

// Range is how many more copies of a column may be taken.
type Range struct {
	Column int32
	Copies int64
}

// Extractor cuts parts out of one packing, each in time linear in its own size.
type Extractor struct {
	whole *model.Packing
	rows  []rowTally // zero between calls
}

// rowTally sums up the open columns of a row.
type rowTally struct {
	load, divisor int64
	index         int32 // 1 + the row's index in the part, once it is known to bind
}

// NewExtractor returns an extractor for p.
func NewExtractor(p *model.Packing) *Extractor {
	return &Extractor{whole: p, rows: make([]rowTally, len(p.Capacity))}
}

// Extract returns the part in which the open columns share the room of each
// row. It leaves out columns that do not fit and rows that cannot bind, and
// divides each row by the common divisor of its entries.
func (e *Extractor) Extract(open []Range, room []int64) *Part {
	whole := e.whole
	part := &Part{Packing: &model.Packing{Columns: model.Matrix{Start: []int32{0}}}}
	nonzeros := 0
	for _, r := range open {
		copies := CopiesThatFit(whole, room, r.Column, r.Copies)
		if copies == 0 {
			continue
		}
		part.Column = append(part.Column, r.Column)
		part.Profit, part.Upper = append(part.Profit, whole.Profit[r.Column]), append(part.Upper, copies)
		rows, values := whole.Columns.Line(int(r.Column))
		nonzeros += len(rows)
		for k, i := range rows {
			tally := &e.rows[i]
			if tally.divisor != 1 {
				tally.divisor = gcd(tally.divisor, values[k])
			}
			if tally.index > 0 {
				continue
			}
			if tally.load += values[k] * copies; tally.load > room[i] {
				part.row = append(part.row, i)
				tally.index = 1
			}
		}
	}
	slices.Sort(part.row)
	for k, i := range part.row {
		e.rows[i].index = int32(k) + 1
		part.divisor, part.Capacity = append(part.divisor, e.rows[i].divisor), append(part.Capacity, room[i]/e.rows[i].divisor)
	}
	if slices.Equal(part.Capacity, whole.Capacity) && len(part.Column) == len(whole.Profit) && slices.IsSorted(part.Column) &&
		!slices.ContainsFunc(part.divisor, func(divisor int64) bool { return divisor > 1 }) {
		part.Columns, part.Rows = whole.Columns, whole.Rows
	} else {
		e.copyEntries(part, nonzeros)
	}
	for _, j := range part.Column {
		rows, _ := whole.Columns.Line(int(j))
		for _, i := range rows {
			e.rows[i] = rowTally{}
		}
	}
	return part
}

// wholePart returns p as a part of itself.
func wholePart(p *model.Packing) *Part {
	part := &Part{Packing: p, divisor: slices.Repeat([]int64{1}, len(p.Capacity))}
	for j := range int32(len(p.Profit)) {
		part.Column = append(part.Column, j)
	}
	for i := range int32(len(p.Capacity)) {
		part.row = append(part.row, i)
	}
	return part
}

func (e *Extractor) copyEntries(part *Part, nonzeros int) {
	m := &part.Columns
	m.Index, m.Value = make([]int32, 0, nonzeros), make([]int64, 0, nonzeros)
	for _, j := range part.Column {
		rows, values := e.whole.Columns.Line(int(j))
		for k, i := range rows {
			if tally, value := e.rows[i], values[k]; tally.index > 0 {
				if tally.divisor > 1 {
					value /= tally.divisor
				}
				m.Index, m.Value = append(m.Index, tally.index-1), append(m.Value, value)
			}
		}
		m.Start = append(m.Start, int32(len(m.Index)))
	}
	part.Rows = m.Transpose(len(part.row))
}

// AddTo adds a solution x of the part to the fixed columns of the whole.
func (p *Part) AddTo(whole, x []int64) {
	for k, j := range p.Column {
		whole[j] += x[k]
	}
}

// Prices returns the part's share of the whole's row prices y.
func (p *Part) Prices(y []float64) []float64 {
	prices := make([]float64, len(p.row))
	for k, i := range p.row {
		prices[k] = y[i] * float64(p.divisor[k])
	}
	return prices
}

// Select returns the part's share of a vector over the whole's columns.
func Select[T any](p *Part, whole []T) []T {
	x := make([]T, len(p.Column))
	for k, j := range p.Column {
		x[k] = whole[j]
	}
	return x
}

// CopiesThatFit returns how many copies of column j, up to most, the room holds.
func CopiesThatFit(p *model.Packing, room []int64, j int32, most int64) int64 {
	rows, values := p.Columns.Line(int(j))
	for e, i := range rows {
		if room[i] < values[e] {
			return 0
		}
		if room[i] < values[e]*most {
			most = room[i] / values[e]
		}
	}
	return most
}

// Take takes count copies of column j out of the room, or gives them back if
// count is negative.
func Take(p *model.Packing, room []int64, j int32, count int64) {
	rows, values := p.Columns.Line(int(j))
	for e, i := range rows {
		room[i] -= values[e] * count
	}
}

// Room returns what each row has left under x.
func Room(p *model.Packing, x []int64) []int64 {
	room := slices.Clone(p.Capacity)
	for j, count := range x {
		if count != 0 {
			Take(p, room, int32(j), count)
		}
	}
	return room
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
