package solvers_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// relaxed runs Relax, and fails the test unless the point fits, earns the
// objective, and the prices prove the bound.
func relaxed(ctx context.Context, t *testing.T, p *model.Program, o solvers.Options) *solvers.Result {
	t.Helper()
	got, err := solvers.Relax(ctx, p, o)
	if err != nil {
		t.Fatal(err)
	}
	loose := *p
	loose.Columns = slices.Clone(p.Columns)
	for j := range loose.Columns {
		loose.Columns[j].Integer = false
	}
	verdict, err := loose.Check(got.Solution)
	if err != nil || !verdict.Feasible() || math.Abs(verdict.Objective-got.Objective) > 1e-9*(1+math.Abs(got.Objective)) {
		t.Fatalf("the objective is %v, but the check says %+v, %v", got.Objective, verdict, err)
	}
	if bound, err := modeltest.Pack(t, p).PriceBound(got.Prices); err != nil || bound != got.Bound {
		t.Fatalf("the bound is %v, but the prices prove %v, %v", got.Bound, bound, err)
	}
	return got
}

func TestRelaxationsAgree(t *testing.T) {
	needLPSolve(t)
	modeltest.Each(t, 30, func(t *testing.T, p *model.Program) {
		builtin := relaxed(t.Context(), t, p, solvers.Options{Work: 1e9, Gap: 1e-8, LP: solvers.LPBuiltin})
		simplex := relaxed(t.Context(), t, p, solvers.Options{Work: 1e9, LP: solvers.LPSolve})
		if builtin.Gap() > 1e-8 || simplex.Gap() > 1e-9 || simplex.Warnings != nil || math.Abs(builtin.Objective/simplex.Objective-1) > 2e-8 {
			t.Errorf("built in %+v, lp_solve %+v", builtin.Outcome, simplex.Outcome)
		}
	})
}

var mediumShape = modeltest.Shape{Rows: 200, Columns: 1000, Density: 0.03, MaxEntry: 50, Width: 6, MaxProfit: 100, MaxUpper: 2}

func TestRelaxGapCountsTheConstant(t *testing.T) {
	p := mediumShape.Program(1)
	p.Constant = -0.999 * relaxed(t.Context(), t, p, solvers.Options{Work: 1e10}).Objective
	if got := relaxed(t.Context(), t, p, solvers.Options{Work: 1e10}); got.Gap() > 1e-4 {
		t.Errorf("got %+v", got.Point)
	}
}

func TestRelaxRoundedRows(t *testing.T) {
	p := mediumShape.Program(2)
	p.Literal = true
	for _, column := range p.Columns {
		for e := range column.Entries {
			column.Entries[e].Value /= 3
		}
	}
	if form := modeltest.Pack(t, p); form.Inner == form.Outer {
		t.Fatal("no row is rounded")
	}
	if got := relaxed(t.Context(), t, p, solvers.Options{Work: 1e10}); got.Gap() > 1e-4 {
		t.Errorf("got %+v", got.Point)
	}
}

func TestRelaxStopsWithACertificate(t *testing.T) {
	p := mediumShape.Program(3)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if got := relaxed(ctx, t, p, solvers.Options{Gap: 1e-10, Progress: func(solvers.Point) { cancel() }}); got.Stopped != solvers.StopInterrupt {
		t.Errorf("stopped by %s", got.Stopped)
	}
	one := relaxed(t.Context(), t, p, solvers.Options{Work: 1e6, Threads: 1})
	two := relaxed(t.Context(), t, p, solvers.Options{Work: 1e6, Threads: 2})
	if one.Stopped != solvers.StopWork || one.Objective <= 0 || !slices.Equal(one.Solution, two.Solution) {
		t.Errorf("got %+v and %+v", one.Outcome, two.Outcome)
	}
}

func TestRelaxWarmStart(t *testing.T) {
	p := mediumShape.Program(4)
	for j := range p.Columns {
		p.Columns[j].Objective *= 0.3 // so that prices have a unit
	}
	first := relaxed(t.Context(), t, p, solvers.Options{Work: 1e10, Gap: 1e-5})
	again := relaxed(t.Context(), t, p, solvers.Options{Work: 1, Start: first.Solution, StartPrices: first.Prices})
	if !again.StartAccepted || again.Gap() > 1.1e-5 {
		t.Errorf("got %+v", again.Outcome)
	}
	bad := relaxed(t.Context(), t, p, solvers.Options{Work: 1e10, Start: []float64{1}, StartPrices: slices.Repeat([]float64{math.NaN()}, len(p.Rows))})
	if bad.StartAccepted || len(bad.Warnings) != 2 || bad.Gap() > 1e-4 {
		t.Errorf("got %+v", bad.Outcome)
	}
}
