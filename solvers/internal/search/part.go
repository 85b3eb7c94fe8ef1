package search

import (
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/task"
)

// part is the packing that is left of a larger one when all but some columns are
// fixed. It is also the host of a technique that works on it.
type part struct {
	*model.Packing
	column []int32 // the whole's index for each of its columns
	// fixed holds the whole's other columns, and offset is their profit.
	fixed  []int64
	offset int64
	whole  task.Host
}

// newPart frees the given columns of the solution x, which it takes over. It
// leaves out the columns that do not fit and the rows that cannot bind.
func newPart(p *model.Packing, x []int64, columns []int32, whole task.Host) *part {
	for _, j := range columns {
		x[j] = 0
	}
	q := &part{Packing: &model.Packing{Rows: model.Matrix{Start: []int32{0}}}, fixed: x, offset: p.Value(x), whole: whole}
	room, index := roomLeft(p, x), make([]int32, len(x))
	for _, j := range slices.Sorted(slices.Values(columns)) {
		if copies := copiesThatFit(p, room, j, p.Upper[j]); copies > 0 {
			q.column, q.Profit, q.Upper = append(q.column, j), append(q.Profit, p.Profit[j]), append(q.Upper, copies)
			index[j] = int32(len(q.column))
		}
	}
	m := &q.Rows
	for i, left := range room {
		members, sizes := p.Rows.Line(i)
		for e, j := range members {
			if k := index[j] - 1; k >= 0 {
				m.Index, m.Value, left = append(m.Index, k), append(m.Value, sizes[e]), max(-1, left-sizes[e]*q.Upper[k])
			}
		}
		if left < 0 {
			m.Start, q.Capacity = append(m.Start, int32(len(m.Index))), append(q.Capacity, room[i])
		}
		end := m.Start[len(m.Start)-1]
		m.Index, m.Value = m.Index[:end], m.Value[:end]
	}
	q.Columns = m.Transpose(len(q.column))
	return q
}

func (q *part) Spend(ticks int) bool { return q.whole.Spend(ticks) }
func (q *part) Best() int64          { return q.whole.Best() - q.offset }

func (q *part) Offer(x []int64) {
	whole := slices.Clone(q.fixed)
	for k, j := range q.column {
		whole[j] = x[k]
	}
	q.whole.Offer(whole)
}
