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
	evictHot    = 0.28
	evictCold   = 0.14
	evictHotter = 1.6
	// Unequal profits leave small losses to freeze out at the end.
	evictColder = 0.06
	// chosen is added to the loss of a vertex in the solution. No other loss and no
	// threshold comes near it.
	chosen = 1 << 30
)

// evictor is the state of [Evict].
type evictor struct {
	walk
	graph *conflict.Graph
	// weight is the profit scaled to 32 bits. loss is what choosing a vertex
	// costs: the weight of its chosen neighbours less its own.
	weight, loss []int32
	scale        float64
	evicted      []int32
}

// Evict anneals on a complete conflict graph. Its one move chooses a vertex and
// evicts the chosen neighbours, so it adds, swaps and drops. Every vertex's loss
// is kept up to date, which makes a rejected move a single comparison.
func Evict(p *model.Packing, g *conflict.Graph, temper Temper, random *rng.Source, host task.SearchHost) {
	e := newEvictor(p, g)
	draws, thresholds := newDraws(random), make([]int32, drawCount)
	e.sweep(thresholds, random)
	h := heat{evictHot, evictCold, evictHotter}
	if slices.Min(p.Profit) < slices.Max(p.Profit) {
		h.cold = evictColder
	}
	for plan := newCooling(h, temper, random, host); ; plan.restart() {
		if plan.factor < 1 {
			e.follow(host.Incumbent())
		}
		unit := e.meanProfit() * e.scale
		for progress := 0.0; progress < 1; progress = plan.sweep() {
			temperature := float32(unit * plan.temperature(progress))
			for k, draw := range draws {
				thresholds[k] = int32(draw * temperature)
			}
			ticks := drawCount
			for ticks < 16*drawCount {
				ticks += e.sweep(thresholds, random)
			}
			if e.publish(host); !host.Spend(ticks) {
				return
			}
		}
		e.conclude(host)
	}
}

func newEvictor(p *model.Packing, g *conflict.Graph) *evictor {
	n := len(p.Profit)
	e := &evictor{walk: newWalk(p), graph: g, weight: make([]int32, n), loss: make([]int32, n)}
	var heaviest int64
	for v, around := range p.Profit {
		for _, u := range g.Neighbours(int32(v)) {
			around += p.Profit[u]
		}
		heaviest = max(heaviest, around)
	}
	e.scale = chosen / 16 / float64(heaviest)
	for v, profit := range p.Profit {
		e.weight[v] = 1 + int32(float64(profit)*e.scale)
		e.loss[v] = -e.weight[v]
	}
	return e
}

// follow moves to the solution x, so that a cool run can polish it.
func (e *evictor) follow(x []int64) {
	for v, count := range x {
		if count > e.x[v] {
			e.choose(int32(v))
		}
	}
}

// sweep chooses each vertex whose loss is at most its threshold, and returns its ticks.
func (e *evictor) sweep(thresholds []int32, random *rng.Source) (ticks int) {
	for from := 0; from < len(e.loss); from += drawWindow {
		loss := e.loss[from:min(from+drawWindow, len(e.loss))]
		limits := thresholds[random.IntN(drawCount-len(loss)):]
		for k := firstAtMost(loss, limits); k < len(loss); k += firstAtMost(loss[k:], limits[k:]) {
			ticks += e.choose(int32(from + k))
		}
	}
	return ticks + len(e.loss)/8 + 10
}

// choose puts v into the solution and evicts its neighbours. It returns its ticks.
func (e *evictor) choose(v int32) (ticks int) {
	loss, weight, evicted := e.loss, e.weight[v], e.evicted[:0]
	neighbours := e.graph.Neighbours(v)
	for _, u := range neighbours {
		if loss[u] += weight; loss[u] >= chosen/2 {
			evicted = append(evicted, u)
		}
	}
	loss[v] += chosen
	e.step(v, 1)
	ticks = len(neighbours)
	for _, u := range evicted {
		neighbours, weight := e.graph.Neighbours(u), e.weight[u]
		for _, k := range neighbours {
			loss[k] -= weight
		}
		loss[u] -= chosen
		e.step(u, -1)
		ticks += len(neighbours)
	}
	e.evicted = evicted
	e.keep()
	return ticks + 80
}
