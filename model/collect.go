package model

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/packip/packip/internal/numeric"
)

// collection is the columns of the form that come from one share of the program's.
// Its slices are ranges of the form's own, with room for all of that share.
type collection struct {
	origin []int32
	upper  []int64
	ends   []int32 // of each column's entries, counted from this share's first
	index  []int32
	value  []int64
	// mixed tells that some column has different entries, and weighted that some entry is not 1.
	mixed, weighted bool
	err             error
}

// collectColumns builds the columns of the inner form, and finds its class.
func (k *packer) collectColumns() error {
	f, m, columns := k.form, &k.form.Inner.Columns, len(k.program.Columns)
	offsets := []int{0}
	for n, part := range k.census {
		offsets = append(offsets, offsets[n]+part.entries)
	}
	entries := offsets[len(k.census)]
	if max(entries, columns, len(k.program.Rows)) >= math.MaxInt32 {
		return errors.New("the model is too large: it may have about 2.1 billion constraints, variables and nonzeros each")
	}
	f.ColumnOrigin, f.Inner.Upper = make([]int32, 0, columns), make([]int64, 0, columns)
	*m = Matrix{Start: make([]int32, 1, columns+1), Index: make([]int32, 0, entries), Value: make([]int64, 0, entries)}
	f.Class = ZeroOne
	for _, c := range gather(k.shares, func(s share) collection {
		at := offsets[s.number]
		c := collection{
			origin: f.ColumnOrigin[s.from:s.from], upper: f.Inner.Upper[s.from:s.from], ends: m.Start[s.from+1 : s.from+1],
			index: m.Index[at:at], value: m.Value[at:at],
		}
		for j := s.from; j < s.to && c.err == nil; j++ {
			c.err = k.collect(j, &c)
		}
		return c
	}) {
		if c.err != nil {
			return c.err
		}
		k.join(&c)
	}
	return nil
}

// join moves the collection up to the form's columns so far.
func (k *packer) join(c *collection) {
	f, m := k.form, &k.form.Inner.Columns
	for _, end := range c.ends {
		m.Start = append(m.Start, int32(len(m.Index))+end)
	}
	f.ColumnOrigin, f.Inner.Upper = closeUp(f.ColumnOrigin, c.origin), closeUp(f.Inner.Upper, c.upper)
	m.Index, m.Value = closeUp(m.Index, c.index), closeUp(m.Value, c.value)
	if c.mixed {
		f.Class = General
	} else if c.weighted && f.Class == ZeroOne {
		f.Class = ColumnRestricted
	}
}

// closeUp appends next, which lies in the spare capacity of front. Mostly it is
// in its place already.
func closeUp[T any](front, next []T) []T {
	if cap(next) == cap(front)-len(front) {
		return front[:len(front)+len(next)]
	}
	return append(front, next...)
}

// collect adds column j to c, unless it earns nothing or cannot fit alone.
func (k *packer) collect(j int, c *collection) error {
	if k.gains[j] <= 0 {
		return nil
	}
	most, index, value := k.upper[j]-k.lower[j], c.index, c.value
	first, mixed := 0.0, false
	for _, entry := range k.program.Columns[j].Entries {
		scale, a := &k.scales[entry.Row], math.Abs(entry.Value)
		switch {
		case scale.index < 0 || a == 0:
			continue
		case a > scale.room:
			most = 0
			continue
		case (most > 1 || scale.rounded) && a*most >= scale.room*(1-4*numeric.Roundoff):
			most = min(most, k.copiesThatFit(j, entry))
		}
		index, value = append(index, scale.index), append(value, scale.whole(a))
		if k.reading.RowScale != nil {
			a /= k.reading.RowScale[entry.Row] // the class is that of the program as written
		}
		if first == 0 {
			first = a
		}
		mixed = mixed || a != first
	}
	if most+math.Abs(k.form.base[j]) >= numeric.MaxWhole {
		return fmt.Errorf("%w: variable %s can exceed 9e15, which is too large for exact arithmetic (tighten its bounds)", ErrNotPacking, k.program.columnName(j))
	}
	if most >= 1 {
		c.index, c.value = index, value
		c.origin, c.upper, c.ends = append(c.origin, int32(j)), append(c.upper, int64(most)), append(c.ends, int32(len(index)))
		c.mixed, c.weighted = c.mixed || mixed, c.weighted || first != 0 && first != 1
	}
	return nil
}

// copiesThatFit returns how many copies of an entry of column j fit its row.
func (k *packer) copiesThatFit(j int, entry Entry) float64 {
	if scale := &k.scales[entry.Row]; !scale.rounded {
		return float64(k.form.Inner.Capacity[scale.index] / scale.whole(math.Abs(entry.Value)))
	}
	copies := k.room[entry.Row] / math.Abs(entry.Value)
	if least := math.Floor(copies * (1 - 4*numeric.Roundoff)); least == math.Floor(copies*(1+4*numeric.Roundoff)) {
		return least
	}
	room, ok := k.exactRoom[entry.Row]
	if !ok {
		room = numeric.Decimal(k.room[entry.Row])
	}
	exact := new(big.Rat).Quo(room, k.program.rat(Place{Field: FieldEntry, Row: entry.Row, Column: j}, entry.Value))
	return floorRat(exact.Abs(exact))
}
