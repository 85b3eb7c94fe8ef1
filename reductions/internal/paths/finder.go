// Package paths finds cheapest paths in an instance, within its hop limit and
// over the arcs that are wide enough. Costs are whole numbers on rows, so
// distances are exact.
package paths

import (
	"math"
	"slices"

	"github.com/packip/packip/reductions/internal/instance"
)

const (
	// labelBits of a heap key name its label, and the others hold its priority.
	labelBits = 26
	// Far is more than any path may cost. An arc of this cost is barred.
	Far = 1 << (63 - labelBits)
	// settleTicks is the work of taking a label from the heap and extending it.
	settleTicks = 60
)

// Query describes a search from one source.
type Query struct {
	Source int32
	// Demand bars the arcs that are narrower.
	Demand int64
	// Cost gives each row's cost, which is not negative.
	Cost func(row int32) int64
	// Limit bars the paths that cost more. It must be below [Far].
	Limit int64
	// Guide, if set, turns the search into A* towards the guide's node.
	Guide *Guide
}

// label is a path to a node: one arc more than its parent's.
type label struct {
	cost                    int64
	node, arc, parent, hops int32
}

// mark is what a search knows about a node.
type mark struct {
	search uint32
	// first is the label that was settled first, which is the cheapest, or −1.
	first int32
	// cost and hops are those of the cheapest label offered, and settledHops the
	// fewest hops of a settled one.
	hops, settledHops int32
	cost              int64
}

// Finder is Dijkstra's algorithm, stopped and resumed at will, so that requests
// from one source share a run. Under a hop limit a node is settled again by each
// dearer path with fewer hops. A Finder belongs to one goroutine.
type Finder struct {
	in     *instance.Instance
	query  Query
	search uint32
	marks  []mark
	labels []label
	heap   heap
	ticks  int
}

// NewFinder returns a finder for in.
func NewFinder(in *instance.Instance) *Finder {
	return &Finder{in: in, marks: make([]mark, in.Nodes())}
}

// Start begins a new search.
func (f *Finder) Start(q Query) {
	if f.search++; f.search == 0 {
		clear(f.marks)
		f.search = 1
	}
	f.query, f.labels, f.heap = q, append(f.labels[:0], label{node: q.Source, parent: -1}), append(f.heap[:0], 0)
	f.marks[q.Source] = mark{search: f.search, first: -1, settledHops: math.MaxInt32}
	f.ticks += settleTicks
}

// Reach goes on until it has the cheapest path to target, and returns its cost.
// It returns false if every path costs more than limit.
func (f *Finder) Reach(target int32, limit int64) (int64, bool) {
	goal := &f.marks[target]
	for goal.search != f.search || goal.first < 0 {
		if len(f.heap) == 0 || int64(f.heap[0]>>labelBits) > limit {
			return 0, false
		}
		f.settle(int32(f.heap.pop() & (1<<labelBits - 1)))
	}
	cost := f.labels[goal.first].cost
	return cost, cost <= limit
}

func (f *Finder) settle(l int32) {
	from := f.labels[l]
	here := &f.marks[from.node]
	if from.hops >= here.settledHops {
		return
	}
	if here.settledHops = from.hops; here.first < 0 {
		here.first = l
	}
	in, q := f.in, &f.query
	first := in.First[from.node]
	arcs := in.Arcs[first:in.First[from.node+1]]
	f.ticks += settleTicks + 4*len(arcs)
	for a := range arcs {
		arc, hops := &arcs[a], from.hops
		if in.MaxHops > 0 && arc.Link != instance.None {
			if hops++; hops+q.Guide.hopsFrom(arc.Head) > in.MaxHops {
				continue
			}
		}
		there := &f.marks[arc.Head]
		seen := there.search == f.search
		if seen && hops >= there.settledHops || arc.Width < q.Demand {
			continue
		}
		cost := from.cost
		if arc.Row != instance.None {
			cost += q.Cost(arc.Row)
		}
		priority := cost + q.Guide.From(arc.Head)
		switch {
		case priority > q.Limit || seen && cost >= there.cost && hops >= there.hops:
			continue
		case !seen:
			*there = mark{search: f.search, first: -1, settledHops: math.MaxInt32, hops: hops, cost: cost}
		case cost <= there.cost:
			there.cost, there.hops = cost, hops
		}
		f.heap.push(uint64(priority)<<labelBits | uint64(len(f.labels)))
		f.labels = append(f.labels, label{cost, arc.Head, first + int32(a), l, hops})
	}
}

// Path appends to path[:0] the cheapest path to a target that has been reached.
// The result is not nil.
func (f *Finder) Path(path instance.Path, target int32) instance.Path {
	if path = path[:0]; path == nil {
		path = instance.Path{}
	}
	for l := &f.labels[f.marks[target].first]; l.parent >= 0; l = &f.labels[l.parent] {
		path = append(path, l.arc)
	}
	slices.Reverse(path)
	return path
}

// Ticks returns the work done since the last call.
func (f *Finder) Ticks() int {
	ticks := f.ticks
	f.ticks = 0
	return ticks
}

// heap is a binary heap of keys, the least first.
type heap []uint64

func (h *heap) push(key uint64) {
	*h = append(*h, key)
	h.rise(len(*h)-1, key)
}

func (h *heap) rise(k int, key uint64) {
	keys := *h
	for ; k > 0 && keys[(k-1)/2] > key; k = (k - 1) / 2 {
		keys[k] = keys[(k-1)/2]
	}
	keys[k] = key
}

// pop sinks the hole to a leaf without a branch on the keys, which would be
// mispredicted half the time, and lets the last key rise from there.
func (h *heap) pop() uint64 {
	keys := *h
	n := len(keys) - 1
	least, last, k := keys[0], keys[n], 0
	for child := 1; child < n; child = 2*k + 1 {
		child += int((keys[child+1] - keys[child]) >> 63)
		keys[k], k = keys[child], child
	}
	h.rise(k, last)
	*h = keys[:n]
	return least
}
