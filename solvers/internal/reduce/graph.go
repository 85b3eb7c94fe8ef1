package reduce

import (
	"slices"

	"github.com/packip/packip/solvers/internal/task"
)

// maxFoldDegree is the most neighbours that a vertex may have to be folded into them.
const maxFoldDegree = 8

// graph is the part of a form that is an independent set problem, for the
// reductions of Lamm, Schulz, Strash, Williger and Zhang (2019).
type graph struct {
	*edit
	conflict []bool // by row: it lets one of its 0/1 columns be 1
	// A droppable column is in no row that needs it. A vertex is a column that earns
	// something and is only in conflict rows.
	droppable, vertex []bool

	around         []int32
	seen, rowMarks []int32
	stamp, ticks   int32
}

func newGraph(e *edit) *graph {
	g := &graph{edit: e, conflict: make([]bool, len(e.RowLower))}
	for i := range int32(len(g.conflict)) {
		row := e.row(i)
		g.conflict[i] = row.Upper == 1 && !e.limits(i, -1) && !slices.ContainsFunc(row.Value, func(a int64) bool { return a != 1 })
	}
	n := len(e.Profit)
	g.droppable, g.vertex, g.seen, g.rowMarks = make([]bool, n), make([]bool, n), make([]int32, n), make([]int32, len(g.conflict))
	for j := range int32(n) {
		rows, _ := e.Columns.Line(int(j))
		g.droppable[j] = e.Upper[j] == 1 && e.locks(j, -1) == 0
		g.vertex[j] = e.Upper[j] == 1 && e.Profit[j] > 0 && !slices.ContainsFunc(rows, func(i int32) bool { return !g.conflict[i] })
	}
	return g
}

// neighbours lists the open columns that conflict with vertex v, unless there are more than most.
func (g *graph) neighbours(v int32, most int) (around []int32, complete bool) {
	g.stamp++
	g.around, g.seen[v] = g.around[:0], g.stamp
	rows, _ := g.Columns.Line(int(v))
	for _, i := range rows {
		columns, _ := g.Rows.Line(int(i))
		for _, u := range columns {
			if g.ticks += 3; g.seen[u] == g.stamp || g.upper[u] == 0 {
				continue
			}
			if g.seen[u], g.around = g.stamp, append(g.around, u); len(g.around) > most {
				return nil, false
			}
		}
	}
	return g.around, true
}

// meetsAll reports whether column u conflicts with all the other open ones given.
func (g *graph) meetsAll(u int32, others []int32) bool {
	g.stamp++
	rows, _ := g.Columns.Line(int(u))
	for _, i := range rows {
		if g.conflict[i] {
			g.rowMarks[i] = g.stamp
		}
	}
	g.ticks += 10 + int32(len(rows))
	for _, k := range others {
		rows, _ := g.Columns.Line(int(k))
		g.ticks += 4 + int32(len(rows))
		if k != u && g.upper[k] > 0 && !slices.ContainsFunc(rows, func(i int32) bool { return g.rowMarks[i] == g.stamp }) {
			return false
		}
	}
	return true
}

func (g *graph) spend(effort task.Spender) bool {
	ticks := int(g.ticks)
	g.ticks = 0
	return effort.Spend(ticks + 10)
}

// dominateVertices drops a neighbour of a vertex if it earns no more and has all
// the vertex's conflicts, and takes a vertex that earns as much as all its neighbours.
func dominateVertices(e *edit, effort task.Spender) {
	const maxDegree = 256
	g := newGraph(e)
	for v := int32(0); int(v) < len(g.vertex) && g.spend(effort); v++ {
		if !g.vertex[v] || e.fixed(v) {
			continue
		}
		around, complete := g.neighbours(v, maxDegree)
		var lost int64
		for _, u := range around {
			if g.droppable[u] && e.Profit[u] <= e.Profit[v] && g.meetsAll(u, around) {
				e.fix(u, 0)
			} else {
				lost, complete = lost+max(e.Profit[u], 0), complete && g.droppable[u]
			}
		}
		if complete && lost <= e.Profit[v] {
			e.fix(v, 1)
			for _, u := range around {
				e.fix(u, 0)
			}
		}
	}
}

// foldVertices defines vertices by their neighbours. One whose neighbours are a
// clique is taken just when none of them is. One with two neighbours that each
// earn no more is taken unless both are, so the three become one column.
func foldVertices(e *edit, effort task.Spender) {
	g := newGraph(e)
	for v := int32(0); int(v) < len(g.vertex) && g.spend(effort); v++ {
		if !g.vertex[v] || e.role[v] != untouched {
			continue
		}
		around, complete := g.neighbours(v, maxFoldDegree)
		if !complete || e.anyDefined(around) {
			continue
		}
		lesser := func(u int32) bool { return g.droppable[u] && e.role[u] == untouched && e.Profit[u] <= e.Profit[v] }
		if !slices.ContainsFunc(around, func(u int32) bool { return !g.meetsAll(u, around) }) {
			e.define(definition{v, 1, slices.Clone(around), slices.Repeat([]int64{-1}, len(around))})
		} else if len(around) == 2 && lesser(around[0]) && lesser(around[1]) {
			e.define(definition{v, 1, []int32{around[0]}, []int64{-1}})
			e.define(definition{around[1], 0, []int32{around[0]}, []int64{1}})
		}
	}
}
