// Package numeric is the arithmetic that exactness rests on: what a float64
// stands for, and how to round it safely. It imports nothing of packip's.
package numeric

import (
	"math"
	"math/big"
	"strconv"
)

const (
	// Roundoff is twice the relative error of one float64 operation.
	Roundoff = 0x1p-52
	// MaxWhole is the end of the range in which float64 holds every integer.
	MaxWhole = 1 << 53
	// MaxPlaces is the largest k for which float64 holds 10^k exactly.
	MaxPlaces = 22
	// maxShort bounds the digits of a decimal that survives any trip through
	// float64, scaling by a power of ten included.
	maxShort = 1e15
)

// GCD returns the greatest common divisor of |a| and |b|, which is 0 if both are.
func GCD[T int | int32 | int64](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// IsWhole reports whether v is an integer of at most [MaxWhole] in magnitude.
func IsWhole(v float64) bool { return math.Abs(v) <= MaxWhole && v == float64(int64(v)) }

// Places returns the least k ≥ from that makes v·10^k an integer which float64
// computes reliably, or more than [MaxPlaces] if there is none.
func Places(v float64, from int) int {
	if IsWhole(v) {
		return from
	}
	for k := from; k <= MaxPlaces; k++ {
		scale := math.Pow10(k)
		digits := math.Round(v * scale)
		if math.Abs(digits) >= maxShort {
			break
		}
		if digits/scale == v {
			return k
		}
	}
	return MaxPlaces + 1
}

// ScalesExactly reports whether rounding v·10^places gives the exact product
// for every v up to largest that has at most that many decimal places.
func ScalesExactly(largest float64, places int) bool {
	if places == 0 {
		return largest <= MaxWhole
	}
	return places <= MaxPlaces && largest*math.Pow10(places) < maxShort
}

// Decimal returns the shortest decimal that reads back as the finite number v.
func Decimal(v float64) *big.Rat {
	if IsWhole(v) {
		return new(big.Rat).SetInt64(int64(v))
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return r
}

// Nearest rounds r to a float64 of the same sign.
func Nearest(r *big.Rat) float64 {
	v, _ := r.Float64()
	if v == 0 {
		return float64(r.Sign()) * math.SmallestNonzeroFloat64
	}
	return v
}

// Floor returns ⌊r⌋.
func Floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

// Ceil returns ⌈r⌉.
func Ceil(r *big.Rat) *big.Int {
	n := Floor(new(big.Rat).Neg(r))
	return n.Neg(n)
}

// Float returns the float64 nearest to n.
func Float(n *big.Int) float64 {
	v, _ := n.Float64()
	return v
}
