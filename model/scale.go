package model

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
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
	index    int32 // in the form, or −1 if the row is left out
	rounded  bool
	factor   float64 // 10^places, unless the row is rounded
	room     float64 // a copy, which saves a cache miss for each entry
	capacity int64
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
		scale := rowScale{index: int32(len(f.RowOrigin)), rounded: true, room: room, capacity: roundedCapacity}
		unit := max(room/roundedCapacity, math.SmallestNonzeroFloat64)
		if room == 0 {
			scale.capacity, unit = 0, 1
		} else if scalesExactly(room, places[i]) {
			scale.factor, scale.rounded = math.Pow10(places[i]), false
			scale.capacity, unit = int64(math.Round(room*scale.factor)), 1/scale.factor
		}
		k.scales[i] = scale
		f.RowOrigin, f.RowUnit = append(f.RowOrigin, int32(i)), append(f.RowUnit, unit)
		f.Inner.Capacity = append(f.Inner.Capacity, scale.capacity)
	}
	return nil
}

// rowPlaces returns the decimal places that each row needs.
func (k *packer) rowPlaces() []int {
	p := k.program
	places := make([]int, len(p.Rows))
	for i, room := range k.room {
		places[i] = decimalPlaces(room, 0)
	}
	for j := range p.Columns {
		if k.gain(j) <= 0 {
			continue
		}
		for _, entry := range p.Columns[j].Entries {
			if !isWhole(entry.Value) && math.Abs(entry.Value) <= k.room[entry.Row] {
				places[entry.Row] = decimalPlaces(entry.Value, places[entry.Row])
			}
		}
	}
	for i := range k.exactRoom {
		places[i] = maxPlaces + 1
	}
	for place := range p.Exact {
		if place.Field == FieldEntry && place.Row >= 0 && place.Row < len(places) {
			places[place.Row] = maxPlaces + 1
		}
	}
	return places
}

// gain returns what moving column j one step from the base point earns.
func (k *packer) gain(j int) float64 {
	switch gain := k.program.sense() * k.program.Columns[j].Objective; {
	case k.lower[j] == k.upper[j]:
		return 0
	case k.form.flipped[j]:
		return -gain
	default:
		return gain
	}
}

func (k *packer) collectColumns() error {
	p, f := k.program, k.form
	nonzeros := 0
	for j := range p.Columns {
		nonzeros += len(p.Columns[j].Entries)
	}
	if max(nonzeros, len(p.Columns), len(p.Rows)) >= math.MaxInt32 {
		return errors.New("the program has 2^31 or more rows, columns or entries")
	}
	f.ColumnOrigin, f.Inner.Upper = make([]int32, 0, len(p.Columns)), make([]int64, 0, len(p.Columns))
	f.Inner.Columns = Matrix{Start: make([]int32, 1, len(p.Columns)+1), Index: make([]int32, 0, nonzeros), Value: make([]int64, 0, nonzeros)}
	f.Class = ZeroOne
	for j := range p.Columns {
		if k.gain(j) <= 0 {
			continue
		}
		most := k.mostCopies(j)
		if most+math.Abs(f.base[j]) >= maxWhole {
			return fmt.Errorf("%w: column %s can reach 2^53", ErrNotPacking, p.columnName(j))
		}
		if most >= 1 {
			f.ColumnOrigin, f.Inner.Upper = append(f.ColumnOrigin, int32(j)), append(f.Inner.Upper, int64(most))
			k.appendEntries(j)
		}
	}
	return nil
}

// mostCopies returns how far column j can move when no other does.
func (k *packer) mostCopies(j int) float64 {
	most := k.upper[j] - k.lower[j]
	for _, entry := range k.program.Columns[j].Entries {
		scale, a := &k.scales[entry.Row], math.Abs(entry.Value)
		switch {
		case scale.index < 0 || a == 0 || a*most < scale.room*(1-4*roundoff):
		case a > scale.room:
			return 0
		case scale.rounded:
			most = min(most, k.roundedCopies(j, entry))
		default:
			most = min(most, float64(scale.capacity/int64(math.RoundToEven(a*scale.factor))))
		}
	}
	return most
}

// roundedCopies returns how many copies of an entry of column j fit its row.
func (k *packer) roundedCopies(j int, entry Entry) float64 {
	copies := k.room[entry.Row] / math.Abs(entry.Value)
	if least := math.Floor(copies * (1 - 4*roundoff)); least == math.Floor(copies*(1+4*roundoff)) {
		return least
	}
	room, ok := k.exactRoom[entry.Row]
	if !ok {
		room = decimalRat(k.room[entry.Row])
	}
	exact := new(big.Rat).Quo(room, k.program.rat(Place{Field: FieldEntry, Row: entry.Row, Column: j}, entry.Value))
	return floorRat(exact.Abs(exact))
}

// appendEntries adds column j to the inner matrix, and narrows the class to fit it.
func (k *packer) appendEntries(j int) {
	f, m := k.form, &k.form.Inner.Columns
	first, mixed := 0.0, false
	for _, entry := range k.program.Columns[j].Entries {
		scale, a := &k.scales[entry.Row], math.Abs(entry.Value)
		if scale.index < 0 || a == 0 {
			continue
		}
		value := int64(math.RoundToEven(a * scale.factor))
		if scale.rounded {
			value = min(int64(a/scale.room*roundedCapacity+roundedSlop)+1, roundedCapacity)
		}
		m.Index, m.Value = append(m.Index, scale.index), append(m.Value, value)
		if first == 0 {
			first = a
		}
		mixed = mixed || a != first
	}
	if mixed {
		f.Class = General
	} else if first != 0 && first != 1 && f.Class == ZeroOne {
		f.Class = ColumnRestricted
	}
	m.Start = append(m.Start, int32(len(m.Index)))
}

// scaleProfits makes the profits the least whole numbers in the same ratios,
// or else rounds them up on a fine grid.
func (k *packer) scaleProfits() error {
	f := k.form
	places, largest, total := 0, 0.0, 0.0
	for c, j := range f.ColumnOrigin {
		gain := k.gain(int(j))
		places, largest = decimalPlaces(gain, places), max(largest, gain)
		total += gain * float64(f.Inner.Upper[c])
		if k.program.exact(Place{Field: FieldObjective, Column: int(j)}) != nil {
			places = maxPlaces + 1
		}
	}
	factor := math.Pow10(places)
	exact := scalesExactly(largest, places) && total*factor <= roundedProfit
	if !exact {
		factor = min(roundedProfit/total, 1e300)
	}
	f.Inner.Profit = make([]int64, len(f.ColumnOrigin))
	var divisor int64
	total = 0
	for c, j := range f.ColumnOrigin {
		profit := math.Round(k.gain(int(j)) * factor)
		if !exact {
			profit = max(1, math.Ceil(k.gain(int(j))*factor*(1+2*roundoff)))
		}
		if f.Inner.Profit[c] = int64(profit); divisor != 1 {
			divisor = gcd(divisor, int64(profit))
		}
		total += profit * float64(f.Inner.Upper[c])
	}
	if total > 2*roundedProfit {
		return fmt.Errorf("%w: the ranges of the columns add up to 2^60 or more", ErrNotPacking)
	}
	for c := range f.Inner.Profit {
		f.Inner.Profit[c] /= divisor
	}
	f.ProfitUnit, f.ProfitsRounded = float64(max(divisor, 1))/factor, !exact
	return nil
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (k *packer) finish() error {
	f := k.form
	f.offset = k.program.objective(f.base)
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
