package rounding

import (
	"cmp"

	"github.com/packip/packip/internal/rng"
)

// randomGamma is the least γ that Corollary 3.2 allows.
const randomGamma = 2

// Random returns the baseline, which promises nothing: the γ-rounding of
// section 2, repaired by leaving out each drawn column that no longer fits.
func Random(seed uint64) Theorem {
	return Theorem{
		Name:  "random",
		Ratio: func(*Program) (float64, error) { return 0, nil },
		Plan: func(f *Fraction, gamma float64) *Plan {
			return &Plan{
				Gamma: cmp.Or(gamma, randomGamma), fraction: f, columns: f.support, floors: true, ticks: 1,
				estimator: func([]int64) estimator { return coin{rng.New(seed, 0)} },
			}
		},
	}
}

// coin stands in for an estimator, and lets chance decide.
type coin struct{ *rng.Source }

func (coin) open(int32, float64) {}

func (c coin) fix(_ int32, q float64, fits bool) bool { return c.Float64() < q && fits }
