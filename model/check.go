package model

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/packip/packip/internal/numeric"
)

// continuousTolerance is how far a continuous column, or a row that holds one,
// may pass a limit, relative to the larger of 1 and that limit.
const continuousTolerance = 1e-6

// ViolationKind tells what a solution breaks.
type ViolationKind string

// The kinds of violation.
const (
	ViolatesRow         ViolationKind = "row"
	ViolatesBound       ViolationKind = "bound"
	ViolatesIntegrality ViolationKind = "integrality"
)

// Violation is one constraint that a solution breaks.
type Violation struct {
	Kind ViolationKind
	// Index is that of the row for [ViolatesRow], and else that of the column.
	Index int
	Name  string
	// Excess is the distance to the nearest allowed value.
	Excess float64
}

// String describes the violation in one line.
func (v Violation) String() string {
	switch v.Kind {
	case ViolatesRow:
		return fmt.Sprintf("constraint %s is violated by %g", v.Name, v.Excess)
	case ViolatesBound:
		return fmt.Sprintf("variable %s is outside its bounds by %g", v.Name, v.Excess)
	default:
		return fmt.Sprintf("integer variable %s is %g from a whole number", v.Name, v.Excess)
	}
}

// Verdict is the outcome of checking a solution.
type Verdict struct {
	// Objective is the solution's value, constant included, feasible or not.
	Objective  float64
	Violations []Violation
	// Warning is a sentence for the user if the solution is feasible only because
	// rounded numbers are read as such (see [Reading]).
	Warning string
}

// Feasible reports whether the solution breaks nothing.
func (v Verdict) Feasible() bool { return len(v.Violations) == 0 }

// Check decides whether x, a value for each column, is feasible, and computes
// its objective. It works exactly on the program's [Reading] and has no tolerance,
// except that a continuous column, and a row that holds one which is not
// fixed, may pass a limit by 1e-6 times the larger of 1 and that limit.
//
// The error is for an invalid program or an x that is no list of numbers for it.
func (p *Program) Check(x []float64) (Verdict, error) {
	reading, err := p.Reading()
	if err != nil {
		return Verdict{}, err
	}
	if len(x) != len(p.Columns) {
		return Verdict{}, fmt.Errorf("the solution has %d values for %d variables", len(x), len(p.Columns))
	}
	for j, value := range x {
		if !usable(value) {
			return Verdict{}, fmt.Errorf("variable %s has the value %v, which is not a finite number up to 1e100", p.columnName(j), value)
		}
	}
	meant := reading.Program
	verdict := Verdict{Objective: reading.objective(x), Violations: append(meant.rowViolations(x, true), meant.columnViolations(x)...)}
	for k := range verdict.Violations {
		if v := &verdict.Violations[k]; v.Kind == ViolatesRow {
			v.Excess /= reading.rowScale(v.Index)
		}
	}
	if verdict.Feasible() && meant != p {
		verdict.Warning = p.literalWarning(x)
	}
	return verdict, nil
}

// literalWarning describes what x breaks if every number is taken as written.
func (p *Program) literalWarning(x []float64) string {
	broken := append(p.rowViolations(x, false), p.columnViolations(x)...)
	if len(broken) == 0 {
		return ""
	}
	what := "constraint "
	if broken[0].Kind != ViolatesRow {
		what = "the bounds of variable "
	}
	if what += broken[0].Name; len(broken) > 1 {
		what += fmt.Sprintf(" (and %d more)", len(broken)-1)
	}
	return fmt.Sprintf("long decimals are read as rounded values, as 0.333333333333 is 1/3; taken as written, the solution would violate %s by %.2g. "+
		"If every digit is meant, use --literal (Program.Literal in Go)", what, broken[0].Excess)
}

// rowViolations finds the rows that x breaks. Their excesses are exact if precise is set.
func (p *Program) rowViolations(x []float64, precise bool) []Violation {
	tolerant := make([]bool, len(p.Rows))
	for j := range p.Columns {
		if column := &p.Columns[j]; !column.Integer && column.Lower != column.Upper {
			for _, entry := range column.Entries {
				tolerant[entry.Row] = tolerant[entry.Row] || entry.Value != 0
			}
		}
	}
	var violations []Violation
	at := point{x, x}
	for _, s := range []side{upperSide, lowerSide} {
		amounts := p.excess(s, at, false).amount
		if precise && slices.ContainsFunc(amounts, func(amount float64) bool { return amount > 0 }) {
			amounts = p.excess(s, at, true).amount
		}
		for i, amount := range amounts {
			if limit, _ := p.limit(i, s); amount > 0 && (!tolerant[i] || amount > tolerance(limit)) {
				violations = append(violations, Violation{ViolatesRow, i, p.rowName(i), amount})
			}
		}
	}
	return violations
}

func (p *Program) columnViolations(x []float64) []Violation {
	var violations []Violation
	for j, value := range x {
		column := &p.Columns[j]
		lower, upper := p.bounds(j)
		below := -p.distance(value, lower, Place{Field: FieldColumnLower, Column: j})
		above := p.distance(value, upper, Place{Field: FieldColumnUpper, Column: j})
		if fraction := math.Abs(value - math.Round(value)); column.Integer && fraction > 0 {
			violations = append(violations, Violation{ViolatesIntegrality, j, p.columnName(j), fraction})
		} else if column.Integer && max(below, above) > 0 || below > tolerance(lower) || above > tolerance(upper) {
			violations = append(violations, Violation{ViolatesBound, j, p.columnName(j), max(below, above)})
		}
	}
	return violations
}

// distance returns value − bound. From 2^53 on, float64 may have merged a bound
// with its neighbours, so it is taken from its place.
func (p *Program) distance(value, bound float64, place Place) float64 {
	if exact := p.exact(place); exact != nil && math.Abs(bound) >= numeric.MaxWhole {
		return numeric.Nearest(new(big.Rat).Sub(numeric.Decimal(value), exact))
	}
	return value - bound
}

func tolerance(limit float64) float64 { return continuousTolerance * max(1, math.Abs(limit)) }

// bounds returns the bounds of column j, rounded inward if it is an integer.
func (p *Program) bounds(j int) (lower, upper float64) {
	column := &p.Columns[j]
	if !column.Integer {
		return column.Lower, column.Upper
	}
	lower, upper = math.Ceil(column.Lower), math.Floor(column.Upper)
	if exact := p.exact(Place{Field: FieldColumnLower, Column: j}); exact != nil {
		lower = ceilRat(exact)
	}
	if exact := p.exact(Place{Field: FieldColumnUpper, Column: j}); exact != nil {
		upper = floorRat(exact)
	}
	return lower, upper
}

// objective returns the exact objective of x. Terms
// that are short decimals are summed as scaled integers, which is much faster.
func (p *Program) objective(x []float64) *big.Rat {
	total := new(big.Rat).Set(p.rat(Place{Field: FieldConstant}, p.Constant))
	var byPlaces [numeric.MaxPlaces + 1]big.Int
	var digits, count big.Int
	for j, value := range x {
		if value == 0 || p.Columns[j].Objective == 0 {
			continue
		}
		w, place := p.Columns[j].Objective, Place{Field: FieldObjective, Column: j}
		if k := numeric.Places(w, 0); k <= numeric.MaxPlaces && numeric.IsWhole(value) && p.exact(place) == nil {
			digits.SetInt64(int64(math.Round(w * math.Pow10(k))))
			byPlaces[k].Add(&byPlaces[k], digits.Mul(&digits, count.SetInt64(int64(value))))
		} else {
			total.Add(total, new(big.Rat).Mul(p.rat(place, w), numeric.Decimal(value)))
		}
	}
	for k := range byPlaces {
		if byPlaces[k].Sign() != 0 {
			total.Add(total, new(big.Rat).SetFrac(&byPlaces[k], numeric.Decimal(math.Pow10(k)).Num()))
		}
	}
	return total
}
