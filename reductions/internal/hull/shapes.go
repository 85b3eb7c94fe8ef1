package hull

import "math"

// dualFeasible are functions of a demand's share of a capacity from which the
// multipliers start: the identity, and those of Fekete and Schepers (2001), which
// round shares to where a bin's worth still adds up to at most 1. The bound does
// not rest on that property, since each row's knapsack is solved all the same.
var dualFeasible = func() []func(float64) float64 {
	shapes := []func(float64) float64{func(share float64) float64 { return share }}
	for k := 1.0; k <= 5; k++ {
		shapes = append(shapes, func(share float64) float64 {
			if parts := share * (k + 1); parts != math.Floor(parts) {
				return math.Floor(parts) / k
			}
			return share
		})
	}
	for twentieths := 1.0; twentieths < 10; twentieths++ {
		shapes = append(shapes, func(share float64) float64 {
			switch small := twentieths / 20; {
			case share > 1-small:
				return 1
			case share < small:
				return 0
			}
			return share
		})
	}
	return shapes
}()

// price sets each cost to scale times the worth, at the given dual values, of
// the share of the row that shape makes of the class's.
func (d *decomposition) price(prices []float64, scale float64, shape func(float64) float64) {
	for _, row := range d.tight {
		for c, class := range d.classes {
			cost := 0.0
			if share := float64(class.need) / float64(d.in.Room[row]); share > 0 && share <= 1 {
				cost = scale * prices[row] * d.largest * float64(class.size) * shape(share) / share
			}
			d.cost[row*len(d.classes)+c] = int32(min(cost, maxMultiplier))
		}
	}
}
