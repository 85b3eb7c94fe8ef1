package tableau

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
)

// A feasible point and prices of the same value prove each other optimal.
func TestSolveMeetsItsDual(t *testing.T) {
	modeltest.Each(t, 100, func(t *testing.T, program *model.Program) {
		p := modeltest.Pack(t, program).Inner
		lp, y := New(p), make([]float64, len(p.Capacity)+1)
		lp.Solve(-1, work.New(t.Context(), 0))
		lp.Prices(y)
		value, load := 0.0, make([]float64, len(y))
		for j, profit := range p.Profit {
			x := lp.Value(lp.Find(j))
			if x < -1e-7 || x > float64(p.Upper[j])+1e-7 {
				t.Errorf("column %d is %v", j, x)
			}
			value += float64(profit) * x
			rows, sizes := p.Columns.Line(j)
			for e, i := range rows {
				load[i] += float64(sizes[e]) * x / float64(p.Capacity[i])
			}
		}
		if fullest := slices.Max(load); fullest > 1+1e-7 || math.Abs(p.Bound(y)-value) > 1e-6*value {
			t.Errorf("the value is %v at a load of %v, and the prices prove %v", value, fullest, p.Bound(y))
		}
	})
}
