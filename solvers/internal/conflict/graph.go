// Package conflict finds the pairs of 0/1 columns that cannot both be chosen.
package conflict

import (
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// maxArcs keeps the neighbour lists within 48 MB, and maxVisits the time to
	// build them within a few tenths of a second.
	maxArcs   = 12 << 20
	maxVisits = 128 << 20
	// maxMatrixOrder keeps the adjacency matrix within 18 MB.
	maxMatrixOrder = 12 << 10
)

// Graph has a vertex for each column, and an edge between two 0/1 columns that
// overfill a row together. It is never changed once built.
type Graph struct {
	start, neighbours []int32
	matrix            []Set // nil for a large graph
}

// New returns the conflict graph of p, or nil if it has no edge, is too large
// or takes more work than is left.
func New(p *model.Packing, effort task.Spender) *Graph {
	n := len(p.Profit)
	b := builder{packing: p, seenBy: make([]int32, n)}
	visits := b.survey()
	if visits == 0 || visits > maxVisits || min(visits, n*n) > maxArcs {
		return nil
	}
	g := &Graph{start: make([]int32, n+1)}
	var found []int32
	for v := range int32(n) {
		found = b.conflicts(v, found[:0])
		g.start[v+1] = g.start[v] + int32(len(found))
		if !effort.Spend(2 * visits / n) {
			return nil
		}
	}
	// Adding each vertex to its neighbours' lists leaves every list sorted.
	clear(b.seenBy)
	g.neighbours = make([]int32, g.start[n])
	next := slices.Clone(g.start)
	for v := range int32(n) {
		found = b.conflicts(v, found[:0])
		for _, u := range found {
			g.neighbours[next[u]] = v
			next[u]++
		}
		if !effort.Spend(3 * visits / n) {
			return nil
		}
	}
	if n <= maxMatrixOrder {
		g.matrix = NewSets(n, n)
		for v, set := range g.matrix {
			for _, u := range g.Neighbours(int32(v)) {
				set.Add(u)
			}
		}
	}
	return g
}

// Complete returns the conflict graph of p if the solutions of p are exactly its
// independent sets, which they are where each row holds one 0/1 column at most.
// Otherwise, and where [New] does, it returns nil.
func Complete(p *model.Packing, effort task.Spender) *Graph {
	if _, ok := Budgets(p, 0); !ok {
		return nil
	}
	return New(p, effort)
}

// Budgets returns the rows of p that can hold two columns, which its graph does
// not express. It reports whether there are at most limit, and all columns are 0/1.
func Budgets(p *model.Packing, limit int) (rows []int32, ok bool) {
	if slices.ContainsFunc(p.Upper, func(upper int64) bool { return upper > 1 }) {
		return nil, false
	}
	for i, capacity := range p.Capacity {
		_, values := p.Rows.Line(i)
		least, second := capacity, capacity+1
		for _, a := range values {
			least, second = min(least, a), min(second, max(least, a))
		}
		if least+second <= capacity {
			if rows = append(rows, int32(i)); len(rows) > limit {
				return nil, false
			}
		}
	}
	return rows, true
}

// Order returns the number of vertices.
func (g *Graph) Order() int { return len(g.start) - 1 }

// Arcs returns twice the number of edges.
func (g *Graph) Arcs() int { return len(g.neighbours) }

// Neighbours returns the vertices adjacent to v, ascending.
func (g *Graph) Neighbours(v int32) []int32 { return g.neighbours[g.start[v]:g.start[v+1]] }

// Adjacent reports whether u and v conflict.
func (g *Graph) Adjacent(u, v int32) bool {
	if g.matrix != nil {
		return g.matrix[u].Has(v)
	}
	_, found := slices.BinarySearch(g.Neighbours(u), v)
	return found
}

type builder struct {
	packing *model.Packing
	largest []int64 // each row's largest entry
	seenBy  []int32 // 1 + the last vertex that had this one as a neighbour
}

// survey returns the entries that finding all conflicts will visit.
func (b *builder) survey() (visits int) {
	p := b.packing
	b.largest = make([]int64, len(p.Capacity))
	for i, capacity := range p.Capacity {
		_, values := p.Rows.Line(i)
		for _, a := range values {
			b.largest[i] = max(b.largest[i], a)
		}
		for _, a := range values {
			if len(values) > 1 && a+b.largest[i] > capacity {
				visits += len(values)
			}
		}
	}
	return visits
}

// conflicts appends the neighbours of v to found.
func (b *builder) conflicts(v int32, found []int32) []int32 {
	p := b.packing
	if p.Upper[v] > 1 {
		return found
	}
	b.seenBy[v] = v + 1
	rows, sizes := p.Columns.Line(int(v))
	for e, i := range rows {
		room := p.Capacity[i] - sizes[e]
		if b.largest[i] <= room {
			continue
		}
		columns, values := p.Rows.Line(int(i))
		for k, u := range columns {
			if b.seenBy[u] != v+1 && values[k] > room && p.Upper[u] == 1 {
				b.seenBy[u] = v + 1
				found = append(found, u)
			}
		}
	}
	return found
}
