package presolve

import (
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/task"
)

func enumerate(p *model.Packing, host task.ProofHost) {
	modeltest.Enumerate(p, host.Offer)
	host.Limit(0)
}

func TestReduceKeepsTheOptimum(t *testing.T) {
	removed := 0
	modeltest.Each(t, 40, func(t *testing.T, program *model.Program) {
		p := modeltest.Pack(t, program).Inner
		optimum := modeltest.Optimum(p)
		for _, ticks := range []int64{0, 1, 500, 5000} {
			r, best := Reduce(p, enumerate, work.New(t.Context(), ticks)), int64(0)
			modeltest.Enumerate(r.Packing, func(x []int64) {
				whole := r.Lift(x)
				if !modeltest.Fits(p, whole) || p.Value(whole) != r.Offset+r.Value(x) {
					t.Fatalf("%v lifts to %v", x, whole)
				}
				best = max(best, p.Value(whole))
			})
			if best != optimum {
				t.Errorf("with %d ticks the optimum went from %d to %d", ticks, optimum, best)
			}
			removed += len(p.Profit) - len(r.Profit)
		}
	})
	if removed == 0 {
		t.Error("no column was ever removed")
	}
}
