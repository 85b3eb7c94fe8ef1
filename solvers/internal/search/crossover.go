package search

import (
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/presolve"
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
	room, reached := presolve.Room(p, a), make([]bool, len(a))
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
	presolve.Components(p, reached, func(i int32) bool { return room[i] < 0 }, func(group []int32) {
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
