// Package reduce is presolve for the integer form (Achterberg and others, 2020).
//
// Each rule reads a form and proposes an edit, and the edit makes a new and
// smaller form. Every column that goes is an affine function of those that stay,
// so one sparse map leads back, and carries cuts forward. What is left of a
// packing is a packing.
package reduce

import (
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// Another round follows one that removed at least 1/minShrink of the rows and columns.
	minShrink = 100
	// A rule may spend ruleTicks for each entry of the form.
	ruleTicks = 250
)

// Scope tells which solutions presolve has to keep.
type Scope int

// The scopes.
const (
	// KeepOptimum keeps at least one optimal solution.
	KeepOptimum Scope = iota
	// KeepOptimumQuickly does so too, with the cheap rules alone.
	KeepOptimumQuickly
	// KeepAll keeps every solution.
	KeepAll
)

// rule proposes an edit within an allowance of work.
type rule struct {
	propose func(e *edit, effort task.Spender)
	// dual marks a rule that may lose solutions, and costly one that compares pairs.
	dual, costly bool
}

var rules = []rule{
	{propose: dominateVertices, dual: true},
	{propose: foldVertices, dual: true},
	{propose: substituteEquations},
	{propose: substituteImplications, dual: true},
	{propose: mergeCliques},
	{propose: dominateRows, costly: true},
	{propose: dominateColumns, dual: true, costly: true},
}

// Reduce presolves f, with its columns held to the ranges from lower to upper,
// which may both be nil. It returns nil if that shows f to be infeasible, and
// stops early if effort runs out.
func Reduce(f *integer.Form, lower, upper []int64, scope Scope, effort task.Spender) *Reduction {
	r := Identity(f)
	first := newEdit(f)
	copy(first.lower, lower)
	copy(first.upper, upper)
	first.changed = true
	if !r.settle(first, scope, effort) {
		return nil
	}
	size := func() int { return len(r.Profit) + len(r.RowLower) }
	// A rule that has had little effect sits out until the form has shrunk by a good part.
	waitFor := make([]int, len(rules))
	for again := true; again; {
		again = false
		for k, rule := range rules {
			if rule.dual && scope == KeepAll || rule.costly && scope == KeepOptimumQuickly || waitFor[k] != 0 && size() >= waitFor[k] {
				continue
			}
			if size() == 0 || !effort.Spend(2*size()) {
				return r
			}
			e, before := newEdit(r.Form), size()
			if rule.propose(e, task.Allow(effort, ruleTicks*len(r.Rows.Index))); e.changed && !r.settle(e, scope, effort) {
				return nil
			}
			if (before-size())*minShrink >= before {
				again, waitFor[k] = true, 0
			} else {
				waitFor[k] = max(size()-size()/20, 1)
			}
		}
	}
	return r
}

// settle applies an edit, and then tightens bounds until that changes no more.
// It reports false if the form is infeasible.
func (r *Reduction) settle(e *edit, scope Scope, effort task.Spender) (feasible bool) {
	const maxRounds = 10
	for round := 0; e.changed && round < maxRounds; round++ {
		if !r.apply(e) {
			return false
		}
		effort.Spend(25*len(r.Rows.Index) + 40*(len(e.lower)+len(e.rowLower)) + 2000)
		if e = newEdit(r.Form); !tightenBounds(e, scope != KeepAll) {
			return false
		}
	}
	return true
}
