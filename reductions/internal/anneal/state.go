package anneal

import (
	"slices"

	"github.com/packip/packip/reductions/internal/instance"
)

// state is a feasible set of paths that can be changed and changed back.
type state struct {
	*Problem
	paths []instance.Path
	room  []int64
	users [][]int32 // by row
	// waiting lists the candidates without a path, and place has each one's index there.
	waiting, place []int32
	profit         int64
	// toll is what the paths pay at the rows' costs, in units of profit.
	toll float64

	journal []change
	spare   []instance.Path // buffers for paths
	ticks   int
}

// change records a request's path before it was changed.
type change struct {
	request int32
	path    instance.Path
}

// load makes the state that of the given paths of the candidates, as far as they fit room.
func (s *state) load(candidates []int32, room []int64, paths []instance.Path) {
	requests := len(s.in.Requests)
	s.paths, s.place, s.room = make([]instance.Path, requests), make([]int32, requests), slices.Clone(room)
	s.users, s.waiting, s.profit, s.toll = make([][]int32, len(room)), slices.Clone(candidates), 0, 0
	for k, r := range candidates {
		s.place[r] = int32(k)
	}
	for _, r := range candidates {
		if path := paths[r]; path != nil && s.fits(r, path) {
			s.add(r, slices.Clone(path))
		}
	}
}

func (s *state) fits(r int32, path instance.Path) bool {
	for _, a := range path {
		if row := s.in.Arcs[a].Row; row != instance.None && s.room[row] < s.in.Requests[r].Need {
			return false
		}
	}
	return true
}

func (s *state) add(r int32, path instance.Path) {
	request, cost := &s.in.Requests[r], int64(0)
	for _, a := range path {
		if row := s.in.Arcs[a].Row; row != instance.None {
			s.room[row], s.users[row], cost = s.room[row]-request.Need, append(s.users[row], r), cost+s.cost[row]
		}
	}
	last := s.waiting[len(s.waiting)-1]
	s.waiting[s.place[r]], s.place[last] = last, s.place[r]
	s.waiting = s.waiting[:len(s.waiting)-1]
	s.paths[r], s.profit, s.toll = path, s.profit+request.Profit, s.toll+float64(cost)*s.unit*request.Size
	s.ticks += 20 + 4*len(path)
}

func (s *state) remove(r int32) {
	request, cost := &s.in.Requests[r], int64(0)
	for _, a := range s.paths[r] {
		if row := s.in.Arcs[a].Row; row != instance.None {
			users := s.users[row]
			users[slices.Index(users, r)] = users[len(users)-1]
			s.room[row], s.users[row], cost = s.room[row]+request.Need, users[:len(users)-1], cost+s.cost[row]
			s.ticks += 8 + len(users)/2
		}
	}
	s.place[r], s.waiting = int32(len(s.waiting)), append(s.waiting, r)
	s.paths[r], s.profit, s.toll = nil, s.profit-request.Profit, s.toll-float64(cost)*s.unit*request.Size
}

// set gives request r a path, or none, until [state.commit] or [state.undo].
// The state takes the path over.
func (s *state) set(r int32, path instance.Path) {
	s.journal = append(s.journal, change{r, s.paths[r]})
	s.replace(r, path)
}

func (s *state) replace(r int32, path instance.Path) {
	if s.paths[r] != nil {
		s.remove(r)
	}
	if path != nil {
		s.add(r, path)
	}
}

func (s *state) commit() {
	for _, c := range s.journal {
		s.recycle(c.path)
	}
	s.journal = s.journal[:0]
}

func (s *state) undo() {
	for _, c := range slices.Backward(s.journal) {
		s.recycle(s.paths[c.request])
		s.replace(c.request, c.path)
	}
	s.journal = s.journal[:0]
}

func (s *state) recycle(path instance.Path) {
	if path != nil {
		s.spare = append(s.spare, path)
	}
}

func (s *state) buffer() instance.Path {
	if len(s.spare) == 0 {
		return nil
	}
	path := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	return path
}

// snapshot returns a copy of the paths.
func (s *state) snapshot() []instance.Path {
	paths := make([]instance.Path, len(s.paths))
	for r, path := range s.paths {
		paths[r] = slices.Clone(path)
		s.ticks += 2 + 2*len(path)
	}
	return paths
}
