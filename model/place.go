package model

import (
	"math/big"

	"github.com/packip/packip/internal/numeric"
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
	return numeric.Decimal(v)
}

// floorRat returns ⌊r⌋.
func floorRat(r *big.Rat) float64 { return numeric.Float(numeric.Floor(r)) }

// ceilRat returns ⌈r⌉.
func ceilRat(r *big.Rat) float64 { return numeric.Float(numeric.Ceil(r)) }
