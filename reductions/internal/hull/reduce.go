package hull

import (
	"math"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/paths"
)

// Certificate is the best multipliers of a bound on the profit, in the forms in
// which an exact search can use them.
type Certificate struct {
	// Classes are in no order, and hold each request once.
	Classes []Class
	// Worth is each row's K. In every routing, the Multipliers of the requests on
	// the row add up to no more.
	Worth []int64

	value  int64
	scaled func(int64) int64
}

// Class is requests that share their multipliers.
type Class struct {
	Requests []int
	// Multipliers are by row. Costs adds what the row's K loses by having to pack one of the requests.
	Multipliers, Costs []int64
	// Least is the lesser of each request's scaled profit and its cheapest path at the Multipliers.
	Least map[int]int64
}

// Slack returns by how much a path's Costs may exceed its request's Least in a
// routing that earns at least the given profit.
func (c *Certificate) Slack(profit int64) int64 {
	return c.value - c.scaled(profit)
}

// Certificate returns that of the best multipliers, or nil if the meter runs out.
func (b *Bound) Certificate(meter *work.Meter) *Certificate {
	if math.IsInf(b.value, 1) {
		return nil
	}
	copy(b.cost, b.best)
	c := &Certificate{Worth: make([]int64, len(b.in.Room)), scaled: b.scaled}
	for _, row := range b.tight {
		c.Worth[row] = b.pack(row)
		c.value += c.Worth[row]
	}
	for k, class := range b.classes {
		priced := Class{class.requests, make([]int64, len(c.Worth)), make([]int64, len(c.Worth)), map[int]int64{}}
		for _, row := range b.tight {
			if priced.Multipliers[row] = int64(b.cost[row*len(b.classes)+k]); class.need <= b.in.Room[row] {
				priced.Costs[row] = max(priced.Multipliers[row], c.Worth[row]-b.knapsack.solve(b.fill(row, k)))
			}
			if !meter.Spend(b.ticks()) {
				return nil
			}
		}
		for _, r := range class.requests {
			request := &b.in.Requests[r]
			least := b.scaled(request.Profit)
			b.finder.Start(paths.Query{Source: request.Source, Demand: request.Demand, Limit: least, Cost: func(row int32) int64 { return priced.Multipliers[row] }})
			if distance, found := b.finder.Reach(request.Target, least); found {
				c.value, least = c.value+least-distance, distance
			}
			priced.Least[r] = least
		}
		c.Classes = append(c.Classes, priced)
	}
	return c
}
