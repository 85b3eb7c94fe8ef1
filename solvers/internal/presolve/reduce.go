// Package presolve shrinks a packing without changing its optimum, and cuts
// parts out of one for the techniques that work on a few columns at a time.
package presolve

import (
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// maxEntries keeps the reduced copy of the matrix within 100 MB.
	maxEntries = 4 << 20
	// Another round follows one that removed at least 1/minShrink of the columns.
	minShrink = 50
	// A component of up to maxComponent columns gets componentTicks for each.
	maxComponent   = 400
	componentTicks = 20_000
)

// Reduction is what presolve leaves of a packing. An optimum of the part,
// added to Fixed, is an optimum of the whole.
type Reduction struct {
	*Part
	// Fixed holds the whole's columns that are decided, and Offset is their profit.
	Fixed  []int64
	Offset int64
	// Graph is the part's conflict graph if that is complete, or nil.
	Graph *conflict.Graph
}

// Exact is a method that tries to solve a small packing.
type Exact func(*model.Packing, task.ProofHost)

// Reduce drops rows that cannot bind, divides rows by their common divisors,
// removes dominated columns, and solves small independent components by exact.
// It stops early if effort runs out, and leaves a very large packing as it is.
func Reduce(p *model.Packing, exact Exact, effort task.Spender) *Reduction {
	r := Unreduced(p)
	if len(p.Columns.Index) > maxEntries {
		r.Graph = conflict.Complete(p, effort)
		return r
	}
	extractor, decided := NewExtractor(p), slices.Repeat([]int64{undecided}, len(p.Profit))
	for last := false; effort.Spend(10 * len(r.Columns.Index)); {
		var open []Range
		for k, j := range r.Column {
			if decided[k] == undecided {
				open = append(open, Range{j, r.Upper[k]})
			} else {
				r.Fixed[j] = decided[k]
			}
		}
		r.Part, r.Offset = extractor.Extract(open, Room(p, r.Fixed)), p.Value(r.Fixed)
		if r.Graph = conflict.Complete(r.Packing, effort); last {
			break
		}
		decided = slices.Repeat([]int64{undecided}, len(r.Column))
		count := solveComponents(r.Packing, exact, decided, effort)
		if r.Graph != nil {
			count += dominate(r.Packing, r.Graph, decided, effort)
		}
		if count == 0 {
			break
		}
		last = count*minShrink < len(decided)
	}
	return r
}

// undecided marks a column that presolve leaves to the search.
const undecided = -1

// Unreduced returns the reduction that leaves p as it is, with no graph.
func Unreduced(p *model.Packing) *Reduction {
	return &Reduction{Part: wholePart(p), Fixed: make([]int64, len(p.Profit))}
}

// Lift returns the solution of the whole for a solution x of the part.
func (r *Reduction) Lift(x []int64) []int64 {
	whole := slices.Clone(r.Fixed)
	r.AddTo(whole, x)
	return whole
}

// solveComponents decides the small components that exact solves, unless there
// is only one, and returns the number of their columns.
func solveComponents(p *model.Packing, exact Exact, decided []int64, effort task.Spender) (count int) {
	extractor := NewExtractor(p)
	Components(p, make([]bool, len(decided)), func(int32) bool { return true }, func(columns []int32) {
		if rows, _ := p.Columns.Line(int(columns[0])); len(rows) == 0 {
			decided[columns[0]] = p.Upper[columns[0]]
			count++
			return
		}
		if len(columns) > maxComponent || len(columns) == len(decided) || !effort.Spend(5000) {
			return
		}
		open := make([]Range, len(columns))
		for k, j := range columns {
			open[k] = Range{j, p.Upper[j]}
		}
		part := extractor.Extract(open, p.Capacity)
		host := task.NewLocal(part.Packing, 0, effort, componentTicks*len(columns))
		if exact(part.Packing, host); host.Proven() {
			for k, j := range part.Column {
				decided[j] = host.X[k]
			}
			count += len(columns)
		}
	})
	return count
}
