package integer

import (
	"fmt"
	"math"
	"math/big"

	"github.com/packip/packip/internal/numeric"
	"github.com/packip/packip/model"
)

// A line that is rounded is scaled so that its largest number is at most
// roundedEntry, and Σ|entry|·Upper at most roundedReach before rounding.
const roundedEntry, roundedReach = MaxEntry / 2, MaxReach / 4

// interval is the limits of a row.
type interval struct{ lower, upper int64 }

func (b *builder) scaleRows() error {
	f, rows := b.Form, len(b.program.Rows)
	f.RowLower, f.RowUpper, b.rowUnit = make([]int64, rows), make([]int64, rows), make([]float64, rows)
	// The form's indices overwrite the program's, which they never overtake.
	f.Rows = model.Matrix{Start: make([]int32, 1, rows+1), Index: b.index[:0], Value: make([]int64, 0, len(b.index))}
	b.inner = map[int]interval{}
	for i := range rows {
		columns, _ := b.row(i)
		from := len(f.Rows.Value)
		entries := f.Rows.Value[from : from+len(columns)]
		limits, ok := b.scaleShort(i, entries)
		if !ok {
			limits = b.scaleLong(i, entries)
		}
		var least, most int64
		for e, j := range columns {
			if a := entries[e]; a != 0 {
				f.Rows.Index, f.Rows.Value = append(f.Rows.Index, j), append(f.Rows.Value, a)
				least, most = least+min(a, 0)*f.Upper[j], most+max(a, 0)*f.Upper[j]
			}
		}
		f.Rows.Start = append(f.Rows.Start, int32(len(f.Rows.Index)))
		if !limits.meets(least, most) {
			return b.infeasible(fmt.Sprintf("no integer values within the variables' bounds meet constraint %s", b.rowName(i)), i)
		}
		limits = limits.opened(least, most)
		f.RowLower[i], f.RowUpper[i] = limits.lower, limits.upper
		if inner, rounded := b.inner[i]; rounded && inner.meets(least, most) {
			b.inner[i] = inner.opened(least, most)
		} else if rounded {
			b.inner[i] = limits
		}
	}
	return nil
}

// meets reports whether some value from least to most is within the limits.
func (v interval) meets(least, most int64) bool { return max(v.lower, least) <= min(v.upper, most) }

// opened drops the limits that no value from least to most passes.
func (v interval) opened(least, most int64) interval {
	if v.lower <= least {
		v.lower = -Open
	}
	if v.upper >= most {
		v.upper = Open
	}
	return v
}

// scaleShort scales row i in machine integers, which works if its numbers are
// short decimals. It sets the entries, with 0 for a fixed column.
func (b *builder) scaleShort(i int, entries []int64) (limits interval, ok bool) {
	columns, values := b.row(i)
	row, upper := b.program.Rows[i], b.Form.Upper
	places, largest, reach := 0, 0.0, 0.0
	for e, j := range columns {
		if !numeric.IsWhole(b.base[j]) || b.long(model.Place{Field: model.FieldEntry, Row: i, Column: int(j)}) != nil {
			return limits, false
		}
		a := math.Abs(values[e])
		places, largest = numeric.Places(a, places), max(largest, a)
		reach += a * (math.Abs(b.base[j]) + float64(upper[j]))
	}
	for _, limit := range [...]float64{row.Lower, row.Upper} {
		if !math.IsInf(limit, 0) {
			places, largest = numeric.Places(limit, places), max(largest, math.Abs(limit))
		}
	}
	factor := math.Pow10(places)
	if !numeric.ScalesExactly(largest, places) || reach*factor > MaxReach/2 ||
		b.long(model.Place{Field: model.FieldRowLower, Row: i}) != nil || b.long(model.Place{Field: model.FieldRowUpper, Row: i}) != nil {
		return limits, false
	}
	var divisor, shift int64
	for e, j := range columns {
		a := int64(math.RoundToEven(values[e] * factor))
		if shift += a * int64(b.base[j]); upper[j] == 0 {
			a = 0
		}
		if entries[e] = a; divisor != 1 {
			divisor = numeric.GCD(divisor, a)
		}
	}
	divisor = max(divisor, 1)
	for e := 0; e < len(entries) && divisor > 1; e++ {
		entries[e] /= divisor
	}
	b.rowUnit[i], limits = float64(divisor)/factor, interval{-Open, Open}
	if !math.IsInf(row.Lower, 0) {
		limits.lower = -FloorDiv(shift-int64(math.RoundToEven(row.Lower*factor)), divisor)
	}
	if !math.IsInf(row.Upper, 0) {
		limits.upper = FloorDiv(int64(math.RoundToEven(row.Upper*factor))-shift, divisor)
	}
	return limits, true
}

// scaleLong is scaleShort for any row, in rational arithmetic. If it has to round,
// it returns the outer limits and records the inner ones.
func (b *builder) scaleLong(i int, entries []int64) interval {
	columns, values := b.row(i)
	row, l := b.program.Rows[i], newLine(len(columns))
	for e, j := range columns {
		l.add(b.exact(model.Place{Field: model.FieldEntry, Row: i, Column: int(j)}, values[e]), b.base[j], b.Form.Upper[j])
	}
	// Rounding the entries of a one-sided row inward leaves its inner limit as it is.
	round := numeric.Ceil
	if math.IsInf(row.Upper, 0) {
		round = numeric.Floor
	}
	scale, below, above := l.scale(entries, MaxEntry, MaxReach, round)
	b.rowUnit[i] = 1 / numeric.Nearest(scale)
	limit := func(field model.Field, v float64, margin *big.Rat, round func(*big.Rat) *big.Int) int64 {
		if math.IsInf(v, 0) {
			return int64(math.Copysign(Open, v))
		}
		r := b.exact(model.Place{Field: field, Row: i}, v)
		n := round(r.Sub(r.Mul(r.Sub(r, l.shift), scale), margin))
		if n.CmpAbs(big.NewInt(Open)) > 0 {
			return int64(n.Sign()) * Open
		}
		return n.Int64()
	}
	limits := func(lowerMargin, upperMargin *big.Rat) interval {
		return interval{limit(model.FieldRowLower, row.Lower, lowerMargin, numeric.Ceil), limit(model.FieldRowUpper, row.Upper, upperMargin, numeric.Floor)}
	}
	if below.Cmp(above) != 0 {
		b.inner[i] = limits(below, above)
	}
	return limits(above, below)
}

// line is a row or the objective in rational numbers.
type line struct {
	values []*big.Rat // 0 for a fixed column
	upper  []int64
	shift  *big.Rat // its value where the form's columns are 0
}

func newLine(length int) *line {
	return &line{values: make([]*big.Rat, 0, length), upper: make([]int64, 0, length), shift: new(big.Rat)}
}

// add appends the coefficient a, which it keeps, of a column that runs from base
// to base + upper.
func (l *line) add(a *big.Rat, base float64, upper int64) {
	if base != 0 {
		l.shift.Add(l.shift, new(big.Rat).Mul(a, numeric.Decimal(base)))
	}
	if upper == 0 {
		a.SetInt64(0)
	}
	l.values, l.upper = append(l.values, a), append(l.upper, upper)
}

// scale sets whole to the line's values times the returned factor: the least whole
// numbers in the same ratios if they are within maxEntry and maxReach, and else
// rounded ones. At any point, the scaled line exceeds the whole one by an amount
// from below to above.
func (l *line) scale(whole []int64, maxEntry, maxReach float64, round func(*big.Rat) *big.Int) (factor, below, above *big.Rat) {
	largest, reach := 0.0, 0.0
	for e, a := range l.values {
		size := math.Abs(numeric.Nearest(a))
		largest, reach = max(largest, size), reach+size*float64(l.upper[e])
	}
	const safely = 1 - 0x1p-20 // covers the error of the sum
	if factor = l.leastFactor(safely * min(maxEntry/largest, maxReach/reach)); factor == nil {
		_, exponent := math.Frexp(min(roundedEntry/largest, roundedReach/reach, math.MaxFloat64))
		factor = new(big.Rat).SetFloat64(math.Ldexp(1, exponent-1))
	}
	below, above = new(big.Rat), new(big.Rat)
	var scaled, other big.Rat
	for e, a := range l.values {
		n := round(scaled.Mul(a, factor))
		if whole[e] = n.Int64(); scaled.IsInt() {
			continue
		}
		scaled.Sub(&scaled, other.SetInt(n))
		if scaled.Mul(&scaled, other.SetInt64(l.upper[e])); scaled.Sign() < 0 {
			below.Add(below, &scaled)
		} else {
			above.Add(above, &scaled)
		}
	}
	return factor, below, above
}

// leastFactor returns the least factor that makes the values whole, or nil if
// that is more than most.
func (l *line) leastFactor(most float64) *big.Rat {
	multiple, divisor, factor := big.NewInt(1), new(big.Int), big.NewRat(1, 1)
	var common big.Int
	for _, a := range l.values {
		if a.Sign() == 0 {
			continue
		}
		multiple.Mul(multiple, common.Quo(a.Denom(), common.GCD(nil, nil, multiple, a.Denom())))
		divisor.GCD(nil, nil, divisor, a.Num())
		if numeric.Nearest(factor.SetFrac(multiple, divisor)) > most {
			return nil
		}
	}
	return factor
}

// scaleProfits makes the profits the least whole numbers in the same ratios, or
// else rounds them up on a fine grid.
func (b *builder) scaleProfits() error {
	p, f := b.program, b.Form
	f.Profit = make([]int64, len(f.Upper))
	unit, shift, ok := b.scaleShortProfits()
	if !ok {
		l := newLine(len(f.Profit))
		for j := range p.Columns {
			w := b.exact(model.Place{Field: model.FieldObjective, Column: j}, p.Columns[j].Objective)
			if !p.Maximize {
				w.Neg(w)
			}
			l.add(w, b.base[j], f.Upper[j])
		}
		factor, below, _ := l.scale(f.Profit, MaxProfit, MaxProfit, numeric.Ceil)
		unit, shift, b.ProfitsRounded = factor.Inv(factor), l.shift, below.Sign() != 0
	}
	if !p.Maximize {
		unit.Neg(unit)
		shift.Neg(shift)
	}
	b.profitUnit, b.offset = unit, shift.Add(shift, b.exact(model.Place{Field: model.FieldConstant}, p.Constant))
	return nil
}

// scaleShortProfits sets the profits if they are short decimals, and returns what
// a profit of 1 earns and what the base point does.
func (b *builder) scaleShortProfits() (unit, shift *big.Rat, ok bool) {
	f := b.Form
	places, largest, reach := 0, 0.0, 0.0
	for j, upper := range f.Upper {
		w := math.Abs(b.gain(j))
		if w != 0 && !numeric.IsWhole(b.base[j]) || b.long(model.Place{Field: model.FieldObjective, Column: j}) != nil {
			return nil, nil, false
		}
		places, largest = numeric.Places(w, places), max(largest, w)
		reach += w * (math.Abs(b.base[j]) + float64(upper))
	}
	factor := math.Pow10(places)
	if !numeric.ScalesExactly(largest, places) || reach*factor > MaxProfit/2 {
		return nil, nil, false
	}
	var divisor, earned int64
	for j, upper := range f.Upper {
		w := int64(math.RoundToEven(b.gain(j) * factor))
		if earned += w * int64(b.base[j]); upper > 0 {
			f.Profit[j], divisor = w, numeric.GCD(w, divisor)
		}
	}
	divisor = max(divisor, 1)
	for j := range f.Profit {
		f.Profit[j] /= divisor
	}
	unit, shift = big.NewRat(divisor, 1), big.NewRat(earned, 1)
	return unit.Quo(unit, numeric.Decimal(factor)), shift.Quo(shift, numeric.Decimal(factor)), true
}
