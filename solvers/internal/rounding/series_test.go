package rounding

import (
	"math"
	"testing"
)

func TestSeriesAgreeWithTheLibrary(t *testing.T) {
	for size := 1e-20; size < 1; size *= 1.01 {
		for _, x := range []float64{size, -size} {
			if math.Abs(expm1(x)/math.Expm1(x)-1) > 1e-12 || math.Abs(log1p(x)/math.Log1p(x)-1) > 1e-12 {
				t.Fatalf("at %v: expm1 is %v and log1p is %v", x, expm1(x), log1p(x))
			}
		}
	}
}
