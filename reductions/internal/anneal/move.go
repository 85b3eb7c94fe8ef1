package anneal

import (
	"math"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
)

var (
	tollShare  = float64(0.5)
	rerouteP   = float64(0.3)
	penaltyP   = float64(0.5)
	noiseP     = int64(float64(64))
	chainP     = float64(0)
	slackP     = float64(0.5)
	tournament = int(float64(2))
	refill     = int(float64(0))
)

// walker is one thread's annealing run.
type walker struct {
	state
	candidates []int32
	random     *rng.Source
	finder     *paths.Finder
	costOf     func(row int32) int64

	// need, penalty and salt define the costs of the current search.
	need, penalty int64
	salt          uint32
	ejected       []int32

	best       []instance.Path
	bestProfit int64
}

func newWalker(p *Problem, random *rng.Source) *walker {
	w := &walker{state: state{Problem: p}, random: random, finder: paths.NewFinder(p.in)}
	w.costOf = w.rowCost
	return w
}

// rowCost is the row's cost with some noise, plus the penalty if it is too full.
func (w *walker) rowCost(row int32) int64 {
	hash := (uint32(row) + w.salt) * 0x9e3779b1
	hash = (hash ^ hash>>15) * 0x85ebca6b
	cost := w.cost[row]
	cost += cost * noiseP * int64(hash>>24) >> 16
	if w.room[row] < w.need {
		cost += w.penalty
	}
	return cost
}

// find returns a cheap path for request r, or nil if none is within limit.
func (w *walker) find(r int32, penalty, limit int64) instance.Path {
	request := &w.in.Requests[r]
	w.need, w.penalty, w.salt = request.Need, penalty, uint32(w.random.Uint64())
	w.finder.Start(paths.Query{Source: request.Source, Demand: request.Demand, Cost: w.costOf, Limit: limit, Guide: w.guides[request.Target]})
	if _, ok := w.finder.Reach(request.Target, limit); !ok {
		return nil
	}
	return w.finder.Path(w.buffer(), request.Target)
}

// force routes request r through full rows if it has to, and ejects others to make room.
func (w *walker) force(r int32) bool {
	penalty := min(w.worth[r]*penaltyP*math.Exp(3*w.random.Float64()-2), paths.Far>>8)
	path := w.find(r, int64(penalty), paths.Far-1)
	if path == nil {
		return false
	}
	for _, a := range path {
		row := w.in.Arcs[a].Row
		for row != instance.None && w.room[row] < w.need {
			if len(w.users[row]) == 0 {
				w.recycle(path) // the room belongs to another thread
				return false
			}
			victim := w.users[row][w.random.IntN(len(w.users[row]))]
			w.set(victim, nil)
			w.ejected = append(w.ejected, victim)
		}
	}
	w.set(r, path)
	return true
}

// slip routes request r if there is room on a path within limit.
func (w *walker) slip(r int32, limit int64) bool {
	path := w.find(r, paths.Far, limit)
	if path != nil {
		w.set(r, path)
	}
	return path != nil
}

// pick returns a request to route, most often one that has no path and would gain much.
func (w *walker) pick() int32 {
	if len(w.waiting) == 0 || w.random.Float64() < rerouteP {
		return w.candidates[w.random.IntN(len(w.candidates))]
	}
	r := w.waiting[w.random.IntN(len(w.waiting))]
	for range w.random.IntN(2*tournament - 1) {
		if other := w.waiting[w.random.IntN(len(w.waiting))]; w.merit[other] > w.merit[r] {
			r = other
		}
	}
	return r
}

func (w *walker) score() float64 { return float64(w.profit) - tollShare*w.toll }

// move forces one request in, reroutes those that it ejects where there is room,
// and keeps the outcome by Metropolis's rule.
func (w *walker) move(temperature float64) {
	least := w.score() + temperature*math.Log(1-w.random.Float64())
	r := w.pick()
	w.ejected = w.ejected[:0]
	if w.paths[r] != nil {
		w.set(r, nil)
	}
	ok := w.force(r)
	rng.Shuffle(w.random, w.ejected)
	hope := 0.0
	for _, victim := range w.ejected {
		hope += w.gain[victim]
	}
	for k := 0; ok && k < len(w.ejected); k++ {
		if ok = w.score()+hope >= least; !ok {
			break
		}
		victim := w.ejected[k]
		hope -= w.gain[victim]
		if !w.slip(victim, w.limit[victim]) && w.random.Float64() < chainP && k < 8 {
			n := len(w.ejected)
			ok = w.force(victim)
			for _, victim := range w.ejected[n:] {
				hope += w.gain[victim]
			}
		}
	}
	for k := 0; ok && k < refill && len(w.waiting) > 0; k++ {
		r := w.waiting[w.random.IntN(len(w.waiting))]
		w.slip(r, w.limit[r])
	}
	if ok && w.profit > w.bestProfit && w.best != nil {
		w.best, w.bestProfit = w.snapshot(), w.profit
	}
	if ok && w.score() >= least {
		w.commit()
	} else {
		w.undo()
	}
}

// spend charges the meter with the work done, and reports whether more may be.
func (w *walker) spend(meter *work.Meter) bool {
	ticks := w.ticks + w.finder.Ticks() + 100
	w.ticks = 0
	return meter.Spend(ticks)
}

// fill routes the waiting requests for which there is room, the most deserving first.
func (w *walker) fill(meter *work.Meter) {
	for _, r := range w.candidates {
		if !w.spend(meter) {
			break
		}
		if w.paths[r] == nil {
			w.slip(r, paths.Far-1)
			w.commit()
		}
	}
}
