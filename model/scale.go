package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/packip/packip/internal/numeric"
)

const (
	// roundedCapacity is the capacity of a row that is rounded. At this size
	// the floating-point error of scaling an entry is below roundedSlop.
	roundedCapacity = 1 << 48
	roundedSlop     = 0.25
	// roundedProfit is Profit·Upper, before rounding up, where profits are rounded.
	roundedProfit = 1 << 60
)

// rowScale tells how a row of the program becomes a row of the form.
type rowScale struct {
	room    float64 // a copy, which saves a cache miss for each entry
	index   int32   // in the form, or −1 if the row is left out
	places  uint8   // by which the decimal point moves, unless the row is rounded
	rounded bool
}

// whole returns what the entry a, from 0 to the room, is in the inner form.
func (s *rowScale) whole(a float64) int64 {
	switch {
	case s.rounded:
		return min(int64(a/s.room*roundedCapacity+roundedSlop)+1, roundedCapacity)
	case s.places == 0:
		return int64(a)
	}
	return s.shifted(a)
}

func (s *rowScale) shifted(a float64) int64 {
	return int64(math.RoundToEven(a * math.Pow10(int(s.places))))
}

func (k *packer) scaleRows() error {
	p, f := k.program, k.form
	places := k.rowPlaces()
	k.scales = make([]rowScale, len(p.Rows))
	f.Inner = &Packing{Capacity: make([]int64, 0, len(p.Rows))}
	f.RowOrigin, f.RowUnit = make([]int32, 0, len(p.Rows)), make([]float64, 0, len(p.Rows))
	for i, room := range k.room {
		if k.binds[i].sign() == 0 {
			k.scales[i].index = -1
			continue
		}
		scale := rowScale{index: int32(len(f.RowOrigin)), rounded: true, room: room}
		capacity, unit := int64(roundedCapacity), max(room/roundedCapacity, math.SmallestNonzeroFloat64)
		if room == 0 {
			capacity, unit = 0, 1
		} else if numeric.ScalesExactly(room, places[i]) {
			scale.places, scale.rounded = uint8(places[i]), false
			capacity, unit = scale.shifted(room), 1/math.Pow10(places[i])
		}
		k.scales[i] = scale
		f.RowOrigin, f.RowUnit = append(f.RowOrigin, int32(i)), append(f.RowUnit, unit/k.reading.rowScale(i))
		f.Inner.Capacity = append(f.Inner.Capacity, capacity)
	}
	return nil
}

// rowPlaces returns the decimal places that each row needs.
func (k *packer) rowPlaces() []int {
	p := k.program
	places := make([]int, len(p.Rows))
	for i, room := range k.room {
		places[i] = numeric.Places(room, 0)
	}
	fractional := slices.ContainsFunc(k.census, func(part census) bool { return part.fractional })
	for j := range p.Columns {
		if !fractional || k.gains[j] <= 0 {
			continue
		}
		for _, entry := range p.Columns[j].Entries {
			if !numeric.IsWhole(entry.Value) && math.Abs(entry.Value) <= k.room[entry.Row] {
				places[entry.Row] = numeric.Places(entry.Value, places[entry.Row])
			}
		}
	}
	for i := range k.exactRoom {
		places[i] = numeric.MaxPlaces + 1
	}
	for place := range p.Exact {
		if place.Field == FieldEntry && place.Row >= 0 && place.Row < len(places) {
			places[place.Row] = numeric.MaxPlaces + 1
		}
	}
	return places
}

// scaleProfits makes the profits the least whole numbers in the same ratios,
// or else rounds them up on a fine grid.
func (k *packer) scaleProfits() error {
	f := k.form
	places, largest, total := 0, 0.0, 0.0
	for c, j := range f.ColumnOrigin {
		gain := k.gains[j]
		places, largest = numeric.Places(gain, places), max(largest, gain)
		total += gain * float64(f.Inner.Upper[c])
		if k.program.exact(Place{Field: FieldObjective, Column: int(j)}) != nil {
			places = numeric.MaxPlaces + 1
		}
	}
	factor := math.Pow10(places)
	exact := numeric.ScalesExactly(largest, places) && total*factor <= roundedProfit
	if !exact {
		factor = min(roundedProfit/total, 1e300)
	}
	f.Inner.Profit = make([]int64, len(f.ColumnOrigin))
	var divisor int64
	total = 0
	for c, j := range f.ColumnOrigin {
		profit := math.Round(k.gains[j] * factor)
		if !exact {
			profit = max(1, math.Ceil(k.gains[j]*factor*(1+2*numeric.Roundoff)))
		}
		if f.Inner.Profit[c] = int64(profit); divisor != 1 {
			divisor = numeric.GCD(divisor, int64(profit))
		}
		total += profit * float64(f.Inner.Upper[c])
	}
	if total > 2*roundedProfit {
		return fmt.Errorf("%w: the ranges of the variables add up to more than 1e18, which is too large for exact arithmetic (tighten their bounds)", ErrNotPacking)
	}
	for c := 0; c < len(f.Inner.Profit) && divisor != 1; c++ {
		f.Inner.Profit[c] /= divisor
	}
	f.ProfitUnit, f.ProfitsRounded = float64(max(divisor, 1))/factor/k.reading.ObjectiveScale, !exact
	return nil
}

func (k *packer) finish() error {
	f := k.form
	f.offset = k.reading.objective(f.base)
	f.Inner.Rows = f.Inner.Columns.Transpose(len(f.RowOrigin))
	f.Outer = f.Inner
	rounded := func(i int32) bool { return k.scales[f.RowOrigin[i]].rounded }
	if !slices.ContainsFunc(k.scales, func(scale rowScale) bool {
		return scale.rounded && f.Inner.Rows.Start[scale.index] < f.Inner.Rows.Start[scale.index+1]
	}) {
		return nil
	}
	inner := f.Inner
	outer := &Packing{Profit: inner.Profit, Upper: slices.Clone(inner.Upper), Capacity: inner.Capacity, Columns: Matrix{Start: []int32{0}}}
	for j := range inner.Profit {
		rows, values := inner.Columns.Line(j)
		for e, i := range rows {
			value := values[e]
			inner.Upper[j] = min(inner.Upper[j], inner.Capacity[i]/value)
			if rounded(i) {
				value -= 2 // rounding up added less than 1 + 2·roundedSlop
			}
			if value > 0 {
				outer.Columns.Index, outer.Columns.Value = append(outer.Columns.Index, i), append(outer.Columns.Value, value)
			}
		}
		outer.Columns.Start = append(outer.Columns.Start, int32(len(outer.Columns.Index)))
	}
	outer.Rows = outer.Columns.Transpose(len(f.RowOrigin))
	f.Outer = outer
	return nil
}
