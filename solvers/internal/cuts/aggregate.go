package cuts

import (
	"math"
	"slices"

	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/simplex"
)

const (
	// maxSum limits the reach of a sum of rows, and leaves room for what rounding adds.
	maxSum = 1 << 58
	// Multipliers are read as fractions with a common denominator of up to
	// maxDenominator, or else rounded to at most fineScale parts.
	maxDenominator = 1 << 12
	fineScale      = 1 << 34
)

// knapsack is the inequality Σ size·t ≤ limit, in whole variables t ≥ 0. Each is
// the distance of a column from one of its bounds, or of a row from a limit.
type knapsack struct {
	terms []term
	limit int64
}

type term struct {
	size int64
	// t is sign·(column − bound), or for a row, sign·(activity − bound).
	sign, bound int64
	width       int64   // t's upper bound; unused for a row
	value       float64 // t at the point to cut off
	index       int32
	isRow       bool
}

// complement measures column term k from its other bound.
func (k *knapsack) complement(at int) {
	t := &k.terms[at]
	k.limit -= t.size * t.width
	t.bound += t.sign * t.width
	t.size, t.sign, t.value = -t.size, -t.sign, float64(t.width)-t.value
}

// load makes sign·Σ value·column ≤ limit the base, with each column measured from its nearer bound.
func (s *Separator) load(columns []int32, values []int64, sign, limit int64) {
	s.base = knapsack{s.base.terms[:0], limit}
	for e, j := range columns {
		s.addColumn(j, sign*values[e])
	}
}

func (s *Separator) addColumn(j int32, size int64) {
	k, lower, width := &s.base, s.lower[j], s.upper[j]-s.lower[j]
	s.ticks += 8
	if k.limit -= size * lower; width == 0 {
		return
	}
	value := s.x[j] - float64(lower)
	k.terms = append(k.terms, term{size: size, sign: 1, bound: lower, width: width, value: value, index: j})
	if 2*value > float64(width) {
		k.complement(len(k.terms) - 1)
	}
}

// multiple is a whole factor on a row.
type multiple struct {
	row   int32
	times int64
}

// wholeMultiples appends whole numbers near the multipliers times a scale, and
// returns that too. Any would give a valid cut; the nearer, the stronger it is.
func (s *Separator) wholeMultiples(multipliers []simplex.Multiplier, sum []multiple) ([]multiple, int64) {
	scale, reach := int64(1), 1.0
	for _, m := range multipliers {
		reach += math.Abs(m.Value) * s.reach[m.Row]
		if scale <= maxDenominator {
			scale *= denominator(m.Value*float64(scale), maxDenominator/scale)
		}
	}
	if !(reach < maxSum) {
		return sum, 0
	}
	if scale > maxDenominator {
		scale = min(fineScale, int64(1)<<max(math.Ilogb(maxSum/reach)-1, 0))
	}
	for _, m := range multipliers {
		if times := math.Round(m.Value * float64(scale)); times != 0 && math.Abs(times) < maxSum {
			sum = append(sum, multiple{m.Row, int64(times)})
		}
	}
	s.ticks += 20 * len(multipliers)
	return sum, scale
}

// denominator returns that of the first convergent of value's continued fraction
// that is as good as exact, or most+1 if that is beyond most.
func denominator(value float64, most int64) int64 {
	const tolerance = 1e-8
	previous, present, rest := 0.0, 1.0, value-math.Floor(value)
	for !(math.Abs(value*present-math.Round(value*present)) < tolerance) {
		whole := math.Floor(1 / rest)
		if previous, present, rest = present, whole*present+previous, 1/rest-whole; !(present <= float64(most)) {
			return most + 1
		}
	}
	return int64(present)
}

// nearerSide returns the sign of the side of row i that the point is nearer to, and its slack there.
func (s *Separator) nearerSide(i int32) (sign int64, slack float64) {
	below, above := float64(s.rows.RowUpper[i])-s.activity[i], s.activity[i]-float64(s.rows.RowLower[i])
	if below <= above {
		return 1, below
	}
	return -1, above
}

// aggregate makes a sum of rows the base, each an equation with its slack. It
// reports false if the numbers are too large.
func (s *Separator) aggregate(sum []multiple) bool {
	s.base = knapsack{terms: s.base.terms[:0]}
	reach := 0.0
	for _, m := range sum {
		sign, slack := s.nearerSide(m.row)
		limit := sign * s.rows.Row(int(m.row)).Side(sign)
		if reach += math.Abs(float64(m.times)) * (s.reach[m.row] + math.Abs(float64(limit))); reach > maxSum {
			return false
		}
		if s.base.limit += m.times * limit; s.rows.RowLower[m.row] < s.rows.RowUpper[m.row] {
			s.base.terms = append(s.base.terms, term{size: sign * m.times, sign: -sign, bound: limit, value: slack, index: m.row, isRow: true})
		}
	}
	for _, m := range sum {
		s.accumulateRow(m.row, m.times)
	}
	s.drain(s.addColumn)
	return true
}

func (s *Separator) accumulate(j int32, value int64) {
	if s.sums[j] == 0 {
		s.touched = append(s.touched, j)
	}
	s.sums[j] += value
}

// accumulateRow skips the columns that can only be 0, which a row's reach does not cover.
func (s *Separator) accumulateRow(i int32, times int64) {
	columns, values := s.rows.Rows.Line(int(i))
	for e, j := range columns {
		if s.upper[j] > 0 {
			s.accumulate(j, times*values[e])
		}
	}
	s.ticks += 5 + 3*len(columns)
}

// drain visits the accumulated columns whose sum is not 0, and clears them.
func (s *Separator) drain(visit func(j int32, sum int64)) {
	for _, j := range s.touched {
		if sum := s.sums[j]; sum != 0 {
			s.sums[j] = 0
			visit(j, sum)
		}
	}
	s.touched = s.touched[:0]
}

// emit offers the pool Σ sizes·t ≤ limit over the base's terms, written in the
// columns. Each size may be at most that of its term in magnitude, or small.
func (s *Separator) emit(sizes []int64, limit int64) {
	for k, t := range s.base.terms {
		if sizes[k] == 0 {
			continue
		}
		if limit += sizes[k] * t.sign * t.bound; t.isRow {
			s.accumulateRow(t.index, sizes[k]*t.sign)
		} else {
			s.accumulate(t.index, sizes[k]*t.sign)
		}
	}
	cut := integer.Row{Lower: -integer.Open, Upper: limit}
	if len(s.touched) <= 4*s.maxLength() {
		slices.Sort(s.touched)
		s.ticks += 30 * len(s.touched)
	} else {
		s.drain(func(int32, int64) {})
		return
	}
	s.drain(func(j int32, value int64) {
		if s.lower[j] == s.upper[j] {
			cut.Upper -= value * s.lower[j]
		} else {
			cut.Index, cut.Value = append(cut.Index, j), append(cut.Value, value)
		}
	})
	if s.shorten(&cut) && len(cut.Index) <= s.maxLength() {
		s.offer(cut)
	}
}

// maxLength is the most entries that a cut may have, lest it slow the simplex method.
func (s *Separator) maxLength() int { return 200 + len(s.x)/5 }
