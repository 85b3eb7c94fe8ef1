// Package engine is branch-and-cut on the integer form, after Achterberg (2007).
//
// The simplex method only suggests. Every pruned node and every fixed column is
// proven from its duals on the form's own integers (see [domain.Proof]), and every
// cut is derived in integers. So a numerical failure costs time, never a solution.
package engine

import (
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/reduce"
	"github.com/packip/packip/solvers/internal/simplex"
	"github.com/packip/packip/solvers/internal/task"
)

// Settings steer [Solve]. The zero value suits a whole model that is not presolved.
type Settings struct {
	// Scope is what presolve has to keep. It must be [reduce.KeepAll] if the host
	// may turn down a solution of the form.
	Scope reduce.Scope
	// Presolved skips the first presolve. Only then are Duals and Basis used.
	Presolved bool
	// Duals are rough dual values, and Basis is a basis to start from. Both may be nil.
	Duals []float64
	Basis simplex.Basis
	// Tolerance, if not nil, returns by how much a solution has to beat a profit to
	// be sought. The sum of the two must not fall as the profit rises.
	Tolerance func(profit int64) int64
	// Brief suits a neighbourhood, where time is short: few cuts, and no neighbourhoods of its own.
	Brief bool
	// NoCuts leaves out even those.
	NoCuts bool
	// Crew, if not nil, may help with the tree.
	Crew *Crew
	// Witness, if not nil, is a solution of the form. The first step that loses it
	// while it beats the host's best panics, naming the step.
	Witness []int64
}

// problem is a form and what is known about it. It may lack solutions that the
// host's best beats, and some optima if it has another.
type problem struct {
	form         *integer.Form
	lower, upper []int64 // ranges for its columns, or nil
	cuts         []integer.Row
	history      history
	witness      witness
	// wrap turns a host of the first problem into one of this.
	wrap func(task.ProofHost) task.ProofHost
	// tolerance, if not nil, returns the present one.
	tolerance func() int64
}

// Solve offers the host better solutions of f, and lowers its bound, until the
// two meet or the host stops it.
func Solve(f *integer.Form, settings Settings, random *rng.Source, host task.ProofHost) {
	p := &problem{form: f, witness: settings.Witness, wrap: unwrapped}
	if settings.Tolerance != nil {
		p.wrap = func(host task.ProofHost) task.ProofHost { return tolerant{host, settings.Tolerance} }
		p.tolerance = func() int64 { return tolerant{host, settings.Tolerance}.Best() - host.Best() }
	}
	p.solve(settings, random, host)
}

func (p *problem) solve(settings Settings, random *rng.Source, host task.ProofHost) {
	for p != nil {
		if !settings.Presolved {
			settings.Duals, settings.Basis = nil, nil
			if !p.presolve(settings.Scope, p.wrap(host)) {
				return
			}
		}
		p, settings.Presolved = p.attempt(settings, random, p.wrap(host)), false
	}
}

// presolve replaces the problem by a smaller one, and reports whether that is yet to be solved.
func (p *problem) presolve(scope reduce.Scope, host task.ProofHost) (open bool) {
	r := reduce.Reduce(p.form, p.lower, p.upper, scope, host)
	if p.witness = p.witness.through(r, p, host); r == nil {
		host.Limit(task.NoProfit)
		return false
	}
	var cuts []integer.Row
	for _, cut := range p.cuts {
		if carried, useful := r.Carry(cut); useful {
			cuts = append(cuts, carried)
		}
	}
	outer := p.wrap
	p.wrap = func(host task.ProofHost) task.ProofHost { return lifted{outer(host), r} }
	p.form, p.lower, p.upper, p.cuts, p.history = r.Form, nil, nil, cuts, p.history.of(r.Origin)
	return host.Spend(0)
}

// attempt works on the problem until it is solved, or the host stops it, or so
// many columns are fixed that it pays to start again. Then it returns what is left.
func (p *problem) attempt(settings Settings, random *rng.Source, host task.ProofHost) *problem {
	for i := range p.form.RowLower {
		if row := p.form.Row(i); len(row.Index) == 0 && !row.Holds(nil) {
			host.Limit(task.NoProfit)
			return nil
		}
	}
	if settings.Scope != reduce.KeepAll {
		if parts := components(p.form); len(parts) > 1 {
			return p.solveParts(parts, settings, random, host)
		}
	}
	s := newSearch(p, settings, random, host)
	switch s.root() {
	case pruned:
		host.Limit(task.NoProfit)
	case open:
		if s.worthRestarting(rootRestartShare) || newTree(s).lead() {
			return s.remainder()
		}
	}
	return nil
}
