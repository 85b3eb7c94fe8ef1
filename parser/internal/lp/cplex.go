package lp

import (
	"bytes"
	"cmp"
	"math"

	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// cplexReader reads CPLEX LP, which Gurobi, HiGHS, GLPK and Cbc also write.
type cplexReader struct {
	reader
	section       cplexSection
	headingIndent int // that of the first heading
	headingLine   int // that of the last
	previousStart int // where the entries of the row before the open one begin
}

// ReadCPLEX reads CPLEX LP into d.
func ReadCPLEX(in *input.Text, d *draft.Draft) error {
	d.Program.Name = cplexProblemName(in.Peek(lookahead))
	r := &cplexReader{reader: reader{Draft: d, lexer: newLexer(in, cplexSyntax)}}
	r.endsExpression = r.atLabelOrHeading
	if err := r.complete(r.readSections()); err != nil {
		return err
	}
	r.boundBinaries()
	r.restoreConstant()
	return nil
}

// cplexProblemName finds the name in a first line such as `\ Problem: name`.
func cplexProblemName(head []byte) string {
	line, _, _ := bytes.Cut(head, []byte("\n"))
	label, name, _ := bytes.Cut(bytes.Trim(line, "\\* \t"), []byte(":"))
	if !input.IsWord(label, "Problem") && !input.IsWord(label, "Problem name") {
		return ""
	}
	return input.Shorten(string(bytes.TrimSpace(name)))
}

// heading returns the section that starts at the token, if one does, and the
// number of words in its heading. Keywords are not reserved: a word is a name
// if what follows it, or its use as a column, says so.
func (r *cplexReader) heading() (section cplexSection, words int) {
	t, next := r.token, r.next
	if t.kind != tokenName || next.kind == tokenColon && r.section != cplexNone || next.kind == tokenRelation {
		return cplexNone, 0
	}
	if next.kind == tokenName {
		if phrase := lookUp(cplexPhrases, t.text); input.IsWord(next.text, phrase.second) {
			return phrase.section, 2
		}
	}
	section = lookUp(cplexWords, t.text)
	switch {
	case section == cplexNone, section <= cplexRows && section <= r.section:
		return cplexNone, 0
	case section == cplexSemis && next.kind == tokenMinus && next.indent == 0 && !next.first:
		return section, 3 // semi-continuous
	case r.ColumnNames.Has(t.text) && (!t.first || !next.first || t.indent > r.headingIndent):
		return cplexNone, 0
	case section > cplexRows && !next.first && (input.IsWord(next.text, "free") || section != cplexBounds && (next.kind == tokenPlus || next.kind == tokenMinus)):
		return cplexNone, 0
	}
	return section, 1
}

// atLabelOrHeading is asked where a column could stand. A single word is a
// heading there only at the start of a line.
func (r *cplexReader) atLabelOrHeading() bool {
	if r.next.kind == tokenColon {
		return true
	}
	if !r.token.first && r.next.kind != tokenName {
		return false
	}
	_, words := r.heading()
	return words > 1 || words == 1 && r.token.first
}

func (r *cplexReader) readSections() error {
	if section, _ := r.heading(); section != cplexObjective && section != cplexRows {
		return r.expected("Maximize or Minimize")
	}
	r.headingIndent = r.token.indent
	for r.section != cplexEnd {
		var err error
		if section, words := r.heading(); words > 0 {
			err = r.startSection(section, words)
		} else {
			err = r.readStatement()
		}
		if err != nil {
			return err
		}
	}
	if r.token.kind != tokenEnd {
		return r.expected("nothing after End")
	}
	return nil
}

func (r *cplexReader) startSection(section cplexSection, words int) error {
	if words == 1 && r.ColumnNames.Has(r.token.text) {
		r.Warnings.Addf("%s:%d: %q is read as a section keyword, though a variable has that name; if the variable is meant, rename it", r.in.Name, r.token.line, r.token.text)
	}
	if section == cplexObjective {
		r.Program.Maximize, _ = draft.ParseSense(r.token.text)
	}
	r.section, r.headingLine = section, r.token.line
	for range words {
		r.advance()
	}
	if r.token.kind == tokenColon { // as in `Subject To:`
		r.advance()
	}
	if section != cplexObjective {
		return nil
	}
	if input.IsWord(r.token.text, "multi") && r.next.kind == tokenMinus && r.next.indent == 0 {
		return draft.ErrMultiObjective
	}
	r.readLabel()
	return r.readObjective()
}

func (r *cplexReader) readStatement() error {
	if r.token.kind == tokenEnd {
		return input.Truncated("End")
	}
	switch r.section {
	case cplexRows:
		return r.readRow()
	case cplexBounds:
		return r.readBound()
	case cplexGenerals, cplexBinaries:
		j, err := r.readColumn()
		if err == nil {
			column := r.Columns.At(j)
			column.Integer, column.Binary = true, column.Binary || r.section == cplexBinaries
		}
		return err
	case cplexSemis:
		return draft.ErrSemiContinuous
	case cplexSOS:
		return draft.ErrSOS
	case cplexGeneralRows:
		return draft.ErrGeneral
	default:
		return r.expected("+, - or Subject To")
	}
}

func (r *cplexReader) readRow() error {
	line, mark := r.token.line, r.token.mark
	// Without this, `x <= 2 y` would pass for a row and the start of another.
	if !r.token.first && !r.atLabel() && line != r.headingLine {
		return r.expected("the constraint to end after its right-hand side; move every variable to the left")
	}
	if r.readLabel(); r.token.kind == tokenName && r.next.kind == tokenColon && (input.IsWord(r.token.text, "S1") || input.IsWord(r.token.text, "S2")) {
		return draft.ErrSOS
	}
	sides, terms, err := r.readSides()
	if err != nil {
		return err
	}
	if mark == fillerMark && terms == 1 && r.coefficient(r.rowStart).IsZero() && sides == [2]side{{relation: draft.AtLeast}} {
		r.dropRow()
		return nil
	}
	if mark == RangeMark && sides[0].relation == draft.AtMost && sides[1].relation == 0 && r.repeatsLowerHalf() {
		r.dropRow()
		return r.failAt(line, r.LimitRow(r.Rows.Size-1, draft.AtMost, sides[0].limit))
	}
	r.previousStart = r.rowStart
	return r.closeRow(line, sides)
}

// repeatsLowerHalf reports whether the row before has no upper limit and the
// same entries as the open one, which an edit may have changed.
func (r *cplexReader) repeatsLowerHalf() bool {
	size := r.entries.Size - r.rowStart
	if r.Rows.Size == 0 || !math.IsInf(r.Rows.At(r.Rows.Size-1).Upper, 1) || size != r.rowStart-r.previousStart {
		return false
	}
	for k := r.previousStart; k < r.rowStart; k++ {
		if r.entries.At(k).column != r.entries.At(k+size).column || r.coefficient(k).Compare(r.coefficient(k+size)) != 0 {
			return false
		}
	}
	return true
}

// readColumn reads a name in Bounds, Generals or Binaries.
func (r *cplexReader) readColumn() (int, error) {
	if r.token.kind != tokenName || r.atLabel() {
		return 0, r.expected("a variable")
	}
	known := r.Columns.Size
	j, err := r.column()
	if err != nil {
		return 0, err
	}
	if j == known {
		r.Warnings.Addf("%s:%d: variable %q is in neither the objective nor a constraint; check its spelling", r.in.Name, r.token.line, input.Shorten(string(r.token.text)))
	}
	r.advance()
	return j, nil
}

// readBound reads `x free`, `x <= 1`, `0 <= x` or `0 <= x <= 1`.
func (r *cplexReader) readBound() (err error) {
	var sides [2]side
	line := r.token.line
	if r.token.kind != tokenName || r.atNumber() {
		if sides[0].limit, err = r.readConstant(); err != nil {
			return err
		}
		if r.token.kind != tokenRelation {
			return r.expected("<=, >= or = in a bound")
		}
		sides[0].relation = r.token.relation.Mirrored()
		r.advance()
	}
	j, err := r.readColumn()
	switch {
	case err != nil:
	case r.token.kind == tokenRelation && sides[0].relation != 0:
		sides[1], err = r.readSecondSide(sides[0].relation)
	case r.token.kind == tokenRelation:
		sides[0].relation, _ = r.readRelation()
		sides[0].limit, err = r.readConstant()
	case sides[0].relation != 0:
	case input.IsWord(r.token.text, "free"):
		sides = [2]side{{draft.AtLeast, numeral.Infinity.Negated()}, {draft.AtMost, numeral.Infinity}}
		r.advance()
	default:
		err = r.expected("<=, >=, = or free in a bound")
	}
	if err != nil {
		return err
	}
	r.label = append(r.label[:0], r.ColumnName(j)...)
	return r.failAt(line, cmp.Or(r.LimitColumn(j, sides[0].relation, sides[0].limit), r.LimitColumn(j, sides[1].relation, sides[1].limit)))
}

// boundBinaries gives 0 and 1 to the sides that have no finite bound of their own.
func (r *cplexReader) boundBinaries() {
	for j := range r.Columns.Size {
		column := r.Columns.At(j)
		if !column.Binary {
			continue
		}
		stated := column.Lower < 0 || column.HasUpper && column.Upper > 1
		if math.IsInf(column.Lower, -1) {
			column.Lower = 0
		}
		if math.IsInf(column.Upper, 1) {
			column.Upper = 1
		}
		if stated {
			r.Warnings.Addf("%s: variable %q is declared binary but has wider bounds, so it is an integer from %v to %v; remove the bounds to make it 0 or 1", r.in.Name, r.ColumnName(j), column.Lower, column.Upper)
		}
	}
}

// restoreConstant undoes what the ConstantMark tells of, if it still holds.
func (r *cplexReader) restoreConstant() {
	j := r.Columns.Size - 1
	if !r.marksConstant || j < 0 || r.Columns.At(j).EntryCount > 0 || r.Program.Constant != 0 ||
		r.Get(draft.ColumnLower(j)) != numeral.One || r.Get(draft.ColumnUpper(j)) != numeral.One {
		return
	}
	r.Program.Constant = r.Keep(draft.ConstantPlace, r.Get(draft.ObjectivePlace(j)))
	r.Keep(draft.ObjectivePlace(j), numeral.Number{})
	r.Columns.Size--
}
