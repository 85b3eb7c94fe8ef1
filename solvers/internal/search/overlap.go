package search

import (
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
)

// TreeLike reports whether p looks like a tree from most of its columns: each
// meets few of the others, and seldom one twice. That is where [SparseBeliefs]
// does best.
func TreeLike(p *model.Packing, random *rng.Source) bool {
	const fewShare = 0.02
	meetings, columns := 0.0, float64(len(p.Profit))
	for i := range p.Capacity {
		if members, _ := p.Rows.Line(i); !isBudget(p, i) {
			meetings += float64(len(members)) * float64(len(members))
		}
	}
	return meetings <= fewShare*columns*columns && seldomOverlap(p, random)
}

// isBudget reports whether row i holds most columns.
func isBudget(p *model.Packing, i int) bool {
	members, _ := p.Rows.Line(i)
	return len(members) >= len(p.Profit)/2
}

// seldomOverlap samples pairs of columns that share a row, and reports whether
// few of them share another. A budget does not count as another, but a pair that
// shares only budgets overlaps.
func seldomOverlap(p *model.Packing, random *rng.Source) bool {
	const samples, seldom = 200, 20
	overlaps, in := 0, make([]int, len(p.Capacity))
	for sample := 1; sample <= samples && len(p.Capacity) > 0; sample++ {
		columns, _ := p.Rows.Line(random.IntN(len(p.Capacity)))
		if len(columns) < 2 {
			continue
		}
		k := random.IntN(len(columns))
		rows, _ := p.Columns.Line(int(columns[k]))
		for _, i := range rows {
			in[i] = sample
		}
		rows, _ = p.Columns.Line(int(columns[(k+1+random.IntN(len(columns)-1))%len(columns)]))
		shared := 0
		for _, i := range rows {
			if in[i] == sample && !isBudget(p, int(i)) {
				shared++
			}
		}
		if shared != 1 {
			overlaps++
		}
	}
	return overlaps <= seldom
}
