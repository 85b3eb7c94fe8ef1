// Package output holds what the writers of models share: lines, numbers with all
// their digits, and names that the format can hold.
package output

import (
	"bufio"
	"cmp"
	"io"
	"math"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// Dialect is a format of model file, as far as a [Writer] must know it.
type Dialect struct {
	Write func(*Writer) error
	// LegalName replaces what the format cannot hold in a name that is not empty.
	LegalName   func(name string, portable bool) string
	LongestName int
	// BoundsInteger reports whether an integer column can have the bound n.
	BoundsInteger func(n numeral.Number) bool
}

// Write writes the valid program p, and returns what the dialect could not hold.
func Write(to io.Writer, p *model.Program, dialect Dialect, portable bool) (warnings []string, err error) {
	w := &Writer{Writer: bufio.NewWriterSize(to, input.ChunkSize), Portable: portable, dialect: dialect, Program: p}
	w.nameAll()
	if w.negates() {
		w.warnings.Addf("the maximization is written as a minimization, so its optimal value changes sign")
	}
	if err := cmp.Or(dialect.Write(w), w.Flush()); err != nil {
		return nil, err
	}
	return w.warnings.List(), nil
}

// Writer holds what the formats share. Its bufio.Writer keeps the first error for Flush.
type Writer struct {
	*bufio.Writer
	// Portable asks for a minimization, with its constant as a fixed column.
	Portable      bool
	dialect       Dialect
	Program       *model.Program
	Rows, Columns namer
	warnings      input.Warnings
	Line          []byte // the line that is being put together
}

// EndLine writes the line with the parts added to it.
func (w *Writer) EndLine(parts ...string) {
	w.Add(parts...)
	w.Line = append(w.Line, '\n')
	w.Write(w.Line)
	w.Line = w.Line[:0]
}

// Add adds the parts to the line.
func (w *Writer) Add(parts ...string) {
	for _, part := range parts {
		w.Line = append(w.Line, part...)
	}
}

// AddNumber adds all digits of n, or 1e30 for infinity.
func (w *Writer) AddNumber(n numeral.Number) {
	if n.IsInfinite() {
		n = numeral.Number{Value: math.Copysign(1e30, n.Value)}
	}
	if n.Exact != nil {
		if places, finite := n.Exact.FloatPrec(); finite {
			if text := n.Exact.FloatString(places); len(text) < input.MaxToken {
				w.Add(text)
				return
			}
		}
		w.warnings.Addf("%s has no short decimal form and is written as %v", input.Shorten(n.Exact.String()), n.Value)
	}
	w.Line = numeral.AppendFloat(w.Line, n.Value)
}

// Number returns the value at place with all its digits.
func (w *Writer) Number(place model.Place, value float64) numeral.Number {
	if w.Program.Exact == nil || math.IsInf(value, 0) {
		return numeral.Number{Value: value}
	}
	return numeral.Number{Value: value, Exact: w.Program.Exact[place]}
}

func (w *Writer) negates() bool { return w.Portable && w.Program.Maximize }

// Maximizes reports whether the sense that is written is to maximize.
func (w *Writer) Maximizes() bool { return w.Program.Maximize && !w.Portable }

// cost returns a number of the objective in the sense that is written.
func (w *Writer) cost(place model.Place, value float64) numeral.Number {
	if w.negates() {
		return w.Number(place, value).Negated()
	}
	return w.Number(place, value)
}

// Constant returns the objective's constant in the sense that is written.
func (w *Writer) Constant() numeral.Number { return w.cost(draft.ConstantPlace, w.Program.Constant) }

// Objective returns the objective coefficient of column j in the sense that is written.
func (w *Writer) Objective(j int) numeral.Number {
	return w.cost(draft.ObjectivePlace(j), w.Program.Columns[j].Objective)
}

// RowLimits returns the limits of row i.
func (w *Writer) RowLimits(i int) (lower, upper numeral.Number) {
	row := &w.Program.Rows[i]
	return w.limit(draft.RowLower(i), row.Lower), w.limit(draft.RowUpper(i), row.Upper)
}

// Bounds returns the bounds of column j. Those of an integer are rounded inward
// for GLPK, which refuses fractions there, and where no decimal would hold them.
func (w *Writer) Bounds(j int) (lower, upper numeral.Number) {
	column := &w.Program.Columns[j]
	lower, upper = w.limit(draft.ColumnLower(j), column.Lower), w.limit(draft.ColumnUpper(j), column.Upper)
	if !column.Integer || !w.Portable && w.dialect.BoundsInteger(lower) && w.dialect.BoundsInteger(upper) {
		return lower, upper
	}
	least, most := lower.Negated().Floor().Negated(), upper.Floor()
	if least.Compare(lower) != 0 || most.Compare(upper) != 0 {
		w.warnings.Addf("the fractional bounds of the integer variable %q are written rounded inward, which keeps the same solutions", input.Shorten(column.Name))
	}
	return least, most
}

func (w *Writer) limit(place model.Place, value float64) numeral.Number {
	if size := math.Abs(value); size >= numeral.InfiniteBound && size < numeral.Infinity.Value {
		w.warnings.Addf("the bound or right-hand side %v will be read as infinite, like any from 1e20; scale it down to keep it", value)
	}
	return w.Number(place, value)
}

// ConstantColumn names the column, fixed at 1, that carries the objective's constant.
const ConstantColumn = "constant"
