package domain_test

import (
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/formtest"
	"github.com/packip/packip/solvers/internal/integer"
)

// reach returns the least and the most of a row's sum in the box, with column j held at a value.
func reach(row integer.Row, d *domain.Domain, j int32, value int64) (least, most int64) {
	for e, k := range row.Index {
		low, high := row.Value[e]*d.Lower[k], row.Value[e]*d.Upper[k]
		if k == j {
			low, high = row.Value[e]*value, row.Value[e]*value
		}
		least, most = least+min(low, high), most+max(low, high)
	}
	return least, most
}

// checkFixedPoint checks that no row rules out an end of a range, and which sides are redundant.
func checkFixedPoint(t *testing.T, seed uint64, f *integer.Form, d *domain.Domain) {
	t.Helper()
	for i := range int32(len(f.RowLower)) {
		row := f.Row(int(i))
		for j := range int32(len(f.Upper)) {
			for _, end := range []int64{d.Lower[j], d.Upper[j]} {
				if least, most := reach(row, d, j, end); least > row.Upper || most < row.Lower {
					t.Fatalf("seed %d: row %d rules out %d for column %d", seed, i, end, j)
				}
			}
		}
		if least, most := reach(row, d, -1, 0); d.Redundant(i, 1) != (most <= row.Upper) || d.Redundant(i, -1) != (least >= row.Lower) {
			t.Fatalf("seed %d: Redundant is wrong on %+v, which reaches from %d to %d", seed, row, least, most)
		}
	}
}

// descend narrows random ranges, two ways at each of some levels, and undoes each.
func descend(t *testing.T, seed uint64, f *integer.Form, d *domain.Domain, random *rng.Source, levels int) {
	t.Helper()
	want := formtest.Solutions(f, d.Lower, d.Upper)
	if !d.Propagate() {
		if len(want) > 0 {
			t.Fatalf("seed %d: propagation refutes a box with the solution %v", seed, want[0])
		}
		return
	}
	if got := formtest.Solutions(f, d.Lower, d.Upper); len(got) != len(want) {
		t.Fatalf("seed %d: propagation keeps %d of %d solutions", seed, len(got), len(want))
	}
	checkFixedPoint(t, seed, f, d)
	for range min(2, levels, len(f.Upper)) {
		mark, lower, upper := d.Mark(), slices.Clone(d.Lower), slices.Clone(d.Upper)
		j := random.IntN(len(lower))
		from := formtest.Between(random, 0, f.Upper[j])
		to := formtest.Between(random, from, f.Upper[j])
		overlaps := d.Narrow(domain.Range{Column: int32(j), Lower: from, Upper: to})
		if overlaps != (from <= upper[j] && to >= lower[j]) {
			t.Fatalf("seed %d: narrowing %d..%d to %d..%d reports %t", seed, lower[j], upper[j], from, to, overlaps)
		}
		descend(t, seed, f, d, random, levels-1)
		if d.Undo(mark); !slices.Equal(d.Lower, lower) || !slices.Equal(d.Upper, upper) || len(d.Since(mark)) > 0 {
			t.Fatalf("seed %d: undoing gives %v to %v, want %v to %v", seed, d.Lower, d.Upper, lower, upper)
		}
	}
}

func TestPropagation(t *testing.T) {
	for seed := range uint64(1500) {
		f := formtest.Small(seed)
		descend(t, seed, f, domain.New(f), rng.New(seed, 2), 3)
	}
}

// x < y and y < x shrink both ranges by a unit at a time.
func TestPropagationGivesUpOnWideRanges(t *testing.T) {
	draft := formtest.Draft{Profit: []int64{0, 0}, Upper: []int64{1 << 50, 1 << 50}}
	draft.Add(1, []int64{1, -1}, integer.Open)
	draft.Add(1, []int64{-1, 1}, integer.Open)
	d := domain.New(draft.Form())
	if d.Propagate(); d.Ticks > 10_000 {
		t.Errorf("propagation took %d ticks", d.Ticks)
	}
}
