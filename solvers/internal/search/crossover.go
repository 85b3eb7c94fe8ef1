package search

import (
	"slices"

	"github.com/packip/packip/model"
)

// Merge returns a solution at least as good as each of the solutions a and b.
//
// The columns in which they differ fall into groups that do not compete for any
// row, and each group takes its values from the parent that earns more on it
// (the partition crossover of Whitley, Hains and Howe, 2009). On a large sparse
// model this adds up the luck of independent runs.
func Merge(p *model.Packing, a, b []int64) []int64 {
	if a == nil {
		return b
	}
	// A row is contested if it cannot hold the larger value of every column.
	room, reached := roomLeft(p, a), make([]bool, len(a))
	for j := range a {
		if b[j] > a[j] {
			rows, values := p.Columns.Line(j)
			for e, i := range rows {
				room[i] = max(-1, room[i]-values[e]*(b[j]-a[j]))
			}
		}
		reached[j] = a[j] == b[j]
	}
	child := slices.Clone(a)
	components(p, reached, func(i int32) bool { return room[i] < 0 }, func(group []int32) {
		var gain int64
		for _, j := range group {
			gain += p.Profit[j] * (b[j] - a[j])
		}
		if gain >= 0 {
			for _, j := range group {
				child[j] = b[j]
			}
		}
	})
	return child
}

// components calls visit with each connected group of the columns that are not
// yet marked as reached, and marks them. Only rows that link accepts connect
// their columns. The slice given to visit is reused.
func components(p *model.Packing, reached []bool, link func(row int32) bool, visit func(columns []int32)) {
	crossed := make([]bool, len(p.Capacity))
	var group []int32
	for first := range reached {
		if reached[first] {
			continue
		}
		reached[first], group = true, append(group[:0], int32(first))
		for next := 0; next < len(group); next++ {
			rows, _ := p.Columns.Line(int(group[next]))
			for _, i := range rows {
				if crossed[i] || !link(i) {
					continue
				}
				crossed[i] = true
				columns, _ := p.Rows.Line(int(i))
				for _, j := range columns {
					if !reached[j] {
						reached[j], group = true, append(group, j)
					}
				}
			}
		}
		visit(group)
	}
}
