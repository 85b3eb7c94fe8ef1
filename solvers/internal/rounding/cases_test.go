package rounding

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
)

// shapes adds programs with wide rows and with large columns to the usual ones.
var shapes = append(slices.Clone(modeltest.Shapes),
	modeltest.Shape{Name: "wide", Rows: 5, Columns: 40, Density: 0.5, MaxEntry: 9, Width: 12, MaxProfit: 30, MaxUpper: 1},
	modeltest.Shape{Name: "wide-multiple", Rows: 3, Columns: 20, Density: 0.7, MaxEntry: 9, Width: 60, MaxProfit: 30, MaxUpper: 12},
	modeltest.Shape{Name: "large", Rows: 10, Columns: 25, Density: 0.25, MaxEntry: 3, Restricted: true, Width: 2.4, MaxProfit: 9, MaxUpper: 1},
	modeltest.Shape{Name: "restricted-multiple", Rows: 6, Columns: 20, Density: 0.3, MaxEntry: 6, Restricted: true, Width: 6, MaxProfit: 9, MaxUpper: 4},
)

func measured(t testing.TB, p *model.Program, groups []int) *Program {
	t.Helper()
	form := modeltest.Pack(t, p)
	var packed []int
	if groups != nil {
		for _, j := range form.ColumnOrigin {
			packed = append(packed, groups[j])
		}
	}
	program, err := New(form, packed, Names{Row: strconv.Itoa, Column: strconv.Itoa})
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// group makes groups of three of all but the last few columns, which are in none.
func group(p *model.Program) []int {
	groups := slices.Repeat([]int{-1}, len(p.Columns))
	for first := 0; first+4 < len(p.Columns); first += 3 {
		row := p.AddRow(fmt.Sprint("g", first), 1)
		for j := first; j < first+3; j++ {
			groups[j], p.Columns[j].Objective = first, p.Columns[first].Objective
			p.Columns[j].Entries = append(p.Columns[j].Entries, model.Entry{Row: row, Value: 1})
		}
	}
	return groups
}

// randomFraction returns a point that fills some rows, with some values at
// their bounds, to be fixed in random order.
func randomFraction(p *Program, seed uint64) *Fraction {
	random := rng.New(seed, 1)
	x, order := make([]float64, len(p.Profit)), make([]int32, len(p.Profit))
	for j := range x {
		x[j], order[j] = float64(p.Upper[j])*(1.5*random.Float64()-0.25), int32(j)
	}
	rng.Shuffle(random, order)
	return p.Fraction(x, order)
}

// fractions returns a random fraction for each shape and seed, with the programs' names.
func fractions(t *testing.T, seeds uint64, grouped bool) (all []*Fraction, names []string) {
	for _, shape := range shapes {
		for seed := range seeds {
			written := shape.Program(seed)
			var groups []int
			if grouped {
				groups = group(written)
			}
			all, names = append(all, randomFraction(measured(t, written, groups), seed)), append(names, written.Name)
		}
	}
	return all, names
}

// eachCase runs test for every theorem that applies to each of many fractions,
// with and without groups, and makes sure that every theorem was reached.
func eachCase(t *testing.T, seeds uint64, test func(t *testing.T, theorem Theorem, f *Fraction)) {
	for _, grouped := range []bool{false, true} {
		all, names := fractions(t, seeds, grouped)
		for _, theorem := range Theorems {
			t.Run(fmt.Sprintf("%s,groups=%t", theorem.Name, grouped), func(t *testing.T) {
				applied := uint64(0)
				for k, f := range all {
					if _, err := theorem.Ratio(f.program); err != nil {
						continue
					}
					applied++
					if test(t, theorem, f); t.Failed() {
						t.Fatalf("on %s", names[k])
					}
				}
				if applied < 4*seeds {
					t.Errorf("it applied to only %d programs", applied)
				}
			})
		}
	}
}

// keep runs the plan, and fails unless the result is feasible and worth the
// plan's promise, and that is at least what is owed.
func keep(t *testing.T, plan *Plan, owed float64) {
	t.Helper()
	p := plan.fraction.program
	x := plan.Run(work.New(t.Context(), 0))
	if !modeltest.Fits(p.Packing, x) {
		t.Errorf("at γ = %v the solution %v does not fit", plan.Gamma, x)
	}
	if value := float64(p.Value(x)); !(value >= plan.Promise && plan.Promise >= owed*(1-1e-9)) {
		t.Errorf("at γ = %v the value is %v and the promise %v, of %v owed", plan.Gamma, value, plan.Promise, owed)
	}
}
