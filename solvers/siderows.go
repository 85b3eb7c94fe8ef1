package solvers

import (
	"context"
	"errors"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/integer"
)

// SideRowCount is how many rows of one kind a program has beside its capacities.
type SideRowCount struct {
	// Kind is one of:
	//   - "choice": exactly one of a group
	//   - "quota": at least or exactly so much
	//   - "implication": x ≤ y, or x ≤ y₁ + y₂ + …
	//   - "switch": a capacity that a variable opens, as in 3x₁ + 5x₂ ≤ 10y
	//   - "balance": an equality or a range with coefficients of both signs
	//   - "general": any other
	Kind  string
	Count int
}

// rowKind indexes sideRowKinds.
type rowKind int

const (
	choiceRow rowKind = iota
	quotaRow
	implicationRow
	switchRow
	balanceRow
	generalRow
	capacityRow // or one that never binds
)

var sideRowKinds = [capacityRow]string{"choice", "quota", "implication", "switch", "balance", "general"}

// inspectOther describes a program that has no packing form, for the given cause.
func inspectOther(ctx context.Context, p *model.Program, cause error) (*Inspection, error) {
	in := &Inspection{Written: writtenSize(p), Reason: cause.Error()}
	if !errors.Is(cause, model.ErrNotPacking) {
		return in, nil
	}
	switch mapping, err := integer.New(ctx, p); {
	case errors.Is(err, integer.ErrUnsupported):
		in.Reason, in.Delegated = model.ErrNotPacking.Error()+": "+err.Error(), true
	case errors.Is(err, model.ErrInfeasible):
		in.Reason = err.Error()
	case err != nil:
		return nil, err
	default:
		in.SideRows = countSideRows(mapping.Form)
	}
	return in, nil
}

func countSideRows(f *integer.Form) []SideRowCount {
	var counts [capacityRow + 1]int
	for i := range f.RowLower {
		counts[kindOfRow(f, i)]++
	}
	kinds := []SideRowCount{}
	for kind, name := range sideRowKinds {
		if counts[kind] > 0 {
			kinds = append(kinds, SideRowCount{name, counts[kind]})
		}
	}
	return kinds
}

func kindOfRow(f *integer.Form, i int) rowKind {
	_, values := f.Rows.Line(i)
	lower, upper := f.RowLower[i], f.RowUpper[i]
	positive, negative, unit := 0, 0, true
	for _, a := range values {
		if unit = unit && max(a, -a) == 1; a > 0 {
			positive++
		} else {
			negative++
		}
	}
	// A row of one sign is read as positive, and any other as limited from above.
	if positive == 0 || negative > 0 && upper == integer.Open {
		positive, negative, lower, upper = negative, positive, -upper, -lower
	}
	switch {
	case lower == -integer.Open && (negative == 0 || upper == integer.Open):
		return capacityRow
	case negative == 0 && unit && lower == 1 && upper == 1:
		return choiceRow
	case negative == 0:
		return quotaRow
	case lower != -integer.Open:
		return balanceRow
	case upper == 0 && unit && positive == 1:
		return implicationRow
	case upper == 0 && negative == 1:
		return switchRow
	}
	return generalRow
}
