// Package tighten tightens the first-order relaxation of a packing of conflicts with
// clique cuts. That reaches graphs that are too dense for the simplex method.
//
// Each cut is again a packing row in whole numbers, and is valid by construction.
// The relaxation only suggests which cuts to build.
package tighten

import (
	"context"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/relax"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// minViolation is how far the relaxation's solution must break a new cut.
	minViolation = 0.02
	// The loop ends after patience rounds in a row that each close less than
	// minProgress of the gap to the best solution.
	patience    = 4
	minProgress = 0.004
	// Each relaxation is solved to gapShare of that gap, in at most maxPasses
	// passes over its matrix.
	gapShare  = 0.01
	maxPasses = 4000
	// maxNonzeros bounds the entries of the rows added in one round.
	maxNonzeros = 1 << 20
	sliceTicks  = 1 << 20
)

// row is the inequality Σ values·x[columns] ≤ capacity.
type row struct {
	columns  []int32
	values   []int64
	capacity int64
	origin   int // the index in the packing, or −1 for a cut
	price    float64
}

// slack returns the room that x leaves in the row.
func (r *row) slack(x []float64) float64 {
	slack := float64(r.capacity)
	for k, j := range r.columns {
		slack -= float64(r.values[k]) * x[j]
	}
	return slack
}

func originalRow(p *model.Packing, i int) row {
	columns, values := p.Rows.Line(i)
	return row{columns: columns, values: values, capacity: p.Capacity[i], origin: i}
}

// pool is the rows of the present relaxation.
type pool struct {
	packing  *model.Packing
	rows     []row
	hasRow   []bool          // which of the packing's own rows are among them
	seen     map[uint64]bool // hashes of this round's cuts
	nonzeros int             // of this round's cuts
}

// Tighten runs rounds of cuts from the conflict graph g of p, reporting each bound
// to the host, until they stop paying. It starts from the fractional solution x
// and the prices y.
func Tighten(p *model.Packing, g *conflict.Graph, x, y []float64, random *rng.Source, host task.ProofHost) {
	pool := &pool{packing: p, hasRow: make([]bool, len(p.Capacity)), seen: map[uint64]bool{}}
	for i := range p.Capacity {
		pool.rows, pool.hasRow[i] = append(pool.rows, originalRow(p, i)), true
		pool.rows[i].price = y[i]
	}
	bound := p.Bound(y)
	for round, stalls := 0, 0; stalls < patience; round++ {
		before := len(pool.rows)
		if !pool.addCliques(g, x, random, host) {
			return
		}
		if pool.addBrokenRows(x); round == 0 && len(pool.rows) == before {
			return
		}
		gap := bound - float64(host.Best())
		lp := pool.solve(x, gapShare*gap/bound, host)
		if stalls++; bound-lp.Bound() > minProgress*gap {
			stalls = 0
		}
		x, bound = lp.X(), min(bound, lp.Bound())
		host.Limit(task.Floor(bound))
		if pool.dropIdle(x, lp.Y()); task.Floor(bound) <= host.Best() {
			return
		}
	}
}

// solve relaxes the packing with the pool's rows, starting from x and their prices.
func (p *pool) solve(x []float64, gap float64, host task.ProofHost) *relax.Solver {
	packing, y := withRows(p.packing, p.rows), make([]float64, len(p.rows))
	for i, r := range p.rows {
		y[i] = r.price
	}
	lp := relax.New(packing, 1)
	lp.WarmStart(x, y)
	size := len(packing.Columns.Index) + len(x) + len(y)
	for ticks, going := 0, host.Spend(20*size); going && ticks < maxPasses*size; {
		slice := work.New(context.Background(), sliceTicks)
		converged := lp.Run(slice, gap)
		ticks += int(slice.Used()) + 1
		going = host.Spend(int(slice.Used())) && !converged
	}
	return lp
}

// dropIdle records the prices, and drops the rows that have room and no price.
func (p *pool) dropIdle(x, y []float64) {
	const roomy = 0.1
	kept := p.rows[:0]
	for i, r := range p.rows {
		if r.price = y[i]; r.price > 0 || r.slack(x) < roomy*float64(r.capacity) {
			kept = append(kept, r)
		} else if r.origin >= 0 {
			p.hasRow[r.origin] = false
		}
	}
	p.rows, p.nonzeros = kept, 0
	clear(p.seen)
}

// addBrokenRows brings back the packing's own rows that x overloads.
func (p *pool) addBrokenRows(x []float64) {
	for i, has := range p.hasRow {
		if r := originalRow(p.packing, i); !has && r.slack(x) < 0 {
			p.rows, p.hasRow[i] = append(p.rows, r), true
		}
	}
}

// addCut adds a cut if x breaks it and it is new. It reports whether it did.
func (p *pool) addCut(cut row, x []float64) bool {
	hash := uint64(cut.capacity)
	for k, j := range cut.columns {
		hash += rng.New(uint64(cut.values[k]), int(j)).Uint64()
	}
	if p.seen[hash] || p.full() || cut.slack(x) > -minViolation {
		return false
	}
	cut.origin = -1
	p.rows, p.seen[hash] = append(p.rows, cut), true
	p.nonzeros += len(cut.columns)
	return true
}

func (p *pool) full() bool { return p.nonzeros > maxNonzeros }

// withRows returns p's columns under other rows.
func withRows(p *model.Packing, rows []row) *model.Packing {
	q := &model.Packing{Profit: p.Profit, Upper: p.Upper, Rows: model.Matrix{Start: []int32{0}}}
	for _, r := range rows {
		q.Capacity = append(q.Capacity, r.capacity)
		q.Rows.Index, q.Rows.Value = append(q.Rows.Index, r.columns...), append(q.Rows.Value, r.values...)
		q.Rows.Start = append(q.Rows.Start, int32(len(q.Rows.Index)))
	}
	q.Columns = q.Rows.Transpose(len(p.Profit))
	return q
}
