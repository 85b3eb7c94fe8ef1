package integer

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/packip/packip/internal/label"
	"github.com/packip/packip/internal/numeric"
	"github.com/packip/packip/model"
)

// ErrUnsupported matches the error for a program that has no integer form. That
// error names the variable at fault and the remedy, and matches
// [model.ErrNotPacking] too.
var ErrUnsupported = errors.New("the model has no integer form")

type unsupportedError string

func (e unsupportedError) Error() string { return string(e) }
func (unsupportedError) Unwrap() []error { return []error{ErrUnsupported, model.ErrNotPacking} }

func unsupported(format string, args ...any) error {
	return unsupportedError(fmt.Sprintf(format, args...))
}

// InfeasibleError proves a program infeasible. It wraps [model.ErrInfeasible].
type InfeasibleError struct {
	// Rows cannot hold together within the columns' bounds. They ascend, and
	// there are none if the bounds of a column cross.
	Rows   []int
	reason string
}

func (e *InfeasibleError) Error() string { return model.ErrInfeasible.Error() + ": " + e.reason }
func (e *InfeasibleError) Unwrap() error { return model.ErrInfeasible }

// New returns the integer form of p. It derives the bounds that are missing, in
// a way that keeps an optimum, and scales each row and the objective to the least
// whole numbers.
//
// The error is an [*InfeasibleError], or matches [ErrUnsupported], or is that of
// an invalid program or of the context.
func New(ctx context.Context, p *model.Program) (*Mapping, error) {
	reading, err := p.Reading()
	if err != nil {
		return nil, err
	}
	b := &builder{program: reading.Program, Mapping: &Mapping{Form: &Form{}, program: reading.Program}}
	if err := inTurn(ctx, b.readBounds, b.readRows, b.fixContinuous, b.deriveBounds, b.shiftColumns, b.scaleRows, b.scaleProfits); err != nil {
		return nil, err
	}
	b.finish()
	b.unscale(reading)
	return b.Mapping, nil
}

// Bounds returns the bounds of the valid, literal program p, with those of integer
// columns derived as in [New]. Some may be infinite still. They leave spare values
// beyond what an optimum needs, so that they keep the best solution that differs
// from any spare others.
func Bounds(ctx context.Context, p *model.Program, spare int) (lower, upper []float64, err error) {
	b := &builder{program: p, spare: float64(spare)}
	err = inTurn(ctx, b.readBounds, b.readRows, b.deriveBounds)
	return b.lower, b.upper, err
}

func inTurn(ctx context.Context, steps ...func() error) error {
	for _, step := range steps {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// builder holds the state between the steps of [New].
type builder struct {
	*Mapping
	program      *model.Program
	lower, upper []float64
	spare        float64 // see [Bounds]
	// The program's nonzeros by rows, as in a [model.Matrix].
	start, index []int32
	value        []float64
	implying     []bool
	inner        map[int]interval // the limits in Inner of each rounded row
}

func (b *builder) rowName(i int) string    { return label.Of(b.program.Rows[i].Name, i) }
func (b *builder) columnName(j int) string { return label.Of(b.program.Columns[j].Name, j) }

func (b *builder) row(i int) (columns []int32, values []float64) {
	return b.index[b.start[i]:b.start[i+1]], b.value[b.start[i]:b.start[i+1]]
}

// gain returns what raising column j by 1 earns.
func (b *builder) gain(j int) float64 {
	if b.program.Maximize {
		return b.program.Columns[j].Objective
	}
	return -b.program.Columns[j].Objective
}

// long returns the number at place if it has more digits than its float64.
func (b *builder) long(place model.Place) *big.Rat {
	if len(b.program.Exact) == 0 {
		return nil
	}
	return b.program.Exact[place]
}

// exact returns a copy of the finite number v that stands at place.
func (b *builder) exact(place model.Place, v float64) *big.Rat {
	if long := b.long(place); long != nil {
		return new(big.Rat).Set(long)
	}
	return numeric.Decimal(v)
}

// infeasible returns the proof that the given rows, with those that implied
// bounds, cannot hold.
func (b *builder) infeasible(reason string, rows ...int) error {
	for _, i := range rows {
		b.implying[i] = true
	}
	return &InfeasibleError{Rows: marked(b.implying), reason: reason}
}

func marked(marks []bool) (indices []int) {
	for i, mark := range marks {
		if mark {
			indices = append(indices, i)
		}
	}
	return indices
}

func (b *builder) readBounds() error {
	columns := b.program.Columns
	b.lower, b.upper = make([]float64, len(columns)), make([]float64, len(columns))
	b.implying = make([]bool, len(b.program.Rows))
	for j := range columns {
		lower, upper := columns[j].Lower, columns[j].Upper
		if columns[j].Integer {
			lower, upper = math.Ceil(lower), math.Floor(upper)
			if long := b.long(model.Place{Field: model.FieldColumnLower, Column: j}); long != nil {
				lower = numeric.Float(numeric.Ceil(long))
			}
			if long := b.long(model.Place{Field: model.FieldColumnUpper, Column: j}); long != nil {
				upper = numeric.Float(numeric.Floor(long))
			}
		}
		if lower > upper {
			return b.infeasible(fmt.Sprintf("no value of variable %s lies within its bounds", b.columnName(j)))
		}
		b.lower[j], b.upper[j] = lower+0, upper+0
	}
	return nil
}

func (b *builder) readRows() error {
	p := b.program
	b.start = make([]int32, len(p.Rows)+1)
	entries := 0
	for j := range p.Columns {
		entries += len(p.Columns[j].Entries)
		for _, entry := range p.Columns[j].Entries {
			if entry.Value != 0 {
				b.start[entry.Row+1]++
			}
		}
	}
	if max(entries, len(p.Rows), len(p.Columns)) >= math.MaxInt32 {
		return errors.New("the model is too large: it may have about 2.1 billion constraints, variables and nonzeros each")
	}
	next := make([]int32, len(p.Rows))
	for i := range p.Rows {
		next[i] = b.start[i]
		b.start[i+1] += b.start[i]
	}
	b.index, b.value = make([]int32, b.start[len(p.Rows)]), make([]float64, b.start[len(p.Rows)])
	for j := range p.Columns {
		for _, entry := range p.Columns[j].Entries {
			if at := next[entry.Row]; entry.Value != 0 {
				b.index[at], b.value[at], next[entry.Row] = int32(j), entry.Value, at+1
			}
		}
	}
	return nil
}

// shiftColumns makes each column run from 0.
func (b *builder) shiftColumns() error {
	b.base, b.Form.Upper = b.lower, make([]int64, len(b.lower))
	total := 0.0
	for j, lower := range b.lower {
		switch upper := b.upper[j]; {
		case !b.program.Columns[j].Integer:
		case math.IsInf(lower, 0):
			return unsupported("integer variable %s has no lower bound, and the constraints imply none (give it one)", b.columnName(j))
		case math.IsInf(upper, 0):
			return unsupported("integer variable %s has no upper bound, and the constraints imply none (give it one)", b.columnName(j))
		default:
			if total += upper - lower; max(-lower, upper, upper-lower) >= MaxEntry || total >= roundedReach {
				return unsupported("integer variable %s ranges from %g to %g, which is too large for exact arithmetic (tighten its bounds)", b.columnName(j), lower, upper)
			}
			b.Form.Upper[j] = int64(upper - lower)
		}
	}
	return nil
}

// unscale makes the units those of the program as written.
func (b *builder) unscale(reading model.Reading) {
	for i, scale := range reading.RowScale {
		b.rowUnit[i] /= scale
	}
	scale := numeric.Decimal(reading.ObjectiveScale)
	b.profitUnit.Quo(b.profitUnit, scale)
	b.offset.Quo(b.offset, scale)
}

func (b *builder) finish() {
	f := b.Form
	f.Columns = f.Rows.Transpose(len(f.Upper))
	b.Inner, b.Implying = f, marked(b.implying)
	if b.Exact = len(b.inner) == 0; b.Exact {
		return
	}
	inner := *f
	inner.RowLower, inner.RowUpper = append([]int64(nil), f.RowLower...), append([]int64(nil), f.RowUpper...)
	for i, limits := range b.inner {
		inner.RowLower[i], inner.RowUpper[i] = limits.lower, limits.upper
	}
	b.Inner = &inner
}
