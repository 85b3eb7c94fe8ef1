package search

import (
	"math"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/task"
)

// walk is the point that a local search moves, and the best that it has passed.
// Keeping that best costs time in the columns changed since, not in all columns.
type walk struct {
	*model.Packing
	x, best            []int64
	profit, bestProfit int64
	copies             int64 // the sum of x
	changed            []int32
	isChanged          []bool
}

func newWalk(p *model.Packing) walk {
	n := len(p.Profit)
	return walk{Packing: p, x: make([]int64, n), best: make([]int64, n), isChanged: make([]bool, n)}
}

// step adds count copies of column j.
func (w *walk) step(j int32, count int64) {
	w.x[j] += count
	w.copies += count
	w.profit += count * w.Profit[j]
	if !w.isChanged[j] {
		w.isChanged[j], w.changed = true, append(w.changed, j)
	}
}

// keep remembers the present point, which must be a solution, if it is the best.
func (w *walk) keep() {
	if w.profit <= w.bestProfit {
		return
	}
	for _, j := range w.changed {
		w.best[j], w.isChanged[j] = w.x[j], false
	}
	w.changed, w.bestProfit = w.changed[:0], w.profit
}

// publish offers the best point to the host if it beats the host's.
func (w *walk) publish(host task.Host) {
	if w.bestProfit > host.Best() {
		host.Offer(w.best)
	}
}

// conclude ends a run: it offers the run's best merged with the incumbent, and forgets it.
func (w *walk) conclude(host task.SearchHost) {
	w.keep()
	host.Offer(Merge(w.Packing, host.Incumbent(), w.best))
	w.bestProfit = 0
	host.Spend(4 * len(w.x))
}

// meanProfit returns what a chosen copy earns on average. Temperatures are shares of it.
func (w *walk) meanProfit() float64 { return float64(w.profit) / float64(max(w.copies, 1)) }

// A sweep reads its random numbers in windows of up to drawWindow, each from a
// random place in a table of drawCount.
const (
	drawCount  = 1 << 13
	drawWindow = 1 << 10
	// gainsOnly is the draw below which a move must gain: half of all draws.
	gainsOnly = 0.7
)

// newDraws returns, in random order, how many times the temperature a move may
// lose. These are quantiles of the exponential distribution, which is the
// Metropolis test with no logarithm in the loop.
//
// The lowest are slightly negative, so only a gain passes them. A sweep that
// took every move that loses nothing would swap the same columns back and forth.
func newDraws(random *rng.Source) []float32 {
	draws := make([]float32, drawCount)
	for k := range draws {
		draws[k] = -1e-3
		if draw := -math.Log((float64(k) + 0.5) / drawCount); draw > gainsOnly {
			draws[k] = float32(draw)
		}
	}
	rng.Shuffle(random, draws)
	return draws
}

// scaleDraws sets the thresholds to what the draws allow at the temperature.
func scaleDraws(thresholds []int32, draws []float32, temperature float64) {
	for k, draw := range draws {
		thresholds[k] = int32(draw * float32(temperature))
	}
}
