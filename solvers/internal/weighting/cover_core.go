package weighting

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
)

// coverCore is the problem of covering the short rows of a state with a few
// promising columns: the core of Caprara, Fischetti and Toth (1999).
type coverCore struct {
	Covering
	column, row []int32 // the whole's index for each of the core's
}

// coverPricer draws cores from a state whose row weights are dual values.
type coverPricer struct {
	*coverState
	random *rng.Source
	unit   float64 // the cost that a weight of 1 stands for
	index  []int32 // 1 + each column's index in the core being built
}

// newCoverPricer returns the empty choice under the dual values y.
func newCoverPricer(c *Covering, y []float64, random *rng.Source) *coverPricer {
	const meanWeight = 1 << 16
	weights, unit := wholeWeights(y, meanWeight)
	return &coverPricer{coverState: newCoverState(c, weights), random: random, unit: unit, index: make([]int32, len(c.cost))}
}

// wholeWeights returns positive weights in proportion to y with about the given
// mean, and what 1 stands for.
func wholeWeights(y []float64, meanWeight float64) (weights []int64, unit float64) {
	weights, unit = make([]int64, len(y)), meanDual(y)/meanWeight
	for i, dual := range y {
		weights[i] = 1 + int64(dual/unit)
	}
	return weights, unit
}

// meanDual returns the mean of y, or a little more if that is 0.
func meanDual(y []float64) float64 {
	sum := 1e-6
	for _, dual := range y {
		sum += dual
	}
	return sum / float64(max(len(y), 1))
}

// core returns the core of the given columns and, for each short row, as many
// as it needs and spare more: those of least reduced cost, blurred by noise.
func (p *coverPricer) core(given []int32, spare int, noise float64) *coverCore {
	core := &coverCore{row: slices.Clone(p.short.items)}
	include := func(j int32) {
		if p.index[j] == 0 {
			core.column, core.cost, core.upper = append(core.column, j), append(core.cost, p.cost[j]), append(core.upper, p.upper[j]-p.x[j])
			p.index[j] = int32(len(core.column))
		}
	}
	for _, j := range given {
		include(j)
	}
	var cheapest []rankedColumn
	for _, i := range core.row {
		core.demand = append(core.demand, -p.row[i].surplus)
		cheapest = p.cheapest(cheapest[:0], i, spare-int(p.row[i].surplus), noise)
		for _, c := range cheapest {
			include(c.column)
		}
	}
	core.rows.start = make([]int32, 1, len(core.row)+1)
	for _, i := range core.row {
		for _, j := range p.rows.line(i) {
			if k := p.index[j]; k > 0 {
				core.rows.index = append(core.rows.index, k-1)
			}
		}
		core.rows.start = append(core.rows.start, int32(len(core.rows.index)))
	}
	for _, j := range core.column {
		p.index[j] = 0
	}
	core.columns = core.rows.transpose(len(core.column))
	p.ticks += 1000 + 10*len(core.rows.index)
	return core
}

type rankedColumn struct {
	key    float64
	column int32
}

// cheapest fills the empty list with up to count columns of row i that have a
// copy left, by rising reduced cost.
func (p *coverPricer) cheapest(list []rankedColumn, i int32, count int, noise float64) []rankedColumn {
	columns, worst := p.rows.line(i), math.Inf(1)
	for _, j := range columns {
		reduced := float64(p.cost[j]) - p.unit*float64(p.gain[j])
		if reduced >= worst || p.x[j] == p.upper[j] {
			continue
		}
		if reduced += noise * p.random.Float64(); reduced >= worst {
			continue
		}
		list = append(list[:min(len(list), count-1)], rankedColumn{})
		at := len(list) - 1
		for ; at > 0 && list[at-1].key > reduced; at-- {
			list[at] = list[at-1]
		}
		if list[at] = (rankedColumn{reduced, j}); len(list) == count {
			worst = list[count-1].key
		}
		p.ticks += 20 + len(list) - at
	}
	p.ticks += 3 * len(columns)
	return list
}

// gather returns the values at the given indices.
func gather[T any](values []T, indices []int32) []T {
	picked := make([]T, len(indices))
	for k, j := range indices {
		picked[k] = values[j]
	}
	return picked
}

// scatter is the inverse of gather.
func scatter[T any](values []T, indices []int32, picked []T) {
	for k, j := range indices {
		values[j] = picked[k]
	}
}
