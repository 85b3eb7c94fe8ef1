package weighting

import (
	"math"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/task"
)

// First looks for any solution of f, and returns as soon as the host has one. It
// tries all columns at 0 and at their upper bounds, and then repairs a greedy
// point. It may also return without one, and proves nothing by that.
func First(f *integer.Form, random *rng.Source, host task.SearchHost) {
	zero := make([]int64, len(f.Upper))
	for _, x := range [][]int64{zero, f.Upper} {
		if f.Feasible(x) {
			host.Offer(x)
		}
	}
	if !host.Spend(2*len(f.Rows.Index)) || host.Best() > task.NoProfit {
		return
	}
	t := newTrial(recognise(f), random, host, math.MaxInt)
	t.hasty, t.mostForced = true, len(zero)
	walk(t, plan{}, zero)
}
