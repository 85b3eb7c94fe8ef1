package integer

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
)

// eachPoint calls visit with every point within the bounds of f.
func eachPoint(f *Form, visit func(x []int64)) {
	x := make([]int64, len(f.Upper))
	for {
		visit(x)
		j := 0
		for ; j < len(x) && x[j] == f.Upper[j]; j++ {
			x[j] = 0
		}
		if j == len(x) {
			return
		}
		x[j]++
	}
}

// optimum returns the best objective of the mapping's solutions, or NaN.
func optimum(m *Mapping) float64 {
	best := int64(math.MinInt64)
	eachPoint(m.Form, func(x []int64) {
		if m.Form.Feasible(x) {
			best = max(best, m.Form.Value(x))
		}
	})
	if best == math.MinInt64 {
		return math.NaN()
	}
	return m.Objective(best)
}

func same(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

func TestSideRowsKeepTheirSolutions(t *testing.T) {
	infeasible := 0
	for seed := range uint64(2000) {
		p := modeltest.SideRows(seed)
		want, got := modeltest.Best(p), math.NaN()
		if m, err := New(t.Context(), p); err == nil {
			got = optimum(m)
			modeltest.Solutions(p, func(solution []float64, objective float64) {
				x := m.Project(solution)
				if !m.Exact || !m.Form.Feasible(x) || !slices.Equal(m.Solution(x), solution) || m.Bound(m.Form.Value(x)) != objective {
					t.Fatalf("seed %d: the solution %v is lost", seed, solution)
				}
			})
		} else if !errors.Is(err, model.ErrInfeasible) {
			t.Fatal(err)
		}
		if !same(got, want) {
			t.Fatalf("seed %d: the optimum is %v, want %v", seed, got, want)
		}
		if math.IsNaN(want) {
			infeasible++
		}
	}
	if infeasible < 100 || infeasible > 1000 {
		t.Errorf("%d of 2000 programs are infeasible", infeasible)
	}
}

func TestLongNumbersLieBetweenTheForms(t *testing.T) {
	rounded := 0
	for seed := range uint64(600) {
		p := modeltest.Disguised(seed)
		if row := &p.Rows[0]; seed%3 == 0 && !math.IsInf(row.Upper, 0) {
			row.Lower = row.Upper
		}
		m, err := New(t.Context(), p)
		if err != nil {
			if !errors.Is(err, model.ErrInfeasible) || !math.IsNaN(modeltest.BestAsWritten(t, p)) {
				t.Fatalf("seed %d: %v", seed, err)
			}
			continue
		}
		if !m.Exact {
			rounded++
		}
		safe := func(v model.Violation) bool {
			return m.Exact || m.Inner.RowLower[v.Index] != m.Form.RowLower[v.Index] || m.Inner.RowUpper[v.Index] != m.Form.RowUpper[v.Index]
		}
		eachPoint(m.Form, func(x []int64) {
			verdict, _ := p.Check(m.Solution(x))
			outer, inner := m.Form.Feasible(x), m.Inner.Feasible(x)
			if verdict.Feasible() && !outer || inner && slices.ContainsFunc(verdict.Violations, safe) || outer && m.Accepts(x) != verdict.Feasible() {
				t.Fatalf("seed %d: %v is feasible: %v, in the outer form: %v, in the inner: %v", seed, x, verdict.Feasible(), outer, inner)
			}
			bound := m.Bound(m.Form.Value(x))
			if bound != verdict.Objective && bound > verdict.Objective != p.Maximize || !m.ProfitsRounded && m.Objective(m.Form.Value(x)) != verdict.Objective {
				t.Fatalf("seed %d: %v has the objective %v and the bound %v", seed, x, verdict.Objective, bound)
			}
		})
	}
	if rounded < 30 {
		t.Errorf("only %d forms are rounded", rounded)
	}
}

// With some bounds opened, a derived form must have the optimum of a box that
// is wider than its own.
func TestDerivedBoundsKeepAnOptimum(t *testing.T) {
	const box = 16
	derived := 0
	for seed := range uint64(2500) {
		p, random := modeltest.SideRows(seed), rng.New(seed, 0)
		if len(p.Columns) > 5 {
			continue
		}
		boxed := *p
		boxed.Columns = slices.Clone(p.Columns)
		for range 3 {
			if j := random.IntN(len(p.Columns)); random.IntN(3) == 0 {
				p.Columns[j].Lower, boxed.Columns[j].Lower = math.Inf(-1), -box
			} else {
				p.Columns[j].Upper, boxed.Columns[j].Upper = math.Inf(1), box
			}
		}
		got := math.NaN()
		switch m, err := New(t.Context(), p); {
		case errors.Is(err, ErrUnsupported):
			continue
		case err == nil:
			if slices.Min(m.base) < -box || slices.Max(m.Solution(m.Form.Upper)) > box {
				continue
			}
			got = optimum(m)
			modeltest.Solutions(&boxed, func(solution []float64, objective float64) {
				x := m.Project(solution)
				if value := m.Objective(m.Form.Value(x)); !m.Form.Feasible(x) || value != objective && value > objective != p.Maximize {
					t.Fatalf("seed %d: %v is projected to %v", seed, solution, m.Solution(x))
				}
			})
		}
		if derived++; !same(got, modeltest.Best(&boxed)) {
			t.Fatalf("seed %d: the optimum is %v, want %v", seed, got, modeltest.Best(&boxed))
		}
	}
	if derived < 300 {
		t.Errorf("bounds were derived for only %d programs", derived)
	}
}
