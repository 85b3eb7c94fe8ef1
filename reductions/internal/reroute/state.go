package reroute

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/load"
	"github.com/packip/packip/reductions/internal/paths"
)

// state is one thread's set of paths, which may overload rows, and the best
// feasible one that it has been.
type state struct {
	*problem
	load.Table
	random *rng.Source
	finder *paths.Finder

	// requests are those that this thread moves, and waiting those without a path.
	requests []int32
	waiting  load.Set
	paths    []instance.Path
	profit   int64
	// toll is what the paths pay at the rows' costs, in units of profit.
	toll float64

	best       []instance.Path
	bestProfit int64
	// changed lists the requests whose paths may differ from the best ones.
	changed   []int32
	isChanged []bool

	// need is that of the request being routed, and salt seeds the noise of its costs.
	need  int64
	salt  uint32
	spare []instance.Path // buffers for paths
	ticks int
}

// reset makes the state that of the requests' given paths, as far as they fit room.
func (s *state) reset(requests []int32, room []int64, start []instance.Path) {
	s.Table, s.requests, s.waiting = load.NewTable(slices.Clone(room)), requests, load.NewSet(len(start))
	s.paths, s.best, s.isChanged = make([]instance.Path, len(start)), make([]instance.Path, len(start)), make([]bool, len(start))
	s.profit, s.toll, s.changed = 0, 0, nil
	for _, r := range requests {
		s.waiting.Add(r)
		if s.replace(r, slices.Clone(start[r])); s.Overloaded.Len() > 0 {
			s.replace(r, nil)
		}
	}
	s.record()
	s.ticks += 4*len(room) + 4*len(start)
}

// replace gives request r a path, which the state takes over, or none. It
// returns the one that r had.
func (s *state) replace(r int32, path instance.Path) instance.Path {
	request, old, cost := &s.in.Requests[r], s.paths[r], int64(0)
	if old != nil {
		s.waiting.Add(r)
		s.profit -= request.Profit
	}
	for _, a := range old {
		if row := s.in.Arcs[a].Row; row != instance.None {
			s.Leave(row, r, request.Need)
			cost, s.ticks = cost-s.cost[row], s.ticks+s.Users(row)/2
		}
	}
	if path != nil {
		s.waiting.Remove(r)
		s.profit += request.Profit
	}
	for _, a := range path {
		if row := s.in.Arcs[a].Row; row != instance.None {
			s.Enter(row, r, request.Need)
			cost += s.cost[row]
		}
	}
	if !s.isChanged[r] {
		s.isChanged[r], s.changed = true, append(s.changed, r)
	}
	s.paths[r], s.toll = path, s.toll+float64(cost)*s.unit*request.Size
	s.ticks += 20 + 12*(len(old)+len(path))
	return old
}

// record makes the paths, which must be feasible, the best ones.
func (s *state) record() {
	for _, r := range s.changed {
		s.best[r], s.isChanged[r] = slices.Clone(s.paths[r]), false
	}
	s.ticks += 50 * len(s.changed)
	s.changed, s.bestProfit = s.changed[:0], s.profit
}

func (s *state) recycle(path instance.Path) {
	if path != nil {
		s.spare = append(s.spare, path)
	}
}

// between returns a random number whose logarithm is uniform between those of low and high.
func (s *state) between(low, high float64) float64 {
	return low * math.Pow(high/low, s.random.Float64())
}

// noisy returns a row's cost, raised by up to the given number of 256ths. The
// noise differs from search to search.
func (s *state) noisy(row int32, noise int64) int64 {
	hash := (uint32(row) + s.salt) * 0x9e3779b1
	hash = (hash ^ hash>>15) * 0x85ebca6b
	return s.cost[row] + s.cost[row]*noise*int64(hash>>24)>>16
}

// find returns request r's cheapest path and its cost, or nil if that is above limit.
func (s *state) find(r int32, cost func(row int32) int64, limit float64) (instance.Path, float64) {
	request, most := &s.in.Requests[r], int64(min(limit, paths.Far-1))
	s.need, s.salt = request.Need, uint32(s.random.Uint64())
	s.finder.Start(paths.Query{Source: request.Source, Demand: request.Demand, Cost: cost, Limit: most, Guide: s.guides[request.Target]})
	distance, ok := s.finder.Reach(request.Target, most)
	if !ok {
		return nil, 0
	}
	return s.finder.Path(s.buffer(), request.Target), float64(distance)
}

// buffer returns an empty path that is not nil.
func (s *state) buffer() instance.Path {
	n := len(s.spare)
	if n == 0 {
		return instance.Path{}
	}
	path := s.spare[n-1]
	s.spare = s.spare[:n-1]
	return path[:0]
}

// freeCost bars the rows that are too full.
func (s *state) freeCost(row int32) int64 {
	if s.Room[row] < s.need {
		return paths.Far
	}
	return s.noisy(row, annealNoise)
}

// spend charges the meter with the work done, and reports whether more may be.
func (s *state) spend(meter *work.Meter) bool {
	ticks := s.ticks + s.finder.Ticks() + 100
	s.ticks = 0
	return meter.Spend(ticks)
}

// fill routes, in order, the waiting requests for which there is room.
func (s *state) fill(meter *work.Meter) {
	for _, r := range s.requests {
		if s.paths[r] == nil && s.spend(meter) {
			path, _ := s.find(r, s.freeCost, paths.Far)
			s.replace(r, path)
		}
	}
	s.record()
}
