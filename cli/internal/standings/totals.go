package standings

import (
	"math"
	"slices"
	"time"
)

// Total sums up one solver over several models.
type Total struct {
	Solver string
	// Models counts where it ran, Solved where it had a solution and no fault, and
	// Best where none had a better one.
	Models, Solved, Best, Proven, Faults int
	// MeanGap is the mean of the gaps on the models solved, or NaN.
	MeanGap float64
	Elapsed time.Duration
}

// Totals returns a total for each solver that ran: the theorems and then the
// others, each in order of appearance.
func Totals(tables []Table) (totals []Total) {
	for _, kind := range []Kind{Theorem, Solver} {
		for _, table := range tables {
			for _, row := range table.Rows {
				if row.Kind != kind || row.Status == Skipped {
					continue
				}
				at := slices.IndexFunc(totals, func(t Total) bool { return t.Solver == row.Solver })
				if at < 0 {
					at, totals = len(totals), append(totals, Total{Solver: row.Solver})
				}
				totals[at].add(row)
			}
		}
	}
	for k := range totals {
		totals[k].MeanGap /= float64(totals[k].Solved)
	}
	return totals
}

// add counts a row, and leaves the sum of the gaps in MeanGap.
func (t *Total) add(row Row) {
	t.Models++
	t.Elapsed += row.Elapsed
	if row.Proven() {
		t.Proven++
	}
	if row.Faulty() {
		t.Faults++
	} else if !math.IsNaN(row.Gap) {
		t.Solved++
		t.MeanGap += row.Gap
		if row.Gap == 0 {
			t.Best++
		}
	}
}
