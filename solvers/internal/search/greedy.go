package search

import (
	"slices"

	"github.com/packip/packip/model"
)

// Fill adds to the solution x as many copies of each column as fit, in the given order.
func Fill(p *model.Packing, x []int64, order []int32) {
	room := roomLeft(p, x)
	for _, j := range order {
		if count := copiesThatFit(p, room, j, p.Upper[j]-x[j]); count > 0 {
			x[j] += count
			take(p, room, j, count)
		}
	}
}

// Fits reports whether x is a solution of p.
func Fits(p *model.Packing, x []int64) bool {
	for j, count := range x {
		if count > p.Upper[j] {
			return false
		}
	}
	return !slices.ContainsFunc(roomLeft(p, x), func(room int64) bool { return room < 0 })
}

// Fitted returns x if it is a solution of p, and else one [Repaired] at the prices y.
func Fitted(p *model.Packing, x []int64, y []float64) []int64 {
	if Fits(p, x) {
		return x
	}
	return Repaired(p, x, Order(p, nil, y))
}

// cost returns what a copy of column j costs at the row prices y.
func cost(p *model.Packing, j int, y []float64) float64 {
	total := 0.0
	rows, values := p.Columns.Line(j)
	for e, i := range rows {
		total += float64(values[e]) * y[i]
	}
	return total
}

// Filled returns a copy of the solution x, or of none if x is nil, after [Fill].
func Filled(p *model.Packing, x []int64, order []int32) []int64 {
	filled := make([]int64, len(p.Profit))
	copy(filled, x)
	Fill(p, filled, order)
	return filled
}

// Rounded returns a solution near the fractional one x: its whole copies, and
// then what fits in the given order.
func Rounded(p *model.Packing, x []float64, order []int32) []int64 {
	const nearlyWhole = 0.05
	whole := make([]int64, len(x))
	for j, value := range x {
		whole[j] = int64(value + nearlyWhole)
	}
	return Repaired(p, whole, order)
}

// Repaired returns a solution near x, which need not fit: it takes copies out
// of overloaded rows, last in the order first, and then fills.
func Repaired(p *model.Packing, x []int64, order []int32) []int64 {
	x = slices.Clone(x)
	for j := range x {
		x[j] = min(x[j], p.Upper[j])
	}
	room := roomLeft(p, x)
	for _, j := range slices.Backward(order) {
		if x[j] == 0 {
			continue
		}
		var surplus int64
		rows, values := p.Columns.Line(int(j))
		for e, i := range rows {
			if room[i] < 0 {
				surplus = max(surplus, (values[e]-1-room[i])/values[e])
			}
		}
		surplus = min(surplus, x[j])
		x[j] -= surplus
		take(p, room, j, -surplus)
	}
	Fill(p, x, order)
	return x
}
