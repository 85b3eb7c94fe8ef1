package integer

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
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

func mappingOf(t *testing.T, text string) (*Mapping, error) {
	t.Helper()
	p, _, err := parser.ReadModel(t.Context(), strings.NewReader(text), "test.lp", parser.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return New(t.Context(), p)
}

func TestOddProgramsStayExact(t *testing.T) {
	for text, want := range map[string]float64{
		"max: 2x + y + 7one; c: x + y = 3; pin: one = 1; int x, y;":              13,
		"max: 2x + y; c: x + y + z = 3.5; pin: 2z = 3; int x, y;":                4,
		"max: 2x + y - z; c: x + y = 3; low: -4z <= -1; int x, y;":               5.75,
		"max: 3e17x + 7e17y + z; c: 3 <= 2x + 3y + 2z <= 5; bin x, y, z;":        1e18,
		"min: x + y; a: x - y >= 0; b: y >= 5; int x, y;":                        10,
		"max: x + y; c: 0.333333333333x + 0.142857142857y = 1; int x, y;":        7,
		"min: 0.333333333333x + y; c: x + y = 3; d: x - y >= 0; int x, y;":       1,
		"max: a; ab: a <= b; bc: b <= c; cd: c <= d; top: 2d <= 9; int a,b,c,d;": 4,
	} {
		if m, err := mappingOf(t, text); err != nil || !m.Exact || m.ProfitsRounded || optimum(m) != want {
			t.Errorf("%s: got %+v, %v; want %v", text, m, err, want)
		}
	}
}

func TestWhatHasNoFormSaysWhy(t *testing.T) {
	for text, want := range map[string]string{
		"max: x + y; c: x + y = 3;":                     "2 variables, such as x, are continuous",
		"max: x + y; c: x <= 3; int x;":                 "variable y is continuous",
		"max: x + y; c: x + y = 3; pin: 3y = 1; int x;": "variable y is continuous",
		"min: x; c: x - y = 3; int x, y; free x, y;":    "variable x has no lower bound",
		"max: x; c: x - y = 3; y <= 1e17; int x, y;":    "too large for exact arithmetic",
	} {
		if _, err := mappingOf(t, text); !errors.Is(err, ErrUnsupported) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestAConflictHasTheRowsThatImpliedBounds(t *testing.T) {
	_, err := mappingOf(t, "max: x; idle: z + w <= 1; a: x - y <= 0; b: y + z <= 2; c: x + z >= 9; int x, y; bin z, w;")
	if proof, ok := errors.AsType[*InfeasibleError](err); !ok || !slices.Equal(proof.Rows, []int{1, 2, 3}) {
		t.Errorf("got %#v", err)
	}
}

func TestDualsAreInTheUnitsAsWritten(t *testing.T) {
	m, err := mappingOf(t, "min: 6x + 9y; c: 0.666666666667x + 1.33333333333y >= 4; d: x - y <= 9; int x, y;")
	// The form is max −2x − 3y with x + 2y ≥ 6.
	if err != nil || !slices.Equal(m.Duals([]float64{-1.5, 0}), []float64{6.75, 0}) {
		t.Errorf("got %+v, %v", m, err)
	}
}

func BenchmarkNew(b *testing.B) {
	const agents, jobs = 100, 5000
	p, random := &model.Program{}, rng.New(1, 0)
	for range agents {
		p.AddRow("", 1000)
	}
	for range jobs {
		job := p.AddExactly("", 1, nil)
		for agent := range agents {
			size := model.Entry{Row: agent, Value: float64(1 + random.IntN(99))}
			p.AddColumn("", float64(random.IntN(99)), 1, size, model.Entry{Row: job, Value: 1})
		}
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := New(b.Context(), p); err != nil {
			b.Fatal(err)
		}
	}
}
