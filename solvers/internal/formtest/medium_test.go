package formtest

import (
	"testing"

	"github.com/packip/packip/internal/rng"
)

func TestOraclesAgree(t *testing.T) {
	for seed := range uint64(20) {
		random := rng.New(seed, 0)
		f := Join(knapsack(random, 5), graph(random, 6))
		_, want := Best(f, Solutions(f, nil, f.Upper))
		if x := optimum(f); !f.Feasible(x) || f.Value(x) != want {
			t.Errorf("seed %d: dynamic programming gives %v, worth %d, and enumeration %d", seed, x, f.Value(x), want)
		}
	}
}
