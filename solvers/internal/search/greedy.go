package search

import (
	"cmp"
	"slices"

	"github.com/packip/packip/model"
)

// Order returns the columns from most to least promising: by their share in the
// fractional solution x, and then by profit over cost at the row prices y.
// Without prices each row costs the share of its capacity. Either may be nil.
func Order(p *model.Packing, x, y []float64) []int32 {
	type ranked struct {
		merit  float64
		column int32
	}
	ranks := make([]ranked, len(p.Profit))
	for j, profit := range p.Profit {
		rows, values := p.Columns.Line(j)
		cost, w := 0.0, float64(profit)
		for e, i := range rows {
			if y != nil {
				cost += float64(values[e]) * y[i]
			} else {
				cost += float64(values[e]) / float64(p.Capacity[i])
			}
		}
		ranks[j] = ranked{merit: -cost / w, column: int32(j)}
		if x != nil {
			ranks[j].merit += shareWeight * x[j] / float64(p.Upper[j])
		}
	}
	slices.SortFunc(ranks, func(a, b ranked) int {
		if a.merit == b.merit {
			return cmp.Compare(a.column, b.column)
		}
		return cmp.Compare(b.merit, a.merit)
	})
	order := make([]int32, len(ranks))
	for k, rank := range ranks {
		order[k] = rank.column
	}
	return order
}

// shareWeight is what a full share in the relaxation counts against cost over
// profit, which is 1 for a fractional column.
const shareWeight = 1

// Fill adds to the solution x as many copies of each column as fit, in the given order.
func Fill(p *model.Packing, x []int64, order []int32) {
	room := slices.Clone(p.Capacity)
	take := func(j int, count int64) {
		rows, values := p.Columns.Line(j)
		for e, i := range rows {
			room[i] -= values[e] * count
		}
	}
	for j, count := range x {
		if count > 0 {
			take(j, count)
		}
	}
	for _, j := range order {
		if count := copiesThatFit(p, room, j, p.Upper[j]-x[j]); count > 0 {
			x[j] += count
			take(int(j), count)
		}
	}
}

// copiesThatFit returns how many copies of column j, up to most, the room holds.
func copiesThatFit(p *model.Packing, room []int64, j int32, most int64) int64 {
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
