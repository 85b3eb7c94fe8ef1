package model

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/numeric"
)

// doubt is how far the rounding of its entries can have moved a row's activity.
type doubt struct {
	total, largest float64 // over the columns' ranges, and of one entry
	places         int     // the activity has no more than these
}

// widen moves the limits of the doubtful rows outward, so that each holds
// wherever it did before its numbers were rounded.
func (r *reader) widen() {
	widened := func(l line) bool { return l.doubtful && !l.tolerant }
	if !slices.ContainsFunc(r.lines[:len(r.Rows)], widened) {
		return
	}
	doubts := make([]doubt, len(r.Rows))
	for j := range r.Columns {
		column := &r.Columns[j]
		reach, fixed := min(max(-column.Lower, column.Upper), maxMagnitude), numeric.Printed{}
		if !column.Integer {
			fixed = numeric.Print(column.Lower)
		}
		for _, entry := range column.Entries {
			if !widened(r.lines[entry.Row]) {
				continue
			}
			d, a := &doubts[entry.Row], numeric.Print(entry.Value)
			d.places = max(d.places, a.Places+fixed.Places)
			if a.LooksRounded() {
				d.add(a.Doubt(), reach)
			}
			if fixed.LooksRounded() {
				d.add(fixed.Doubt()*math.Abs(entry.Value), 1)
			}
		}
	}
	for i, d := range doubts {
		if row := &r.Rows[i]; widened(r.lines[i]) {
			if r.exact(Place{Field: FieldRowLower, Row: i}) == nil {
				row.Lower = 0 - d.above(-row.Lower)
			}
			if r.exact(Place{Field: FieldRowUpper, Row: i}) == nil {
				row.Upper = d.above(row.Upper)
			}
		}
	}
}

func (d *doubt) add(each, copies float64) {
	d.total, d.largest = math.FMA(each, max(copies, 0), d.total), max(d.largest, each)
}

// above returns an upper limit raised by the doubt and by its own. It gets no more
// decimal places than the row has, so that the row still scales to whole numbers.
func (d doubt) above(limit float64) float64 {
	if math.IsInf(limit, 0) {
		return limit
	}
	printed, margin := numeric.Print(limit), min(d.total, mostDoubts*d.largest)
	if printed.LooksRounded() {
		margin += printed.Doubt()
	}
	places := max(d.places, printed.Places)
	if !numeric.ScalesExactly(math.Abs(limit)+margin, places) {
		return min(limit+margin, maxMagnitude)
	}
	const lastDigit = 1e-6 // so that two halves make a whole
	scale := math.Pow10(places)
	return (math.RoundToEven(limit*scale) + math.Floor(math.FMA(margin, scale, lastDigit))) / scale
}
