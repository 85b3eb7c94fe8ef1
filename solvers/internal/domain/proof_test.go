package domain_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/formtest"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/simplex"
)

// multipliers returns the relaxation's duals or its ray, where rounding errors
// decide. In some, one is replaced by a number that no solver should give.
func multipliers(f *integer.Form, lower, upper []int64, random *rng.Source) []float64 {
	lp, y := simplex.New(f), make([]float64, len(f.RowLower))
	for j := range lower {
		lp.SetBounds(int32(j), lower[j], upper[j])
	}
	lp.Solve(simplex.NoCutoff, formtest.Ample())
	if lp.Polish(simplex.NoCutoff, formtest.Ample()) == simplex.Infeasible {
		lp.Ray(y)
	} else {
		lp.Duals(y)
	}
	if wild := []float64{math.NaN(), math.Inf(1), math.MaxFloat64, 1e300, 1e17, 0.1, 5e-324}; len(y) > 0 && random.IntN(3) == 0 {
		y[random.IntN(len(y))] = wild[random.IntN(len(wild))] * float64(integer.Signs[random.IntN(2)])
	}
	return y
}

// checkFixing checks that a solution lies in the ranges that its own profit affords, and counts those that are narrowed.
func checkFixing(t *testing.T, seed uint64, proof *domain.Proof, lower, upper, x []int64, profit int64) (narrowed int) {
	t.Helper()
	surplus := proof.Surplus(profit)
	if proof.Floor() < profit || surplus < 0 {
		t.Fatalf("seed %d: the bound %v is below the profit %d of %v", seed, proof.Bound, profit, x)
	}
	for j, value := range x {
		whole := domain.Range{Column: int32(j), Lower: lower[j], Upper: upper[j]}
		if r := proof.Affordable(whole, surplus); value < r.Lower || value > r.Upper {
			t.Fatalf("seed %d: the range %+v loses %v", seed, r, x)
		} else if r != whole {
			narrowed++
		}
	}
	return narrowed
}

func TestProof(t *testing.T) {
	var proof domain.Proof
	var tight, refuted, narrowed int
	for seed := range uint64(4000) {
		f, random := formtest.Small(seed), rng.New(seed, 2)
		lower, upper := formtest.Box(f, random)
		solutions, y := formtest.Solutions(f, lower, upper), multipliers(f, lower, upper, random)
		if empty, _ := proof.Refutes(f, lower, upper, slices.Clone(y)); empty {
			if refuted++; len(solutions) > 0 {
				t.Fatalf("seed %d: %v refutes a box with the solution %v", seed, y, solutions[0])
			}
		}
		proof.Prove(f, lower, upper, y)
		for _, x := range solutions {
			narrowed += checkFixing(t, seed, &proof, lower, upper, x, f.Value(x))
		}
		if _, optimum := formtest.Best(f, solutions); proof.Floor() == optimum {
			tight++
		}
	}
	if tight < 1000 || refuted < 200 || narrowed < 1000 {
		t.Errorf("only %d bounds are tight, %d boxes refuted and %d ranges narrowed", tight, refuted, narrowed)
	}
}

// One margin often hides the lack of another, so each is held to rational arithmetic.
func TestProofRoundsUp(t *testing.T) {
	exact := func(value float64) *big.Rat { return new(big.Rat).SetFloat64(value) }
	add := func(sum *big.Rat, factor float64, count int64) {
		sum.Add(sum, new(big.Rat).Mul(exact(factor), big.NewRat(count, 1)))
	}
	for seed := range uint64(300) {
		f, random := formtest.SmallPacking(seed), rng.New(seed, 2)
		y, bound := make([]float64, len(f.RowUpper)), new(big.Rat)
		for i, limit := range f.RowUpper {
			y[i] = random.Float64() / 3
			add(bound, y[i], limit)
		}
		var proof domain.Proof
		proof.Prove(f, make([]int64, len(f.Upper)), f.Upper, y)
		for j, upper := range f.Upper {
			reduced := big.NewRat(f.Profit[j], 1)
			rows, values := f.Columns.Line(j)
			for e, i := range rows {
				add(reduced, y[i], -values[e])
			}
			if upper > 0 && exact(proof.Reduced[j]).Cmp(reduced) < 0 {
				t.Fatalf("seed %d: the reduced profit %v is below %v", seed, proof.Reduced[j], reduced)
			}
			add(bound, max(proof.Reduced[j], 0), upper)
		}
		if exact(proof.Bound).Cmp(bound) < 0 {
			t.Fatalf("seed %d: the bound %v is below %v", seed, proof.Bound, bound)
		}
	}
}
