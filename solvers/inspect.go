package solvers

import (
	"context"
	"errors"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/rounding"
)

// Size is the extent of a program.
type Size struct{ Rows, Columns, Nonzeros int }

// Inspection describes a program's structure, and what the theorems guarantee on it.
type Inspection struct {
	// Written is the size of the program as written.
	Written Size
	// Class is empty if the program has no packing form. Reason then tells why:
	// it is not a packing program, or is infeasible or unbounded. The fields
	// from Packed on are then zero.
	Class  model.Class
	Reason string
	// SideRows counts the kinds of row beside the capacities. It is nil unless
	// [Solve] takes the program as a packing with side rows.
	SideRows []SideRowCount
	// Delegated tells that [Solve] hands the program to lp_solve.
	Delegated bool
	// Packed is the size of the packing form.
	Packed Size
	// Sparsity is the paper's d, the most entries in a column, and Width its B,
	// the least ratio of a capacity to an entry in its row. Both are 0 if the
	// packing form has no entries.
	Sparsity int
	Width    float64
	// Balanced tells whether the program is column-restricted, with no entry
	// above the least capacity.
	Balanced bool
	// Guarantees has an element for each method but [Random].
	Guarantees []Guarantee
}

// Guarantee is what one rounding method guarantees on a program.
type Guarantee struct {
	Method Method
	// Ratio is the share of any fractional solution's profit that the method
	// keeps at least. Profit is counted from the packing form's empty solution.
	Ratio float64
	// Least is the objective that the method reaches whatever the fractional
	// solution is. For [FKG] that is the best single variable's, which often
	// outweighs its small Ratio. For the others it is the empty solution's.
	Least float64
	// Grouped tells that Ratio rests on groups of alternatives which the program
	// was found to have (see [RoundOptions]), and so on a smaller d or larger B.
	Grouped bool
	// Reason is the hypothesis that fails, or empty if the method applies.
	Reason string
}

// Inspect classifies p without solving it. A program that is not a packing
// program is no error.
func Inspect(ctx context.Context, p *model.Program) (*Inspection, error) {
	form, err := p.Pack(ctx)
	switch {
	case errors.Is(err, model.ErrNotPacking), errors.Is(err, model.ErrInfeasible), errors.Is(err, model.ErrUnbounded):
		return inspectOther(ctx, p, err)
	case err != nil:
		return nil, err
	}
	readings, err := measure(p, form, nil)
	if err != nil {
		return nil, err
	}
	measured := readings[0]
	nothing := measured.Fraction(make([]float64, len(form.ColumnOrigin)), nil)
	in := &Inspection{
		Written: writtenSize(p), Class: form.Class, Balanced: measured.Imbalance == nil,
		Packed: Size{Rows: len(form.RowOrigin), Columns: len(form.ColumnOrigin), Nonzeros: len(form.Inner.Columns.Index)},
	}
	if in.Packed.Nonzeros > 0 {
		in.Sparsity, in.Width = measured.Sparsity, measured.Width
	}
	for _, theorem := range rounding.Theorems {
		guarantee := Guarantee{Method: Method(theorem.Name)}
		if choice, err := readings.Choose(theorem); err != nil {
			guarantee.Reason = err.Error()
		} else {
			guarantee.Ratio, guarantee.Grouped = choice.Ratio, choice.Grouped()
			guarantee.Least = promised(p, form, choice.Plan(nothing, 0).Promise)
		}
		in.Guarantees = append(in.Guarantees, guarantee)
	}
	return in, nil
}

func writtenSize(p *model.Program) Size {
	size := Size{Rows: len(p.Rows), Columns: len(p.Columns)}
	for j := range p.Columns {
		for _, entry := range p.Columns[j].Entries {
			if entry.Value != 0 {
				size.Nonzeros++
			}
		}
	}
	return size
}
