package cuts

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/numeric"
	"github.com/packip/packip/solvers/internal/integer"
)

// maxCutEntry is the largest entry of a cut. It leaves room to sum cuts for further ones.
const maxCutEntry = 1 << 16

// rounded is the mixed-integer rounding function (Nemhauser and Wolsey, 1990),
// scaled to whole numbers, for a divisor and the limit's remainder. It is
// superadditive and never falls, and is at most its argument in magnitude.
func rounded(size, divisor, remainder int64) int64 {
	quotient := integer.FloorDiv(size, divisor)
	return quotient*(divisor-remainder) + max(size-quotient*divisor-remainder, 0)
}

// remainder returns that of the base's limit, from 0 to the divisor.
func (s *Separator) remainder(divisor int64) int64 {
	return s.base.limit - integer.FloorDiv(s.base.limit, divisor)*divisor
}

// divisors returns some sizes of the base's terms that are off their bounds.
func (s *Separator) divisors() (sizes []int64) {
	const most = 8
	for _, t := range s.base.terms {
		if size := max(t.size, -t.size); t.value > atBound && size > 1 && len(sizes) < most && !slices.Contains(sizes, size) {
			sizes = append(sizes, size)
		}
	}
	return sizes
}

// depth returns how far the point is beyond the base's rounding by a divisor.
func (s *Separator) depth(divisor int64) float64 {
	const minShare = 0.004 // of the divisor in the remainder, and beside it
	remainder := s.remainder(divisor)
	if share := float64(remainder) / float64(divisor); share < minShare || share > 1-minShare {
		return 0
	}
	excess, squares := -float64(rounded(s.base.limit, divisor, remainder)), 1.0
	for k := range s.base.terms {
		t := &s.base.terms[k]
		size := float64(rounded(t.size, divisor, remainder))
		excess, squares = excess+size*t.value, squares+size*size
	}
	s.ticks += 6 * len(s.base.terms)
	return excess / math.Sqrt(squares)
}

// round makes a complemented mixed-integer rounding cut from the base, with the
// choices of Marchand and Wolsey (2001): the best divisor, a half, a quarter or an
// eighth of it, and then the other bound for each column between its bounds.
func (s *Separator) round(divisors []int64) {
	const maxComplements = 8
	var divisor int64
	best := 1e-6
	try := func(candidate int64) bool {
		depth := s.depth(candidate)
		if depth > best*1.001 {
			best, divisor = depth, candidate
		}
		return depth == best
	}
	for _, candidate := range divisors {
		try(candidate)
	}
	if divisor == 0 {
		return
	}
	for _, candidate := range [...]int64{divisor / 2, divisor / 4, divisor / 8} {
		try(max(candidate, 1))
	}
	for k, tries := 0, 0; k < len(s.base.terms) && tries < maxComplements; k++ {
		if t := s.base.terms[k]; !t.isRow && t.value > atBound && rounded(t.size, divisor, 0) != t.size {
			tries++
			if s.base.complement(k); !try(divisor) {
				s.base.complement(k)
			}
		}
	}
	sizes, remainder := make([]int64, len(s.base.terms)), s.remainder(divisor)
	for k, t := range s.base.terms {
		sizes[k] = rounded(t.size, divisor, remainder)
	}
	s.emit(sizes, rounded(s.base.limit, divisor, remainder))
}

// shorten divides a cut so that its entries are small. Each is rounded the way
// that loses less at the point, and the limit makes up for it by the column's bounds.
// It reports false if that could overflow.
func (s *Separator) shorten(cut *integer.Row) bool {
	var divisor, largest int64
	span := 0.0
	for e, a := range cut.Value {
		span += float64(s.upper[cut.Index[e]])
		if largest = max(largest, a, -a); divisor != 1 {
			divisor = numeric.GCD(divisor, a)
		}
	}
	if largest == 0 {
		return true
	}
	if largest/divisor > maxCutEntry {
		if divisor = largest/maxCutEntry + 1; float64(divisor)*span > maxSum {
			return false
		}
	}
	kept := 0
	for e, j := range cut.Index {
		quotient := integer.FloorDiv(cut.Value[e], divisor)
		over := cut.Value[e] - quotient*divisor
		under := divisor - over
		// The margin takes an entry that is nearly whole to the nearest, even at a bound.
		const margin = 1e-3
		down, up := s.x[j]-float64(s.lower[j])+margin, float64(s.upper[j])-s.x[j]+margin
		if float64(over)*down <= float64(under)*up {
			cut.Upper -= over * s.lower[j]
		} else {
			quotient, cut.Upper = quotient+1, cut.Upper+under*s.upper[j]
		}
		if quotient != 0 {
			cut.Index[kept], cut.Value[kept] = j, quotient
			kept++
		}
	}
	cut.Index, cut.Value, cut.Upper = cut.Index[:kept], cut.Value[:kept], integer.FloorDiv(cut.Upper, divisor)
	return true
}
