package cuts

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/formtest"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/simplex"
)

// eachRow loads each side of each row of the model as the base.
func eachRow(s *Separator, cut func()) {
	for i := range s.model.RowLower {
		for _, sign := range integer.Signs {
			if row := s.model.Row(i); row.Side(sign) < integer.Open {
				s.load(row.Index, row.Value, sign, row.Side(sign))
				cut()
			}
		}
	}
}

// kinds find one kind of cut each, in the round that Separate has set up.
var kinds = map[string]func(s *Separator, lp *simplex.LP){
	"clique":   func(s *Separator, _ *simplex.LP) { s.separateCliques(formtest.Ample()) },
	"cover":    func(s *Separator, _ *simplex.LP) { eachRow(s, s.cover) },
	"rounding": func(s *Separator, _ *simplex.LP) { eachRow(s, func() { s.round(s.divisors()) }) },
	"half":     func(s *Separator, _ *simplex.LP) { s.separateHalves(formtest.Ample()) },
	"Gomory":   func(s *Separator, lp *simplex.LP) { s.separateTableau(lp, formtest.Ample()) },
}

// checkPool checks the cuts in the pool against solutions, and against the limits of a row.
func checkPool(t *testing.T, seed uint64, kind string, s *Separator, solutions [][]int64) {
	t.Helper()
	for _, cut := range s.cuts {
		if at := slices.IndexFunc(solutions, func(x []int64) bool { return !cut.Holds(x) }); at >= 0 {
			t.Fatalf("seed %d: the %s cut %+v loses %v\n%s", seed, kind, cut.Row, solutions[at], formtest.Describe(s.rows))
		}
		if !slices.IsSorted(cut.Index) || slices.ContainsFunc(cut.Value, func(a int64) bool { return a == 0 || max(a, -a) > maxCutEntry }) {
			t.Fatalf("seed %d: the %s cut %+v is malformed", seed, kind, cut.Row)
		}
	}
}

// cutRounds adds some rounds of cuts to a form within a box. It checks all that
// it finds, and counts them by kind. The last round is at a point that is far off.
func cutRounds(t *testing.T, seed uint64, f *integer.Form, lower, upper []int64, solutions [][]int64, counts map[string]int) {
	t.Helper()
	const rounds = 4
	random := rng.New(seed, 3)
	s, lp, rows, x := NewSeparator(f, random), simplex.New(f), f, make([]float64, len(f.Upper))
	for j := range lower {
		lp.SetBounds(int32(j), lower[j], upper[j])
	}
	for round := 1; round <= rounds && lp.Solve(simplex.NoCutoff, formtest.Ample()) == simplex.Optimal; round++ {
		if lp.Point(x); round == rounds && len(x) > 0 {
			x[random.IntN(len(x))] = []float64{0.5, -2.5, 1e30, math.NaN()}[random.IntN(4)]
		}
		s.Separate(rows, lower, upper, lp, x, formtest.Ample())
		checkPool(t, seed, "pooled", s, solutions)
		for kind, separate := range kinds {
			alone := *s
			alone.Pool, alone.random = Pool{}, rng.New(seed, 4)
			separate(&alone, lp)
			checkPool(t, seed, kind, &alone, solutions)
			counts[kind] += len(alone.cuts)
		}
		chosen, _ := s.Choose(x, 10, 1000)
		next := formtest.Draft{Profit: f.Profit, Upper: f.Upper}
		var kept []int32
		for i := range rows.RowLower {
			next.Rows, kept = append(next.Rows, rows.Row(i)), append(kept, int32(i))
		}
		next.Rows = append(next.Rows, chosen...)
		rows = next.Form()
		lp.SetRows(rows, kept)
	}
}

func TestCutsKeepAllSolutions(t *testing.T) {
	counts := map[string]int{}
	for seed := range uint64(5000) {
		f := formtest.Small(seed)
		if seed%2 == 0 {
			f = formtest.SmallPacking(seed)
		}
		lower, upper := formtest.Box(f, rng.New(seed, 2))
		cutRounds(t, seed, f, lower, upper, formtest.Solutions(f, lower, upper), counts)
	}
	for kind := range kinds {
		if counts[kind] < 100 {
			t.Errorf("only %d %s cuts were found", counts[kind], kind)
		}
	}
}

func TestCutsKeepTheOptimaOfMediumForms(t *testing.T) {
	for _, family := range formtest.Families {
		f, best := family.Solved(0)
		cutRounds(t, 0, f, make([]int64, len(best)), f.Upper, [][]int64{best}, map[string]int{})
	}
}

func TestPool(t *testing.T) {
	cut := func(limit int64, columns ...int32) integer.Row {
		return integer.Row{Index: columns, Value: slices.Repeat([]int64{1}, len(columns)), Lower: -integer.Open, Upper: limit}
	}
	deep, parallel, apart, slack := cut(1, 0, 1, 2), cut(2, 0, 1, 2, 3), cut(1, 3, 4), cut(1, 5, 6)
	p := newPool(7)
	for _, row := range []integer.Row{slack, parallel, apart, deep} {
		p.Add(row)
	}
	choose := func(x []float64, want ...integer.Row) {
		t.Helper()
		if got, _ := p.Choose(x, 10, 100); !slices.EqualFunc(got, want, func(a, b integer.Row) bool { return slices.Equal(a.Index, b.Index) }) {
			t.Fatalf("chose %v, want %v", got, want)
		}
	}
	x := []float64{0.7, 0.7, 0.7, 0.7, 0.7, 0, 0}
	choose(x, deep, apart)
	choose(x, parallel)
	for range maxAge {
		choose(x)
	}
	choose(slices.Repeat([]float64{1}, 7)) // the slack cut has aged out
}
