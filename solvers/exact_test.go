package solvers_test

import (
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

func needLPSolve(t testing.TB) {
	t.Helper()
	if _, _, err := solvers.LPSolveVersion(); err != nil {
		t.Skip(err)
	}
}

func TestExactAgreesWithEnumeration(t *testing.T) {
	needLPSolve(t)
	modeltest.Each(t, 40, func(t *testing.T, p *model.Program) {
		form := modeltest.Pack(t, p)
		want := form.Objective(float64(modeltest.Optimum(form.Inner)))
		result, err := solvers.Exact(t.Context(), p, solvers.Options{})
		if err != nil || result.Status != solvers.Optimal || result.Objective != want {
			t.Fatalf("got %+v, %v; want %v", result, err, want)
		}
		result, err = solvers.Relax(t.Context(), p, solvers.Options{LP: solvers.LPSolve})
		if err != nil || result.Gap() > 1e-9 || result.Warnings != nil {
			t.Fatalf("got %+v, %v; want %v", result, err, want)
		}
	})
}
