package search

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/task"
)

// These were tuned on knapsacks with conflicts by Hifi and Michrafy and by
// Bettinelli, Cacchiani and Malaguti, and on random ones with up to three budgets.
const (
	// The range of [heat], as shares of the mean reduced profit of a chosen column.
	// That counts as at least leastUnit of its mean profit.
	budgetHot    = 0.32
	budgetCold   = 0.13
	budgetHotter = 1.4
	leastUnit    = 0.02
	// Missing a budget by so many mean chosen columns costs that mean reduced
	// profit: firstSway as a run begins, and lastSway as it ends.
	firstSway = 7.0
	lastSway  = 3.0
	// dualStep is the share of the penalty's slope that a multiplier takes over at a time.
	dualStep = 0.05
	// A reduced profit counts as at least −maxDeficit times the profit.
	maxDeficit = 8.0
)

// budget is a row that the conflict graph does not express.
type budget struct {
	sizes          []int64 // of all columns
	capacity, room int64
	least          float64 // its smallest entry
	// price is its multiplier and stiffness the factor on its squared room, both scaled like the weights.
	price, stiffness float64
	roomSum          float64 // over the sweeps since the price was set
}

// penalty returns the augmented Lagrangian's term at the given room, less the
// linear part that the weights hold. It stops growing where the two cancel.
func (b *budget) penalty(room int64) float64 {
	counted := min(b.stiffness*float64(room), b.price/2)
	return counted * (2*float64(room) - counted/b.stiffness)
}

// budgetAnnealer is the state of [BudgetAnnealing]. Its point is an independent
// set, which may exceed the budgets.
type budgetAnnealer struct {
	walk
	graph   *conflict.Graph
	random  *rng.Source
	budgets []budget
	// weight is the reduced profit scaled to 32 bits. loss is the weight that
	// dropping a chosen vertex loses, or choosing any other.
	weight, loss []int32
	scale        float64
	in           []bool // x, in less of the cache
	moved        []int32
}

// BudgetAnnealing is [ConflictAnnealing] for a knapsack with conflicts: the
// graph g expresses all rows of p but the few given. Those enter the objective
// as an augmented Lagrangian (Hestenes, 1969), so the search oscillates across
// their limits. The multipliers start at the dual values y, and follow the load.
func BudgetAnnealing(p *model.Packing, g *conflict.Graph, rows []int32, y []float64, schedule Schedule, random *rng.Source, host task.SearchHost) {
	a := newBudgetAnnealer(p, g, rows, y, random)
	for v, count := range Fitted(p, host.Incumbent(), y) {
		if count > 0 {
			a.flip(int32(v))
		}
	}
	draws, thresholds := newDraws(random), make([]int32, drawCount)
	unit, _ := a.reweigh()
	for plan := newCooling(heat{budgetHot, budgetCold, budgetHotter}, schedule, random, host); ; plan.restart() {
		for progress := 0.0; progress < 1; progress = plan.sweep() {
			mean, ticks := a.reweigh()
			unit += (mean - unit) / 20
			a.stiffen(unit, firstSway*math.Pow(lastSway/firstSway, progress))
			scaleDraws(thresholds, draws, unit*plan.temperature(progress))
			ticks += drawCount + a.oscillate(thresholds, 15*drawCount+2*ticks)
			if a.publish(host); !host.Spend(ticks) {
				return
			}
		}
	}
}

func newBudgetAnnealer(p *model.Packing, g *conflict.Graph, rows []int32, y []float64, random *rng.Source) *budgetAnnealer {
	n := len(p.Profit)
	a := &budgetAnnealer{
		walk: newWalk(p), graph: g, random: random, scale: weightScale(p, g),
		weight: make([]int32, n), loss: make([]int32, n), in: make([]bool, n),
	}
	for _, i := range rows {
		b := budget{sizes: make([]int64, n), capacity: p.Capacity[i], room: p.Capacity[i], price: y[i] * a.scale}
		columns, sizes := p.Rows.Line(int(i))
		for e, j := range columns {
			b.sizes[j] = sizes[e]
		}
		b.least = float64(slices.Min(sizes))
		a.budgets = append(a.budgets, b)
	}
	return a
}

// reweigh sets the weights and losses at the present prices. It returns the
// mean weight of a chosen vertex, and its ticks.
func (a *budgetAnnealer) reweigh() (mean float64, ticks int) {
	for v, profit := range a.Profit {
		whole := float64(profit) * a.scale
		reduced := whole
		for k := range a.budgets {
			reduced -= a.budgets[k].price * float64(a.budgets[k].sizes[v])
		}
		a.weight[v] = int32(max(reduced, -maxDeficit*whole))
		a.loss[v] = -a.weight[v]
	}
	for v, in := range a.in {
		if in {
			a.loss[v], mean = a.weight[v], mean+float64(max(a.weight[v], 0))
			neighbours := a.graph.Neighbours(int32(v))
			for _, u := range neighbours {
				a.loss[u] += a.weight[v]
			}
			ticks += 10 + len(neighbours)
		}
	}
	return max(mean/float64(max(a.copies, 1)), leastUnit*a.meanProfit()*a.scale, 1), ticks + len(a.in)*(3+len(a.budgets))
}

// stiffen makes it cost the unit to miss a budget by sway mean chosen columns.
func (a *budgetAnnealer) stiffen(unit, sway float64) {
	for k := range a.budgets {
		b := &a.budgets[k]
		width := sway * max(float64(b.capacity)/float64(max(a.copies, 1)), b.least)
		b.stiffness = unit / (width * width)
	}
}

// oscillate sweeps for about the given ticks, and then moves each price against
// the budget's mean room. It returns its ticks.
func (a *budgetAnnealer) oscillate(thresholds []int32, length int) (ticks int) {
	sweeps := 0.0
	for ; ticks < length; sweeps++ {
		ticks += a.sweep(thresholds)
		for k := range a.budgets {
			a.budgets[k].roomSum += float64(a.budgets[k].room)
		}
	}
	for k := range a.budgets {
		b := &a.budgets[k]
		// The second term mends a price that is far off, whatever the stiffness.
		slope := 2 * (b.stiffness + b.price/float64(b.capacity))
		b.price, b.roomSum = max(0, b.price-dualStep*slope*b.roomSum/sweeps), 0
	}
	return ticks
}

// sweep tries each vertex whose loss is at most its threshold, and returns its ticks.
func (a *budgetAnnealer) sweep(thresholds []int32) (ticks int) {
	for from := 0; from < len(a.loss); from += drawWindow {
		loss := a.loss[from:min(from+drawWindow, len(a.loss))]
		limits := thresholds[a.random.IntN(drawCount-len(loss)):]
		for k := firstAtMost(loss, limits); k < len(loss); k += 1 + firstAtMost(loss[k+1:], limits[k+1:]) {
			ticks += a.try(int32(from+k), float64(limits[k])-float64(loss[k]))
		}
	}
	return ticks + len(a.loss)/8 + 10
}

// try drops v if it is chosen, and else chooses it and evicts its neighbours,
// unless the penalties would grow by more than is allowed. It returns its ticks.
func (a *budgetAnnealer) try(v int32, allowed float64) (ticks int) {
	moved := a.moved[:0]
	if in := a.in; !in[v] {
		neighbours := a.graph.Neighbours(v)
		for _, u := range neighbours {
			if in[u] {
				moved = append(moved, u)
			}
		}
		ticks += len(neighbours) / 2
	}
	moved = append(moved, v)
	a.moved = moved
	for k := range a.budgets {
		b := &a.budgets[k]
		room := b.room
		for _, u := range moved {
			room += (2*a.x[u] - 1) * b.sizes[u]
		}
		allowed -= b.penalty(room) - b.penalty(b.room)
	}
	if ticks += 50 + 10*len(a.budgets); allowed < 0 {
		return ticks
	}
	for _, u := range moved {
		ticks += a.flip(u)
	}
	if a.profit > a.bestProfit && !slices.ContainsFunc(a.budgets, func(b budget) bool { return b.room < 0 }) {
		a.keep()
	}
	return ticks
}

// flip drops or chooses v, which has no chosen neighbour. It returns its ticks.
func (a *budgetAnnealer) flip(v int32) (ticks int) {
	count := 1 - 2*a.x[v]
	a.step(v, count)
	loss, weight, neighbours := a.loss, int32(count)*a.weight[v], a.graph.Neighbours(v)
	for _, u := range neighbours {
		loss[u] += weight
	}
	a.in[v], loss[v] = count > 0, weight
	for k := range a.budgets {
		a.budgets[k].room -= count * a.budgets[k].sizes[v]
	}
	return 20 + len(neighbours)/2
}
