package relax

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
)

// sparse returns a packing with 2 to 8 entries a column, whose numbers come from draw.
func sparse(t testing.TB, seed uint64, rows, columns int, draw func(*rng.Source) (profit, upper, entry, capacity float64)) *model.Packing {
	random, p := rng.New(seed, 0), &model.Program{Maximize: true}
	for range rows {
		_, _, _, capacity := draw(random)
		p.AddRow("", capacity)
	}
	for range columns {
		var entries []model.Entry
		for range 2 + random.IntN(7) {
			if row := random.IntN(rows); !slices.ContainsFunc(entries, func(e model.Entry) bool { return e.Row == row }) {
				_, _, entry, _ := draw(random)
				entries = append(entries, model.Entry{Row: row, Value: entry})
			}
		}
		profit, upper, _, _ := draw(random)
		p.AddColumn("", profit, upper, entries...)
	}
	return modeltest.Pack(t, p).Outer
}

func even(r *rng.Source) (profit, upper, entry, capacity float64) {
	return float64(100 + r.IntN(900)), 1, float64(5 + r.IntN(96)), float64(100 + r.IntN(400))
}

// uneven draws numbers that are spread over many decades.
func uneven(decades float64) func(*rng.Source) (profit, upper, entry, capacity float64) {
	return func(r *rng.Source) (profit, upper, entry, capacity float64) {
		spread := func(from, to float64) float64 { return math.Round(math.Pow(10, from+(to-from)*r.Float64())) }
		return spread(0, decades), spread(0, decades/2), spread(0, decades), spread(decades*0.8, decades+1)
	}
}

// certified fails the test unless the solver's point and prices are what it says.
func certified(t *testing.T, s *Solver) {
	t.Helper()
	p, value := s.packing, 0.0
	for j, x := range s.X() {
		if value += x * float64(p.Profit[j]); !(x >= 0 && x <= float64(p.Upper[j])) {
			t.Fatalf("column %d is %v", j, x)
		}
	}
	for i, y := range s.Y() {
		if load := dot(&p.Rows, i, s.X()); !(y >= 0 && load <= float64(p.Capacity[i])*(1+1e-12)) {
			t.Fatalf("row %d has the price %v and the load %v of %v", i, y, load, p.Capacity[i])
		}
	}
	if math.Abs(value-s.Value()) > 1e-11*value || s.Bound() != p.Bound(s.Y()) {
		t.Fatalf("value %v and bound %v, but the solver says %v and %v", value, p.Bound(s.Y()), s.Value(), s.Bound())
	}
}

// exactBound is Packing.Bound with so many digits that nothing that matters is rounded.
func exactBound(p *model.Packing, y []float64) *big.Float {
	whole := func(v int64) *big.Float { return new(big.Float).SetPrec(512).SetInt64(v) }
	times := func(v int64, by *big.Float) *big.Float { return new(big.Float).Mul(whole(v), by) }
	bound := whole(0)
	for i, capacity := range p.Capacity {
		bound.Add(bound, times(capacity, big.NewFloat(y[i])))
	}
	for j, profit := range p.Profit {
		gain := whole(profit)
		rows, values := p.Columns.Line(j)
		for e, i := range rows {
			gain.Sub(gain, times(values[e], big.NewFloat(y[i])))
		}
		if gain.Sign() > 0 {
			bound.Add(bound, times(p.Upper[j], gain))
		}
	}
	return bound
}

func solved(t *testing.T, p *model.Packing, gap float64) *Solver {
	t.Helper()
	s := New(p, 1)
	if !s.Run(work.New(t.Context(), 2e9), gap) {
		t.Fatalf("value %v and bound %v after %d iterations", s.Value(), s.Bound(), s.iterations)
	}
	certified(t, s)
	if exact := exactBound(p, s.Y()); exact.Cmp(big.NewFloat(s.Ceiling())) > 0 || s.Ceiling() > s.Bound()*(1+1e-10) {
		t.Fatalf("the prices prove %v, but the ceiling is %v", exact, s.Ceiling())
	}
	return s
}

// simplexOptimum solves the relaxation with gonum, a slack for each row and bound.
func simplexOptimum(t *testing.T, p *model.Packing) float64 {
	n, m := len(p.Profit), len(p.Capacity)
	a, b, c := mat.NewDense(m+n, 2*n+m, nil), make([]float64, m+n), make([]float64, 2*n+m)
	var slacks []int
	for i, limit := range slices.Concat(p.Capacity, p.Upper) {
		a.Set(i, n+i, 1)
		b[i], slacks = float64(limit)+1e-9*math.Sqrt(float64(i)), append(slacks, n+i) // gonum cycles on ties
	}
	for j, profit := range p.Profit {
		rows, values := p.Columns.Line(j)
		for e, i := range rows {
			a.Set(int(i), j, float64(values[e]))
		}
		a.Set(m+j, j, 1)
		c[j] = -float64(profit)
	}
	optimum, _, err := lp.Simplex(c, a, b, 1e-10, slacks)
	if err != nil {
		t.Fatal(err)
	}
	return -optimum
}

func TestAgreesWithSimplex(t *testing.T) {
	modeltest.Each(t, 40, func(t *testing.T, program *model.Program) {
		p := modeltest.Pack(t, program).Outer
		if len(p.Profit) == 0 {
			return
		}
		s, want := solved(t, p, 1e-9), simplexOptimum(t, p)
		if math.Abs(s.Value()-want) > 1e-7*want {
			t.Errorf("got %v, want %v", s.Value(), want)
		}
	})
}

func TestUnevenNumbers(t *testing.T) {
	for _, decades := range []float64{2, 6, 10, 14} {
		for seed := range uint64(40) {
			t.Run(fmt.Sprint(decades, "/", seed), func(t *testing.T) {
				solved(t, sparse(t, seed, 1+int(seed%30), 5+int(seed*7%90), uneven(decades)), 1e-6)
			})
		}
	}
}

func TestEmptyLines(t *testing.T) {
	for name, c := range map[string]struct {
		profit, capacity []int64
		columns          model.Matrix
		want             float64
	}{
		"nothing":      {columns: model.Matrix{Start: []int32{0}}},
		"only rows":    {capacity: []int64{0, 3}, columns: model.Matrix{Start: []int32{0}}},
		"only columns": {profit: []int64{2, 3}, columns: model.Matrix{Start: []int32{0, 0, 0}}, want: 5},
		"some of each": {
			profit: []int64{7, 2, 3}, capacity: []int64{0, 3, 9}, want: 11,
			columns: model.Matrix{Start: []int32{0, 0, 1, 2}, Index: []int32{1, 1}, Value: []int64{2, 2}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := &model.Packing{Profit: c.profit, Upper: slices.Repeat([]int64{1}, len(c.profit)), Capacity: c.capacity, Columns: c.columns}
			p.Rows = p.Columns.Transpose(len(p.Capacity))
			if s := solved(t, p, 0); math.Abs(s.Value()-c.want) > 1e-8 {
				t.Errorf("got %v, want %v", s.Value(), c.want)
			}
		})
	}
}

func TestOneLongRowAndColumn(t *testing.T) {
	const size = 5000
	random, p := rng.New(1, 0), &model.Program{Maximize: true}
	var long []model.Entry
	budget := p.AddRow("", 10*size)
	for range size {
		row := p.AddRow("", 1)
		long = append(long, model.Entry{Row: row, Value: 1})
		p.AddColumn("", float64(1+random.IntN(99)), 1, model.Entry{Row: row, Value: 1}, model.Entry{Row: budget, Value: float64(1 + random.IntN(99))})
	}
	p.AddColumn("", 15*size, 1, long...)
	solved(t, modeltest.Pack(t, p).Outer, 1e-6)
}

// Each column that the prices leave tight adds to the allowance for rounding error.
func TestManyTightColumnsReachTheLeastGap(t *testing.T) {
	p := &model.Program{Maximize: true}
	row := p.AddRow("", 1)
	for range 60_000 {
		p.AddColumn("", 3, 1, model.Entry{Row: row, Value: 1})
	}
	solved(t, modeltest.Pack(t, p).Outer, leastGap)
}

func TestThreadsAndSlicesChangeNothing(t *testing.T) {
	p := sparse(t, 1, 4000, 20000, even)
	want, got := solved(t, p, 1e-3), New(p, 5)
	for !got.Run(work.New(t.Context(), 300_000), 1e-3) {
		certified(t, got)
	}
	if !slices.Equal(got.X(), want.X()) || !slices.Equal(got.Y(), want.Y()) {
		t.Errorf("value %v and bound %v, want %v and %v", got.Value(), got.Bound(), want.Value(), want.Bound())
	}
}

func TestWarmStartSavesWork(t *testing.T) {
	p := sparse(t, 2, 400, 2000, even)
	cold, near, warm := solved(t, p, 1e-5), solved(t, p, 1e-4), New(p, 1)
	warm.WarmStart(near.X(), near.Y())
	if !warm.Within(1.1e-4) || !warm.Run(work.New(t.Context(), 2e9), 1e-5) || warm.iterations >= cold.iterations {
		t.Errorf("%d iterations warm and %d cold", warm.iterations, cold.iterations)
	}
}

func TestWarmStartFromNonsense(t *testing.T) {
	s, nonsense := New(sparse(t, 3, 40, 200, even), 1), []float64{math.NaN(), math.Inf(1), -1, 1e300, math.Inf(-1), 5e-324}
	s.WarmStart(nonsense, nonsense)
	certified(t, s)
	if !s.Run(work.New(t.Context(), 2e9), 1e-6) {
		t.Errorf("value %v and bound %v", s.Value(), s.Bound())
	}
}

func TestCancelledRunKeepsACertificate(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s, meter := New(sparse(t, 4, 40, 200, even), 2), work.New(ctx, 0)
	if s.Run(meter, 1e-4) || meter.Used() > 0 {
		t.Errorf("ran for %d ticks", meter.Used())
	}
	certified(t, s)
}

func TestKernelsAgree(t *testing.T) {
	s := New(sparse(t, 5, 30, 1500, even), 1) // the rows are on either side of longLine
	s.advance()
	s.build()
	s.iterate()
	for _, pair := range [][2]*core{{&s.rows.core, &s.columns.core}, {&s.columns.core, &s.rows.core}} {
		c, other := pair[0], pair[1].shown
		blocks, want := slices.Clone(c.blocks), slices.Clone(c.shown)
		squares := stepPortable(blocks, c.entries, other, want, 0.75, 0.5)
		got := stepBlocks(c.blocks, c.entries, other, c.shown, 0.75, 0.5)
		if squares == 0 || math.Abs(float64(got/squares-1)) > 1e-3 {
			t.Errorf("squared step %v, want %v", got, squares)
		}
		for slot, v := range c.shown {
			point := c.blocks[slot/lanes].point[slot%lanes] - blocks[slot/lanes].point[slot%lanes]
			if math.Abs(float64(v-want[slot]))+math.Abs(float64(point)) > 1e-4*math.Sqrt(float64(squares)) {
				t.Fatalf("slot %d shows %v, want %v", slot, v, want[slot])
			}
		}
	}
}

func BenchmarkMillionNonzeros(b *testing.B) {
	p := sparse(b, 1, 40_000, 200_000, even)
	for _, threads := range []int{1, 2} {
		b.Run(fmt.Sprint("threads=", threads), func(b *testing.B) {
			for b.Loop() {
				New(p, threads).Run(work.New(b.Context(), 0), 1e-4)
			}
		})
	}
}
