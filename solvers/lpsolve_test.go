package solvers_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/solvers"
)

func needLPSolve(t *testing.T) {
	t.Helper()
	if _, _, err := solvers.LPSolveVersion(); err != nil {
		t.Skip(err)
	}
}

// fromLP reads a model in lp_solve's dialect.
func fromLP(t *testing.T, text string) *model.Program {
	t.Helper()
	p, _, err := parser.ReadModel(t.Context(), strings.NewReader(text), "test.lp", parser.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// mixedProgram returns a small integer program with entries of both signs and
// rows of every kind, and its optimum by enumeration, or NaN if it is infeasible.
func mixedProgram(seed uint64) (p *model.Program, optimum float64) {
	const columns, values = 5, 3
	random, inf := rng.New(seed, 0), math.Inf(1)
	draw := func(span int) float64 { return float64(random.IntN(2*span+1) - span) }
	p = &model.Program{Maximize: seed%2 == 0, Constant: draw(9)}
	for range 3 {
		b := draw(5)
		p.Rows = append(p.Rows, []model.Row{{Lower: -inf, Upper: b}, {Lower: b, Upper: inf}, {Lower: b, Upper: b}, {Lower: b, Upper: b + 3}, {Lower: -inf, Upper: inf}}[random.IntN(5)])
	}
	for range columns {
		lower := draw(1) - 1
		p.Columns = append(p.Columns, model.Column{
			Objective: draw(20) / 4, Lower: lower - 0.5, Upper: lower + values - 0.5, Integer: true,
			Entries: []model.Entry{{Row: 2, Value: draw(4)}, {Row: 0, Value: draw(4)}, {Row: 1, Value: draw(4)}},
		})
	}
	optimum = math.NaN()
	for code := range int(math.Pow(values, columns)) {
		var x []float64
		for _, column := range p.Columns {
			x, code = append(x, math.Ceil(column.Lower)+float64(code%values)), code/values
		}
		if v, _ := p.Check(x); v.Feasible() && (math.IsNaN(optimum) || p.Maximize == (v.Objective > optimum)) {
			optimum = v.Objective
		}
	}
	return p, optimum
}

// widen gives three columns of p other bounds and makes rows of their own. It
// moves their values by shift, and leaves the optimum as it is.
func widen(p *model.Program, shift, lower, upper float64) {
	for j := range 3 {
		column := &p.Columns[j]
		column.Entries = append(column.Entries, model.Entry{Row: len(p.Rows), Value: 3})
		p.Rows = append(p.Rows, model.Row{Lower: 3 * column.Lower, Upper: 3 * column.Upper})
		column.Lower, column.Upper = lower, upper
		for _, entry := range column.Entries {
			p.Rows[entry.Row].Lower += entry.Value * shift
			p.Rows[entry.Row].Upper += entry.Value * shift
		}
		p.Constant -= column.Objective * shift
	}
}

func TestExactAgreesWithEnumeration(t *testing.T) {
	needLPSolve(t)
	var callers sync.WaitGroup
	for first := range uint64(4) {
		callers.Go(func() {
			for seed := first; seed < 200; seed += 4 {
				p, want := mixedProgram(seed)
				// Left to itself, lp_solve never ends on most of the wide ones.
				if inf, kind := math.Inf(1), seed%7; kind < 5 {
					wide := [][3]float64{{0, -inf, inf}, {0, -9000, inf}, {0, -5e5, 9000}, {3e4, -2e5, 2e5}, {-3e5, -inf, inf}}[kind]
					widen(p, wide[0], wide[1], wide[2])
				}
				got, err := solvers.Exact(t.Context(), p, solvers.Options{Work: 1e9})
				if err != nil || !got.Delegated || math.IsNaN(want) != (got.Status == solvers.Infeasible) ||
					!math.IsNaN(want) && (got.Status != solvers.Optimal || got.Objective != want || got.Bound != want) {
					t.Errorf("seed %d: got %+v, %v; want %v", seed, got, err, want)
				}
			}
		})
	}
	callers.Wait()
}

func TestExactStatuses(t *testing.T) {
	needLPSolve(t)
	for _, c := range []struct {
		name, text string
		status     solvers.Status
		objective  float64
	}{
		{"no columns", "max: 7;", solvers.Optimal, 7},
		{"no rows", "max: 2x; x <= 3.5; int x;", solvers.Optimal, 6},
		{"continuous", "max: 3x + 2y; c: x + y <= 4.5; x <= 2.5; int x;", solvers.Optimal, 11},
		{"column in no row", "max: x + y; c: y <= 4;", solvers.Unbounded, math.NaN()},
		{"ray", "max: x + y; c: x - y <= 4; int x, y;", solvers.Unbounded, math.NaN()},
		{"ray without a whole point", "max: y; c: 2x = 1; d: y - x >= 0; int x;", solvers.Infeasible, math.NaN()},
		{"no whole number in a range", "max: x; c: x + y <= 4; 0.2 <= x <= 0.8; int x;", solvers.Infeasible, math.NaN()},
		{"deep tree", "min: x; c: 1000x - 999y = 300; x <= 5000; y <= 5000; int x, y;", solvers.Optimal, 300},
		{"free integer", "max: 100a - 10b; c: 2a <= 9; d: 2b >= -5; b >= -1e30; int a, b;", solvers.Optimal, 420},
		{"wide integer", "max: 100a - 10b; c: 2a <= 9; d: 2b >= -5; -1e9 <= b <= 1e9; int a, b;", solvers.Optimal, 420},
		{"free integer that no row bounds below", "max: 9a + b; c: 2a <= 9; d: 2b + 2a <= 3; b >= -1e30; int a, b;", solvers.Optimal, 33},
		{"far lower bound", "max: 100a - 10b; c: 2a <= 9; d: 3b >= -8; -250000 <= a <= 250000; b >= -4; int a, b;", solvers.Optimal, 420},
		{"big M", "max: x - 20y; c: x - 1e8y <= 0; x <= 5; y <= 1; int y;", solvers.Optimal, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, err := solvers.Exact(t.Context(), fromLP(t, c.text), solvers.Options{Work: 1e10})
			if err != nil || got.Status != c.status || fmt.Sprint(got.Objective) != fmt.Sprint(c.objective) {
				t.Errorf("got %+v, %v; want %s %v", got, err, c.status, c.objective)
			}
		})
	}
}

// lp_solve overfills rows from entries of 1e7, and misses a unit of profit from 1e10.
func TestExactOnLargeNumbers(t *testing.T) {
	needLPSolve(t)
	caught := 0
	for seed := range uint64(20) {
		p, random := modeltest.Shapes[3+seed%5].Program(seed), rng.New(seed, 1)
		enlarge := func(v *float64) { *v = math.Ceil(*v/10)*1e10 + float64(random.IntN(3)-1) }
		for j := range p.Columns {
			if column := &p.Columns[j]; seed%2 == 0 {
				enlarge(&column.Objective)
			} else {
				for e := range column.Entries {
					enlarge(&column.Entries[e].Value)
				}
			}
		}
		for i := range p.Rows {
			if seed%2 == 1 {
				enlarge(&p.Rows[i].Upper)
			}
		}
		form := modeltest.Pack(t, p)
		want := form.Objective(float64(modeltest.Optimum(form.Inner)))
		got, err := solvers.Exact(t.Context(), p, solvers.Options{Work: 3e8})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if verdict, err := p.Check(got.Solution); err != nil || !verdict.Feasible() || got.Bound < want || len(got.Warnings) == 0 {
			t.Errorf("seed %d: got %+v, want %v", seed, got, want)
		}
		if got.Status != solvers.Optimal {
			caught++
		}
	}
	if caught == 0 {
		t.Error("no model was hard enough to test the checks")
	}
}

func TestExactIsRightAtAnyScale(t *testing.T) {
	needLPSolve(t)
	for _, c := range []struct{ objective, rows float64 }{{1e-15, 1}, {1e13, 1}, {1, 1e-12}, {1, 1e13}, {3, 7}, {60, 60}} {
		for seed := range uint64(40) {
			whole := modeltest.SideRows(seed)
			want := modeltest.Best(whole) / c.objective
			p := modeltest.Divided(whole, 12, func(row int) float64 {
				if row < 0 {
					return c.objective
				}
				return c.rows
			})
			got, err := solvers.Exact(t.Context(), p, solvers.Options{Work: 1e9})
			if err != nil || math.IsNaN(want) != (got.Status == solvers.Infeasible) || math.Abs(got.Objective-want) > 1e-12*math.Abs(want) {
				t.Fatalf("%+v, seed %d: got %+v, %v; want %v", c, seed, got, err, want)
			}
		}
	}
}

func TestExactWarnsOfCostsThatNoScalingSuits(t *testing.T) {
	needLPSolve(t)
	for seed := range uint64(60) {
		p := modeltest.SideRows(seed)
		p.Columns[0].Objective, p.Columns[1].Objective = 1, 1e13
		got, err := solvers.Exact(t.Context(), p, solvers.Options{Work: 1e8})
		if err != nil || math.IsNaN(modeltest.Best(p)) != (got.Solution == nil) || !strings.Contains(fmt.Sprint(got.Warnings), "from 1 to 1e+13") {
			t.Errorf("seed %d: got %+v, %v", seed, got, err)
		}
	}
}

func TestLinearProgramsHaveSignedDuals(t *testing.T) {
	needLPSolve(t)
	for text, want := range map[string][]float64{
		"max: 3x + 2y; a: x + y <= 4; b: x - y <= 9; c: 2y >= 1;":                  {3, 0, -0.5},
		"min: 3x + 2y; a: x + y >= 4; b: 2y <= 1;":                                 {3, -0.5},
		"min: 3e12x + 2e12y; a: 1e-6x + 1e-6y = 4e-6; b: 1 <= 2e9y <= 1000000000;": {3e18, -500},
	} {
		for _, solve := range []func(context.Context, *model.Program, solvers.Options) (*solvers.Result, error){solvers.Solve, solvers.Relax, solvers.Exact} {
			got, err := solve(t.Context(), fromLP(t, text), solvers.Options{})
			if err != nil || !slices.EqualFunc(got.Duals, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b) }) {
				t.Errorf("%s: got %+v, %v; want %v", text, got, err, want)
			}
		}
	}
}

func TestADelegatedModelHasAGreedySolutionAtOnce(t *testing.T) {
	needLPSolve(t)
	for text, want := range map[string]float64{
		"max: 2x + y; c: x + y <= 4.5; int x;":                                   8.5,
		"min: 2x + 3y; c: x + y >= 4.5; x <= 3; int x;":                          10.5,
		"min: 9a + 5b + x + 2y; one: x + y = 1; c: x <= a; d: y <= b; bin a, b;": 10,
	} {
		got, err := solvers.Solve(t.Context(), fromLP(t, text), solvers.Options{Work: 1})
		if err != nil || !got.Delegated || got.Status != solvers.Feasible || got.Objective != want {
			t.Errorf("%s: got %+v, %v; want %v", text, got, err, want)
		}
	}
}

func TestExactRefusesWhatLPSolveCallsInfinite(t *testing.T) {
	needLPSolve(t)
	p := fromLP(t, "max: x; c: x - y <= 4;")
	p.Columns[1].Upper = 1e40
	if _, err := solvers.Exact(t.Context(), p, solvers.Options{}); err == nil || !strings.Contains(err.Error(), "1e+40") {
		t.Errorf("got %v", err)
	}
}

func TestExactStops(t *testing.T) {
	needLPSolve(t)
	p := modeltest.Shape{Rows: 200, Columns: 200, Density: 0.05, MaxEntry: 1, Width: 1, MaxProfit: 3, MaxUpper: 1}.Program(1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for stop, o := range map[solvers.Stop]solvers.Options{
		solvers.StopTime:      {Time: 5 * time.Millisecond},
		solvers.StopWork:      {Work: 1e7},
		solvers.StopGap:       {Time: time.Hour, Gap: 0.9},
		solvers.StopInterrupt: {Time: time.Hour, Progress: func(solvers.Point) { cancel() }},
	} {
		runCtx := t.Context()
		if stop == solvers.StopInterrupt {
			runCtx = ctx
		}
		got, err := solvers.Exact(runCtx, p, o)
		if err != nil || got.Stopped != stop || got.Status != solvers.Feasible && got.Status != solvers.Unknown {
			t.Errorf("got %+v, %v; want %s", got.Outcome, err, stop)
		}
	}
}

func TestExactKeepsTheStart(t *testing.T) {
	needLPSolve(t)
	p := modeltest.Shapes[5].Program(1)
	best, err := solvers.Exact(t.Context(), p, solvers.Options{Work: 1e9})
	if err != nil {
		t.Fatal(err)
	}
	for work, status := range map[int64]solvers.Status{1: solvers.Feasible, 1e9: solvers.Optimal} {
		got, err := solvers.Exact(t.Context(), p, solvers.Options{Work: work, Start: best.Solution})
		if err != nil || !got.StartAccepted || got.Status != status || !slices.Equal(got.Solution, best.Solution) || got.Warnings != nil {
			t.Errorf("work %d: got %+v, %v", work, got, err)
		}
	}
}

func TestOtherProgramsAreDelegated(t *testing.T) {
	needLPSolve(t)
	p := fromLP(t, "max: 3x + 2y; pair: 2x + 2y = 6; c: 2x <= 2 + y; int x;")
	for _, c := range []struct {
		solve   func(context.Context, *model.Program, solvers.Options) (*solvers.Result, error)
		want    float64
		warning string
	}{{solvers.Solve, 7, "variable y is continuous (declare it integer"}, {solvers.Relax, 23.0 / 3, "constraint pair"}} {
		got, err := c.solve(t.Context(), p, solvers.Options{})
		if err != nil || !got.Delegated || math.Abs(got.Objective-c.want) > 1e-9 || !strings.Contains(fmt.Sprint(got.Warnings), c.warning) {
			t.Errorf("got %+v, %v; want %v", got, err, c.want)
		}
	}
}

func TestWithoutLPSolve(t *testing.T) {
	t.Setenv("PACKIP_LPSOLVE", filepath.Join(t.TempDir(), "absent.so"))
	packing, other := modeltest.Shapes[0].Program(1), fromLP(t, "max: x; pair: x + y = 3; int x;")
	_, _, version := solvers.LPSolveVersion()
	_, exact := solvers.Exact(t.Context(), packing, solvers.Options{})
	_, asked := solvers.Relax(t.Context(), packing, solvers.Options{LP: solvers.LPSolve})
	_, needed := solvers.Solve(t.Context(), other, solvers.Options{})
	for _, err := range []error{version, exact, asked, needed} {
		if !errors.Is(err, solvers.ErrNoLPSolve) || !strings.Contains(err.Error(), "install") || !strings.Contains(err.Error(), "absent.so") {
			t.Errorf("got %v", err)
		}
	}
	if !errors.Is(needed, model.ErrNotPacking) {
		t.Errorf("got %v", needed)
	}
	if got, err := solvers.Relax(t.Context(), packing, solvers.Options{}); err != nil || got.Gap() > 1e-4 {
		t.Errorf("got %+v, %v", got, err)
	}
}
