package neighbourhood

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
)

// kind is a way to choose the open columns.
type kind int

const (
	// ball takes the columns nearest to one, through the rows.
	ball kind = iota
	// chain follows promising columns and those in their way, like an ejection chain.
	chain
	// emptying frees all that takes room in a few related rows.
	emptying
	// core takes the columns whose change costs the relaxation least.
	core
	// rins takes those on which the solution and the relaxation disagree (Danna,
	// Rothberg and Le Pape, 2005), and crossover those on which two solutions do
	// (Rothberg, 2007).
	rins
	crossover
	kinds
)

// maxScan is the most entries of a row that one choice looks at.
const maxScan = 2000

// ranked is a column that is chosen in order of cost.
type ranked struct {
	column int32
	cost   float64
}

// grow opens about size columns. mate is the other solution of a crossover.
func (r *region) grow(k kind, size int, mate []int64) {
	r.clear()
	// All but the ball leave part of the size to the columns that then fit.
	seeds := 1 + int(float64(size)*(0.15+0.6*r.random.Float64()))
	switch k {
	case ball:
		r.growBall(size)
	case chain:
		r.growChain(seeds)
	case emptying:
		r.growEmptying(seeds / 2)
	case core:
		r.growFrom(r.cheapest(size), size)
	case rins:
		r.growFrom(r.disputed(func(j int) bool { return r.point != nil && math.Abs(r.point[j]-float64(r.x[j])) > 0.01 }), size*3/4)
	default:
		r.growFrom(r.disputed(func(j int) bool { return mate != nil && mate[j] != r.x[j] }), size*3/4)
	}
	r.complete(size)
}

// window returns up to most entries of row i, from a random place.
func (r *region) window(i int32, most int) ([]int32, []int64) {
	columns, values := r.Rows.Line(int(i))
	if len(columns) > most {
		from := min(max(r.random.IntN(len(columns)+most)-most, 0), len(columns)-most)
		columns, values = columns[from:from+most], values[from:from+most]
	}
	r.ticks += 10 + 2*len(columns)
	return columns, values
}

// growBall is a breadth-first search that skips rows too long to say what is near.
func (r *region) growBall(size int) {
	for next, tries := 0, 0; len(r.open) < size && tries < size; next++ {
		for ; next == len(r.touched) && tries < size; tries++ {
			r.release(r.promising(-1))
		}
		if next == len(r.touched) {
			return
		}
		if columns, _ := r.Rows.Line(int(r.touched[next])); len(columns) <= size/2 {
			for _, j := range columns {
				r.release(j)
			}
			r.ticks += 2 * len(columns)
		}
	}
}

// promising returns the least costly of a few random columns of row i, or of all for −1.
func (r *region) promising(i int32) int32 {
	var columns []int32
	if i >= 0 {
		columns, _ = r.Rows.Line(int(i))
	}
	best := ranked{cost: math.Inf(1)}
	for range 1 << r.random.IntN(6) {
		j := int32(r.random.IntN(len(r.x)))
		if i >= 0 {
			j = columns[r.random.IntN(len(columns))]
		}
		if cost := r.loss(j); cost < best.cost && r.place[j] == 0 {
			best = ranked{j, cost}
		}
		r.ticks += 15
	}
	return best.column
}

// related returns a random row of the open columns, or −1 if there is none.
func (r *region) related() int32 {
	if len(r.touched) == 0 {
		return -1
	}
	return r.touched[r.random.IntN(len(r.touched))]
}

func (r *region) growChain(size int) {
	for tries := 0; len(r.open) < size && tries < 4*size; tries++ {
		r.clearWay(r.promising(r.related()), size)
	}
}

// clearWay opens column j and the columns that have to move for it to, and so on, up to a size.
func (r *region) clearWay(j int32, size int) {
	const maxChain = 30
	next := len(r.open)
	size = min(size, next+maxChain)
	for r.release(j); next < len(r.open) && len(r.open) < size; next++ {
		j := r.open[next].Column
		rows, values := r.Columns.Line(int(j))
		for e, i := range rows {
			for change := r.direction(j) * values[e]; r.blocks(i, change) && len(r.open) < size; {
				other := r.reliever(i, change)
				if other < 0 {
					break
				}
				r.release(other)
			}
		}
	}
}

// reliever returns the least costly closed column that can make up for a change of row i, or −1.
func (r *region) reliever(i int32, change int64) int32 {
	best := ranked{-1, math.Inf(1)}
	columns, values := r.window(i, maxScan)
	for e, j := range columns {
		if rises := (values[e] > 0) != (change > 0); r.place[j] == 0 && (rises && r.x[j] < r.Upper[j] || !rises && r.x[j] > 0) {
			if cost := r.loss(j); cost < best.cost {
				best = ranked{j, cost}
			}
			r.ticks += 5
		}
	}
	return best.column
}

// growEmptying takes the rows of promising columns, and opens in each the columns
// that are at the bound where few are.
func (r *region) growEmptying(size int) {
	for tries := 0; len(r.open) < size && tries < size; tries++ {
		rows, _ := r.Columns.Line(int(r.promising(r.related())))
		if len(rows) == 0 {
			continue
		}
		columns, _ := r.window(rows[r.random.IntN(len(rows))], maxScan)
		zeros := 0
		for _, j := range columns {
			if r.x[j] == 0 {
				zeros++
			}
		}
		var few []int32
		for _, j := range columns {
			if 2*zeros >= len(columns) && r.x[j] > 0 || 2*zeros < len(columns) && r.x[j] < r.Upper[j] {
				few = append(few, j)
			}
		}
		rng.Shuffle(r.random, few)
		for _, j := range few[:min(len(few), 1+size/2)] {
			r.release(j)
		}
	}
}

// cheapest returns the least costly columns of a sample, in order.
func (r *region) cheapest(count int) []ranked {
	stride := 1 + len(r.x)/(100*count)
	var all []ranked
	for j := r.random.IntN(stride); j < len(r.x); j += 1 + r.random.IntN(2*stride-1) {
		all = append(all, ranked{int32(j), r.loss(int32(j))})
	}
	return r.first(all, count)
}

// first returns up to count of the columns, the least costly first.
func (r *region) first(all []ranked, count int) []ranked {
	r.ticks += 20 * len(all)
	for len(all) > 4*count+50 {
		// A random column is beaten by half on average, which is quicker than sorting.
		bar, kept := all[r.random.IntN(len(all))].cost, 0
		for k, c := range all {
			if c.cost < bar {
				all[k], all[kept] = all[kept], c
				kept++
			}
		}
		if kept < count {
			break
		}
		all = all[:kept]
	}
	slices.SortFunc(all, func(a, b ranked) int { return cmp.Compare(a.cost, b.cost) })
	r.ticks += 100 * len(all)
	return all[:min(count, len(all))]
}

// disputed returns the columns that differ. Those that rows connect come together.
func (r *region) disputed(differs func(j int) bool) (ordered []ranked) {
	var all []int32
	for j := range r.x {
		if differs(j) {
			all, r.seen[j] = append(all, int32(j)), r.stamp
		}
	}
	rng.Shuffle(r.random, all)
	r.ticks += 3 * len(r.x)
	for _, j := range all {
		next := len(ordered)
		if r.seen[j] == r.stamp {
			ordered, r.seen[j] = append(ordered, ranked{column: j}), 0
		}
		for ; next < len(ordered) && r.ticks < 20*len(r.x)+minTicks/4; next++ {
			rows, _ := r.Columns.Line(int(ordered[next].column))
			for _, i := range rows {
				columns, _ := r.window(i, 100)
				for _, other := range columns {
					if r.seen[other] == r.stamp {
						ordered, r.seen[other] = append(ordered, ranked{column: other}), 0
					}
				}
			}
		}
	}
	return ordered
}

func (r *region) growFrom(seeds []ranked, size int) {
	for k := 0; k < len(seeds) && len(r.open) < size; k++ {
		r.clearWay(seeds[k].column, min(size, len(r.open)+4))
	}
}

// complete opens the least costly of the columns that the open ones make way for or need.
func (r *region) complete(size int) {
	if len(r.open) >= size {
		return
	}
	var all []ranked
	for _, i := range r.touched {
		columns, _ := r.window(i, maxScan)
		for _, j := range columns {
			if r.place[j] == 0 && r.seen[j] != r.stamp {
				if r.seen[j] = r.stamp; r.useful(j) {
					all = append(all, ranked{j, r.loss(j)})
				}
			}
		}
	}
	for _, c := range r.first(all, size-len(r.open)) {
		r.release(c.column)
	}
}

// useful reports whether the open columns could let column j move, for profit or to their aid.
func (r *region) useful(j int32) bool {
	direction := r.direction(j)
	useful := direction*r.Profit[j] > 0
	rows, values := r.Columns.Line(int(j))
	for e, i := range rows {
		if r.ticks += 5; r.blocks(i, direction*values[e]) {
			return false
		}
		useful = useful || r.helps(i, direction*values[e])
	}
	return useful
}
