package paths

import (
	"math"
	"math/bits"
	"slices"

	"github.com/packip/packip/reductions/internal/instance"
)

const (
	buckets   = 1024
	indexMask = 1<<labelBits - 1
	// scanTicks is the work of extending the path to one node.
	scanTicks = 16
)

// tree is [Finder] for fixed costs and no hop limit, several times as fast. In
// place of a heap it keeps a ring of buckets, each a range of distances within
// which labels are corrected in the order of their arrival (Δ-stepping, after
// Meyer and Sanders).
//
// A key is a cost, shifted by labelBits, plus an index.
type tree struct {
	in *instance.Instance
	// steps has the cost and the head of each arc, and best the cost and the last
	// arc of the cheapest known path to each node.
	steps, best []uint64
	narrowest   int64
	query       Query

	ring     [buckets][]uint64 // of costs and nodes
	occupied [buckets / 64]uint64
	// The buckets before next, each 2^shift wide, are done.
	next  uint64
	shift uint
	ticks int
}

func newTree(in *instance.Instance, cost []int64) *tree {
	t := &tree{in: in, steps: make([]uint64, len(in.Arcs)), best: make([]uint64, in.Nodes()), narrowest: math.MaxInt64}
	dearest := uint64(0)
	for a, arc := range in.Arcs {
		if t.steps[a] = uint64(arc.Head); arc.Row != instance.None {
			t.steps[a] |= uint64(cost[arc.Row]) << labelBits
			dearest = max(dearest, uint64(cost[arc.Row]))
		}
		t.narrowest = min(t.narrowest, arc.Width)
	}
	t.shift = uint(bits.Len64(dearest / (buckets - 2)))
	return t
}

// Start begins a new search, of which it heeds only the source and the demand.
func (t *tree) Start(q Query) {
	for v := range t.best {
		t.best[v] = math.MaxUint64
	}
	for word, set := range t.occupied {
		for ; set != 0; set &= set - 1 {
			bucket := &t.ring[64*word+bits.TrailingZeros64(set)]
			*bucket = (*bucket)[:0]
		}
	}
	t.query, t.next, t.occupied = q, 0, [buckets / 64]uint64{1}
	t.best[q.Source], t.ring[0] = 0, append(t.ring[0], uint64(q.Source))
	t.ticks += len(t.best)/2 + buckets/16
}

// Reach is as [Finder.Reach].
func (t *tree) Reach(target int32, limit int64) (int64, bool) {
	for t.next<<t.shift <= min(t.best[target]>>labelBits, uint64(limit)) && t.advance() {
		t.drain(t.next % buckets)
		t.next++
	}
	cost := int64(t.best[target] >> labelBits)
	return cost, cost <= limit
}

// advance moves to the next bucket that is not empty, if there is one.
func (t *tree) advance() bool {
	for range len(t.occupied) + 1 {
		if set := t.occupied[t.next%buckets/64] >> (t.next % 64); set != 0 {
			t.next += uint64(bits.TrailingZeros64(set))
			return true
		}
		t.next += 64 - t.next%64
	}
	t.next = Far
	return false
}

func (t *tree) drain(bucket uint64) {
	best, first, anyBarred := t.best, t.in.First, t.query.Demand > t.narrowest
	for k := 0; k < len(t.ring[bucket]); k++ { //nolint:intrange // the bucket grows while it is drained
		key := t.ring[bucket][k]
		v, cost := key&indexMask, key&^indexMask
		if best[v] < cost {
			continue
		}
		base := uint64(first[v])
		steps := t.steps[base:first[v+1]]
		t.ticks += scanTicks + 2*len(steps)
		for a, step := range steps {
			offer, w := cost+step, step&indexMask
			if offer|indexMask >= best[w] || anyBarred && t.in.Arcs[base+uint64(a)].Width < t.query.Demand {
				continue
			}
			best[w] = offer - w + base + uint64(a)
			to := offer >> labelBits >> (t.shift & 63) % buckets
			t.ring[to] = append(t.ring[to], offer)
			t.occupied[to/64] |= 1 << (to % 64)
		}
	}
	t.ring[bucket] = t.ring[bucket][:0]
	t.occupied[bucket/64] &^= 1 << (bucket % 64)
}

// Path is as [Finder.Path].
func (t *tree) Path(path instance.Path, target int32) instance.Path {
	if path = path[:0]; path == nil {
		path = instance.Path{}
	}
	for v := target; v != t.query.Source; v = t.in.Arcs[t.best[v]&indexMask].Tail {
		path = append(path, int32(t.best[v]&indexMask))
	}
	slices.Reverse(path)
	t.ticks += 4 * len(path)
	return path
}

// Ticks is as [Finder.Ticks].
func (t *tree) Ticks() int {
	ticks := t.ticks
	t.ticks = 0
	return ticks
}
