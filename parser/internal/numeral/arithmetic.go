package numeral

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
)

// FromRat returns r as a number.
func FromRat(r *big.Rat) Number {
	value, _ := r.Float64()
	if n := (Number{Value: value}); n.IsInfinite() || n.rat().Cmp(r) == 0 {
		return n
	}
	return Number{value, r}
}

// rat returns the value of the finite number n. The result must not be changed.
func (n Number) rat() *big.Rat {
	if n.Exact != nil {
		return n.Exact
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(n.Value, 'e', -1, 64))
	return r
}

// IsInfinite also holds for the NaN that opposite infinities sum to.
func (n Number) IsInfinite() bool { return !(math.Abs(n.Value) <= math.MaxFloat64) }

// IsZero reports whether n is exactly 0.
func (n Number) IsZero() bool { return n.Value == 0 && n.Exact == nil }

// isSmallInteger reports whether sums with n are exact in float64.
func (n Number) isSmallInteger() bool {
	return n.Exact == nil && math.Abs(n.Value) < 1<<52 && n.Value == math.Trunc(n.Value)
}

// Negated returns -n.
func (n Number) Negated() Number {
	if n.Exact != nil {
		return Number{-n.Value, new(big.Rat).Neg(n.Exact)}
	}
	return Number{Value: 0 - n.Value} // never -0
}

// Plus returns the exact sum. Opposite infinities give NaN.
func (n Number) Plus(m Number) Number {
	switch {
	case m.IsZero():
		return n
	case n.IsZero():
		return m
	case n.isSmallInteger() && m.isSmallInteger(), n.IsInfinite(), m.IsInfinite():
		return Number{Value: n.Value + m.Value}
	}
	return FromRat(new(big.Rat).Add(n.rat(), m.rat()))
}

// AsLimit returns n as a bound or a row's limit, where a huge number is infinite.
func (n Number) AsLimit() Number {
	if math.Abs(n.Value) >= InfiniteBound {
		return Number{Value: math.Copysign(Infinity.Value, n.Value)}
	}
	return n
}

// CheckCoefficient reports whether n is in the range for a coefficient.
func (n Number) CheckCoefficient() error {
	if math.Abs(n.Value) <= MaxCoefficient {
		return n.CheckTiny()
	}
	return errLargeNumber
}

// CheckTiny refuses a sum or quotient that could not be written as a number.
func (n Number) CheckTiny() error {
	if math.Abs(n.Value) < minMagnitude && !n.IsZero() {
		return ErrTinyNumber
	}
	return nil
}

// DividedBy returns the exact quotient by a finite number other than 0.
func (n Number) DividedBy(m Number) Number {
	switch {
	case m == One:
		return n
	case n.IsInfinite():
		return Number{Value: n.Value / m.Value}
	}
	return FromRat(new(big.Rat).Quo(n.rat(), m.rat()))
}

// Repeats reports whether n has no finite decimal form.
func (n Number) Repeats() bool {
	if n.Exact == nil {
		return false
	}
	_, finite := n.Exact.FloatPrec()
	return !finite
}

// Floor returns the largest integer up to n.
func (n Number) Floor() Number {
	if n.Exact == nil {
		return Number{Value: math.Floor(n.Value)}
	}
	return FromRat(new(big.Rat).SetInt(new(big.Int).Div(n.Exact.Num(), n.Exact.Denom())))
}

// Compare returns the sign of n - m.
func (n Number) Compare(m Number) int {
	if n.Value != m.Value || n.Exact == nil && m.Exact == nil {
		return cmp.Compare(n.Value, m.Value)
	}
	return n.rat().Cmp(m.rat())
}
