package flow

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/internal/numeric"
	"github.com/packip/packip/reductions/internal/instance"
)

// The bounds here put one price on all rows that measure length, and so need only
// each request's path of the fewest hops. They serve until the first sweep is over.

// volumes returns what each request takes at least of all rows together, what
// the rows hold together, and a margin for the rounding errors of sums of those.
func volumes(in *instance.Instance, shortest []instance.Path) (taken []float64, held, margin float64) {
	taken = make([]float64, len(shortest))
	var rows []int32
	for r, path := range shortest {
		rows = in.Rows(rows[:0], path)
		rows = slices.DeleteFunc(rows, func(row int32) bool { return !in.Measures(int(row)) })
		taken[r] = in.Requests[r].Size * float64(len(rows))
	}
	for row, capacity := range in.Usable {
		if in.Measures(row) {
			held += capacity
		}
	}
	return taken, held, float64(len(taken)+len(in.Usable)+8) * numeric.Roundoff
}

// LeastCongestion returns a bound on the congestion of paths for all requests.
func LeastCongestion(in *instance.Instance, shortest []instance.Path) float64 {
	taken, held, margin := volumes(in, shortest)
	sum := 0.0
	for _, volume := range taken {
		sum += volume
	}
	return sum / max(held, math.SmallestNonzeroFloat64) * (1 - margin)
}

// MostProfit returns a bound on the profit of the requests that have a shortest
// path: that of the knapsack which holds the volume of all rows.
func MostProfit(in *instance.Instance, shortest []instance.Path) float64 {
	taken, held, margin := volumes(in, shortest)
	price := volumePrice(in, shortest)
	if price == 0 {
		return math.Inf(1)
	}
	bound := price * held
	for _, r := range instance.Served(shortest) {
		bound += max(0, float64(in.Requests[r].Profit)*(1+4*numeric.Roundoff)-price*taken[r])
	}
	return bound * (1 + margin)
}

// volumePrice returns the price of a unit of that knapsack, which is 0 if everything fits.
func volumePrice(in *instance.Instance, shortest []instance.Path) float64 {
	taken, left, _ := volumes(in, shortest)
	order, density := instance.Served(shortest), make([]float64, len(shortest))
	for _, r := range order {
		density[r] = float64(in.Requests[r].Profit) / max(taken[r], 1e-200)
	}
	slices.SortFunc(order, func(r, s int) int { return cmp.Compare(density[s], density[r]) })
	for _, r := range order {
		if left -= taken[r]; left < 0 {
			return density[r]
		}
	}
	return 0
}
