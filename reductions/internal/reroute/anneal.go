package reroute

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
)

// The constants were measured on backbone networks of 12 to 15 nodes with
// demands near the capacities.
const (
	// Each cycle cools from between leastHot and mostHot to cold, times the typical profit.
	leastHot, mostHot, cold = 0.03, 0.5, 0.005
	// Each cycle counts between leastToll and mostToll of the toll.
	leastToll, mostToll = 0.3, 0.9
	// mostWhim is the largest share of a profit by which a whim changes it.
	mostWhim = 0.35
	// rerouteShare of the moves start from any request, and the others from a waiting one.
	rerouteShare = 0.3
	// annealNoise is the noise on the rows' costs, in 256ths.
	annealNoise = 64
)

// annealer stays feasible. Its score is the profit less a share of the toll, so
// that of two solutions with one profit the better leaves more of what is scarce.
type annealer struct {
	*state
	// hot is the first temperature, and tollShare the part of the toll that counts.
	hot, tollShare float64
	// whims are random gains for serving each request, which fade as the cycle
	// goes on. They send the cycles into different valleys. whim is their sum.
	whims      []float64
	whim, fade float64
	// temperature and fade are those at progress.
	progress, temperature float64
	// journal has the paths that the current move has replaced, and ejected the
	// requests that it has pushed out.
	journal []change
	ejected []int32
	// penalty is the cost of a full row to the request that is forced in.
	penalty        int64
	forced, unused func(row int32) int64
}

type change struct {
	request int32
	path    instance.Path
}

func newAnnealer(s *state) *annealer {
	a := &annealer{state: s, unused: s.freeCost}
	a.forced, a.whims = a.forcedCost, make([]float64, len(s.paths))
	a.hot, a.tollShare = s.between(leastHot, mostHot), s.between(leastToll, mostToll)
	spread := mostWhim * s.random.Float64()
	for _, r := range s.requests {
		a.whims[r] = spread * (2*s.random.Float64() - 1) * float64(s.in.Requests[r].Profit)
	}
	return a
}

func (a *annealer) forcedCost(row int32) int64 {
	if a.Room[row] < a.need {
		return a.noisy(row, annealNoise) + a.penalty
	}
	return a.noisy(row, annealNoise)
}

func (a *annealer) set(r int32, path instance.Path) {
	old := a.replace(r, path)
	if a.journal = append(a.journal, change{r, old}); old != nil {
		a.whim -= a.whims[r]
	}
	if path != nil {
		a.whim += a.whims[r]
	}
}

func (a *annealer) score() float64 { return float64(a.profit) - a.tollShare*a.toll + a.fade*a.whim }

// gain returns the most that serving a request adds to the score.
func (a *annealer) gain(r int32) float64 {
	request := &a.in.Requests[r]
	return max(0, float64(request.Profit)-a.tollShare*a.distance[r]*a.unit*request.Size+a.fade*a.whims[r])
}

// move forces one request in, reroutes those that it ejects where there is room,
// and keeps the outcome by Metropolis's rule. Progress runs from 0 to 1.
func (a *annealer) move(progress float64) {
	if progress != a.progress || a.temperature == 0 {
		a.progress, a.temperature, a.fade = progress, a.typical*a.hot*math.Pow(cold/a.hot, progress), max(0, 1-1.5*progress)
	}
	least := a.score() + a.temperature*math.Log(1-a.random.Float64())
	ok := a.force(a.pick()) && a.repair(least)
	if ok && a.profit > a.bestProfit {
		a.record()
	}
	keep := ok && a.score() >= least
	for _, c := range slices.Backward(a.journal) {
		if !keep {
			c.path = a.replace(c.request, c.path)
		}
		a.recycle(c.path)
	}
	a.journal, a.ejected = a.journal[:0], a.ejected[:0]
}

// pick returns a request to route, most often a deserving one that has no path.
func (a *annealer) pick() int32 {
	if a.waiting.Len() == 0 || a.random.Float64() < rerouteShare {
		return a.requests[a.random.IntN(len(a.requests))]
	}
	r := a.waiting.Draw(a.random)
	for range a.random.IntN(3) {
		if other := a.waiting.Draw(a.random); a.merit(other) > a.merit(r) {
			r = other
		}
	}
	return r
}

// force routes request r, through full rows if it has to, and ejects others to make room.
func (a *annealer) force(r int32) bool {
	a.set(r, nil)
	u := a.random.Float64()
	a.penalty = int64(min(a.worth[r]*(0.07+1.3*u*u*u), paths.Far>>8))
	path, _ := a.find(r, a.forced, paths.Far)
	a.set(r, path)
	for a.Overloaded.Len() > 0 {
		if victim := a.DrawUser(a.Overloaded.Draw(a.random), a.random); victim != r {
			a.set(victim, nil)
			a.ejected = append(a.ejected, victim)
		}
	}
	return path != nil
}

// repair reroutes the ejected requests, and gives up once the score cannot reach least.
func (a *annealer) repair(least float64) bool {
	rng.Shuffle(a.random, a.ejected)
	hope := 0.0
	for _, r := range a.ejected {
		hope += a.gain(r)
	}
	for _, r := range a.ejected {
		if a.score()+hope < least {
			return false
		}
		hope -= a.gain(r)
		a.slip(r)
	}
	return true
}

// slip routes request r if there is room on a path that is not too dear.
func (a *annealer) slip(r int32) {
	if path, _ := a.find(r, a.unused, 4*max(a.worth[r], a.distance[r])); path != nil {
		a.set(r, path)
	}
}
