package weighting

import (
	"math"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/integer"
)

// maxCoverCopies is the largest bound and demand for which a search that moves
// one copy at a time is worth running.
const maxCoverCopies = 1 << 10

// Covering is a set multicover problem: choose up to upper[j] copies of each
// column at the least cost, so that each row i is in demand[i] of them.
type Covering struct {
	cost          []int64
	upper, demand []int32
	columns, rows incidence
}

// incidence is a matrix of ones, line by line.
type incidence struct{ start, index []int32 }

func (m *incidence) line(k int32) []int32 { return m.index[m.start[k]:m.start[k+1]] }

// transpose returns the matrix stored the other way, as the given number of lines.
func (m *incidence) transpose(lines int) incidence {
	start, index := make([]int32, lines+2), make([]int32, len(m.index))
	for _, i := range m.index {
		start[i+2]++
	}
	for i := range lines {
		start[i+2] += start[i+1]
	}
	for k := range int32(len(m.start) - 1) {
		for _, i := range m.line(k) {
			index[start[i+1]] = k
			start[i+1]++
		}
	}
	return incidence{start[:lines+1], index}
}

// AsCovering returns the problem of what to leave out of p, which shares its
// memory. It returns nil unless that is a set multicover problem: in each row,
// every entry must be the same or else meet the row's excess alone.
func AsCovering(p *model.Packing) *Covering {
	c := &Covering{
		cost: p.Profit, upper: make([]int32, len(p.Upper)), demand: make([]int32, len(p.Capacity)),
		columns: incidence{p.Columns.Start, p.Columns.Index}, rows: incidence{p.Rows.Start, p.Rows.Index},
	}
	for j, upper := range p.Upper {
		if upper > maxCoverCopies {
			return nil
		}
		c.upper[j] = int32(upper)
	}
	for i, capacity := range p.Capacity {
		columns, values := p.Rows.Line(i)
		excess, least, most := -capacity, int64(math.MaxInt64), int64(0)
		for e, j := range columns {
			if excess += values[e] * p.Upper[j]; excess > integer.MaxReach {
				return nil
			}
			least, most = min(least, values[e]), max(most, values[e])
		}
		if excess > least && (least < most || excess/least > maxCoverCopies) {
			return nil
		}
		if excess > 0 {
			c.demand[i] = int32((excess-1)/least + 1)
		}
	}
	return c
}

// Need returns the demands as a share of all that the rows could have. It is
// small in a model that was written as a covering, and ½ in a vertex cover.
func (c *Covering) Need() float64 {
	demanded, available := 0.0, 1.0
	for _, demand := range c.demand {
		demanded += float64(demand)
	}
	for j, upper := range c.upper {
		available += float64(upper) * float64(len(c.columns.line(int32(j))))
	}
	return demanded / available
}

// total returns the cost of all copies. Less the cost of a cover, it is the
// profit of the packing that the cover leaves.
func (c *Covering) total() (cost int64) {
	for j, upper := range c.upper {
		cost += int64(upper) * c.cost[j]
	}
	return cost
}

// complement returns the packing's solution for the cover x.
func (c *Covering) complement(x []int32) []int64 {
	left := make([]int64, len(x))
	for j, copies := range x {
		left[j] = int64(c.upper[j] - copies)
	}
	return left
}
