package model_test

import (
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
)

func TestRowsMeanWhatTheirAuthorMeant(t *testing.T) {
	const asWritten, asMeant, never = 0, 1, 2
	for _, c := range []struct {
		fits     int
		capacity float64
		sizes    []float64
	}{
		{asMeant, 5, slices.Repeat([]float64{5.0 / 6}, 6)},
		{asMeant, 2, slices.Repeat([]float64{0.666666666667}, 3)},
		{asMeant, 0.7999999999999999, []float64{0.1, 0.7}},
		{asMeant, 1.05952380952, []float64{0.666666666667, 0.142857142857, 0.25}},
		{asMeant, 1234567.68333, []float64{1234567, 0.683333333333}},
		{asMeant, 3580246791.4399996, []float64{1234567890.12, 2345678901.32}},
		{asMeant, 4.24264068711, []float64{1.41421356238, 1.41421356237, 1.41421356237}},
		{asWritten, 1, slices.Repeat([]float64{0.333333333333}, 3)},
		{never, 4.242640687, slices.Repeat([]float64{1.41421356237}, 3)},
		{never, 1, slices.Repeat([]float64{0.333334}, 3)},
		{never, 0.999999999999, []float64{1}},
		{never, 1, []float64{0.333333333333, 0.666666666667, 1e-13}},
		{never, 1e13, []float64{3333333333334, 6666666666667}},
		{never, 3580246791.44, []float64{1234567890.12, 2345678901.33}},
		{never, 3580.24679144, []float64{1234.56789012, 2345.67890133}},
	} {
		p, all := oneRow(c.capacity, c.sizes...), slices.Repeat([]float64{1}, len(c.sizes))
		verdict := check(t, p, all...)
		if verdict.Feasible() != (c.fits != never) || strings.Contains(verdict.Warning, "constraint room") != (c.fits == asMeant) {
			t.Errorf("%v ≤ %v: got %+v", c.sizes, c.capacity, verdict)
		}
		if form := modeltest.Pack(t, p); c.fits != never && len(form.RowOrigin) > 0 {
			t.Errorf("%v ≤ %v: the row binds in the packing form", c.sizes, c.capacity)
		}
		if p.Literal = true; check(t, p, all...).Feasible() != (c.fits == asWritten) {
			t.Errorf("%v ≤ %v: wrong when taken literally", c.sizes, c.capacity)
		}
	}
}

func TestBoundsAndObjectiveAreReadToo(t *testing.T) {
	p := oneRow(9, 1, 1)
	p.Columns[0].Upper, p.Columns[0].Objective = 2.9999999999999996, 0.333333333333
	p.Columns[1].Lower, p.Columns[1].Objective = 1.0000000000000002, 0.142857142857
	if got := check(t, p, 3, 1); !got.Feasible() || got.Objective != 8.0/7 || !strings.Contains(got.Warning, "variable a (and 1 more)") {
		t.Errorf("got %+v", got)
	}
	if got := check(t, oneRow(1, 0.666666666667, 0.666666666667), 1, 1).Violations; got[0].Excess != 1.0/3 {
		t.Errorf("got %v, want an excess of a third", got)
	}
}

func TestFloatsThatAreSpelledOutAreTheirShortestDecimals(t *testing.T) {
	for text, fits := range map[string]bool{
		"0.10000000000000001": true, "0.1000000000000000055511": true, "0.1000000000000000000001": false,
	} {
		p := oneRow(0.3, 0.1, 0.2)
		long, _ := new(big.Rat).SetString(text)
		p.Exact = map[model.Place]*big.Rat{{Field: model.FieldEntry}: long}
		if got := check(t, p, 1, 1); got.Feasible() != fits {
			t.Errorf("%s + 0.2 ≤ 0.3: got %+v", text, got)
		}
	}
}

func TestThirdsPackAsWholeNumbersDo(t *testing.T) {
	modeltest.Each(t, 5, func(t *testing.T, p *model.Program) {
		thirds := modeltest.Divided(p, 12, func(int) float64 { return 3 })
		before := modeltest.Divided(thirds, 17, func(int) float64 { return 1 })
		want, got := modeltest.Pack(t, p), modeltest.Pack(t, thirds)
		if got.Inner != got.Outer || !reflect.DeepEqual(got.Inner.Profit, want.Inner.Profit) || got.Class != want.Class && want.Class != model.ZeroOne {
			t.Errorf("got %+v, want %+v", got, want)
		}
		for i, capacity := range want.Inner.Capacity {
			if got.Inner.Capacity[i] > capacity || math.Abs(3*got.RowUnit[i]*float64(got.Inner.Capacity[i])/float64(capacity)-1) > 1e-15 {
				t.Errorf("row %d has %d units of %v, want %d thirds", i, got.Inner.Capacity[i], got.RowUnit[i], capacity)
			}
		}
		if !reflect.DeepEqual(thirds, before) {
			t.Error("the program was changed")
		}
	})
}

// Whatever each row is divided by, and to however many digits, the same points are feasible.
func TestDividedRowsKeepTheirSolutions(t *testing.T) {
	for seed := range uint64(400) {
		p, random := modeltest.SideRows(seed), rng.New(seed, 0)
		if len(p.Columns) > 6 {
			continue
		}
		divisors := []float64{3, 7, 60, 365, 0.3, 4096, 1234577, math.Pi, math.Sqrt2 / 10}
		q := modeltest.Divided(p, 12+random.IntN(6), func(int) float64 { return divisors[random.IntN(len(divisors))] })
		box := model.Program{Columns: slices.Clone(p.Columns)}
		for j := range box.Columns {
			box.Columns[j].Entries = nil
		}
		modeltest.Solutions(&box, func(x []float64, _ float64) {
			if got, want := check(t, q, x...), check(t, p, x...); got.Feasible() != want.Feasible() {
				t.Fatalf("seed %d: %v has the violations %v, want %v in %+v", seed, x, got.Violations, want.Violations, *q)
			}
		})
	}
}

func BenchmarkReading(b *testing.B) {
	random := rng.New(1, 0)
	for name, number := range map[string]func() float64{
		"cents":     func() float64 { return float64(random.IntN(1e6)) / 100 },
		"sixtieths": func() float64 { return float64(random.IntN(600)) / 60 },
		"random":    random.Float64,
	} {
		p := &model.Program{}
		for i := range 10_000 {
			p.AddRow(strconv.Itoa(i), 100)
		}
		for j := range 100_000 {
			entries := make([]model.Entry, 10)
			for e := range entries {
				entries[e] = model.Entry{Row: 1000*e + j%1000, Value: number()}
			}
			p.AddColumn("", number(), 1, entries...)
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := p.Reading(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
