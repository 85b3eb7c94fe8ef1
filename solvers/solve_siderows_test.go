package solvers_test

import (
	"flag"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

var (
	models    = flag.Uint64("models", 1000, "how many random models with side rows to solve; most tests take a share")
	firstSeed = flag.Uint64("first-seed", 0, "the seed of the first of those")
)

// eachSideRows runs test on one in so many of the random models, and ends at a failure.
func eachSideRows(t *testing.T, oneIn uint64, test func(p *model.Program, random *rng.Source)) {
	t.Helper()
	for seed := *firstSeed; seed < *firstSeed+*models/oneIn; seed++ {
		if test(modeltest.SideRows(seed), rng.New(seed, 3)); t.Failed() {
			t.Fatalf("at seed %d", seed)
		}
	}
}

// solveAgainst solves p, whose optimum is want or NaN, and checks all that the run claims.
func solveAgainst(t *testing.T, p *model.Program, o solvers.Options, want float64) *solvers.Result {
	t.Helper()
	better := func(a, b float64) bool { return p.Maximize && a > b || !p.Maximize && a < b }
	last := math.NaN()
	o.OnIncumbent = func(found solvers.Incumbent) {
		verdict, err := p.Check(found.Solution)
		if err != nil || !verdict.Feasible() || better(last, verdict.Objective) || found.Technique == "" {
			t.Errorf("after %v comes the incumbent %+v, with the verdict %+v, %v", last, found, verdict, err)
		}
		last = verdict.Objective
	}
	got, err := solvers.Solve(t.Context(), p, o)
	if err != nil {
		t.Errorf("%v", err)
		return &solvers.Result{}
	}
	if got.Delegated || better(want, got.Bound) || got.Status == solvers.Optimal && got.Objective != want ||
		got.Status == solvers.Infeasible && !math.IsNaN(want) || got.Solution != nil && last != got.Objective {
		t.Errorf("got %+v after the incumbent %v, want %v", got, last, want)
	}
	return got
}

// withRows returns p with all other rows open.
func withRows(p *model.Program, rows []int) *model.Program {
	q := *p
	q.Rows = slices.Repeat([]model.Row{{Lower: math.Inf(-1), Upper: math.Inf(1)}}, len(p.Rows))
	for _, i := range rows {
		q.Rows[i] = p.Rows[i]
	}
	return &q
}

func TestSideRowsAgreeWithEnumeration(t *testing.T) {
	eachSideRows(t, 1, func(p *model.Program, random *rng.Source) {
		got := solveAgainst(t, p, solvers.Options{Work: 1e10, Threads: 1 + random.IntN(3), Seed: random.Uint64()}, modeltest.Best(p))
		if got.Stopped != solvers.StopProven || got.Warnings != nil {
			t.Errorf("got %+v", got)
		}
		if got.Status != solvers.Infeasible {
			return
		}
		if !math.IsNaN(modeltest.Best(withRows(p, got.Conflict))) {
			t.Errorf("the rows %v can hold together", got.Conflict)
		}
		for k, i := range got.Conflict {
			if math.IsNaN(modeltest.Best(withRows(p, slices.Delete(slices.Clone(got.Conflict), k, k+1)))) {
				t.Errorf("the conflict %v does not need row %d", got.Conflict, i)
			}
		}
	})
}

func TestSideRowsStoppedEarlyAreSoundAndRepeat(t *testing.T) {
	eachSideRows(t, 4, func(p *model.Program, random *rng.Source) {
		o, want := solvers.Options{Work: 1 << random.IntN(20), Threads: 1 + random.IntN(3), Seed: random.Uint64()}, modeltest.Best(p)
		modeltest.Solutions(p, func(x []float64, _ float64) {
			if random.IntN(20) == 0 {
				o.Start = slices.Clone(x)
			}
		})
		a, b := solveAgainst(t, p, o, want), solveAgainst(t, p, o, want)
		if a.Status != b.Status || !slices.Equal(a.Solution, b.Solution) || !reflect.DeepEqual(a.Conflict, b.Conflict) {
			t.Errorf("got %+v and then %+v", a, b)
		}
		if a.Status == solvers.Infeasible && !math.IsNaN(modeltest.Best(withRows(p, a.Conflict))) {
			t.Errorf("the rows %v can hold together", a.Conflict)
		}
		if start, _ := p.Check(o.Start); o.Start != nil && (!a.StartAccepted || a.Solution == nil || start.Objective != a.Objective && start.Objective > a.Objective == p.Maximize) {
			t.Errorf("got %+v from a start of %v", a, start.Objective)
		}
		if zero, _ := p.Check(make([]float64, len(p.Columns))); zero.Feasible() && a.Solution == nil {
			t.Errorf("got %+v, though 0 is feasible", a)
		}
	})
}

// Rows and costs are in fractions, in 12 to 17 digits, or of very different sizes.
func TestSideRowsOnHardNumbers(t *testing.T) {
	proven, open := 0, 0
	divisors := []float64{1, 3, 60, 7e-9, 1e12, 1234577, math.Pi, math.Sqrt2 * 1e-11}
	eachSideRows(t, 3, func(p *model.Program, random *rng.Source) {
		if len(p.Columns) > 8 {
			return
		}
		for j := range p.Columns {
			if column := &p.Columns[j]; random.IntN(5) == 0 {
				column.Objective *= math.Pow10(random.IntN(12))
			} else if random.IntN(9) == 0 && len(column.Entries) > 0 {
				column.Entries[0].Value *= math.Pow10(random.IntN(30) - 15)
			}
		}
		p = modeltest.Divided(p, 12+random.IntN(6), func(int) float64 { return divisors[random.IntN(len(divisors))] })
		p.Literal = random.IntN(3) == 0
		// Costs that had to be rounded can leave a gap that nothing closes.
		switch got := solveAgainst(t, p, solvers.Options{Work: 1e9, Threads: 1 + random.IntN(2)}, modeltest.BestAsWritten(t, p)); {
		case got.Stopped == solvers.StopProven:
			proven++
		case got.Stopped == solvers.StopDone && got.Solution != nil:
			open++
		default:
			t.Errorf("got %+v", got)
		}
	})
	if open > proven/20 {
		t.Errorf("%d models are proven, and %d are not", proven, open)
	}
}

// Bounds that only rows give, far from 0, change nothing.
func TestSideRowsWithDerivedBounds(t *testing.T) {
	eachSideRows(t, 5, func(p *model.Program, random *rng.Source) {
		if len(p.Columns) < 3 {
			return
		}
		want, shift := modeltest.Best(p), float64(random.IntN(3)-1)*math.Pow10(random.IntN(12))
		widen(p, shift, math.Inf(-1), math.Inf(1))
		if got := solveAgainst(t, p, solvers.Options{Work: 1e10, Threads: 1}, want); got.Stopped != solvers.StopProven {
			t.Errorf("got %+v", got)
		}
	})
}

// The simplex method works on rows whose limits are rounded, so it may be tighter.
func TestSimplexRelaxesSideRowsAtLeastAsWellAsLPSolve(t *testing.T) {
	needLPSolve(t)
	eachSideRows(t, 5, func(p *model.Program, _ *rng.Source) {
		got, err := solvers.Relax(t.Context(), p, solvers.Options{LP: solvers.LPSimplex, Work: 1e10})
		loose, looseErr := solvers.Relax(t.Context(), p, solvers.Options{LP: solvers.LPSolve, Work: 1e10})
		if err != nil || looseErr != nil {
			t.Fatal(err, looseErr)
		}
		best, sign := modeltest.Best(p), -1.0
		if p.Maximize {
			sign = 1
		}
		if got.Status == solvers.Infeasible && !math.IsNaN(best) || got.Status != solvers.Infeasible && !(math.Abs(got.Bound-got.Objective) < 1e-6) ||
			got.Status != solvers.Infeasible && !(sign*(loose.Bound-got.Bound) > -1e-6) || sign*(best-got.Bound) > 0 {
			t.Errorf("got %+v; lp_solve has %v, and the optimum is %v", got, loose.Bound, best)
		}
	})
}
