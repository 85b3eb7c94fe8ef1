package model

import (
	"math"
	"math/big"

	"github.com/packip/packip/internal/numeric"
)

// side is one of the two limits of a row, as the factor that turns it into an
// upper limit.
type side float64

const (
	upperSide side = 1
	lowerSide side = -1
)

// limit returns the limit of row i on side s, and where it stands.
func (p *Program) limit(i int, s side) (float64, Place) {
	if s == upperSide {
		return p.Rows[i].Upper, Place{Field: FieldRowUpper, Row: i}
	}
	return p.Rows[i].Lower, Place{Field: FieldRowLower, Row: i}
}

// point gives each column one value where it meets a positive coefficient, and
// one for the others.
type point struct{ positive, negative []float64 }

func (x point) at(j int, a float64) float64 {
	if a > 0 {
		return x.positive[j]
	}
	return x.negative[j]
}

// excess tells how far each row passes one of its limits at some point.
type excess struct {
	// amount is negative where there is room. Its sign is always exact.
	amount []float64
	// exact holds the amounts that were computed in rational arithmetic.
	exact map[int]*big.Rat
}

// rowSum is a floating-point activity with what is needed to bound its error.
type rowSum struct {
	sum, magnitude float64
	terms          int32
	inexact        bool // a term is not a product of whole numbers
}

// excess measures every row against its limit on side s at the point x.
// Floating point settles the rows where it is exact or far from the limit, and
// rationals the rest. With precise set, every finite amount is exact too: the
// rational where there is one, else the float64 read as a decimal.
func (p *Program) excess(s side, x point, precise bool) excess {
	result := excess{amount: make([]float64, len(p.Rows)), exact: map[int]*big.Rat{}}
	var sums []rowSum // found once a row has a limit
	for i := range p.Rows {
		limit, place := p.limit(i, s)
		if math.IsInf(limit, 0) {
			result.amount[i] = math.Inf(-1)
			continue
		}
		if sums == nil {
			sums = p.rowSums(x)
		}
		row := &sums[i]
		amount := float64(s) * (row.sum - limit)
		result.amount[i] = amount
		long := p.exact(place) != nil
		magnitude := row.magnitude + math.Abs(limit)
		exact := !long && (row.terms == 0 || !row.inexact && numeric.IsWhole(limit) && magnitude < numeric.MaxWhole)
		distinct := math.Abs(amount) > float64(row.terms+4)*(numeric.Roundoff*magnitude+math.SmallestNonzeroFloat64)
		if !exact && !math.IsInf(amount, 0) && (precise || !distinct) {
			result.exact[i] = new(big.Rat).Neg(p.rat(place, limit))
		}
	}
	if len(result.exact) > 0 {
		p.addExactTerms(result.exact, x)
	}
	for i, amount := range result.exact {
		if s == lowerSide {
			amount.Neg(amount)
		}
		result.amount[i] = numeric.Nearest(amount)
	}
	return result
}

func (p *Program) rowSums(x point) []rowSum {
	parts := gather(p.shares(), func(s share) []rowSum { return p.partialSums(x, s) })
	sums := parts[0]
	if sums == nil {
		sums = tallies[rowSum](len(p.Rows))
	}
	for _, part := range parts[1:] {
		for i, more := range part {
			row := &sums[i]
			row.sum, row.magnitude = row.sum+more.sum, row.magnitude+more.magnitude
			row.terms, row.inexact = row.terms+more.terms, row.inexact || more.inexact
		}
	}
	for place := range p.Exact {
		if place.Field == FieldEntry && place.Row >= 0 && place.Row < len(sums) {
			sums[place.Row].inexact = true
		}
	}
	return sums
}

// partialSums returns what one share of the columns adds to each row, or nil
// if the point is 0 there.
func (p *Program) partialSums(x point, s share) []rowSum {
	var sums []rowSum
	for j := s.from; j < s.to; j++ {
		if x.positive[j] == 0 && x.negative[j] == 0 {
			continue
		}
		if sums == nil {
			sums = tallies[rowSum](len(p.Rows))
		}
		whole := numeric.IsWhole(x.positive[j]) && numeric.IsWhole(x.negative[j])
		for _, entry := range p.Columns[j].Entries {
			value := x.at(j, entry.Value)
			if value == 0 || entry.Value == 0 {
				continue
			}
			row, term := &sums[entry.Row], entry.Value*value
			row.sum += term
			row.magnitude += math.Abs(term)
			row.terms++
			if !numeric.IsWhole(entry.Value) || !whole && !numeric.IsWhole(value) {
				row.inexact = true
			}
		}
	}
	return sums
}

// addExactTerms adds the activity at x to each row that has a sum.
func (p *Program) addExactTerms(sums map[int]*big.Rat, x point) {
	var term big.Rat
	for j := range p.Columns {
		for _, entry := range p.Columns[j].Entries {
			value := x.at(j, entry.Value)
			if value == 0 || entry.Value == 0 {
				continue
			}
			if sum, ok := sums[entry.Row]; ok {
				a := p.rat(Place{Field: FieldEntry, Row: entry.Row, Column: j}, entry.Value)
				sum.Add(sum, term.Mul(a, numeric.Decimal(value)))
			}
		}
	}
}
