package lp

import (
	"math/big"
	"slices"
	"strings"

	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
	"github.com/packip/packip/parser/internal/output"
)

// CPLEX is CPLEX LP. GLPK refuses a fractional bound on an integer there.
var CPLEX = output.Dialect{
	Write:         func(w *output.Writer) error { return writeCPLEX(writer{w}) },
	LegalName:     cplexName,
	LongestName:   maxName,
	BoundsInteger: func(numeral.Number) bool { return false },
}

// LPSolve is lp_solve LP, which holds any fraction.
var LPSolve = output.Dialect{
	Write:         func(w *output.Writer) error { return writeLPSolve(writer{w}) },
	LegalName:     lpSolveName,
	LongestName:   maxName,
	BoundsInteger: func(numeral.Number) bool { return true },
}

type writer struct{ *output.Writer }

// lineWidth is where the LP writers break a line.
const lineWidth = 78

// In CPLEX LP, GLPK reads no constant and no model without rows, and hardly a
// solver reads a range. These comments mark what is written instead, so that
// packip can restore the model.
const (
	ConstantMark = `\ packip: the last column carries the objective's constant`
	RangeMark    = `\ packip: the upper limit of the row above`
	fillerMark   = `\ packip: a row only because some solvers need one`
)

// rowMajor holds a program's entries row by row.
type rowMajor struct {
	start   []int
	columns []int32
	values  []float64
}

func (w writer) byRows() rowMajor {
	p := w.Program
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
func (w writer) makeRoom(size int) {
	if len(w.Line)+size > lineWidth && len(w.Line) > 2 {
		w.EndLine()
		w.Add("  ")
	}
}

// addTerm adds n times the named column, or n alone if the name is empty.
func (w writer) addTerm(n numeral.Number, name string) {
	w.makeRoom(len(name) + 8)
	if n.Value < 0 {
		n = n.Negated()
		w.Add(" -")
	} else {
		w.Add(" +")
	}
	if n != numeral.One || name == "" {
		w.Add(" ")
		w.AddNumber(n)
	}
	if name != "" {
		w.Add(" ", name)
	}
}

// addObjective names every column, which keeps their order and the unused ones.
// It returns the name of the column for the constant, if carried and not 0.
func (w writer) addObjective(carried bool) (carrier string) {
	for j, name := range w.Columns.Names {
		w.addTerm(w.Objective(j), name)
	}
	if constant := w.Constant(); !constant.IsZero() {
		if carried {
			carrier = w.Columns.Fresh(output.ConstantColumn)
		}
		w.addTerm(constant, carrier)
	}
	return carrier
}

func (w writer) addRow(m rowMajor, i int) {
	for k := m.start[i]; k < m.start[i+1]; k++ {
		j := int(m.columns[k])
		w.addTerm(w.Number(draft.EntryPlace(i, j), m.values[k]), w.Columns.Names[j])
	}
	if m.start[i] == m.start[i+1] { // other solvers want a column in every row
		w.Add(" 0 ", strings.Join(w.Columns.Names[:min(1, len(w.Columns.Names))], ""))
	}
}

// addLimit adds the one limit of a row, or the upper one of a range.
func (w writer) addLimit(lower, upper numeral.Number) {
	switch {
	case lower.Compare(upper) == 0:
		w.Add(" = ")
	case upper.IsInfinite():
		w.Add(" >= ")
		upper = lower
	default:
		w.Add(" <= ")
	}
	w.AddNumber(upper)
}

func isRange(lower, upper numeral.Number) bool {
	return !lower.IsInfinite() && !upper.IsInfinite() && lower.Compare(upper) != 0
}

// list writes the names after a heading, if there are any.
func (w writer) list(heading string, names []string, separator, end string) {
	for k, name := range names {
		if k == 0 {
			w.Add(heading)
		} else {
			w.Add(separator)
		}
		w.makeRoom(len(name) + 2)
		if w.Add(" ", name); k == len(names)-1 {
			w.EndLine(end)
		}
	}
}

func writeCPLEX(w writer) error {
	if w.Program.Name != "" {
		w.EndLine(`\ Problem: `, input.Shorten(strings.Map(output.Visible, w.Program.Name)))
	}
	if !w.Portable && !w.Constant().IsZero() {
		w.EndLine(ConstantMark)
	}
	w.EndLine(map[bool]string{true: "Maximize", false: "Minimize"}[w.Maximizes()])
	w.Add(" ", w.Rows.Fresh("obj"), ":")
	carrier := w.addObjective(true)
	w.EndLine("\nSubject To")
	w.cplexRows()
	w.EndLine("Bounds")
	var generals, binaries []string
	for j, name := range w.Columns.Names {
		lower, upper := w.Bounds(j)
		if integer := w.Program.Columns[j].Integer; integer && lower.IsZero() && upper == numeral.One {
			binaries = append(binaries, name)
			continue
		} else if integer {
			generals = append(generals, name)
		}
		w.cplexBounds(name, lower, upper)
	}
	if carrier != "" {
		w.cplexBounds(carrier, numeral.One, numeral.One)
	}
	w.list("Generals\n", generals, "", "")
	w.list("Binaries\n", binaries, "", "")
	w.EndLine("End")
	return nil
}

func (w writer) cplexRows() {
	m := w.byRows()
	write := func(i int, name string, lower, upper numeral.Number) {
		w.Add(" ", name, ":")
		w.addRow(m, i)
		w.addLimit(lower, upper)
		w.EndLine()
	}
	for i, name := range w.Rows.Names {
		lower, upper := w.RowLimits(i)
		if !isRange(lower, upper) {
			write(i, name, lower, upper)
			continue
		}
		write(i, name, lower, numeral.Infinity)
		w.EndLine(RangeMark)
		write(i, w.Rows.Fresh(output.CutName(name, output.MaxPortableName-output.SuffixRoom)+"_upper"), numeral.Infinity.Negated(), upper)
	}
	if len(w.Rows.Names) == 0 && len(w.Columns.Names) > 0 {
		w.EndLine(fillerMark, "\n 0 ", w.Columns.Names[0], " >= 0")
	}
}

func (w writer) cplexBounds(name string, lower, upper numeral.Number) {
	switch {
	case lower.IsZero() && upper.IsInfinite():
		return
	case lower.IsInfinite() && upper.IsInfinite():
		w.Add(" ", name, " free")
	case lower.IsInfinite():
		w.Add(" -inf <= ", name)
		w.addLimit(lower, upper)
	case isRange(lower, upper):
		w.Add(" ")
		w.AddNumber(lower)
		w.Add(" <=")
		fallthrough
	default:
		w.Add(" ", name)
		w.addLimit(lower, upper)
	}
	w.EndLine()
}

func writeLPSolve(w writer) error {
	w.Add(map[bool]string{true: "max:", false: "min:"}[w.Maximizes()])
	carrier := w.addObjective(w.Portable)
	w.EndLine(";\n")
	m := w.byRows()
	for i, name := range w.Rows.Names {
		lower, upper := w.RowLimits(i)
		if w.Add(name, ":"); isRange(lower, upper) {
			w.Add(" ")
			w.AddNumber(lower)
			w.Add(" <=")
		}
		w.addRow(m, i)
		w.addLimit(lower, upper)
		w.EndLine(";")
	}
	w.EndLine()
	var integers []string
	for j, name := range w.Columns.Names {
		lower, upper := w.Bounds(j)
		if !lower.IsZero() {
			w.lpSolveBound(name, " >= ", lower)
		}
		if !upper.IsInfinite() {
			w.lpSolveBound(name, " <= ", upper)
		}
		if w.Program.Columns[j].Integer {
			integers = append(integers, name)
		}
	}
	if carrier != "" {
		w.lpSolveBound(carrier, " >= ", numeral.One)
		w.lpSolveBound(carrier, " <= ", numeral.One)
	}
	w.list("\nint", integers, ",", ";")
	return nil
}

// lpSolveBound writes a bound such as 2/3 as `3 x >= 2`.
func (w writer) lpSolveBound(name, relation string, n numeral.Number) {
	if n.Repeats() && max(n.Exact.Num().BitLen(), n.Exact.Denom().BitLen()) < 64 {
		w.Add(n.Exact.Denom().String(), " ")
		n = numeral.FromRat(new(big.Rat).SetInt(n.Exact.Num()))
	}
	w.Add(name, relation)
	w.AddNumber(n)
	w.EndLine(";")
}
