// Package branch holds the exact methods: branch and bound on the relaxation,
// branch and bound on a conflict graph, and dynamic programming for one row.
//
// Each offers the solutions that it finds to its host, and tells the host its
// bound as that falls. All work depth first or within a stated size, so their
// memory does not grow with time.
package branch

import (
	"math"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/tableau"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// maxCells is the largest tableau that [Tree] takes on.
	maxCells = 600_000
	// maxStackCells keeps the tableaus of a path in the tree within 128 MB. A
	// node below that is left open, and its bound counts.
	maxStackCells = 16 << 20
	// variableCells is the memory of a tableau for each variable, counted in cells.
	variableCells = 8
	maxDepth      = 10_000
	// wholeTolerance is how near to an integer a value counts as one.
	wholeTolerance = 1e-6
	// reportedDepth is how deep a finished subtree may lie and still be reported.
	reportedDepth = 24
)

// tree is a depth-first branch and bound. The first child of a node works on a
// copy of its tableau and the second takes the tableau over.
type tree struct {
	box
	host       task.ProofHost
	tableaus   []*tableau.Tableau // by depth
	stackCells int
	prices     []float64
	open       []priced
	candidate  []int64
	history    pseudocosts
	// waiting is, by depth, the largest bound of a second child yet to come, and
	// abandoned that of a node too deep to enter.
	waiting   []int64
	abandoned int64
	explored  float64
	stopped   bool
}

// SuitsTree reports whether p is small enough for [Tree].
func SuitsTree(p *model.Packing) bool { return tableau.Cells(p) <= maxCells }

// Tree solves p by branch and bound.
//
// The simplex method only suggests prices. Every pruned node and every fixed
// column is justified from those prices and p's own integers (see box.surplus),
// so a numerical failure costs time and never a solution.
func Tree(p *model.Packing, host task.ProofHost) {
	t := &tree{
		box: newBox(p), host: host, tableaus: []*tableau.Tableau{tableau.New(p)}, waiting: []int64{0},
		prices: make([]float64, len(p.Capacity)+1), candidate: make([]int64, len(p.Profit)), history: newPseudocosts(p),
	}
	t.explore(0, 1, decision{})
	if !t.stopped {
		host.Limit(t.abandoned)
	}
}

// explore searches the present box with the tableau at depth. It is the given
// share of the whole tree, and the last decision led to it.
func (t *tree) explore(depth int, share float64, last decision) {
	lp := t.tableaus[depth]
	for {
		bound, alive := t.settle(lp, last)
		if !alive {
			break
		}
		if depth <= reportedDepth {
			t.host.Limit(max(bound, t.waiting[depth], t.abandoned))
			t.host.Explored(t.explored)
		}
		first, second, found := t.choose(lp)
		if !found {
			break
		}
		if t.stackCells+lp.Size() > maxStackCells || depth == maxDepth {
			t.abandoned = max(t.abandoned, bound)
			break
		}
		share /= 2
		if t.descend(depth, share, first, bound); t.stopped {
			return
		}
		if last = second; !t.apply(lp, second.position, second.span) {
			break
		}
	}
	t.explored += share
}

// descend explores the first child of the node at depth, which has the given bound.
func (t *tree) descend(depth int, share float64, first decision, bound int64) {
	if depth+1 == len(t.tableaus) {
		t.tableaus, t.waiting = append(t.tableaus, new(tableau.Tableau)), append(t.waiting, 0)
	}
	lp, child := t.tableaus[depth], t.tableaus[depth+1]
	cells := lp.Size() + variableCells*lp.Positions()
	t.mark()
	t.waiting[depth+1] = max(t.waiting[depth], bound)
	t.stackCells += cells
	t.host.Spend(cells / 4)
	child.CopyFrom(lp)
	if t.apply(child, first.position, first.span) {
		t.explore(depth+1, share, first)
	} else {
		t.explored += share
	}
	t.stackCells -= cells
	t.undo()
}

// apply narrows a column in both the box and the tableau, and reports whether
// the box still holds a solution.
func (t *tree) apply(lp *tableau.Tableau, position int, s span) bool {
	lp.Narrow(position, s.lower, s.upper)
	return t.narrow(s)
}

// settle solves the node's relaxation and cuts each column's range to what a
// better solution can afford. It returns the node's bound, and whether it may
// hold a better solution.
func (t *tree) settle(lp *tableau.Tableau, last decision) (bound int64, alive bool) {
	for again := true; again; last = (decision{}) {
		if !lp.Solve(float64(t.host.Best())+0.5, t.host) {
			t.stopped = true
			return 0, false
		}
		t.history.learn(last, lp.Objective(), float64(t.host.Best()))
		t.open = t.open[:0]
		for position := range lp.Positions() {
			if j := lp.Column(position); j >= 0 && t.lower[j] < t.upper[j] {
				t.open = append(t.open, priced{position: position, column: j})
			}
		}
		lp.Prices(t.prices)
		need := t.host.Best() + 1
		surplus, ticks := t.surplus(need, t.prices, t.open)
		t.host.Spend(ticks + 100)
		if surplus < 0 {
			return 0, false
		}
		bound = need + min(task.Floor(surplus), math.MaxInt64-need)
		if again, alive = t.tighten(lp, surplus); !alive {
			return 0, false
		}
	}
	return bound, true
}

// tighten is reduced-cost fixing. It reports whether that moved the relaxation's
// solution, and whether the box still holds a solution.
func (t *tree) tighten(lp *tableau.Tableau, surplus float64) (moved, fits bool) {
	// Backwards, since fixing a column gives its position to the last one.
	for _, c := range slices.Backward(t.open) {
		s := t.affordable(c, surplus)
		if s.lower == t.lower[c.column] && s.upper == t.upper[c.column] {
			continue
		}
		value := lp.Value(c.position)
		moved = moved || value < float64(s.lower)-wholeTolerance || value > float64(s.upper)+wholeTolerance
		if !t.apply(lp, c.position, s) {
			return false, false
		}
	}
	return moved, true
}

// offerRounded offers the relaxation's solution, rounded to the nearest
// integers in the box, if that fits.
func (t *tree) offerRounded(lp *tableau.Tableau) {
	t.mark()
	fits := true
	for position := 0; position < lp.Positions() && fits; position++ {
		if j := lp.Column(position); j >= 0 && j != t.count() {
			value := t.nearest(j, lp.Value(position))
			fits = t.narrow(span{j, value, value})
		}
	}
	if fits {
		t.host.Offer(t.lower[:t.count()])
	}
	t.undo()
}

// nearest returns the value in column j's range that is nearest to value.
func (t *tree) nearest(j int, value float64) int64 {
	return min(max(task.Floor(value+0.5), t.lower[j]), t.upper[j])
}
