package parser

import (
	"math/big"
	"slices"
	"strings"
)

// lineWidth is where the LP writers break a line.
const lineWidth = 78

// constantColumn names the column, fixed at 1, that carries the objective's constant.
const constantColumn = "constant"

// In CPLEX LP, GLPK reads no constant and no model without rows, and hardly a
// solver reads a range. These comments mark what is written instead, so that
// packip can restore the model.
const (
	constantMark = `\ packip: the last column carries the objective's constant`
	rangeMark    = `\ packip: the upper limit of the row above`
	fillerMark   = `\ packip: a row only because some solvers need one`
)

// rowMajor holds a program's entries row by row.
type rowMajor struct {
	start   []int
	columns []int32
	values  []float64
}

func (w *writer) byRows() rowMajor {
	p := w.program
	start := make([]int, len(p.Rows)+1)
	for j := range p.Columns {
		for _, entry := range p.Columns[j].Entries {
			start[entry.Row+1]++
		}
	}
	for i := range p.Rows {
		start[i+1] += start[i]
	}
	m := rowMajor{start, make([]int32, start[len(p.Rows)]), make([]float64, start[len(p.Rows)])}
	next := slices.Clone(start)
	for j := range p.Columns {
		for _, entry := range p.Columns[j].Entries {
			m.columns[next[entry.Row]], m.values[next[entry.Row]] = int32(j), entry.Value
			next[entry.Row]++
		}
	}
	return m
}

// makeRoom breaks the line if a word of that size would not fit.
func (w *writer) makeRoom(size int) {
	if len(w.line)+size > lineWidth && len(w.line) > 2 {
		w.endLine()
		w.add("  ")
	}
}

// addTerm adds n times the named column, or n alone if the name is empty.
func (w *writer) addTerm(n number, name string) {
	w.makeRoom(len(name) + 8)
	if n.value < 0 {
		n = n.negated()
		w.add(" -")
	} else {
		w.add(" +")
	}
	if n != one || name == "" {
		w.add(" ")
		w.addNumber(n)
	}
	if name != "" {
		w.add(" ", name)
	}
}

// addObjective names every column, which keeps their order and the unused ones.
// It returns the name of the column for the constant, if carried and not 0.
func (w *writer) addObjective(carried bool) (carrier string) {
	for j, name := range w.columns.names {
		w.addTerm(w.objective(j), name)
	}
	if constant := w.constant(); !constant.isZero() {
		if carried {
			carrier = w.columns.fresh(constantColumn)
		}
		w.addTerm(constant, carrier)
	}
	return carrier
}

func (w *writer) addRow(m rowMajor, i int) {
	for k := m.start[i]; k < m.start[i+1]; k++ {
		j := int(m.columns[k])
		w.addTerm(w.number(entryPlace(i, j), m.values[k]), w.columns.names[j])
	}
	if m.start[i] == m.start[i+1] { // other solvers want a column in every row
		w.add(" 0 ", strings.Join(w.columns.names[:min(1, len(w.columns.names))], ""))
	}
}

// addLimit adds the one limit of a row, or the upper one of a range.
func (w *writer) addLimit(lower, upper number) {
	switch {
	case lower.compare(upper) == 0:
		w.add(" = ")
	case upper.isInfinite():
		w.add(" >= ")
		upper = lower
	default:
		w.add(" <= ")
	}
	w.addNumber(upper)
}

func isRange(lower, upper number) bool {
	return !lower.isInfinite() && !upper.isInfinite() && lower.compare(upper) != 0
}

// list writes the names after a heading, if there are any.
func (w *writer) list(heading string, names []string, separator, end string) {
	for k, name := range names {
		if k == 0 {
			w.add(heading)
		} else {
			w.add(separator)
		}
		w.makeRoom(len(name) + 2)
		if w.add(" ", name); k == len(names)-1 {
			w.endLine(end)
		}
	}
}

func writeCPLEX(w *writer) error {
	if w.program.Name != "" {
		w.endLine(`\ Problem: `, shorten(strings.Map(mpsCharacter, w.program.Name)))
	}
	if !w.Portable && !w.constant().isZero() {
		w.endLine(constantMark)
	}
	w.endLine(map[bool]string{true: "Maximize", false: "Minimize"}[w.maximizes()])
	w.add(" ", w.rows.fresh("obj"), ":")
	carrier := w.addObjective(true)
	w.endLine("\nSubject To")
	w.cplexRows()
	w.endLine("Bounds")
	var generals, binaries []string
	for j, name := range w.columns.names {
		lower, upper := w.bounds(j)
		if integer := w.program.Columns[j].Integer; integer && lower.isZero() && upper == one {
			binaries = append(binaries, name)
			continue
		} else if integer {
			generals = append(generals, name)
		}
		w.cplexBounds(name, lower, upper)
	}
	if carrier != "" {
		w.cplexBounds(carrier, one, one)
	}
	w.list("Generals\n", generals, "", "")
	w.list("Binaries\n", binaries, "", "")
	w.endLine("End")
	return nil
}

func (w *writer) cplexRows() {
	m := w.byRows()
	write := func(i int, name string, lower, upper number) {
		w.add(" ", name, ":")
		w.addRow(m, i)
		w.addLimit(lower, upper)
		w.endLine()
	}
	for i, name := range w.rows.names {
		lower, upper := w.rowLimits(i)
		if !isRange(lower, upper) {
			write(i, name, lower, upper)
			continue
		}
		write(i, name, lower, infinity)
		w.endLine(rangeMark)
		write(i, w.rows.fresh(cutName(name, maxPortableName-suffixRoom)+"_upper"), infinity.negated(), upper)
	}
	if len(w.rows.names) == 0 && len(w.columns.names) > 0 {
		w.endLine(fillerMark, "\n 0 ", w.columns.names[0], " >= 0")
	}
}

func (w *writer) cplexBounds(name string, lower, upper number) {
	switch {
	case lower.isZero() && upper.isInfinite():
		return
	case lower.isInfinite() && upper.isInfinite():
		w.add(" ", name, " free")
	case lower.isInfinite():
		w.add(" -inf <= ", name)
		w.addLimit(lower, upper)
	case isRange(lower, upper):
		w.add(" ")
		w.addNumber(lower)
		w.add(" <=")
		fallthrough
	default:
		w.add(" ", name)
		w.addLimit(lower, upper)
	}
	w.endLine()
}

func writeLPSolve(w *writer) error {
	w.add(map[bool]string{true: "max:", false: "min:"}[w.maximizes()])
	carrier := w.addObjective(w.Portable)
	w.endLine(";\n")
	m := w.byRows()
	for i, name := range w.rows.names {
		lower, upper := w.rowLimits(i)
		if w.add(name, ":"); isRange(lower, upper) {
			w.add(" ")
			w.addNumber(lower)
			w.add(" <=")
		}
		w.addRow(m, i)
		w.addLimit(lower, upper)
		w.endLine(";")
	}
	w.endLine()
	var integers []string
	for j, name := range w.columns.names {
		lower, upper := w.bounds(j)
		if !lower.isZero() {
			w.lpSolveBound(name, " >= ", lower)
		}
		if !upper.isInfinite() {
			w.lpSolveBound(name, " <= ", upper)
		}
		if w.program.Columns[j].Integer {
			integers = append(integers, name)
		}
	}
	if carrier != "" {
		w.lpSolveBound(carrier, " >= ", one)
		w.lpSolveBound(carrier, " <= ", one)
	}
	w.list("\nint", integers, ",", ";")
	return nil
}

// lpSolveBound writes a bound such as 2/3 as `3 x >= 2`.
func (w *writer) lpSolveBound(name, relation string, n number) {
	if n.repeats() && max(n.exact.Num().BitLen(), n.exact.Denom().BitLen()) < 64 {
		w.add(n.exact.Denom().String(), " ")
		n = fromRat(new(big.Rat).SetInt(n.exact.Num()))
	}
	w.add(name, relation)
	w.addNumber(n)
	w.endLine(";")
}
