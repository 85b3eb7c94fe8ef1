package weighting

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/task"
)

// These were tuned on crew scheduling, logic minimisation and facility location models.
const (
	// Regions have firstRegion chosen columns, regionGrowth times that, and so on, or all.
	firstRegion  = 50
	regionGrowth = 4
	// From leastFreed to mostFreed of a region is covered anew.
	leastFreed = 0.5
	mostFreed  = 0.7
	// A column's misfit is at least baseMisfit, and grows by fractionMisfit for each
	// copy that the relaxation does not have.
	baseMisfit     = 0.02
	fractionMisfit = 0.1
	// The core has refineSpare columns to spare in each row, and is relaxed for refineSweeps.
	refineSpare  = 4
	refineSweeps = 20
	// Its walk starts with weights of about refineWeight, and makes refineSteps for each freed column.
	refineWeight = 300
	refineSteps  = 40
	// A row keeps the share remembered of the weight that it has gained in earlier walks.
	remembered = 0.8
	// The cover may cost more than the best by up to deviation times a column's mean cost.
	deviation = 1.25
	// With a gap above weakGap it ends at thrice the elapsed share of its last gain, or of minPatience.
	weakGap     = 0.2
	minPatience = 0.04
)

// coverRefiner is the state of [Covering.Refine]. Between steps it is a cover.
type coverRefiner struct {
	*coverPricer
	relaxed  coverRelaxation
	host     task.SearchHost
	least    int64     // the cost of the best cover that it has had
	gained   []float64 // the weight that each row remembers
	inRegion []bool
	used     int // ticks
}

// regionSize records how regions of so many chosen columns have paid.
type regionSize struct {
	columns int
	// success is the recent share of rounds that found a better cover, and service
	// the ticks of all rounds, each divided by its claim.
	success, service float64
}

// Refine is the refining procedure of Caprara, Fischetti and Toth (1999), given
// the relaxation's dual values y. It frees the columns of the cover that agree
// least with the relaxation, and covers their rows anew by row weighting on a
// core. It suits models whose relaxation is tight, and large ones, which it takes
// a region at a time. The sizes of region that pay get most of the time. Where
// the relaxation is weak, it returns once it has stopped paying.
func (c *Covering) Refine(y []float64, random *rng.Source, host task.SearchHost) {
	const baseClaim, memory = 0.1, 0.9
	r := &coverRefiner{
		relaxed: c.relaxation(y, random, host), host: host, least: math.MaxInt64,
		gained: make([]float64, len(y)), inRegion: make([]bool, len(c.cost)),
	}
	r.coverPricer = newCoverPricer(c, r.relaxed.y, random)
	r.follow(host.Incumbent())
	sizes := []*regionSize{{columns: len(c.cost)}}
	for columns := firstRegion; columns < len(r.chosen.items)/2; columns *= regionGrowth {
		sizes = append(sizes, &regionSize{columns: columns})
	}
	for total, paid, going := c.total(), minPatience, true; going; {
		if total-host.Best() < r.least {
			r.follow(host.Incumbent())
			r.least = r.spent
		}
		size := slices.MinFunc(sizes, func(a, b *regionSize) int { return cmp.Compare(a.service, b.service) })
		// Meeting the host takes a pass over all columns, so do enough in between.
		for r.used = 0; going && r.used < 1e6+30*len(r.x); {
			going = len(r.chosen.items) > 0 && r.refine(size.columns)
		}
		size.service += float64(r.used) / (baseClaim + size.success)
		if size.success *= memory; total-r.least > host.Best() {
			size.success, paid = size.success+1-memory, max(paid, host.Elapsed())
			host.Offer(c.complement(r.best))
		} else if r.relaxed.bound < (1-weakGap)*float64(r.least) && host.Elapsed() > 3*paid {
			return
		}
	}
}

// Spend implements [task.Spender].
func (r *coverRefiner) Spend(ticks int) bool {
	r.used += ticks
	return r.host.Spend(ticks)
}

// refine covers a part of one region anew. It returns false if the host stops it.
func (r *coverRefiner) refine(size int) bool {
	chosen := len(r.chosen.items)
	noise, allowed := r.relaxed.gapEach(r.spent, chosen), r.spent
	if size >= chosen {
		// Record-to-record travel (Dueck, 1993) leaves a cover that no step improves.
		allowed = max(allowed, r.least+int64(deviation*r.random.Float64()*float64(r.spent)/float64(chosen)))
	}
	freed := r.misfits(r.region(size))
	for _, j := range freed {
		r.remove(j)
	}
	core := r.core(freed, refineSpare, noise)
	x, going := r.search(core, allowed-r.spent, refineSteps*len(freed))
	if x == nil {
		x = slices.Repeat([]int32{1}, len(freed))
	}
	for k, copies := range x {
		r.moveTo(core.column[k], r.x[core.column[k]]+copies)
	}
	if r.spent < r.least {
		r.keep()
		r.least = r.spent
	}
	return going
}

// search returns the best cover of the core that a walk finds within the allowed cost, or nil.
func (r *coverRefiner) search(core *coverCore, allowed int64, steps int) (x []int32, going bool) {
	y := gather(r.relaxed.y, core.row)
	bound := core.relax(y, gather(r.relaxed.x, core.column), refineSweeps, r)
	if going = r.Spend(r.takeTicks()); !going || bound > float64(allowed)*(1+1e-9) {
		return nil, going
	}
	weights, _ := wholeWeights(y, refineWeight)
	for k, i := range core.row {
		weights[k] += int64(r.gained[i])
	}
	w := coverWalk{coverState: newCoverState(&core.Covering, weights), random: r.random, limit: allowed + 1}
	going = w.run(steps, r)
	for k, i := range core.row {
		r.gained[i] = remembered * (r.gained[i] + float64(w.row[k].weight-weights[k]))
	}
	if w.limit > allowed {
		return nil, going
	}
	return w.best, going
}

// region returns so many chosen columns that lie near each other, or all.
func (r *coverRefiner) region(size int) (region []int32) {
	const patience = 100 // tries before it starts again elsewhere
	if size >= len(r.chosen.items) {
		return slices.Clone(r.chosen.items)
	}
	for failures := patience; len(region) < size; failures++ {
		near := r.chosen.items[r.random.IntN(len(r.chosen.items)):]
		if failures < patience {
			near = r.neighbours(anyOf(r.neighbours(anyOf(region, r.random)), r.random))
		}
		k := slices.IndexFunc(near, func(j int32) bool { return r.x[j] > 0 && !r.inRegion[j] })
		if r.ticks += 100; k >= 0 {
			r.inRegion[near[k]], region, failures = true, append(region, near[k]), 0
		} else {
			r.ticks += len(near)
		}
	}
	for _, j := range region {
		r.inRegion[j] = false
	}
	return region
}

// neighbours returns the columns of a random row of column j, or j alone if it has none.
func (r *coverRefiner) neighbours(j int32) []int32 {
	if rows := r.columns.line(j); len(rows) > 0 {
		return r.rows.line(anyOf(rows, r.random))
	}
	return []int32{j}
}

// misfits draws most of the chosen columns given, favouring those whose cost is
// far above the dual values of the rows that need them.
func (r *coverRefiner) misfits(columns []int32) []int32 {
	ranked := make([]rankedColumn, len(columns))
	for k, j := range columns {
		waste := max(0, 1-r.unit*float64(r.column[j].loss)*r.column[j].cheapness)
		misfit := baseMisfit + waste + fractionMisfit*max(0, float64(r.x[j])-r.relaxed.x[j])
		ranked[k] = rankedColumn{misfit * r.random.Float64(), j}
	}
	slices.SortFunc(ranked, func(a, b rankedColumn) int { return cmp.Compare(b.key, a.key) })
	share := leastFreed + (mostFreed-leastFreed)*r.random.Float64()
	columns = columns[:int(math.Ceil(share*float64(len(columns))))]
	for k := range columns {
		columns[k] = ranked[k].column
	}
	r.ticks += 100 * len(ranked)
	return columns
}
