package model

import (
	"math"

	"github.com/packip/packip/internal/numeric"
)

// Matrix is a sparse matrix stored line by line, a line being a column or a row.
type Matrix struct {
	// Start has one element more than there are lines: line k is the range
	// Start[k] to Start[k+1] of Index and Value.
	Start []int32
	Index []int32
	Value []int64
}

// Line returns the indices and values of line k, which must not be changed.
func (m *Matrix) Line(k int) ([]int32, []int64) {
	from, to := m.Start[k], m.Start[k+1]
	return m.Index[from:to], m.Value[from:to]
}

// Transpose returns the matrix stored the other way, as the given number of
// lines. The indices within each new line ascend.
func (m *Matrix) Transpose(lines int) Matrix {
	t := Matrix{Start: make([]int32, lines+1), Index: make([]int32, len(m.Index)), Value: make([]int64, len(m.Index))}
	if len(m.Index) == 0 {
		return t
	}
	shares := shareOut(len(m.Start)-1, lines)
	// Each share counts its entries in each new line, and is then told where they go.
	nexts := gather(shares, func(s share) []int32 {
		counts := tallies[int32](lines)
		for _, i := range m.Index[m.Start[s.from]:m.Start[s.to]] {
			counts[i]++
		}
		return counts
	})
	for i := range lines {
		at := t.Start[i]
		for _, next := range nexts {
			next[i], at = at, at+next[i]
		}
		t.Start[i+1] = at
	}
	shares.each(func(s share) {
		next := nexts[s.number]
		for k := s.from; k < s.to; k++ {
			indices, values := m.Line(k)
			for e, i := range indices {
				at := next[i]
				t.Index[at], t.Value[at], next[i] = int32(k), values[e], at+1
			}
		}
	})
	return t
}

// Packing is a packing program in whole numbers: maximise Profit·x subject to
// Ax ≤ Capacity, with x integer from 0 to Upper. It is what the solvers work
// on, and it is never changed once built.
//
// Profits, upper bounds and entries are positive, and Upper[j] copies of column
// j fit on their own. Capacities and upper bounds are at most 2^53, and
// Profit·Upper is at most 2^62. A line may be empty.
type Packing struct {
	Profit   []int64
	Upper    []int64
	Capacity []int64
	// Columns and Rows hold the same matrix A.
	Columns, Rows Matrix
}

// Value returns the profit of x.
func (p *Packing) Value(x []int64) int64 {
	var total int64
	for j, count := range x {
		total += p.Profit[j] * count
	}
	return total
}

// Bound returns the profit that no solution, even a fractional one, exceeds by
// weak duality: b·y + Σ_j u_j·max(0, w_j − y·A_j) for the row prices y ≥ 0,
// rounded up by more than the error of computing it.
func (p *Packing) Bound(y []float64) float64 {
	var total compensatedSum
	for i, capacity := range p.Capacity {
		total.add(float64(capacity) * y[i])
	}
	for j, profit := range p.Profit {
		rows, values := p.Columns.Line(j)
		cost := 0.0
		for e, i := range rows {
			cost += float64(values[e]) * y[i]
		}
		w := float64(profit)
		if gain := w - cost + float64(len(rows)+2)*numeric.Roundoff*(w+cost); gain > 0 {
			total.add(gain * float64(p.Upper[j]))
		}
	}
	bound := total.value() * (1 + 4*numeric.Roundoff)
	if math.IsNaN(bound) {
		return math.Inf(1)
	}
	return bound
}

// compensatedSum adds numbers of one sign with an error that does not grow
// with their count (Kahan's summation).
type compensatedSum struct{ sum, lost float64 }

func (s *compensatedSum) add(v float64) {
	v += s.lost
	sum := s.sum + v
	s.lost = v - (sum - s.sum)
	s.sum = sum
}

func (s *compensatedSum) value() float64 { return s.sum + s.lost }
