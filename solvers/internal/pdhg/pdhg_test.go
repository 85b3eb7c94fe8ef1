package pdhg_test

import (
	"math"
	"testing"

	"github.com/packip/packip/solvers/internal/formtest"
	"github.com/packip/packip/solvers/internal/pdhg"
	"github.com/packip/packip/solvers/internal/simplex"
)

func TestBoundHoldsWheneverItStops(t *testing.T) {
	for seed := range uint64(500) {
		f := formtest.Small(seed)
		_, optimum := formtest.Best(f, formtest.Solutions(f, nil, f.Upper))
		x, _, bound := pdhg.Solve(f, &formtest.Effort{Left: 100 << (seed % 12)})
		if bound < optimum {
			t.Fatalf("seed %d: the bound %d cuts off %d in\n%s", seed, bound, optimum, formtest.Describe(f))
		}
		for j, value := range x {
			if !(value >= 0 && value <= float64(f.Upper[j])) {
				t.Fatalf("seed %d: column %d is at %v, outside its bounds", seed, j, value)
			}
		}
	}
}

func TestBoundNearsTheRelaxations(t *testing.T) {
	for _, family := range formtest.Families {
		f, _ := family.Solved(0)
		lp := simplex.New(f)
		if status := lp.Solve(simplex.NoCutoff, formtest.Ample()); status != simplex.Optimal {
			t.Fatalf("%s: the simplex method ends with status %v", family.Name, status)
		}
		_, _, bound := pdhg.Solve(f, &formtest.Effort{Left: 50_000_000})
		if want := lp.Objective(); math.Abs(float64(bound)-want) > 1+1e-3*math.Abs(want) {
			t.Errorf("%s: bound %d, want about %v", family.Name, bound, want)
		}
	}
}
