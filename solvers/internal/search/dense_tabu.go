package search

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// visitedBits sizes the table of points already visited, to stay in the cache.
	visitedBits = 21
	// barred is the score of a swap that must not be made.
	barred = math.MaxUint16
	// profitWeight is what a unit of missing profit counts against overload at its price.
	profitWeight = 1.0
)

// item is one copy of a column in the core.
type item struct {
	column int32
	key    uint64 // for hashing points
	// size has the item's entry in each row and then its negated profit, which
	// makes the objective one more row. scaled is size in the kernel's form.
	size   []int64
	scaled [][2]int16
}

// tabuSearch is a tabu search among the points with a fixed number of items, after
// Vasquez and Hao (2001). It asks for more profit than the best solution has,
// and always makes the swap that leaves the least weighted overload and leads
// to a point not yet visited. A point with no overload is a new best solution.
type tabuSearch struct {
	host    task.Host
	x       []int64
	in, out []item
	// room is what each row has left, and at the end the profit beyond need.
	room  []int64
	need  int64
	scale []float64 // turns each row into the kernel's units
	limit float64   // the largest number in those units

	hash    uint64
	visited []uint64

	// The kernel's view: see scoreSwapsPortable.
	sizes          []int16
	scaledRoom     [][2]int16
	scores, floors []uint16
	least          []uint16 // for each item in the solution
}

// start begins a search near the layer's solution, in a fresh core.
func (s *tabuSearch) start(p *model.Packing, l *layer, random *rng.Source) {
	m, x := len(p.Capacity), slices.Clone(l.x)
	in, out := l.drawCore(p, x, random)
	s.x, s.need, s.hash = x, 0, 0
	s.room = append(roomLeft(p, x), p.Value(x))
	items := make([]item, 0, len(in)+len(out))
	for _, j := range slices.Concat(in, out) {
		size := make([]int64, m+1)
		rows, values := p.Columns.Line(int(j))
		for e, i := range rows {
			size[i] = values[e]
		}
		size[m] = -p.Profit[j]
		items = append(items, item{column: j, key: random.Uint64(), size: size})
	}
	s.quantise(items, append(blended(p, l.prices, evenWeight), profitWeight))
	s.in, s.out = items[:len(in)], items[len(in):]

	padded := (len(out) + lanes - 1) / lanes * lanes
	s.sizes, s.floors = make([]int16, padded*(m+1)), make([]uint16, padded)
	for c := range padded {
		if c < len(out) {
			s.layOut(c)
		} else {
			s.floors[c] = barred
		}
	}
	s.scores, s.least, s.scaledRoom = make([]uint16, padded*len(in)), make([]uint16, len(in)), make([][2]int16, m+1)
	s.visited = slices.Grow(s.visited[:0], 1<<visitedBits/64)[:1<<visitedBits/64]
	clear(s.visited)
}

// quantise scales the rows so that no sum of overloads passes 16 bits. A swap
// depends only on differences of sizes, so each row's least size counts as 0.
func (s *tabuSearch) quantise(items []item, weights []float64) {
	least, widest := slices.Clone(items[0].size), math.SmallestNonzeroFloat32
	for _, it := range items {
		for i, size := range it.size {
			least[i] = min(least[i], size)
		}
	}
	for _, it := range items {
		for i, size := range it.size {
			widest = max(widest, float64(size-least[i])*weights[i])
		}
	}
	s.limit, s.scale = float64((barred-1)/2/max(len(weights), 4)), weights
	for i := range s.scale {
		s.scale[i] *= s.limit / widest
	}
	for k, it := range items {
		items[k].scaled = make([][2]int16, len(it.size))
		for i, size := range it.size {
			scaled := int16(min(float64(size-least[i])*s.scale[i]+0.5, s.limit))
			items[k].scaled[i] = [2]int16{scaled, scaled}
		}
	}
}

// layOut copies candidate c to its lane.
func (s *tabuSearch) layOut(c int) {
	lane := s.sizes[c/lanes*lanes*len(s.room)+c%lanes:]
	for i, scaled := range s.out[c].scaled {
		lane[i*lanes] = scaled[0]
	}
}

// run makes up to the given number of swaps, and returns false if the host stops it.
func (s *tabuSearch) run(swaps int) bool {
	ticks := len(s.in)*(len(s.floors)/lanes*len(s.room)*3/4+12) + 6*len(s.room) + 100
	for range swaps {
		s.inspect()
		leaves, enters, found := s.bestSwap()
		if !found {
			break
		}
		s.swap(leaves, enters)
		if !s.host.Spend(ticks) {
			return false
		}
	}
	return true
}

// inspect offers the present point if it is a better solution, and scales its room.
func (s *tabuSearch) inspect() {
	objective := len(s.room) - 1
	var signs int64
	for _, room := range s.room {
		signs |= room
	}
	if signs >= 0 {
		s.host.Offer(s.x)
	}
	need := s.host.Best() + 1
	s.room[objective] -= need - s.need
	s.need = need
	limit := int32(s.limit)
	for i, room := range s.room {
		scaled := int16(min(max(int64(float64(room)*s.scale[i]), int64(-limit)), int64(limit)))
		s.scaledRoom[i] = [2]int16{scaled, scaled}
	}
}

// bestSwap returns the swap with the least overload that leads somewhere new.
func (s *tabuSearch) bestSwap() (leaves, enters int, found bool) {
	if len(s.in) == 0 || len(s.out) == 0 {
		return 0, 0, false
	}
	width := len(s.floors)
	for k := range s.in {
		s.least[k] = scoreSwaps(s.scores[k*width:][:width], s.floors, s.sizes, s.scaledRoom, s.in[k].scaled)
	}
	for {
		least := slices.Min(s.least)
		if least == barred {
			return 0, 0, false
		}
		leaves = slices.Index(s.least, least)
		scores := s.scores[leaves*width:][:len(s.out)]
		enters = slices.Index(scores, least)
		if s.visit(s.hash ^ s.in[leaves].key ^ s.out[enters].key) {
			return leaves, enters, true
		}
		scores[enters] = barred
		s.least[leaves] = slices.Min(scores)
	}
}

// visit marks the point with the given hash, and reports whether it was new.
func (s *tabuSearch) visit(hash uint64) bool {
	word, bits := &s.visited[hash>>(64-visitedBits+6)], uint64(1)<<(hash&63)|1<<(hash>>6&63)
	fresh := *word&bits != bits
	*word |= bits
	return fresh
}

func (s *tabuSearch) swap(leaves, enters int) {
	old, fresh := &s.in[leaves], &s.out[enters]
	for i := range s.room {
		s.room[i] += old.size[i] - fresh.size[i]
	}
	s.x[old.column]--
	s.x[fresh.column]++
	s.hash ^= old.key ^ fresh.key
	*old, *fresh = *fresh, *old
	s.layOut(enters)
}
