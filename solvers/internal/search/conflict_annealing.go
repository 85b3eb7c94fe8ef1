package search

import (
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// Random, planted and code graphs all do best within this range of [heat].
	conflictHot    = 0.28
	conflictCold   = 0.14
	conflictHotter = 1.6
	// Unequal profits leave small losses to freeze out at the end.
	conflictColder = 0.06
	// chosen is added to the loss of a vertex in the solution. No other loss and no
	// threshold comes near it.
	chosen = 1 << 30
)

// conflictAnnealer is the state of [ConflictAnnealing].
type conflictAnnealer struct {
	walk
	graph *conflict.Graph
	// weight is the profit scaled to 32 bits. loss is what choosing a vertex
	// costs: the weight of its chosen neighbours less its own.
	weight, loss []int32
	scale        float64
	evicted      []int32
}

// ConflictAnnealing is simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983)
// on the independent sets of a complete conflict graph. Its one move is the push
// of Zhou, Hao and Goëffon (2017): choose a vertex and evict its chosen
// neighbours, which adds, swaps and drops. Every vertex's loss is kept up to
// date, so rejecting a move takes a single comparison.
func ConflictAnnealing(p *model.Packing, g *conflict.Graph, schedule Schedule, random *rng.Source, host task.SearchHost) {
	a := newConflictAnnealer(p, g)
	draws, thresholds := newDraws(random), make([]int32, drawCount)
	a.sweep(thresholds, random)
	h := heat{conflictHot, conflictCold, conflictHotter}
	if slices.Min(p.Profit) < slices.Max(p.Profit) {
		h.cold = conflictColder
	}
	for plan := newCooling(h, schedule, random, host); ; plan.restart() {
		if plan.factor < 1 {
			a.follow(host.Incumbent())
		}
		unit := a.meanProfit() * a.scale
		for progress := 0.0; progress < 1; progress = plan.sweep() {
			scaleDraws(thresholds, draws, unit*plan.temperature(progress))
			ticks := drawCount
			for ticks < 16*drawCount {
				ticks += a.sweep(thresholds, random)
			}
			if a.publish(host); !host.Spend(ticks) {
				return
			}
		}
		a.conclude(host)
	}
}

func newConflictAnnealer(p *model.Packing, g *conflict.Graph) *conflictAnnealer {
	n := len(p.Profit)
	a := &conflictAnnealer{walk: newWalk(p), graph: g, weight: make([]int32, n), loss: make([]int32, n), scale: weightScale(p, g)}
	for v, profit := range p.Profit {
		a.weight[v] = 1 + int32(float64(profit)*a.scale)
		a.loss[v] = -a.weight[v]
	}
	return a
}

// weightScale returns the factor on the profits at which no vertex weighs more
// than chosen/16 together with its neighbours.
func weightScale(p *model.Packing, g *conflict.Graph) float64 {
	var heaviest int64
	for v, around := range p.Profit {
		for _, u := range g.Neighbours(int32(v)) {
			around += p.Profit[u]
		}
		heaviest = max(heaviest, around)
	}
	return chosen / 16 / float64(heaviest)
}

// follow moves to the solution x, so that a cool run can polish it.
func (a *conflictAnnealer) follow(x []int64) {
	for v, count := range x {
		if count > a.x[v] {
			a.choose(int32(v))
		}
	}
}

// sweep chooses each vertex whose loss is at most its threshold, and returns its ticks.
func (a *conflictAnnealer) sweep(thresholds []int32, random *rng.Source) (ticks int) {
	for from := 0; from < len(a.loss); from += drawWindow {
		loss := a.loss[from:min(from+drawWindow, len(a.loss))]
		limits := thresholds[random.IntN(drawCount-len(loss)):]
		for k := firstAtMost(loss, limits); k < len(loss); k += firstAtMost(loss[k:], limits[k:]) {
			ticks += a.choose(int32(from + k))
		}
	}
	return ticks + len(a.loss)/8 + 10
}

// choose puts v into the solution and evicts its neighbours. It returns its ticks.
func (a *conflictAnnealer) choose(v int32) (ticks int) {
	loss, weight, evicted := a.loss, a.weight[v], a.evicted[:0]
	neighbours := a.graph.Neighbours(v)
	for _, u := range neighbours {
		if loss[u] += weight; loss[u] >= chosen/2 {
			evicted = append(evicted, u)
		}
	}
	loss[v] += chosen
	a.step(v, 1)
	ticks = len(neighbours)
	for _, u := range evicted {
		neighbours, weight := a.graph.Neighbours(u), a.weight[u]
		for _, k := range neighbours {
			loss[k] -= weight
		}
		loss[u] -= chosen
		a.step(u, -1)
		ticks += len(neighbours)
	}
	a.evicted = evicted
	a.keep()
	return ticks + 80
}
