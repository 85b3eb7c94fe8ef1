// Package modeltest makes seeded random small packing programs and solves them
// by enumeration, as the oracle for the tests of every solver.
package modeltest

import (
	"fmt"
	"math"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
)

// Shape describes a family of random programs.
type Shape struct {
	Name          string
	Rows, Columns int
	// Density is the chance that a column has an entry in a row.
	Density float64
	// Entries are whole numbers up to MaxEntry. Restricted makes them the same
	// within a column.
	MaxEntry   int
	Restricted bool
	// Capacities are from MaxEntry to Width times that.
	Width     float64
	MaxProfit int
	MaxUpper  int
}

// Shapes covers each kind of structure that a solver treats in its own way, at
// sizes that enumeration handles at once.
var Shapes = []Shape{
	{Name: "sets", Rows: 14, Columns: 16, Density: 0.2, MaxEntry: 1, Width: 1, MaxProfit: 20, MaxUpper: 1},
	{Name: "unweighted", Rows: 22, Columns: 16, Density: 0.13, MaxEntry: 1, Width: 1, MaxProfit: 1, MaxUpper: 1},
	{Name: "multisets", Rows: 9, Columns: 9, Density: 0.3, MaxEntry: 1, Width: 5, MaxProfit: 6, MaxUpper: 3},
	{Name: "knapsack", Rows: 1, Columns: 14, Density: 1, MaxEntry: 100, Width: 4, MaxProfit: 100, MaxUpper: 1},
	{Name: "bounded-knapsack", Rows: 1, Columns: 6, Density: 1, MaxEntry: 40, Width: 5, MaxProfit: 50, MaxUpper: 6},
	{Name: "dense", Rows: 4, Columns: 14, Density: 1, MaxEntry: 100, Width: 4, MaxProfit: 100, MaxUpper: 1},
	{Name: "restricted", Rows: 7, Columns: 13, Density: 0.35, MaxEntry: 10, Restricted: true, Width: 2.5, MaxProfit: 30, MaxUpper: 1},
	{Name: "general", Rows: 6, Columns: 9, Density: 0.4, MaxEntry: 12, Width: 3, MaxProfit: 30, MaxUpper: 3},
}

// Program returns the shape's maximisation for a seed.
func (s Shape) Program(seed uint64) *model.Program {
	random := rng.New(seed, 0)
	p := &model.Program{Name: fmt.Sprint(s.Name, "-", seed), Maximize: true}
	for i := range s.Rows {
		p.AddRow(fmt.Sprint("r", i), math.Round(float64(s.MaxEntry)*(1+random.Float64()*(s.Width-1))))
	}
	for j := range s.Columns {
		var entries []model.Entry
		size := 1 + random.IntN(s.MaxEntry)
		for i := range s.Rows {
			if !s.Restricted {
				size = 1 + random.IntN(s.MaxEntry)
			}
			if random.Float64() < s.Density {
				entries = append(entries, model.Entry{Row: i, Value: float64(size)})
			}
		}
		p.AddColumn(fmt.Sprint("x", j), float64(1+random.IntN(s.MaxProfit)), float64(1+random.IntN(s.MaxUpper)), entries...)
	}
	return p
}

// Pack returns the packing form of p, and ends the test if there is none.
func Pack(t testing.TB, p *model.Program) *model.Form {
	t.Helper()
	form, err := p.Pack(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return form
}

// Each runs test on the first seeds programs of every shape, a subtest a shape.
func Each(t *testing.T, seeds int, test func(t *testing.T, p *model.Program)) {
	t.Helper()
	for _, shape := range Shapes {
		t.Run(shape.Name, func(t *testing.T) {
			for seed := range uint64(seeds) {
				if test(t, shape.Program(seed)); t.Failed() {
					t.Fatalf("at seed %d", seed)
				}
			}
		})
	}
}

// Enumerate calls visit with every solution of p. The slice is reused.
func Enumerate(p *model.Packing, visit func(x []int64)) {
	x, room := make([]int64, len(p.Profit)), append([]int64(nil), p.Capacity...)
	var from func(j int)
	from = func(j int) {
		if j == len(x) {
			visit(x)
			return
		}
		rows, values := p.Columns.Line(j)
		for fits := true; fits && x[j] <= p.Upper[j]; x[j]++ {
			from(j + 1)
			for e, i := range rows {
				room[i] -= values[e]
				fits = fits && room[i] >= 0
			}
		}
		for e, i := range rows {
			room[i] += values[e] * x[j]
		}
		x[j] = 0
	}
	from(0)
}

// Optimum returns the largest profit of p.
func Optimum(p *model.Packing) int64 {
	var best int64
	Enumerate(p, func(x []int64) { best = max(best, p.Value(x)) })
	return best
}

// Fits reports whether x is a solution of p.
func Fits(p *model.Packing, x []int64) bool {
	room := append([]int64(nil), p.Capacity...)
	for j, count := range x {
		if count < 0 || count > p.Upper[j] {
			return false
		}
		rows, values := p.Columns.Line(j)
		for e, i := range rows {
			if room[i] -= values[e] * count; room[i] < 0 {
				return false
			}
		}
	}
	return len(x) == len(p.Profit)
}
