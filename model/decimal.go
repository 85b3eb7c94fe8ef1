package model

import (
	"math"
	"math/big"
	"strconv"
)

const (
	// maxWhole is the end of the range in which float64 holds every integer.
	maxWhole = 1 << 53
	// maxShort bounds the digits of a decimal that survives any trip through
	// float64, scaling by a power of ten included.
	maxShort = 1e15
	// maxPlaces is the largest k for which float64 holds 10^k exactly.
	maxPlaces = 22
	// roundoff is twice the relative error of one float64 operation.
	roundoff = 0x1p-52
)

// Field tells the kinds of number in a [Program] apart.
type Field uint8

// The fields of a program. Each names the indices of [Place] that it uses; the
// others are 0.
const (
	FieldConstant    Field = iota // no index
	FieldObjective                // Column
	FieldEntry                    // Row and Column
	FieldRowLower                 // Row
	FieldRowUpper                 // Row
	FieldColumnLower              // Column
	FieldColumnUpper              // Column
)

// Place names one number of a [Program].
type Place struct {
	Field       Field
	Row, Column int
}

// exact returns p.Exact[place]. Even in an empty map a look-up with such a key is slow.
func (p *Program) exact(place Place) *big.Rat {
	if len(p.Exact) == 0 {
		return nil
	}
	return p.Exact[place]
}

// rat returns the exact value of the finite number v that stands at place.
// The result must not be changed.
func (p *Program) rat(place Place, v float64) *big.Rat {
	if exact := p.exact(place); exact != nil {
		return exact
	}
	return decimalRat(v)
}

// decimalRat returns the shortest decimal that reads back as the finite number v.
func decimalRat(v float64) *big.Rat {
	if isWhole(v) {
		return new(big.Rat).SetInt64(int64(v))
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return r
}

// nearest rounds r to a float64 of the same sign.
func nearest(r *big.Rat) float64 {
	v, _ := r.Float64()
	if v == 0 {
		return float64(r.Sign()) * math.SmallestNonzeroFloat64
	}
	return v
}

// floorRat returns ⌊r⌋.
func floorRat(r *big.Rat) float64 {
	v, _ := new(big.Int).Div(r.Num(), r.Denom()).Float64()
	return v
}

// ceilRat returns ⌈r⌉.
func ceilRat(r *big.Rat) float64 { return 0 - floorRat(new(big.Rat).Neg(r)) }

func isWhole(v float64) bool { return math.Abs(v) <= maxWhole && v == float64(int64(v)) }

// decimalPlaces returns the least k ≥ from that makes v·10^k an integer which
// float64 computes reliably, or more than maxPlaces if there is none.
func decimalPlaces(v float64, from int) int {
	if isWhole(v) {
		return from
	}
	for k := from; k <= maxPlaces; k++ {
		scale := math.Pow10(k)
		digits := math.Round(v * scale)
		if math.Abs(digits) >= maxShort {
			break
		}
		if digits/scale == v {
			return k
		}
	}
	return maxPlaces + 1
}

// scalesExactly reports whether rounding v·10^places gives the exact product
// for every v up to largest that has at most that many decimal places.
func scalesExactly(largest float64, places int) bool {
	if places == 0 {
		return largest <= maxWhole
	}
	return places <= maxPlaces && largest*math.Pow10(places) < maxShort
}
