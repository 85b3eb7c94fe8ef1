package task

import (
	"math"
	"slices"
)

// Local hosts a technique on a subproblem, for a limited number of ticks that
// it also spends on behalf of its parent.
type Local struct {
	// X is the best solution offered, or nil, and Profit the profit to beat.
	X      []int64
	Profit int64
	// Bound is the least limit recorded.
	Bound int64

	problem     Problem
	parent      Spender
	ticks, left int
}

// Spender counts work and reports whether to go on.
type Spender interface{ Spend(ticks int) bool }

// Problem is a packing or an integer form.
type Problem interface{ Value(x []int64) int64 }

// NewLocal returns a host that looks for solutions of p worth more than profit.
func NewLocal(p Problem, profit int64, parent Spender, ticks int) *Local {
	return &Local{Profit: profit, Bound: math.MaxInt64, problem: p, parent: parent, ticks: ticks, left: ticks}
}

// Spend implements [Host].
func (l *Local) Spend(ticks int) bool {
	l.left -= ticks
	return l.parent.Spend(ticks) && l.left > 0
}

// Best implements [Host].
func (l *Local) Best() int64 { return l.Profit }

// Offer implements [Host].
func (l *Local) Offer(x []int64) {
	if profit := l.problem.Value(x); profit > l.Profit {
		l.X, l.Profit = slices.Clone(x), profit
	}
}

// Incumbent implements [SearchHost].
func (l *Local) Incumbent() []int64 { return l.X }

// Elapsed implements [SearchHost].
func (l *Local) Elapsed() float64 { return 1 - float64(l.left)/float64(l.ticks) }

// Limit implements [ProofHost].
func (l *Local) Limit(bound int64) { l.Bound = min(l.Bound, bound) }

// Explored implements [ProofHost]. Nobody waits on a local proof.
func (l *Local) Explored(float64) {}

// Proven reports whether nothing is worth more than Profit.
func (l *Local) Proven() bool { return l.Bound <= l.Profit }
