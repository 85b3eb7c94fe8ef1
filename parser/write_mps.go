package parser

import (
	"cmp"
	"fmt"
	"strings"
)

// writeMPS writes free MPS. Short names stand where the fixed layout has them.
func writeMPS(w *writer) error {
	objective := w.rows.fresh("obj")
	// The word FREE makes Cbc take the free layout; other solvers ignore it.
	w.endLine("NAME          ", cmp.Or(cutName(strings.Map(mpsCharacter, w.program.Name), maxShown), "model"), " FREE")
	if w.maximizes() {
		w.endLine("OBJSENSE\n    MAX")
	}
	w.endLine("ROWS\n N  ", objective)
	for i, name := range w.rows.names {
		lower, upper := w.rowLimits(i)
		switch order := lower.compare(upper); {
		case order > 0:
			return fmt.Errorf("MPS cannot hold row %s, whose lower limit is above its upper one: write an LP format", name)
		case order == 0:
			w.endLine(" E  ", name)
		case upper.isInfinite() && !lower.isInfinite():
			w.endLine(" G  ", name)
		default:
			w.endLine(" L  ", name)
		}
	}
	w.mpsColumns(objective)
	carrier := ""
	if w.Portable && !w.constant().isZero() {
		carrier = w.columns.fresh(constantColumn)
		w.mpsRecord("", carrier, objective, w.constant())
	}
	w.mpsLimits(objective)
	w.endLine("BOUNDS")
	for j := range w.columns.names {
		w.mpsBounds(j)
	}
	if carrier != "" {
		w.mpsRecord("FX", "BND", carrier, one)
	}
	w.endLine("ENDATA")
	return nil
}

// mpsFields adds a record's type and two names.
func (w *writer) mpsFields(kind, first, second string) {
	const blanks = "        "
	w.add(" ", kind, blanks[:3-len(kind)], first, blanks[min(len(first), len(blanks)):], "  ", second)
}

func (w *writer) mpsRecord(kind, first, second string, n number) {
	const blanks = "          "
	w.mpsFields(kind, first, second)
	w.add(blanks[min(len(second), len(blanks)-2):])
	w.addNumber(n)
	w.endLine()
}

func (w *writer) mpsColumns(objective string) {
	w.endLine("COLUMNS")
	integer := false
	mark := func(next bool) {
		if next && !integer {
			w.endLine("    MARKER    'MARKER'                 'INTORG'")
		} else if integer && !next {
			w.endLine("    MARKER    'MARKER'                 'INTEND'")
		}
		integer = next
	}
	for j, name := range w.columns.names {
		column := &w.program.Columns[j]
		mark(column.Integer)
		if cost := w.objective(j); !cost.isZero() || len(column.Entries) == 0 {
			w.mpsRecord("", name, objective, cost)
		}
		for _, entry := range column.Entries {
			w.mpsRecord("", name, w.rows.names[entry.Row], w.number(entryPlace(entry.Row, j), entry.Value))
		}
	}
	mark(false)
}

// mpsLimits writes RHS and RANGES. A range is an L row with its width.
func (w *writer) mpsLimits(objective string) {
	w.endLine("RHS")
	if constant := w.constant(); !w.Portable && !constant.isZero() {
		w.mpsRecord("", "RHS", objective, constant.negated())
	}
	var ranges []mpsRange
	for i, name := range w.rows.names {
		lower, rhs := w.rowLimits(i)
		switch {
		case lower.isInfinite():
		case rhs.isInfinite():
			rhs = lower
		case lower.compare(rhs) != 0:
			ranges = append(ranges, mpsRange{i, rhs.plus(lower.negated())})
		}
		if !rhs.isZero() {
			w.mpsRecord("", "RHS", name, rhs)
		}
	}
	if ranges != nil {
		w.endLine("RANGES")
	}
	for _, span := range ranges {
		w.mpsRecord("", "RNG", w.rows.names[span.row], span.width)
	}
}

// mpsBounds leaves nothing to the defaults on which solvers disagree: an
// integer's upper bound, and the lower bound under a negative upper one.
func (w *writer) mpsBounds(j int) {
	name := w.columns.names[j]
	lower, upper := w.bounds(j)
	bare := func(kind string) {
		w.mpsFields(kind, "BND", name)
		w.endLine()
	}
	switch {
	case lower.isInfinite() && upper.isInfinite():
		bare("FR")
		return
	case lower.compare(upper) == 0:
		w.mpsRecord("FX", "BND", name, lower)
		return
	case lower.isInfinite():
		bare("MI")
	case !lower.isZero() || upper.value < 0:
		w.mpsRecord("LO", "BND", name, lower)
	}
	if !upper.isInfinite() {
		w.mpsRecord("UP", "BND", name, upper)
	} else if w.program.Columns[j].Integer {
		bare("PL")
	}
}
