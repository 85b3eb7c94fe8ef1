package engine

import (
	"container/heap"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/simplex"
	"github.com/packip/packip/solvers/internal/task"
)

// idleTicks is what a tree that has no node spends, to give up the rest of its turn.
const idleTicks = 1 << 21

// Crew shares the tree of one [Solve] with helpers on other threads. Each has a
// relaxation and nodes of its own. They meet only in [Crew.Exchange], which runs
// while all are paused, so they need no locks and a run repeats exactly.
//
// The leader's methods accept a nil crew.
type Crew struct {
	// These belong to the leader during a turn.
	leader *tree
	job    *job
	// The helpers' state at the last exchange.
	helperBound  int64
	helperClosed float64

	helpers []*helper
}

// job is the root of a tree. It is never changed.
type job struct {
	search
	ranges []domain.Range
}

// helper belongs to one thread during a turn.
type helper struct {
	job  *job  // the one that it should work on, or nil
	tree *tree // its share of that, or nil until it is built
}

// begin opens the tree t, which is at its root, to the helpers.
func (c *Crew) begin(t *tree) {
	if c == nil {
		return
	}
	p := *t.problem
	p.history = history{}
	c.leader, c.job = t, &job{search: search{problem: &p, rows: t.rows, settings: t.settings, heuristics: heuristics{active: t.active}}}
	for j := range int32(len(t.x)) {
		c.job.ranges = append(c.job.ranges, t.rangeOf(j))
	}
	c.helperBound, c.helperClosed = task.NoProfit, 0
}

func (c *Crew) end() {
	if c != nil {
		c.leader, c.job = nil, nil
	}
}

func (c *Crew) bound() int64 {
	if c == nil {
		return task.NoProfit
	}
	return c.helperBound
}

func (c *Crew) closed() float64 {
	if c == nil {
		return 0
	}
	return c.helperClosed
}

// idle reports whether no helper had a node at the last exchange. Their
// solutions have then reached the leader's host.
func (c *Crew) idle() bool { return c.bound() == task.NoProfit }

// Helper returns the body of a technique that helps with the tree.
func (c *Crew) Helper() func(*rng.Source, task.ProofHost) {
	h := new(helper)
	c.helpers = append(c.helpers, h)
	return func(random *rng.Source, host task.ProofHost) {
		for going := true; going; {
			if h.job != nil && h.tree == nil {
				h.tree = h.job.join(random, host)
			}
			// An exchange may take the tree away whenever the helper spends.
			if t := h.tree; t != nil && (t.current != nil || t.next()) {
				going = t.explore() != stopped
			} else {
				going = host.Spend(idleTicks)
			}
		}
	}
}

// join returns a tree with the job's root and no nodes. It does not spend.
func (j *job) join(random *rng.Source, host task.ProofHost) *tree {
	p := *j.problem
	s := newSearch(&p, j.settings, random, p.wrap(host))
	s.settings.Brief, s.active = true, j.active
	s.rows, s.lp, s.y = j.rows, simplex.New(j.rows), make([]float64, len(j.rows.RowLower))
	for _, r := range j.ranges {
		s.domain.Narrow(r)
	}
	s.domain.Propagate()
	return newTree(s)
}

// Exchange evens out the nodes. It must run between turns, after the members'
// solutions are collected. If wanted is false, the helpers hand all back. It
// reports whether there is a tree to help with.
func (c *Crew) Exchange(wanted bool) (growing bool) {
	c.helperBound, c.helperClosed = task.NoProfit, 0
	for _, h := range c.helpers {
		if h.job != c.job {
			h.job, h.tree = c.job, nil
		}
		if h.tree == nil {
			continue
		}
		if wanted {
			c.leader.deal(h.tree)
		} else {
			h.tree.handBack(c.leader)
		}
		c.helperBound, c.helperClosed = max(c.helperBound, h.tree.bound()), c.helperClosed+h.tree.closed
	}
	return c.job != nil
}

// deal shares out the best of two trees' waiting nodes by turns, and gives a new helper the leader's history.
func (t *tree) deal(other *tree) {
	const dealt = 256
	if other.nodes == 0 {
		other.history = t.history.clone()
	}
	var best []*node
	for _, from := range []*tree{t, other} {
		// The oldest node of a plunge has the largest subtree.
		if len(from.queue) < dealt && len(from.stack) > 1 {
			half := len(from.stack) / 2
			best, from.stack = append(best, from.stack[:half]...), slices.Delete(from.stack, 0, half)
		}
		for k := 0; k < dealt && len(from.queue) > 0; k++ {
			best = append(best, heap.Pop(&from.queue).(*node))
		}
	}
	for k, n := range best {
		heap.Push(&[...]*tree{other, t}[k%2].queue, n)
	}
}

// handBack gives the leader all nodes. The current one is copied, since the
// helper is in the middle of it: whatever it still makes of that is done twice.
func (t *tree) handBack(leader *tree) {
	if t.shelve(); t.current != nil && t.current.bound != task.NoProfit {
		copied := *t.current
		t.queue, t.current.bound = append(t.queue, &copied), task.NoProfit
	}
	for _, n := range t.queue {
		heap.Push(&leader.queue, n)
	}
	t.queue = nil
}
