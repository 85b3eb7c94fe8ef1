package solvers_test

import (
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

func TestRoundKeepsEveryPromiseThatInspectLists(t *testing.T) {
	modeltest.Each(t, 10, func(t *testing.T, p *model.Program) {
		inspection, err := solvers.Inspect(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		form := modeltest.Pack(t, p)
		optimum := form.Objective(float64(modeltest.Optimum(form.Inner)))
		for _, g := range append(inspection.Guarantees, solvers.Guarantee{Method: solvers.Random}) {
			result, err := solvers.Round(t.Context(), p, solvers.RoundOptions{Method: g.Method})
			if (err != nil) != (g.Reason != "") {
				t.Fatalf("%s: Round says %v, Inspect says %q", g.Method, err, g.Reason)
			}
			if err != nil {
				continue
			}
			own := result.Theorem
			if own.Method != g.Method || own.Ratio != g.Ratio || own.Promise < g.Ratio*result.Relaxation*(1-1e-9) {
				t.Errorf("%+v on a relaxation of %v, but Inspect says %+v", own, result.Relaxation, g)
			}
			if own.Objective < own.Promise || result.Objective < own.Objective || optimum < result.Objective || result.Bound < optimum {
				t.Errorf("%s: promise %v, own value %v, value %v, optimum %v and bound %v do not ascend",
					g.Method, own.Promise, own.Objective, result.Objective, optimum, result.Bound)
			}
			if result.Status == solvers.Optimal && result.Objective != optimum {
				t.Errorf("%s: %v is called optimal, but the optimum is %v", g.Method, result.Objective, optimum)
			}
		}
	})
}
