package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/packip/packip/internal/numeric"
)

// Class is the narrowest family of packing programs that a program belongs to.
type Class string

// The classes, from narrowest to widest.
const (
	// ZeroOne programs have no entry but 1.
	ZeroOne Class = "0/1"
	// ColumnRestricted programs have one entry value in each column.
	ColumnRestricted Class = "column-restricted"
	// General programs have any entries ≥ 0.
	General Class = "general"
)

// Form is the packing form of a [Program], with the way back to it. Build one
// with [Program.Pack].
//
// Each row is scaled to whole numbers. Where that takes more than 15 digits the
// row is rounded both ways, so that Inner ⊆ program ⊆ Outer: build solutions on
// Inner and prove bounds on Outer. For most programs the two are one pointer.
// They always have the same rows, columns, capacities and profits.
type Form struct {
	Inner, Outer *Packing
	Class        Class
	// RowUnit is what 1 in each row of the form is in the row as written.
	RowUnit []float64
	// ProfitUnit is how much a profit of 1 improves the objective as written.
	ProfitUnit float64
	// ProfitsRounded tells that the profits have too many digits to be scaled to
	// whole numbers, and were rounded up.
	ProfitsRounded bool
	// RowOrigin and ColumnOrigin give the program's index for each of the form's.
	RowOrigin, ColumnOrigin []int32

	program *Program
	base    []float64 // the program's solution where the form's is 0
	flipped []bool    // the program's columns that count down from base
	offset  float64   // the objective of base
}

// Solution maps a solution of the form, whole or fractional, to the program.
func Solution[T int64 | float64](f *Form, x []T) []float64 {
	solution := slices.Clone(f.base)
	for k, j := range f.ColumnOrigin {
		if f.flipped[j] {
			solution[j] -= float64(x[k])
		} else {
			solution[j] += float64(x[k])
		}
	}
	return solution
}

// Project maps a feasible solution of the program, whole or fractional, to the
// form. Columns that the form left out are ignored, and values are cut to what
// fits alone.
func (f *Form) Project(solution []float64) []float64 {
	x := make([]float64, len(f.ColumnOrigin))
	for k, j := range f.ColumnOrigin {
		steps := solution[j] - f.base[j]
		if f.flipped[j] {
			steps = -steps
		}
		x[k] = min(max(steps, 0), float64(f.Outer.Upper[k]))
	}
	return x
}

// Objective converts a profit of the form to the program's objective.
func (f *Form) Objective(profit float64) float64 {
	return f.offset + f.sense()*profit*f.ProfitUnit
}

// Bound is like Objective, but rounds so that a bound stays a bound.
func (f *Form) Bound(profit float64) float64 {
	gain := profit * f.ProfitUnit
	magnitude := gain + math.Abs(f.offset)
	if numeric.IsWhole(profit) && numeric.IsWhole(f.ProfitUnit) && numeric.IsWhole(f.offset) && magnitude < numeric.MaxWhole {
		return f.Objective(profit)
	}
	return f.offset + f.sense()*(gain+4*numeric.Roundoff*magnitude)
}

// Prices maps prices (dual values) of the form to the program's rows: what one more
// unit of slack in each would be worth. Rows that the form left out cost nothing.
func (f *Form) Prices(y []float64) []float64 {
	prices := make([]float64, len(f.program.Rows))
	for k, i := range f.RowOrigin {
		prices[i] = min(y[k]*f.ProfitUnit/f.RowUnit[k], math.MaxFloat64)
	}
	return prices
}

// PriceBound returns the objective that, by weak duality, no solution of the
// program beats, given a price ≥ 0 for each of its rows. Each column's range
// is cut to what fits alone, and rows that can never bind are left out.
func (f *Form) PriceBound(prices []float64) (float64, error) {
	if len(prices) != len(f.program.Rows) {
		return 0, fmt.Errorf("there are %d dual values for %d constraints", len(prices), len(f.program.Rows))
	}
	for i, price := range prices {
		if !(price >= 0) || math.IsInf(price, 1) {
			return 0, fmt.Errorf("constraint %s has the dual value %v, which is not a finite number ≥ 0", f.program.rowName(i), price)
		}
	}
	y := make([]float64, len(f.RowOrigin))
	for k, i := range f.RowOrigin {
		y[k] = prices[i] * f.RowUnit[k] / f.ProfitUnit
	}
	return f.Bound(f.Outer.Bound(y)), nil
}

func (f *Form) sense() float64 { return f.program.sense() }

// sense is 1 for a maximisation and −1 for a minimisation.
func (p *Program) sense() float64 {
	if p.Maximize {
		return 1
	}
	return -1
}
