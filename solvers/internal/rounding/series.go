package rounding

import "math"

// seriesLimit is the argument below which four terms of a series are closer
// than going through 1+x. Either way the relative error stays under 1e-12, in a
// fraction of the time of math.Expm1 and math.Log1p.
const seriesLimit = 0x1p-10

func expm1(x float64) float64 {
	if math.Abs(x) < seriesLimit {
		return x * (1 + x*(1.0/2+x*(1.0/6+x*(1.0/24))))
	}
	return math.Exp(x) - 1
}

func log1p(x float64) float64 {
	if math.Abs(x) < seriesLimit {
		return x * (1 - x*(1.0/2-x*(1.0/3-x*(1.0/4))))
	}
	return math.Log(1 + x)
}
