package mps

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
	"github.com/packip/packip/parser/internal/output"
)

// Dialect is free MPS, whose numbers are decimals.
var Dialect = output.Dialect{
	Write:         func(w *output.Writer) error { return write(writer{w}) },
	LegalName:     legalName,
	LongestName:   input.MaxToken,
	BoundsInteger: func(n numeral.Number) bool { return !n.Repeats() },
}

type writer struct{ *output.Writer }

func legalName(name string, _ bool) string {
	name = strings.Map(output.Visible, name)
	if name[0] == '$' || name[0] == '*' || strings.EqualFold(name, "'MARKER'") {
		return "_" + name
	}
	return name
}

// write writes free MPS. Short names stand where the fixed layout has them.
func write(w writer) error {
	objective := w.Rows.Fresh("obj")
	// The word FREE makes Cbc take the free layout; other solvers ignore it.
	w.EndLine("NAME          ", cmp.Or(output.CutName(strings.Map(output.Visible, w.Program.Name), input.MaxShown), "model"), " FREE")
	if w.Maximizes() {
		w.EndLine("OBJSENSE\n    MAX")
	}
	w.EndLine("ROWS\n N  ", objective)
	for i, name := range w.Rows.Names {
		lower, upper := w.RowLimits(i)
		switch order := lower.Compare(upper); {
		case order > 0:
			return fmt.Errorf("MPS cannot hold constraint %s, whose lower bound is above its upper one: write an LP format", name)
		case order == 0:
			w.EndLine(" E  ", name)
		case upper.IsInfinite() && !lower.IsInfinite():
			w.EndLine(" G  ", name)
		default:
			w.EndLine(" L  ", name)
		}
	}
	w.writeColumns(objective)
	carrier := ""
	if w.Portable && !w.Constant().IsZero() {
		carrier = w.Columns.Fresh(output.ConstantColumn)
		w.record("", carrier, objective, w.Constant())
	}
	w.writeLimits(objective)
	w.EndLine("BOUNDS")
	for j := range w.Columns.Names {
		w.writeBounds(j)
	}
	if carrier != "" {
		w.record("FX", "BND", carrier, numeral.One)
	}
	w.EndLine("ENDATA")
	return nil
}

// fields adds a record's type and two names.
func (w writer) fields(kind, first, second string) {
	const blanks = "        "
	w.Add(" ", kind, blanks[:3-len(kind)], first, blanks[min(len(first), len(blanks)):], "  ", second)
}

func (w writer) record(kind, first, second string, n numeral.Number) {
	const blanks = "          "
	w.fields(kind, first, second)
	w.Add(blanks[min(len(second), len(blanks)-2):])
	w.AddNumber(n)
	w.EndLine()
}

func (w writer) writeColumns(objective string) {
	w.EndLine("COLUMNS")
	integer := false
	mark := func(next bool) {
		if next && !integer {
			w.EndLine("    MARKER    'MARKER'                 'INTORG'")
		} else if integer && !next {
			w.EndLine("    MARKER    'MARKER'                 'INTEND'")
		}
		integer = next
	}
	for j, name := range w.Columns.Names {
		column := &w.Program.Columns[j]
		mark(column.Integer)
		if cost := w.Objective(j); !cost.IsZero() || len(column.Entries) == 0 {
			w.record("", name, objective, cost)
		}
		for _, entry := range column.Entries {
			w.record("", name, w.Rows.Names[entry.Row], w.Number(draft.EntryPlace(entry.Row, j), entry.Value))
		}
	}
	mark(false)
}

// writeLimits writes RHS and RANGES. A range is an L row with its width.
func (w writer) writeLimits(objective string) {
	w.EndLine("RHS")
	if constant := w.Constant(); !w.Portable && !constant.IsZero() {
		w.record("", "RHS", objective, constant.Negated())
	}
	var ranges []rowRange
	for i, name := range w.Rows.Names {
		lower, rhs := w.RowLimits(i)
		switch {
		case lower.IsInfinite():
		case rhs.IsInfinite():
			rhs = lower
		case lower.Compare(rhs) != 0:
			ranges = append(ranges, rowRange{i, rhs.Plus(lower.Negated())})
		}
		if !rhs.IsZero() {
			w.record("", "RHS", name, rhs)
		}
	}
	if ranges != nil {
		w.EndLine("RANGES")
	}
	for _, span := range ranges {
		w.record("", "RNG", w.Rows.Names[span.row], span.width)
	}
}

// writeBounds leaves nothing to the defaults on which solvers disagree: an
// integer's upper bound, and the lower bound under a negative upper one.
func (w writer) writeBounds(j int) {
	name := w.Columns.Names[j]
	lower, upper := w.Bounds(j)
	bare := func(kind string) {
		w.fields(kind, "BND", name)
		w.EndLine()
	}
	switch {
	case lower.IsInfinite() && upper.IsInfinite():
		bare("FR")
		return
	case lower.Compare(upper) == 0:
		w.record("FX", "BND", name, lower)
		return
	case lower.IsInfinite():
		bare("MI")
	case !lower.IsZero() || upper.Value < 0:
		w.record("LO", "BND", name, lower)
	}
	if !upper.IsInfinite() {
		w.record("UP", "BND", name, upper)
	} else if w.Program.Columns[j].Integer {
		bare("PL")
	}
}
