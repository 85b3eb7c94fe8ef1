package solvers_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// enough is far more work than any tiny program needs.
const enough = 1e9

// hard returns programs, one for each search, that little work does not solve.
func hard() []*model.Program {
	programs := []*model.Program{
		modeltest.Shape{Rows: 900, Columns: 500, Density: 0.012, MaxEntry: 1, Width: 1, MaxProfit: 20, MaxUpper: 1}.Program(1),
		modeltest.Shape{Rows: 30, Columns: 200, Density: 1, MaxEntry: 1000, Width: 1, MaxProfit: 1000, MaxUpper: 1}.Program(1),
		modeltest.Shape{Rows: 300, Columns: 1000, Density: 0.015, MaxEntry: 50, Width: 3, MaxProfit: 100, MaxUpper: 2}.Program(1),
	}
	for i := range programs[1].Rows {
		programs[1].Rows[i].Upper *= 25
	}
	return programs
}

// solve runs Solve and checks all that its result says of itself.
func solve(ctx context.Context, t *testing.T, p *model.Program, o solvers.Options) *solvers.Result {
	t.Helper()
	result, err := solvers.Solve(ctx, p, o)
	if err != nil {
		t.Fatal(err)
	}
	if result.Solution == nil {
		return result
	}
	if verdict, err := p.Check(result.Solution); err != nil || !verdict.Feasible() || verdict.Objective != result.Objective {
		t.Fatalf("the objective is %v, but the check gives %+v, %v", result.Objective, verdict, err)
	}
	values := []float64{result.Objective, result.Bound, result.PriceBound}
	if !p.Maximize {
		slices.Reverse(values)
	}
	proven, err := modeltest.Pack(t, p).PriceBound(result.Prices)
	if last := result.Trace[len(result.Trace)-1]; !slices.IsSorted(values) || proven != result.PriceBound || err != nil || last.Objective != result.Objective {
		t.Fatalf("the values are %v, the prices prove %v (%v) and the trace ends at %v", values, proven, err, last)
	}
	return result
}

func TestSolveAgreesWithEnumerationAndLPSolve(t *testing.T) {
	_, _, missing := solvers.LPSolveVersion()
	modeltest.Each(t, 40, func(t *testing.T, p *model.Program) {
		form := modeltest.Pack(t, p)
		want := form.Objective(float64(modeltest.Optimum(form.Inner)))
		got := solve(t.Context(), t, p, solvers.Options{Work: enough, Threads: 1 + len(form.RowOrigin)%3})
		if got.Status != solvers.Optimal || got.Stopped != solvers.StopProven || got.Objective != want || got.Bound != want {
			t.Errorf("got %s %v with bound %v, want %v", got.Status, got.Objective, got.Bound, want)
		}
		if theorem := got.Theorem; theorem == nil || theorem.Objective < theorem.Promise || theorem.Objective > want {
			t.Errorf("the theorem gave %+v", theorem)
		}
		if missing == nil {
			if exact, err := solvers.Exact(t.Context(), p, solvers.Options{Time: time.Minute}); err != nil || exact.Objective != want {
				t.Errorf("lp_solve gave %+v, %v, want %v", exact, err, want)
			}
		}
	})
}

func TestSolveIsSafeOnHardNumbers(t *testing.T) {
	for seed := range uint64(600) {
		p := modeltest.Disguised(seed)
		want, got := modeltest.BestAsWritten(t, p), solve(t.Context(), t, p, solvers.Options{Work: enough / 10, Threads: 2})
		if math.IsNaN(want) && got.Status == solvers.Infeasible {
			continue
		}
		// Only where the profits are rounded may the proof fall short.
		missed := got.Status != solvers.Optimal && !modeltest.Pack(t, p).ProfitsRounded
		if missed || got.Objective != want || want != got.Bound && (want > got.Bound) == p.Maximize {
			t.Errorf("seed %d: got %s %v with bound %v, want %v", seed, got.Status, got.Objective, got.Bound, want)
		}
	}
}

// cover returns the cheapest choice of at least need columns with the given costs.
func cover(need, upper float64, costs ...float64) *model.Program {
	p := &model.Program{Rows: []model.Row{{Lower: need, Upper: math.Inf(1)}}}
	for _, cost := range costs {
		p.AddColumn("", cost, upper, model.Entry{Value: 1})
	}
	return p
}

func TestHugePenaltyHidesNoBetterSolution(t *testing.T) {
	for _, p := range []*model.Program{cover(1, 1, 1, 50, 1e20), cover(1, 1, 50, 1, 1e20), cover(1, 1, 1, 1.001, 1e17)} {
		for _, point := range solve(t.Context(), t, p, solvers.Options{Work: enough}).Trace {
			if point.Bound > 1 {
				t.Errorf("the bound %v cuts off the optimum 1", point.Bound)
			}
		}
	}
}

func TestLooseBoundsOnACoverDoNoHarm(t *testing.T) {
	got := solve(t.Context(), t, cover(7, 1e15, 3.5, 2.25, 9), solvers.Options{Work: enough, Start: []float64{100, 0, 0}})
	if got.Status != solvers.Optimal || got.Objective != 15.75 {
		t.Errorf("got %+v", got.Outcome)
	}
}

func TestPricesStayFinite(t *testing.T) {
	p := &model.Program{Maximize: true}
	row := p.AddRow("", 3e-300)
	p.AddColumn("", 1e10, 1, model.Entry{Row: row, Value: 2e-300})
	p.AddColumn("", 2e10, 1, model.Entry{Row: row, Value: 2e-300})
	if got := solve(t.Context(), t, p, solvers.Options{Work: enough}); got.Objective != 2e10 {
		t.Errorf("got %+v", got.Outcome)
	}
}

func TestWorkLimitRepeatsExactly(t *testing.T) {
	for _, p := range hard() {
		o := solvers.Options{Work: 6e7, Threads: 3, Seed: 7}
		first := solve(t.Context(), t, p, o)
		var running sync.WaitGroup
		for range 2 {
			running.Go(func() {
				again, err := solvers.Solve(t.Context(), p, o)
				if err != nil || again.Stopped != solvers.StopWork || again.Bound != first.Bound || !slices.Equal(again.Solution, first.Solution) {
					t.Errorf("got %+v, %v after %+v", again.Point, err, first.Point)
				}
			})
		}
		running.Wait()
	}
}

func TestSolveSaysWhyItStopped(t *testing.T) {
	for _, p := range hard() {
		ctx, cancel := context.WithCancel(t.Context())
		interrupted := solve(ctx, t, p, solvers.Options{Time: time.Hour, Progress: func(solvers.Point) { cancel() }})
		if interrupted.Stopped != solvers.StopInterrupt || interrupted.Status != solvers.Feasible || interrupted.Objective == 0 {
			t.Errorf("interrupted: got %+v", interrupted.Outcome)
		}
		if got := solve(t.Context(), t, p, solvers.Options{Time: time.Hour, Gap: 0.7}); got.Stopped != solvers.StopGap || got.Gap() > 0.7 {
			t.Errorf("with a gap: got %+v", got.Outcome)
		}
		if got := solve(t.Context(), t, p, solvers.Options{Time: 50 * time.Millisecond}); got.Stopped != solvers.StopTime {
			t.Errorf("with a time limit: got %+v", got.Outcome)
		}
	}
}

// fuse is a context that ends at one of the calls of Err.
type fuse struct {
	context.Context
	cancel context.CancelFunc
	left   atomic.Int32
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

func TestAnEarlyStopGivesNoEmptyAnswer(t *testing.T) {
	p, answers := hard()[0], 0
	for calls := range int32(20) {
		f := new(fuse)
		f.Context, f.cancel = context.WithCancel(t.Context())
		f.left.Store(calls)
		got, err := solvers.Solve(f, p, solvers.Options{Work: 1e6})
		if f.cancel(); err != nil || len(got.Trace) > 0 && got.Trace[0].Objective == 0 {
			t.Fatalf("stopped at call %d: got %+v, %v", calls, got, err)
		}
		if got.Solution != nil {
			answers++
		}
	}
	if answers == 0 || answers == 20 {
		t.Errorf("%d of 20 runs had an answer; some should stop before it and some after", answers)
	}
}

func TestStartIsKeptOrRefused(t *testing.T) {
	for _, p := range hard() {
		good := solve(t.Context(), t, p, solvers.Options{Work: 3e7})
		if got := solve(t.Context(), t, p, solvers.Options{Work: 1, Start: good.Solution}); !got.StartAccepted || got.Objective < good.Objective {
			t.Errorf("a start worth %v gave %v", good.Objective, got.Objective)
		}
		got := solve(t.Context(), t, p, solvers.Options{Work: 1, Start: slices.Repeat([]float64{1}, len(p.Columns))})
		if got.StartAccepted || len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], "is violated by") {
			t.Errorf("an infeasible start gave the warnings %q", got.Warnings)
		}
	}
}

func TestSolveRefusesBadInput(t *testing.T) {
	for _, o := range []solvers.Options{{Time: -1}, {Work: -1}, {Gap: math.NaN()}, {Threads: -1}, {LP: "glpk"}} {
		if _, err := solvers.Solve(t.Context(), &model.Program{}, o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
	if _, err := solvers.Solve(t.Context(), nil, solvers.Options{}); err == nil {
		t.Error("a nil program was accepted")
	}
	if got := solve(t.Context(), t, &model.Program{Constant: 4}, solvers.Options{}); got.Status != solvers.Optimal || got.Objective != 4 {
		t.Errorf("an empty program gave %+v", got.Outcome)
	}
}
