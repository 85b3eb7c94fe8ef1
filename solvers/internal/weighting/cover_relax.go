package weighting

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// The relaxation is solved on up to pricingRounds cores, for pricingSweeps each,
	// while they grow by minCoreGrowth. Each adds pricingSpare columns to spare in each row.
	pricingRounds = 10
	pricingSpare  = 10
	pricingSweeps = 100
	minCoreGrowth = 1.02
	// penaltyShare is the augmented Lagrangian's penalty as a share of the mean dual value.
	penaltyShare = 0.15
)

// coverRelaxation is a near optimum of a covering's relaxation.
type coverRelaxation struct {
	x, y  []float64
	bound float64 // of the last core, so only an estimate
}

// relaxation refines the dual values y by sifting. Those of the packing are too
// rough, since its profit is up to thousands of times the cost of a cover.
func (c *Covering) relaxation(y []float64, random *rng.Source, effort task.Spender) coverRelaxation {
	r := coverRelaxation{x: make([]float64, len(c.cost)), y: slices.Clone(y)}
	if plain := c.plainDuals(); c.lagrangian(plain) > c.lagrangian(y) {
		r.y = plain
	}
	effort.Spend(6 * len(c.rows.index))
	var columns []int32
	for range pricingRounds {
		pricer := newCoverPricer(c, r.y, random)
		core := pricer.core(columns, pricingSpare, 0)
		if !effort.Spend(pricer.takeTicks()) || float64(len(core.column)) <= minCoreGrowth*float64(len(columns)) {
			break
		}
		x, y := gather(r.x, core.column), gather(r.y, core.row)
		r.bound, columns = core.relax(y, x, pricingSweeps, effort), core.column
		scatter(r.x, core.column, x)
		scatter(r.y, core.row, y)
	}
	return r
}

// plainDuals returns feasible dual values: each row's least cost for each row of a column.
func (c *Covering) plainDuals() []float64 {
	y := make([]float64, len(c.demand))
	for j, cost := range c.cost {
		rows := c.columns.line(int32(j))
		share := float64(cost) / float64(len(rows))
		for _, i := range rows {
			if c.demand[i] > 0 && (y[i] == 0 || share < y[i]) {
				y[i] = share
			}
		}
	}
	return y
}

// gapEach returns how far a cover of so many columns is above the bound, for each
// of them. Reduced costs that differ by less do not tell which column is better.
func (r *coverRelaxation) gapEach(cost int64, columns int) float64 {
	return max(float64(cost)-r.bound, 0) / float64(max(columns, 1))
}

// relax moves the dual values y and the fractional cover x toward the optimum of
// the relaxation, by the method of multipliers (Hestenes, 1969) with one sweep
// of coordinate descent between updates. It returns the Lagrangian bound at y.
func (c *Covering) relax(y, x []float64, sweeps int, effort task.Spender) (bound float64) {
	penalty := penaltyShare * meanDual(y)
	// lack is the penalty on what each row lacks, and price is its dual value plus that.
	lack, price := make([]float64, len(y)), make([]float64, len(y))
	for i, demand := range c.demand {
		lack[i] = penalty * float64(demand)
		for _, j := range c.rows.line(int32(i)) {
			lack[i] -= penalty * x[j]
		}
		price[i] = y[i] + lack[i]
	}
	for ; sweeps > 0 && effort.Spend(len(c.columns.index)+10*len(x)+3*len(y)); sweeps-- {
		for j, cost := range c.cost {
			slope, rows := float64(cost), c.columns.line(int32(j))
			for _, i := range rows {
				slope -= (price[i] + math.Abs(price[i])) / 2
			}
			if slope < 0 || x[j] > 0 {
				next := min(max(x[j]-slope/(penalty*float64(len(rows))), 0), float64(c.upper[j]))
				for _, i := range rows {
					price[i] -= penalty * (next - x[j])
				}
				x[j] = next
			}
		}
		for i, p := range price {
			lack[i], y[i] = p-y[i], max(p, 0)
			price[i] = y[i] + lack[i]
		}
	}
	return c.lagrangian(y)
}

// lagrangian returns the Lagrangian bound on the cost at the dual values y.
func (c *Covering) lagrangian(y []float64) (bound float64) {
	for i, demand := range c.demand {
		bound += float64(demand) * y[i]
	}
	for j, cost := range c.cost {
		reduced := float64(cost)
		for _, i := range c.columns.line(int32(j)) {
			reduced -= y[i]
		}
		bound += min(reduced, 0) * float64(c.upper[j])
	}
	return bound
}
