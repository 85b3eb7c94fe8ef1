package integer

import (
	"math"
	"math/big"

	"github.com/packip/packip/internal/numeric"
	"github.com/packip/packip/model"
)

// Mapping is the integer form of a program, with the way back to it. The form
// has the program's rows and columns, in the same order. Column j of the form is
// the program's less its lower bound, and a fixed column has no entries.
type Mapping struct {
	// Form is a relaxation of the program within the columns' bounds: prove
	// bounds and infeasibility on it. A side of a row that cannot bind is open.
	Form *Form
	// Inner is the form to search, and shares all but its row limits with Form.
	// Rows with too many digits are rounded outward in Form and inward here,
	// unless that would leave them empty: equalities are narrow ranges in both.
	Inner *Form
	// Exact tells that no row was rounded. Then Inner is Form, and its solutions
	// are the program's. Otherwise [Mapping.Accepts] decides.
	Exact bool
	// ProfitsRounded tells that the profits have too many digits to be scaled to
	// whole numbers, and were rounded up.
	ProfitsRounded bool
	// Implying lists the rows from which missing bounds were derived. Rows that
	// are infeasible in the form are so in the program together with these.
	Implying []int

	program    *model.Program
	base       []float64 // the program's solution where the form's is 0
	rowUnit    []float64 // what 1 in each row of the form is in the row as written
	offset     *big.Rat  // the objective of base
	profitUnit *big.Rat  // what a profit of 1 adds to the objective
}

// Solution maps a solution of the form to the program.
func (m *Mapping) Solution(x []int64) []float64 { return shifted(m.base, x) }

// Fractional maps a fractional point of the form to the program.
func (m *Mapping) Fractional(x []float64) []float64 { return shifted(m.base, x) }

func shifted[T int64 | float64](base []float64, x []T) []float64 {
	solution := make([]float64, len(base))
	for j, value := range x {
		solution[j] = base[j] + float64(value)
	}
	return solution
}

// Project maps a feasible solution of the program to one of Form that is at
// least as good. Values beyond a derived bound are cut to it.
func (m *Mapping) Project(solution []float64) []int64 {
	x := make([]int64, len(m.base))
	for j, value := range solution {
		x[j] = int64(min(max(math.Round(value-m.base[j]), 0), float64(m.Form.Upper[j])))
	}
	return x
}

// Accepts reports whether x, a solution of Form, is one of the program. Unless
// the mapping is exact, that takes a pass over the program.
func (m *Mapping) Accepts(x []int64) bool {
	if m.Exact {
		return true
	}
	verdict, err := m.program.Check(m.Solution(x))
	return err == nil && verdict.Feasible()
}

// Objective converts a profit of the form to the program's objective.
func (m *Mapping) Objective(profit int64) float64 { return numeric.Nearest(m.objective(profit)) }

// Bound is like Objective, but rounds so that a bound stays a bound.
func (m *Mapping) Bound(profit int64) float64 {
	exact, sense := m.objective(profit), m.profitUnit.Sign()
	bound := numeric.Nearest(exact)
	if exact.Cmp(numeric.Decimal(bound)) == sense {
		return math.Nextafter(bound, math.Inf(sense))
	}
	return bound
}

func (m *Mapping) objective(profit int64) *big.Rat {
	total := new(big.Rat).SetInt64(profit)
	return total.Add(m.offset, total.Mul(total, m.profitUnit))
}

// Duals maps dual values of the form, each the profit of raising its row's
// limit by 1, to the same for the program's objective and rows.
func (m *Mapping) Duals(y []float64) []float64 {
	duals, unit := make([]float64, len(y)), numeric.Nearest(m.profitUnit)
	for i, value := range y {
		duals[i] = value*unit/m.rowUnit[i] + 0 // which turns −0 into 0
	}
	return duals
}
