// Package formtest makes seeded integer forms for tests, and solves them by
// methods that share nothing with the solvers.
package formtest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/task"
)

// maxPoints limits the box of a small form.
const maxPoints = 1 << 11

// Draft is a form in the making.
type Draft struct {
	Profit, Upper []int64
	Rows          []integer.Row
}

// Add appends a row with an entry for each column, which may be 0.
func (d *Draft) Add(lower int64, entries []int64, upper int64) {
	row := integer.Row{Lower: lower, Upper: upper}
	for j, a := range entries {
		if a != 0 {
			row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, a)
		}
	}
	d.Rows = append(d.Rows, row)
}

// Form returns the form as drafted so far.
func (d *Draft) Form() *integer.Form {
	b := integer.NewBuilder(d.Profit, d.Upper, len(d.Rows), 0)
	for _, row := range d.Rows {
		b.Add(row)
	}
	return b.Form()
}

// Between draws a number from least to most.
func Between(random *rng.Source, least, most int64) int64 {
	return least + int64(random.Float64()*float64(most-least+1))
}

// Small returns a form whose solutions can be listed. Its rows are of every kind
// that presolve and the cuts look for. Most forms are feasible, and some have
// numbers near the limits of a form.
func Small(seed uint64) *integer.Form {
	random := rng.New(seed, 0)
	d := smallColumns(random, -4)
	planted := make([]int64, len(d.Upper))
	for j, upper := range d.Upper {
		planted[j] = Between(random, 0, upper)
	}
	for range random.IntN(len(planted) + 2) {
		entries := smallEntries(random, d)
		var at, largest int64
		for j, a := range entries {
			at, largest = at+a*planted[j], max(largest, a, -a)
		}
		if random.IntN(25) == 0 {
			at += Between(random, -largest-1, largest+1)
		}
		lower, upper := at-Between(random, 0, largest), at+Between(random, 0, largest)
		switch random.IntN(8) {
		case 0:
			d.Add(at, entries, at)
		case 1:
			d.Add(lower, entries, upper)
		case 2, 3:
			d.Add(lower, entries, integer.Open)
		default:
			d.Add(-integer.Open, entries, upper)
		}
	}
	if random.IntN(3) == 0 {
		addConflicts(random, d)
	}
	return d.Form()
}

// SmallPacking is [Small] for a form with positive profits and entries, and only upper limits.
func SmallPacking(seed uint64) *integer.Form {
	random := rng.New(seed, 1)
	d := smallColumns(random, 1)
	for range random.IntN(4) {
		entries := smallEntries(random, d)
		var reach int64
		for j, a := range entries {
			entries[j] = max(a, -a)
			reach += entries[j] * d.Upper[j]
		}
		d.Add(-integer.Open, entries, Between(random, reach/4, reach*3/4))
	}
	addConflicts(random, d)
	return d.Form()
}

func smallColumns(random *rng.Source, leastProfit int64) *Draft {
	d, widest, unit := new(Draft), []int64{1, 1, 3, 7}[random.IntN(4)], []int64{1, 1, 1, 1 << 20, 1 << 52}[random.IntN(5)]
	mostProfit := Between(random, 1, 12)
	for count, points := random.IntN(20), int64(1); len(d.Upper) < count; {
		upper := Between(random, 1, widest)
		if random.IntN(30) == 0 {
			upper = 0
		}
		if points *= upper + 1; points > maxPoints {
			break
		}
		d.Upper = append(d.Upper, upper)
		d.Profit = append(d.Profit, unit*Between(random, leastProfit, mostProfit)+Between(random, 0, min(unit-1, 3)))
	}
	return d
}

// smallEntries draws a row's entries. Some rows are a multiple of the last, or nearly.
func smallEntries(random *rng.Source, d *Draft) []int64 {
	entries := make([]int64, len(d.Upper))
	if len(entries) == 0 {
		return entries
	}
	if len(d.Rows) > 0 && random.IntN(6) == 0 {
		last, sign := d.Rows[len(d.Rows)-1], integer.Signs[random.IntN(2)]
		for e, j := range last.Index {
			entries[j] = sign * last.Value[e]
		}
		entries[random.IntN(len(entries))] += Between(random, 0, 1)
		return entries
	}
	largest, mixed := []int64{1, 1, 1, 3, 9, 9, 40, 1 << 24, 1 << 52}[random.IntN(9)], random.IntN(2) == 0
	for range []int{2, 3, len(entries), 2 * len(entries)}[random.IntN(4)] {
		j := random.IntN(len(entries))
		if entries[j] = Between(random, 1, largest); mixed && random.IntN(2) == 0 {
			entries[j] = -entries[j]
		}
	}
	return entries
}

// addConflicts lets at most one be taken of each of some pairs and triples.
func addConflicts(random *rng.Source, d *Draft) {
	n := len(d.Upper)
	for range random.IntN(2*n + 1) {
		entries := make([]int64, n)
		for range 2 + random.IntN(6)/5 {
			entries[random.IntN(n)] = 1
		}
		d.Add(-integer.Open, entries, 1)
	}
}

// Solutions lists all solutions of f in the box from lower to upper. A nil lower is 0.
func Solutions(f *integer.Form, lower, upper []int64) (all [][]int64) {
	first := make([]int64, len(upper))
	copy(first, lower)
	for x := slices.Clone(first); ; {
		if f.Feasible(x) {
			all = append(all, slices.Clone(x))
		}
		j := 0
		for ; j < len(x) && x[j] == upper[j]; j++ {
			x[j] = first[j]
		}
		if j == len(x) {
			return all
		}
		x[j]++
	}
}

// Best returns the first of the most profitable solutions and its profit, or nil and [task.NoProfit].
func Best(f *integer.Form, solutions [][]int64) (best []int64, profit int64) {
	profit = task.NoProfit
	for _, x := range solutions {
		if value := f.Value(x); value > profit {
			best, profit = x, value
		}
	}
	return best, profit
}

// Box draws ranges within the bounds of f, of which most are whole.
func Box(f *integer.Form, random *rng.Source) (lower, upper []int64) {
	lower, upper = make([]int64, len(f.Upper)), slices.Clone(f.Upper)
	for j := range lower {
		if random.IntN(6) == 0 {
			lower[j] = Between(random, 0, upper[j])
			upper[j] = Between(random, lower[j], upper[j])
		}
	}
	return lower, upper
}

// Describe writes a form out, for the message of a test that fails.
func Describe(f *integer.Form) string {
	var text strings.Builder
	fmt.Fprintf(&text, "profits %v, upper bounds %v", f.Profit, f.Upper)
	for i := range f.RowLower {
		fmt.Fprintf(&text, "\n%+v", f.Row(i))
	}
	return text.String()
}

// Effort is a spender that runs out after a number of ticks.
type Effort struct {
	Left int
	// Longest is the most that was spent at once.
	Longest int
}

// Ample returns an effort that only a loop without end uses up.
func Ample() *Effort { return &Effort{Left: 2e9} }

// Spend implements [task.Spender].
func (e *Effort) Spend(ticks int) bool {
	e.Left, e.Longest = e.Left-ticks, max(e.Longest, ticks)
	return e.Left > 0
}
