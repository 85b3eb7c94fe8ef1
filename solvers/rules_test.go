package solvers_test

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// unprovable is a packing that no method proves within a test's patience.
var unprovable = modeltest.Shape{Rows: 120, Columns: 250, Density: 0.06, MaxEntry: 9, Width: 2, MaxProfit: 100, MaxUpper: 1}

func TestStoppingRules(t *testing.T) {
	for name, solve := range map[string]func(context.Context, *model.Program, solvers.Options) (*solvers.Result, error){
		"Solve": solvers.Solve, "Exact": solvers.Exact,
	} {
		t.Run(name, func(t *testing.T) {
			if name == "Exact" {
				needLPSolve(t)
			}
			for _, sign := range []float64{1, -1} {
				p := unprovable.Program(1)
				p.Maximize = sign > 0
				for j := range p.Columns {
					p.Columns[j].Objective *= sign
				}
				for stop, o := range map[solvers.Stop]solvers.Options{
					solvers.StopTarget: {Target: new(sign * 300)},
					solvers.StopGap:    {AbsGap: 5000},
					solvers.StopStall:  {Stall: 20 * time.Millisecond},
				} {
					o.Time, o.Threads = time.Hour, 1
					got, err := solve(t.Context(), p, o)
					if err != nil || got.Stopped != stop || got.Status != solvers.Feasible ||
						o.Target != nil && sign*got.Objective < 300 || o.AbsGap > 0 && math.Abs(got.Bound-got.Objective) > o.AbsGap {
						t.Errorf("got %+v, %v; want %s", got.Outcome, err, stop)
					}
				}
			}
		})
	}
}

func TestATargetOutOfReachStopsNothing(t *testing.T) {
	got, err := solvers.Solve(t.Context(), projects(), solvers.Options{Target: new(42.0)})
	if err != nil || got.Stopped != solvers.StopProven || got.Objective != 41 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestStoppingRulesAreValidated(t *testing.T) {
	for _, o := range []solvers.Options{{AbsGap: -1}, {AbsGap: math.NaN()}, {Target: new(math.NaN())}, {Stall: -1}, {Solutions: -1}, {Solutions: 2, Differ: -1}} {
		if _, err := solvers.Solve(t.Context(), projects(), o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
}
