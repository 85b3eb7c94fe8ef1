// Package diverse finds solutions that differ from earlier ones in at least so many
// integer columns. An [Exclusion] states that as rows, for a solver to find the best
// such solution, and a [Walk] finds a good one at once.
package diverse

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/integer"
)

// Reach is how far from the first solution a column is searched if no bound can be
// derived for it.
const Reach = 1000

// Exclusion is a program with the no-good cuts of Balas and Jeroslow ("Canonical
// cuts on the unit hypercube", 1972), which keep a Hamming distance from each earlier
// solution. A general integer takes part through a binary indicator for each side.
type Exclusion struct {
	// Boxed is the program without cuts, with finite bounds on its integer columns.
	Boxed *model.Program
	// Guessed is a column whose bounds may cut off solutions that matter, or −1.
	Guessed int

	differ     int
	earlier    [][]float64
	cut        model.Program // Boxed with the cuts of the first stated solutions
	stated     int
	indicators []indicator
}

// indicator is a column that may be 1 only if another is on one side of a value.
type indicator struct {
	column      int
	value, side float64
}

// NewExclusion prepares to find count solutions of the literal program p, beginning
// with first, that differ from each other in at least differ columns.
func NewExclusion(ctx context.Context, p *model.Program, first []float64, count, differ int) (*Exclusion, error) {
	lower, upper, err := integer.Bounds(ctx, p, count-1)
	if err != nil {
		return nil, err
	}
	boxed := *p
	boxed.Columns, boxed.Exact, boxed.Literal = slices.Clone(p.Columns), maps.Clone(p.Exact), true
	e := &Exclusion{Boxed: &boxed, Guessed: -1, differ: differ, earlier: [][]float64{first}}
	for j := range boxed.Columns {
		column := &boxed.Columns[j]
		if column.Entries = slices.Clip(column.Entries); !column.Integer {
			continue
		}
		column.Lower, column.Upper = min(lower[j], first[j]), max(upper[j], first[j])
		if column.Lower <= -integer.MaxEntry/2 {
			column.Lower, e.Guessed = max(column.Lower, first[j]-Reach), j
		}
		if column.Upper >= integer.MaxEntry/2 {
			column.Upper, e.Guessed = min(column.Upper, first[j]+Reach), j
		}
		delete(boxed.Exact, model.Place{Field: model.FieldColumnLower, Column: j})
		delete(boxed.Exact, model.Place{Field: model.FieldColumnUpper, Column: j})
	}
	e.cut = boxed
	e.cut.Rows, e.cut.Columns = slices.Clip(boxed.Rows), slices.Clone(boxed.Columns)
	return e, nil
}

// Add excludes the surroundings of x, a solution of Boxed.
func (e *Exclusion) Add(x []float64) { e.earlier = append(e.earlier, x) }

// Admits reports whether x differs enough from every earlier solution.
func (e *Exclusion) Admits(x []float64) bool {
	return !slices.ContainsFunc(e.earlier, func(other []float64) bool {
		distance := 0
		for j := 0; j < len(other) && distance < e.differ; j++ {
			if x[j] != other[j] && e.Boxed.Columns[j].Integer {
				distance++
			}
		}
		return distance < e.differ
	})
}

// Program returns Boxed with the cuts, and with their indicators as further columns.
// It is valid until the next call.
func (e *Exclusion) Program() *model.Program {
	for ; e.stated < len(e.earlier); e.stated++ {
		e.state(e.earlier[e.stated])
	}
	return &e.cut
}

// state adds the cut around x.
func (e *Exclusion) state(x []float64) {
	p := &e.cut
	cut := p.AddAtLeast("", float64(e.differ), nil)
	for j, value := range x {
		lower, upper := p.Columns[j].Lower, p.Columns[j].Upper
		switch {
		case !p.Columns[j].Integer || lower == upper:
		case (value == lower || value == upper) && (upper-lower == 1 || e.differ == 1) && math.Abs(value) <= Reach:
			// The distance from the bound serves as the count.
			side := math.Copysign(1, lower+upper-2*value)
			p.Columns[j].Entries = append(p.Columns[j].Entries, model.Entry{Row: cut, Value: side})
			p.Rows[cut].Lower += side * value
		default:
			if value < upper {
				e.indicate(cut, indicator{j, value, 1}, lower)
			}
			if value > lower {
				e.indicate(cut, indicator{j, value, -1}, upper)
			}
		}
	}
}

// indicate adds an indicator to the cut. At 0 it leaves its column free up to the
// bound on the other side.
func (e *Exclusion) indicate(cut int, in indicator, bound float64) {
	z := e.cut.AddColumn("", 0, 1, model.Entry{Row: cut, Value: 1})
	e.cut.AddAtLeast("", in.side*bound, model.Sum{in.column: in.side, z: -1 - math.Abs(in.value-bound)})
	e.indicators = append(e.indicators, in)
}

// Extend turns x, which is admitted, into a solution of the latest Program.
func (e *Exclusion) Extend(x []float64) []float64 {
	extended := append(make([]float64, 0, len(x)+len(e.indicators)), x...)
	for _, in := range e.indicators {
		extended = append(extended, min(1, max(0, in.side*(x[in.column]-in.value))))
	}
	return extended
}
