package parser

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
)

// fromRat returns r as a number.
func fromRat(r *big.Rat) number {
	value, _ := r.Float64()
	if n := (number{value: value}); n.isInfinite() || n.rat().Cmp(r) == 0 {
		return n
	}
	return number{value, r}
}

// rat returns the value of the finite number n. The result must not be changed.
func (n number) rat() *big.Rat {
	if n.exact != nil {
		return n.exact
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(n.value, 'e', -1, 64))
	return r
}

// isInfinite also holds for the NaN that opposite infinities sum to.
func (n number) isInfinite() bool { return !(math.Abs(n.value) <= math.MaxFloat64) }

func (n number) isZero() bool { return n.value == 0 && n.exact == nil }

// isSmallInteger reports whether sums with n are exact in float64.
func (n number) isSmallInteger() bool {
	return n.exact == nil && math.Abs(n.value) < 1<<52 && n.value == math.Trunc(n.value)
}

func (n number) negated() number {
	if n.exact != nil {
		return number{-n.value, new(big.Rat).Neg(n.exact)}
	}
	return number{value: 0 - n.value} // never -0
}

// plus returns the exact sum. Opposite infinities give NaN.
func (n number) plus(m number) number {
	switch {
	case m.isZero():
		return n
	case n.isZero():
		return m
	case n.isSmallInteger() && m.isSmallInteger(), n.isInfinite(), m.isInfinite():
		return number{value: n.value + m.value}
	}
	return fromRat(new(big.Rat).Add(n.rat(), m.rat()))
}

// asLimit returns n as a bound or a row's limit, where a huge number is infinite.
func (n number) asLimit() number {
	if math.Abs(n.value) >= infiniteBound {
		return number{value: math.Copysign(infinity.value, n.value)}
	}
	return n
}

// checkCoefficient reports whether n is in the range for a coefficient.
func (n number) checkCoefficient() error {
	if math.Abs(n.value) <= maxCoefficient {
		return n.checkTiny()
	}
	return errLargeNumber
}

// checkTiny refuses a sum or quotient that could not be written as a number.
func (n number) checkTiny() error {
	if math.Abs(n.value) < minMagnitude && !n.isZero() {
		return errTinyNumber
	}
	return nil
}

// dividedBy returns the exact quotient by a finite number other than 0.
func (n number) dividedBy(m number) number {
	switch {
	case m == one:
		return n
	case n.isInfinite():
		return number{value: n.value / m.value}
	}
	return fromRat(new(big.Rat).Quo(n.rat(), m.rat()))
}

// repeats reports whether n has no finite decimal form.
func (n number) repeats() bool {
	if n.exact == nil {
		return false
	}
	_, finite := n.exact.FloatPrec()
	return !finite
}

func (n number) floor() number {
	if n.exact == nil {
		return number{value: math.Floor(n.value)}
	}
	return fromRat(new(big.Rat).SetInt(new(big.Int).Div(n.exact.Num(), n.exact.Denom())))
}

// compare returns the sign of n - m.
func (n number) compare(m number) int {
	if n.value != m.value || n.exact == nil && m.exact == nil {
		return cmp.Compare(n.value, m.value)
	}
	return n.rat().Cmp(m.rat())
}
