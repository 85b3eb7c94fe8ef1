package weighting

import (
	"math"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/task"
)

// These were tuned on the covering models of OR-Library, MIPLIB and Steiner triple systems.
const (
	// A walk weighs all chosen columns for removal, or beyond maxLeaving of them a sample.
	maxLeaving    = 512
	leavingSample = 128
	// The weights of [Covering.Walk] start at about walkWeight, and its core has
	// walkSpare columns to spare in each row.
	walkWeight = 100
	walkSpare  = 8
	// Its first run has firstRounds rounds of roundSteps steps.
	firstRounds = 100
	roundSteps  = 1000
)

// Walk is row weighting local search on a core of the whole covering, given the
// relaxation's dual values y. It suits models whose relaxation says little. Each
// run starts from the incumbent with a new core, and is twice as long as the last.
func (c *Covering) Walk(y []float64, random *rng.Source, host task.SearchHost) {
	relaxed, total := c.relaxation(y, random, host), c.total()
	pricer := newCoverPricer(c, relaxed.y, random)
	for rounds := firstRounds; ; rounds *= 2 {
		x, chosen := make([]int32, len(c.cost)), []int32(nil)
		for j, left := range host.Incumbent() {
			if x[j] = c.upper[j] - int32(left); x[j] > 0 {
				chosen = append(chosen, int32(j))
			}
		}
		core := pricer.core(chosen, walkSpare, relaxed.gapEach(total-host.Best(), len(chosen)))
		weights, _ := wholeWeights(gather(relaxed.y, core.row), walkWeight/2)
		for i := range weights {
			weights[i] += walkWeight / 2
		}
		w := coverWalk{coverState: newCoverState(&core.Covering, weights), random: random}
		for k, j := range chosen {
			w.moveTo(int32(k), x[j])
		}
		w.keep()
		w.limit, w.ticks = w.spent, w.ticks+pricer.takeTicks()
		for range rounds {
			going := w.run(roundSteps, host)
			if total-w.limit > host.Best() {
				scatter(x, core.column, w.best)
				host.Offer(c.complement(x))
			}
			if !going {
				return
			}
		}
	}
}

// coverWalk is the row weighting local search of Gao, Yao, Weise and Li (2015),
// with weights judged per unit of cost. It stays below the cost to beat, and
// the rows that it leaves short grow heavier until it covers them.
type coverWalk struct {
	*coverState
	random *rng.Source
	step   int64
	// limit is the cost to beat. Each cover that does so is kept, and lowers it.
	limit int64
}

// run makes the given number of steps. It returns false if effort runs out.
func (w *coverWalk) run(steps int, effort task.Spender) bool {
	for range steps {
		w.step++
		if len(w.chosen.items) > 0 {
			j := w.leaving()
			w.remove(j)
			w.column[j].moved = w.step
		}
		for len(w.short.items) > 0 {
			j := w.entering(anyOf(w.short.items, w.random))
			if w.spent+w.cost[j] >= w.limit {
				break
			}
			w.add(j)
			w.column[j].moved = w.step
		}
		if len(w.short.items) == 0 && w.spent < w.limit {
			w.keep()
			w.limit = w.spent
		}
		if w.weighShortRows(); !effort.Spend(w.takeTicks() + 10) {
			return false
		}
	}
	return true
}

// leaving returns the chosen column that loses least for its cost, of a sample.
// Those of the last step are tabu, and ties go to the one that has stayed longest.
func (w *coverWalk) leaving() int32 {
	chosen, sample := w.chosen.items, leavingSample
	if len(chosen) <= maxLeaving {
		sample = len(chosen)
	}
	from := w.random.IntN(len(chosen))
	best, least, oldest := chosen[from], math.Inf(1), int64(0)
	first, tabu := chosen[from:min(from+sample, len(chosen))], w.step-1
	for _, columns := range [2][]int32{first, chosen[:sample-len(first)]} {
		for _, j := range columns {
			c := &w.column[j]
			if rate := float64(c.loss) * c.cheapness; rate <= least && c.moved < tabu && (rate < least || c.moved < oldest) {
				best, least, oldest = j, rate, c.moved
			}
		}
	}
	w.ticks += 60 + 2*sample
	return best
}

// entering returns the column of the short row i that gains most for its cost.
// One that has moved in this step comes last, and ties go to the longest unmoved.
func (w *coverWalk) entering(i int32) int32 {
	columns := w.rows.line(i)
	best, most, oldest := int32(-1), -1.0, int64(0)
	for _, j := range columns {
		c := &w.column[j]
		if rate := float64(w.gain[j]) * c.cheapness; rate >= most && w.x[j] < w.upper[j] {
			if c.moved == w.step {
				rate = 0
			}
			if rate > most || rate == most && c.moved < oldest {
				best, most, oldest = j, rate, c.moved
			}
		}
	}
	w.ticks += 60 + 2*len(columns)
	return best
}

func anyOf(list []int32, random *rng.Source) int32 { return list[random.IntN(len(list))] }
