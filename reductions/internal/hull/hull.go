// Package hull bounds routing problems by the convex hull of each link's
// knapsack, which knows that large demands pack badly.
//
// The method is Lagrangian decomposition (Guignard and Kim, 1987). A request
// pays a multiplier λ ≥ 0 of its own for each link of its path, and each link
// packs the requests that pay it most. With dist a request's cheapest path and K
// a link's best packing, any multipliers prove that
//
//	no routing earns more than Σ K + Σ max(0, profit − dist), and
//	no routing of all requests takes fewer than Σ dist / Σ K rounds.
//
// Multipliers of demand × dual value give the bounds of the LP relaxation, or
// better. The best ones give the Dantzig-Wolfe bound, which for rounds is that of
// Gilmore and Gomory on each link, and so as strong as any dual feasible function.
//
// Floating point only steers the multipliers. Each bound is computed from whole
// numbers, over all paths.
package hull

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
)

const (
	// scaleBits is the size of a scaled profit, multiplier or room.
	scaleBits     = 24
	maxMultiplier = 1 << scaleBits
	// maxMultipliers bounds the memory to about 30 MB.
	maxMultipliers = 1 << 20
	// maxClasses is the most classes into which requests are merged.
	maxClasses = 96
)

// class is requests that share their multipliers. In a knapsack each weighs as
// little as the least of them.
type class struct {
	requests []int
	need     int64
	// size is that need as a share of the largest.
	size float32
}

// decomposition evaluates multipliers, which are stored row by row, each with
// an entry for every class.
type decomposition struct {
	in      *instance.Instance
	rounds  bool
	classes []class
	// largest is the size of the largest demand.
	largest float64
	// tight lists the rows that can be overloaded. The others cost nothing.
	tight []int
	// A scaled profit is a profit times 2^shift, rounded up.
	shift int

	cost []int32
	// used counts one class's paths on each row, and packed each class's copies in one row's knapsack.
	used, packed []float32

	knapsack knapsack
	finder   *paths.Finder
	path     instance.Path
}

// Useful reports whether the hulls can be tighter than the capacities: the
// demands are exact and differ, and the multipliers fit in memory.
func Useful(in *instance.Instance) bool {
	differs := func(r instance.Request) bool { return r.Need != in.Requests[0].Need }
	return in.ExactNeeds && len(in.Room)*min(len(in.Requests), maxClasses) <= maxMultipliers && slices.ContainsFunc(in.Requests, differs)
}

func newDecomposition(in *instance.Instance, requests []int, rounds bool) *decomposition {
	d := &decomposition{in: in, rounds: rounds, largest: math.SmallestNonzeroFloat64, finder: paths.NewFinder(in)}
	var total, top int64
	for _, r := range requests {
		total, top = total+in.Requests[r].Need, max(top, in.Requests[r].Profit)
		d.largest = max(d.largest, in.Requests[r].Size)
	}
	for row, room := range in.Room {
		if room < total {
			d.tight = append(d.tight, row)
		}
	}
	d.shift = scaleBits - bits.Len64(uint64(top))
	d.classify(slices.Clone(requests))
	d.cost, d.used, d.packed = make([]int32, len(in.Room)*len(d.classes)), make([]float32, len(in.Room)), make([]float32, len(d.classes))
	return d
}

// classify gives each request a class of its own where memory allows. Rounds
// gain little from that, since their links fill with many like requests. There
// a class is a demand, or a range of demands if they are many.
func (d *decomposition) classify(requests []int) {
	all := d.in.Requests
	slices.SortFunc(requests, func(r, s int) int {
		return cmp.Or(cmp.Compare(all[r].Need, all[s].Need), cmp.Compare(all[r].Source, all[s].Source), r-s)
	})
	apart := !d.rounds && len(requests)*len(d.in.Room) <= maxMultipliers
	least := 1
	if len(slices.CompactFunc(slices.Clone(requests), func(r, s int) bool { return all[r].Need == all[s].Need })) > maxClasses {
		least = (len(requests) + maxClasses - 1) / maxClasses
	}
	for first, k := 0, 1; k <= len(requests); k++ {
		if k == len(requests) || apart || k-first >= least && all[requests[k]].Need != all[requests[k-1]].Need {
			smallest := &all[requests[first]]
			d.classes, first = append(d.classes, class{requests[first:k], smallest.Need, float32(smallest.Size / d.largest)}), k
		}
	}
}

func (d *decomposition) scaled(profit int64) int64 {
	if d.shift >= 0 {
		return profit << d.shift
	}
	return (profit-1)>>-d.shift + 1
}

// unscaled returns the most profit that a scaled one allows.
func (d *decomposition) unscaled(scaled int64) int64 {
	if d.shift >= 0 {
		return scaled >> d.shift
	}
	return min(scaled, 1<<(62+d.shift)) << -d.shift
}

// route gives each request of class c its cheapest path, if that is worth its
// cost, and counts the paths in used. It returns their scaled profit and cost.
func (d *decomposition) route(c int) (profit, cost int64) {
	clear(d.used)
	stride := len(d.classes)
	query := paths.Query{Limit: paths.Far - 1, Cost: func(row int32) int64 { return int64(d.cost[int(row)*stride+c]) }}
	for k, r := range d.classes[c].requests {
		request, limit := &d.in.Requests[r], query.Limit
		if !d.rounds {
			limit = d.scaled(request.Profit)
		}
		if k == 0 || request.Source != query.Source || request.Demand != query.Demand {
			query.Source, query.Demand = request.Source, request.Demand
			d.finder.Start(query)
		}
		distance, found := d.finder.Reach(request.Target, limit)
		if !found {
			continue
		}
		if cost, d.path = cost+distance, d.finder.Path(d.path, request.Target); !d.rounds {
			profit += limit
		}
		for _, a := range d.path {
			if row := d.in.Arcs[a].Row; row != instance.None {
				d.used[row]++
			}
		}
	}
	return profit, cost
}

// fill enters a row's items into the knapsack, less one copy of the class
// without unless that is None, and returns the room that they have. Large rooms
// are cut to scaleBits, and the needs rounded down alike, which loses no packing.
func (d *decomposition) fill(row, without int) int64 {
	room := d.in.Room[row]
	if without != instance.None {
		room -= d.classes[without].need
	}
	cut := max(0, bits.Len64(uint64(room))-scaleBits)
	d.knapsack.items = d.knapsack.items[:0]
	for c, cost := range d.cost[row*len(d.classes):][:len(d.classes)] {
		if class := &d.classes[c]; cost > 0 && class.need <= room {
			count := int64(len(class.requests))
			if c == without {
				count--
			}
			d.knapsack.add(int32(c), int64(cost), class.need>>cut, count, room>>cut)
		}
	}
	return room >> cut
}

// pack returns a row's K, and counts each class's copies in its best packing in packed.
func (d *decomposition) pack(row int) int64 {
	clear(d.packed)
	worth := d.knapsack.solve(d.fill(row, instance.None))
	d.knapsack.packed(d.packed)
	return worth
}

// ticks returns the work done since the last call.
func (d *decomposition) ticks() int {
	ticks := d.knapsack.ticks + d.finder.Ticks()
	d.knapsack.ticks = 0
	return ticks
}
