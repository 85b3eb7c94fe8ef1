package engine

import (
	"container/heap"
	"math"

	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/simplex"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// A plunge goes on among nodes that are within this share of the way from the
	// best bound to the best solution, and backtracks up to maxBacktracks times.
	plungeShare   = 0.5
	maxBacktracks = 12
	// maxQueueBytes limits the nodes that wait. Beyond it the search is depth first.
	maxQueueBytes = 96 << 20
	nodeBytes     = 160
	// reportNodes is the number of nodes between two reports of the bound.
	reportNodes = 16
)

// step is a branching decision. It is never changed once made.
type step struct {
	split
	way    direction
	parent *step
	depth  int
}

// node is a box that waits to be explored.
type node struct {
	step *step
	// bound holds for the box. objective is that of the parent's relaxation, whose
	// basis may be given and whose point is at distance from the box.
	bound               int64
	objective, distance float64
	basis               simplex.Basis
}

// queue is a heap with the best bound first.
type queue []*node

func (q queue) Len() int           { return len(q) }
func (q queue) Swap(a, b int)      { q[a], q[b] = q[b], q[a] }
func (q *queue) Push(n any)        { *q = append(*q, n.(*node)) }
func (q queue) Less(a, b int) bool { return q[a].before(q[b]) }

func (q *queue) Pop() any {
	last := len(*q) - 1
	n := (*q)[last]
	(*q)[last], *q = nil, (*q)[:last]
	return n
}

func (n *node) before(other *node) bool {
	return n.bound > other.bound || n.bound == other.bound && n.objective > other.objective
}

// tree is branch and bound below a root. It plunges depth first, and jumps to the
// best bound once a plunge has strayed.
type tree struct {
	*search
	// A node waits in the queue, or on the stack of the present plunge, or is current.
	queue   queue
	stack   []*node
	current *node
	// path holds the steps that the box reflects, and marks the domain's mark before each.
	path  []*step
	marks []int

	nodes, backtracks int
	closed            float64 // the share of the tree that is done, each branch halving a node's
	rootBound         float64

	branches              []branch
	pairing               pairing
	atTrial               domain.Proof
	rootTicks, trialTicks int
}

func newTree(s *search) *tree {
	return &tree{search: s, rootTicks: s.spent, rootBound: s.atRoot.Bound, pairing: newPairing(s.form)}
}

// lead explores the whole tree, with the crew if there is one. It reports whether
// it has given up, back at the root, in favour of a restart.
func (t *tree) lead() (restart bool) {
	t.current = &node{step: &step{}, bound: t.atRoot.Floor()}
	crew := t.settings.Crew
	crew.begin(t)
	defer crew.end()
	for best := t.Best(); ; {
		if t.current == nil && !t.next() {
			if crew.idle() {
				t.Limit(task.NoProfit)
				return false
			}
			if t.report(); !t.Spend(idleTicks) {
				return false
			}
			continue
		}
		if t.explore() == stopped {
			t.report()
			return false
		}
		if t.nodes%reportNodes == 1 {
			t.report()
		}
		if t.Best() > best {
			if best = t.Best(); t.progress() < 0.5 && t.worthRestarting(treeRestartShare) {
				t.enter(&step{})
				return true
			}
		}
	}
}

// bound returns what no solution in a waiting node beats.
func (t *tree) bound() int64 {
	bound := int64(task.NoProfit)
	if t.current != nil {
		bound = t.current.bound
	}
	if len(t.stack) > 0 {
		bound = max(bound, t.stack[0].bound)
	}
	if len(t.queue) > 0 {
		bound = max(bound, t.queue[0].bound)
	}
	return bound
}

func (t *tree) report() {
	t.Limit(max(t.bound(), t.settings.Crew.bound()))
	t.Explored(t.progress())
}

// progress estimates the share of the tree that is done. The work grows about
// exponentially with the share of the root's gap that is closed.
func (t *tree) progress() float64 {
	closed, gap := t.closed+t.settings.Crew.closed(), t.rootBound-float64(t.Best())
	if share := (t.rootBound - float64(max(t.bound(), t.settings.Crew.bound())+1)) / gap; share > 0 && t.Best() != task.NoProfit {
		return max(closed, math.Pow(float64(t.nodes+1), 1-1/min(share, 1)))
	}
	return closed
}

// next makes a waiting node current, and reports whether there was any.
func (t *tree) next() bool {
	for len(t.stack)+len(t.queue) > 0 {
		if last := len(t.stack) - 1; last >= 0 && (t.stack[last].bound <= t.Best() || t.backtracks < maxBacktracks && t.near(t.stack[last].objective) || t.full()) {
			t.backtracks++
			t.current, t.stack = t.stack[last], t.stack[:last]
		} else {
			t.shelve()
			t.current = heap.Pop(&t.queue).(*node)
		}
		if t.current.bound > t.Best() {
			if t.current.basis != nil && !t.nearby(t.current.step) {
				t.lp.SetBasis(t.current.basis)
			}
			return true
		}
		t.close()
	}
	return false
}

// nearby reports whether a step branches off the last two of the path, so that the present basis will do.
func (t *tree) nearby(to *step) bool {
	return to.depth <= len(t.path) && to.depth+1 >= len(t.path) && (to.depth < 2 || t.path[to.depth-2] == to.parent)
}

// shelve ends the plunge.
func (t *tree) shelve() {
	for _, n := range t.stack {
		heap.Push(&t.queue, n)
	}
	t.stack, t.backtracks = t.stack[:0], 0
}

// near reports whether the plunge should go on at a node with the given objective.
func (t *tree) near(objective float64) bool {
	top := float64(t.bound())
	return objective >= top-plungeShare*(top-float64(t.Best()))
}

func (t *tree) full() bool { return (len(t.queue)+len(t.stack))*(nodeBytes+4*len(t.y)) > maxQueueBytes }

// close ends the current node.
func (t *tree) close() {
	t.closed += math.Ldexp(1, -t.current.step.depth)
	t.current = nil
}

// enter makes the box that of a step, and reports false if it is empty. It keeps
// what was proven for the steps that are on the path already.
func (t *tree) enter(to *step) bool {
	if to.depth == 0 || to.depth <= len(t.path) && t.path[to.depth-1] == to {
		if to.depth < len(t.path) {
			t.undo(t.marks[to.depth])
			t.path, t.marks = t.path[:to.depth], t.marks[:to.depth]
		}
		return true
	}
	if !t.enter(to.parent) {
		return false
	}
	mark := t.domain.Mark()
	if !t.take(to.split, to.way) {
		t.undo(mark)
		return false
	}
	t.path, t.marks = append(t.path, to), append(t.marks, mark)
	return true
}

// explore prunes the current node or branches on it.
func (t *tree) explore() outcome {
	n, result := t.current, pruned
	if t.nodes++; t.enter(n.step) {
		result = t.settle()
	}
	if n.distance > 0 && result == open {
		t.history.learn(n.step.split, n.step.way, n.distance, n.objective-t.lp.Objective(), false)
	} else if n.distance > 0 && result == pruned {
		t.history.learn(n.step.split, n.step.way, n.distance, n.objective-t.cutoff(), true)
	}
	if result == open && t.searchNode() {
		result = t.settle()
	}
	for result == open && t.current == n {
		result = t.branch()
	}
	if result == pruned {
		t.close()
	}
	if !t.Spend(100) {
		return stopped
	}
	return result
}

// branch divides the current node, which is settled. Where that shows one side to
// be empty, it settles the node on the other.
func (t *tree) branch() outcome {
	t.current.bound = min(t.current.bound, t.proof.Floor())
	if len(t.fractional) == 0 {
		b, found := t.halve()
		if !found {
			t.offerPoint()
			return pruned
		}
		t.divide(b)
		return open
	}
	b, left, halved := t.choose()
	switch {
	case !halved:
		t.divide(b)
		return open
	case t.take(b.split, left):
		return t.settle()
	}
	return pruned
}

// divide replaces the current node by its two children.
func (t *tree) divide(b branch) {
	parent, basis := t.current, simplex.Basis(nil)
	if !t.full() {
		basis = t.lp.Basis()
	}
	child := func(way direction) *node {
		return &node{
			step: &step{b.split, way, parent.step, parent.step.depth + 1}, bound: parent.bound,
			objective: t.lp.Objective(), distance: b.distance[way], basis: basis,
		}
	}
	first := t.preferred(b)
	t.current, t.stack = child(first), append(t.stack, child(1-first))
	if !t.near(t.current.objective) {
		t.current, t.stack = nil, append(t.stack, t.current)
	}
}
