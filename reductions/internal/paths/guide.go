package paths

import (
	"math"
	"math/bits"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/instance"
)

// maxGuideEntries bounds the memory of a set of guides to 256 MB, or twice that
// under a hop limit.
const maxGuideEntries = 1 << 27

// Guide holds a lower bound on the cost, and on the hops, from each node to one
// goal. The nil guide knows nothing.
type Guide struct {
	cost, hops table
}

// table keeps the top 15 bits of distances, rounded down.
type table struct {
	entries []uint16
	shift   uint8
}

// From returns a lower bound on the cost from v, or [Far] if no path leads on.
func (g *Guide) From(v int32) int64 {
	if g == nil {
		return 0
	}
	if entry := g.cost.entries[v]; entry != math.MaxUint16 {
		return int64(entry) << (g.cost.shift & 63)
	}
	return Far
}

func (g *Guide) hopsFrom(v int32) int32 {
	if g == nil {
		return 0
	}
	return int32(g.hops.entries[v])
}

// Guides returns a guide, by node, for each of the goals, as far as memory and
// the budget go. The others are nil.
func Guides(b *budget.Budget, in *instance.Instance, cost []int64, goals []int32) []*Guide {
	guides, listed := make([]*Guide, in.Nodes()), make([]bool, in.Nodes())
	var distinct []int32
	for _, goal := range goals {
		if !listed[goal] && (len(distinct)+1)*in.Nodes() <= maxGuideEntries {
			listed[goal], distinct = true, append(distinct, goal)
		}
	}
	reversed := in.WithHops(0).Reversed()
	b.Parallel(func(thread int, meter *work.Meter) {
		byCost, byHops := newTree(reversed, cost), newTree(reversed, Uniform(in))
		for k := thread; k < len(distinct) && meter.Spend(byCost.Ticks()+byHops.Ticks()); k += b.Threads {
			guide := &Guide{cost: byCost.table(distinct[k])}
			if in.MaxHops > 0 {
				guide.hops = byHops.table(distinct[k])
			}
			guides[distinct[k]] = guide
		}
	})
	return guides
}

// Uniform returns a cost of 1 for each row that measures a path's length.
func Uniform(in *instance.Instance) []int64 {
	cost := make([]int64, len(in.Room))
	for row := range cost {
		if in.Measures(row) {
			cost[row] = 1
		}
	}
	return cost
}

// table returns the distances from source to every node.
func (t *tree) table(source int32) table {
	t.Start(Query{Source: source})
	longest := int64(0)
	for v := range t.best {
		if distance, ok := t.Reach(int32(v), Far-1); ok {
			longest = max(longest, distance)
		}
	}
	result := table{entries: make([]uint16, len(t.best)), shift: uint8(max(0, bits.Len64(uint64(longest))-15))}
	for v, key := range t.best {
		if result.entries[v] = math.MaxUint16; key>>labelBits < Far {
			result.entries[v] = uint16(key >> labelBits >> result.shift)
		}
	}
	return result
}
