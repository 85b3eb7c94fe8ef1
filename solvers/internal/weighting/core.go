package weighting

import (
	"math"
	"slices"

	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/task"
)

// relaxation is what the linear relaxation says about the columns.
type relaxation struct {
	x, y []float64
	// reduced holds the reduced profits, and sizes their magnitudes in ascending
	// order, without those that are 0.
	reduced, sizes []float64
}

// newRelaxation takes y over, and clears the dual values of the groups.
func newRelaxation(st *structure, x, y []float64) *relaxation {
	r := &relaxation{x: x, y: y, reduced: make([]float64, len(st.Profit))}
	for i, role := range st.roles {
		if role == group {
			y[i] = 0
		}
	}
	for j := range r.reduced {
		r.reduced[j] = st.reducedProfit(j, y)
	}
	for i, role := range st.roles {
		if role == group {
			r.priceGroup(st, i)
		}
	}
	tolerance := 1e-7 * meanProfit(st.Profit)
	for j, reduced := range r.reduced {
		if math.Abs(reduced) > tolerance {
			r.sizes = append(r.sizes, math.Abs(reduced))
		} else {
			r.reduced[j] = 0
		}
	}
	slices.Sort(r.sizes)
	return r
}

// priceGroup charges the members of group i the dual value at which the last one
// to be chosen breaks even. The given one may be any of a wide range, or rough.
func (r *relaxation) priceGroup(st *structure, i int) {
	columns, values := st.Rows.Line(i)
	bids := make([]float64, len(columns))
	for e, j := range columns {
		bids[e] = r.reduced[j] * float64(values[e])
	}
	slices.Sort(bids)
	least, _ := st.reach(i)
	price := bids[len(bids)-int(max(st.RowUpper[i]-least, 1))]
	if st.RowLower[i] < st.RowUpper[i] {
		price = max(price, 0)
	}
	for e, j := range columns {
		r.reduced[j] -= price * float64(values[e])
	}
}

// size returns the count-th least magnitude of a reduced profit, or the greatest.
func (r *relaxation) size(count int) float64 { return r.sizes[min(count, len(r.sizes))-1] }

// core is a form in which some columns of another are fixed (Balas and Zemel,
// 1980), and the host of a search on it.
type core struct {
	task.Host
	form *integer.Form
	// columns are the ones left, and whole a point of the other form, which has
	// the values of the rest. Those earn fixed.
	columns []int32
	whole   []int64
	fixed   int64
}

// core fixes all but the count columns of least reduced profit at the bound that
// it favours, except where keep, which may be nil, has another value.
func (r *relaxation) core(f *integer.Form, count int, keep []int64, host task.Host) *core {
	limit := r.size(count)
	part := &integer.Form{RowLower: slices.Clone(f.RowLower), RowUpper: slices.Clone(f.RowUpper)}
	c := &core{Host: host, form: part, whole: make([]int64, len(f.Profit))}
	part.Columns.Start = []int32{0}
	for j, reduced := range r.reduced {
		rows, values := f.Columns.Line(j)
		var value int64
		if reduced > 0 {
			value = f.Upper[j]
		}
		if math.Abs(reduced) <= limit || keep != nil && keep[j] != value {
			c.columns = append(c.columns, int32(j))
			part.Profit, part.Upper = append(part.Profit, f.Profit[j]), append(part.Upper, f.Upper[j])
			part.Columns.Index, part.Columns.Value = append(part.Columns.Index, rows...), append(part.Columns.Value, values...)
			part.Columns.Start = append(part.Columns.Start, int32(len(part.Columns.Index)))
			continue
		}
		c.whole[j] = value
		c.fixed += f.Profit[j] * value
		for e, i := range rows {
			if f.RowLower[i] > -integer.Open {
				part.RowLower[i] -= values[e] * value
			}
			if f.RowUpper[i] < integer.Open {
				part.RowUpper[i] -= values[e] * value
			}
		}
	}
	part.Rows = part.Columns.Transpose(len(f.RowLower))
	return c
}

// project returns the values that x gives to the columns of the core.
func (c *core) project(x []int64) []int64 {
	part := make([]int64, len(c.columns))
	for k, j := range c.columns {
		part[k] = x[j]
	}
	return part
}

// Best implements [task.Host].
func (c *core) Best() int64 {
	if best := c.Host.Best(); best > task.NoProfit {
		return best - c.fixed
	}
	return task.NoProfit
}

// Offer implements [task.Host].
func (c *core) Offer(x []int64) {
	for k, j := range c.columns {
		c.whole[j] = x[k]
	}
	c.Host.Offer(c.whole)
}
