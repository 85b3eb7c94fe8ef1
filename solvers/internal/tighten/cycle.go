package tighten

import (
	"maps"
	"slices"

	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// maxSlack is the most room that a row of a cycle may have, and maxReached
	// the most vertices that one search for a cycle looks at.
	maxSlack   = 0.3
	maxReached = 512
	// maxCycleCapacity keeps the sum of a cycle's rows far from overflow.
	maxCycleCapacity = 1 << 30
)

// link is a row with exactly two odd entries, seen from one of their columns.
type link struct {
	to    int32
	row   int32 // in the packing, or −1 for an edge of the conflict graph
	odd   int32 // the parity of its capacity
	slack float64
}

// arrival is a step of the search. Its node is twice a column, plus the parity
// of the capacities on the way there.
type arrival struct {
	node, from int32 // from is an index among the arrivals
	row        int32
	slack      float64
}

// addOddCycles adds {0, ½}-cuts (Caprara and Fischetti, 1996). Where rows with
// two odd entries form a cycle, their sum has even entries. If its capacity is
// odd, then half of it can be rounded down, which cuts x off if the rows have
// less than 1 of room in all. It returns false if effort runs out.
func (p *pool) addOddCycles(g *conflict.Graph, x []float64, effort task.Spender) bool {
	links, ticks := p.links(g, x)
	reached := make([]int32, 2*len(x)) // 1 + the last start that reached each node
	var arrivals []arrival
	for start := range int32(len(x)) {
		if len(links[start]) < 2 || p.full() {
			continue
		}
		// Breadth first, since short cycles make strong and sparse cuts.
		arrivals, reached[2*start] = append(arrivals[:0], arrival{node: 2 * start}), start+1
		for k := 0; k < len(arrivals) && len(arrivals) < maxReached && reached[2*start+1] != start+1; k++ {
			at := arrivals[k]
			ticks += 4 * len(links[at.node/2])
			for _, l := range links[at.node/2] {
				node, slack := 2*l.to+(at.node&1^l.odd), at.slack+l.slack
				if reached[node] == start+1 || slack > 1-4*minViolation {
					continue
				}
				reached[node], arrivals = start+1, append(arrivals, arrival{node, int32(k), l.row, slack})
				if node == 2*start+1 {
					p.addCut(p.halfSum(arrivals), x)
					ticks += 1000
					break
				}
			}
		}
		if !effort.Spend(ticks) {
			return false
		}
		ticks = 0
	}
	return effort.Spend(ticks)
}

// links returns the nearly full rows and conflicts at each column, and its ticks.
func (p *pool) links(g *conflict.Graph, x []float64) (links [][]link, ticks int) {
	links = make([][]link, len(x))
	var odd []int32
	for i, capacity := range p.packing.Capacity {
		r := originalRow(p.packing, i)
		odd = odd[:0]
		for k, a := range r.values {
			if a&1 == 1 {
				odd = append(odd, r.columns[k])
			}
		}
		if len(odd) != 2 || capacity > maxCycleCapacity || capacity == 1 && g != nil {
			continue
		}
		if slack := max(r.slack(x), 0); slack < maxSlack {
			links[odd[0]] = append(links[odd[0]], link{odd[1], int32(i), int32(capacity & 1), slack})
			links[odd[1]] = append(links[odd[1]], link{odd[0], int32(i), int32(capacity & 1), slack})
		}
	}
	ticks = 2 * len(p.packing.Rows.Index)
	if g == nil {
		return links, ticks
	}
	for v := range int32(len(x)) {
		for _, u := range g.Neighbours(v) {
			if slack := max(1-x[u]-x[v], 0); slack < maxSlack && min(x[u], x[v]) > minViolation {
				links[v] = append(links[v], link{u, -1, 1, slack})
			}
		}
	}
	return links, ticks + 2*g.Arcs()
}

// halfSum adds up the rows on the way to the last arrival, halves the sum and
// rounds it down. That is valid for any rows at all.
func (p *pool) halfSum(arrivals []arrival) row {
	var cut row
	sum := map[int32]int64{}
	for k := int32(len(arrivals) - 1); k > 0; k = arrivals[k].from {
		at := arrivals[k]
		r := row{columns: []int32{at.node / 2, arrivals[at.from].node / 2}, values: []int64{1, 1}, capacity: 1}
		if at.row >= 0 {
			r = originalRow(p.packing, int(at.row))
		}
		for e, j := range r.columns {
			sum[j] += r.values[e]
		}
		cut.capacity += r.capacity
	}
	cut.capacity /= 2
	for _, j := range slices.Sorted(maps.Keys(sum)) {
		if sum[j] > 1 {
			cut.columns, cut.values = append(cut.columns, j), append(cut.values, sum[j]/2)
		}
	}
	return cut
}
