package colouring

import (
	"math"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/instance"
)

// chooser fixes one path and one round for each request by Raghavan's method of
// conditional expectations. A request that is not yet fixed takes each of its
// paths with that path's share q, and each of the R rounds alike. With loads in
// some unit that no ρ exceeds, the estimator is
//
//	Φ = Σ over rows f and rounds of e^(fixed load) · Π over unfixed r of (1 + q_rf·(e^ρ − 1)/R).
//
// It starts at no more than mR·e^((e−1)·y/R), some choice never raises it, and in
// the end it exceeds every e^load. So each load is at most (e−1)·y/R + ln(mR).
// All terms are kept as logarithms, since they overflow.
type chooser struct {
	part
	rounds  int
	unit    float64
	fixed   []float64 // by row and round
	unfixed []float64 // the logarithm of each row's product

	share []float64 // by row, for one request
	rows  []int32
	costs []float64 // by round
}

func newChooser(p part, rounds int, unit float64) *chooser {
	rows := len(p.in.Room)
	c := &chooser{part: p, rounds: rounds, unit: unit, costs: make([]float64, rounds)}
	c.fixed, c.unfixed, c.share = make([]float64, rows*rounds), make([]float64, rows), make([]float64, rows)
	for _, r := range p.requests {
		c.addFactors(r, 1)
	}
	return c
}

func (c *chooser) load(r int, row int32) float64 { return c.in.Ratio(r, row) / c.unit }

// addFactors multiplies each row's product by request r's factor, or with the
// sign −1 divides it. It leaves the request's rows in c.rows.
func (c *chooser) addFactors(r int, sign float64) {
	c.rows = c.rows[:0]
	for _, strand := range c.strands[r] {
		for _, a := range strand.Path {
			row := c.in.Arcs[a].Row
			if c.share[row] == 0 {
				c.rows = append(c.rows, row)
			}
			c.share[row] += strand.Share
		}
	}
	for _, row := range c.rows {
		c.unfixed[row] += sign * math.Log1p(c.share[row]*math.Expm1(c.load(r, row))/float64(c.rounds))
		c.share[row] = 0
	}
}

// fix gives request r the path and round that add least to the estimator.
func (c *chooser) fix(r int) (path instance.Path, round int) {
	c.addFactors(r, -1)
	top := math.Inf(-1)
	for _, row := range c.rows {
		for _, fixed := range c.line(row) {
			top = max(top, fixed+c.unfixed[row])
		}
	}
	least := math.Inf(1)
	for _, strand := range c.strands[r] {
		clear(c.costs)
		for _, a := range strand.Path {
			row := c.in.Arcs[a].Row
			growth, offset := math.Expm1(c.load(r, row)), c.unfixed[row]-top
			for t, fixed := range c.line(row) {
				c.costs[t] += growth * math.Exp(fixed+offset)
			}
		}
		for t, cost := range c.costs {
			if cost < least {
				least, path, round = cost, strand.Path, t
			}
		}
	}
	for _, a := range path {
		c.line(c.in.Arcs[a].Row)[round] += c.load(r, c.in.Arcs[a].Row)
	}
	return path, round
}

func (c *chooser) line(row int32) []float64 { return c.fixed[int(row)*c.rounds:][:c.rounds] }

// run fixes every request in plan, with rounds from base on, and reports whether
// the meter let it.
func (c *chooser) run(meter *work.Meter, plan instance.Plan, base int) bool {
	for _, r := range c.requests {
		path, round := c.fix(r)
		plan.Paths[r], plan.Rounds[r] = path, int32(base+round)
		if !meter.Spend(len(c.rows) * (60 + 15*c.rounds)) {
			return false
		}
	}
	return true
}
