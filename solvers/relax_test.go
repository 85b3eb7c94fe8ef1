package solvers_test

import (
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

func TestRelaxReachesTheGap(t *testing.T) {
	modeltest.Each(t, 20, func(t *testing.T, p *model.Program) {
		result, err := solvers.Relax(t.Context(), p, solvers.Options{Work: 1e9, LP: solvers.LPBuiltin})
		if err != nil || result.Gap() > 1e-4 {
			t.Fatalf("got %+v, %v", result, err)
		}
	})
}
