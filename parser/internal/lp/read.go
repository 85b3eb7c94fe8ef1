// Package lp reads and writes the two dialects of LP file: that of CPLEX, which
// most solvers share, and that of lp_solve.
package lp

import (
	"bytes"
	"errors"

	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
	"github.com/packip/packip/parser/internal/pile"
)

// reader holds what the two LP dialects share: expressions, relations, and a
// matrix that arrives by rows.
type reader struct {
	*draft.Draft
	*lexer
	// endsExpression reports whether the current name is a keyword or a label,
	// and so no column.
	endsExpression func() bool

	entries   pile.Pile[lpEntry]
	lastEntry []int32 // by column, 1 + its last position in entries; an array of its own stays in the cache
	rowStart  int     // where the entries of the open row begin
	label     []byte  // of the open row
}

// expression is what is left of one side once its terms are stored.
type expression struct {
	constant numeral.Number
	terms    int // with a column, repeats included
	empty    bool
}

// side is one limit on the open row.
type side struct {
	relation draft.Relation
	limit    numeral.Number
}

// column returns the index of the column that the token names, which may be new.
func (r *reader) column() (int, error) {
	name := r.token.text
	if j, found := r.ColumnNames.Find(name); found {
		return j, nil
	}
	if bytes.HasSuffix(name, []byte("^2")) {
		return 0, draft.ErrQuadratic
	}
	r.lastEntry = append(r.lastEntry, 0)
	return r.AddColumn(name)
}

func (r *reader) atLabel() bool { return r.token.kind == tokenName && r.next.kind == tokenColon }

// readLabel reads `name:` if that comes next.
func (r *reader) readLabel() {
	r.label = r.label[:0]
	if r.atLabel() || r.token.kind == tokenNumber && r.next.kind == tokenColon {
		r.label = append(r.label, r.token.text...)
		r.advance()
		r.advance()
	}
}

func (r *reader) readSigns() (negative, signed bool) {
	for r.token.kind == tokenPlus || r.token.kind == tokenMinus {
		negative, signed = negative != (r.token.kind == tokenMinus), true
		r.advance()
	}
	return negative, signed
}

func (r *reader) atNumber() bool {
	return r.token.kind == tokenNumber || r.token.kind == tokenName && numeral.IsInfinity(r.token.text) && !r.atLabel()
}

// readConstant reads one number with its signs.
func (r *reader) readConstant() (numeral.Number, error) {
	negative, _ := r.readSigns()
	if !r.atNumber() {
		return numeral.Number{}, r.expected("a number")
	}
	n, err := numeral.ParseUnsigned(r.token.text)
	if err != nil {
		return n, err
	}
	if r.advance(); negative {
		n = n.Negated()
	}
	return n, nil
}

func (r *reader) atColumn() bool {
	return r.token.kind == tokenName && !numeral.IsInfinity(r.token.text) && !r.endsExpression()
}

// readExpression reads a sum, and hands each term that has a column to add.
func (r *reader) readExpression(add func(j int, n numeral.Number) error) (expression, error) {
	e := expression{empty: true}
	for ; ; e.empty = false {
		negative, signed := r.readSigns()
		if !signed {
			if !e.empty && r.syntax == cplexSyntax || !r.atNumber() && !r.atColumn() {
				return e, nil
			}
			if !e.empty {
				r.Warnings.Addf("%s:%d: there is no + or - before %q, so + is assumed; check for a missing sign or semicolon", r.in.Name, r.token.line, input.Shorten(string(r.token.text)))
			}
		}
		if err := r.readTerm(&e, negative, add); err != nil {
			return e, err
		}
	}
}

// readTerm reads a number, a column, or both.
func (r *reader) readTerm(e *expression, negative bool, add func(j int, n numeral.Number) error) (err error) {
	n, hasColumn := numeral.One, true
	if r.atNumber() {
		if n, err = r.readConstant(); err != nil {
			return err
		}
		if r.token.kind == tokenTimes {
			r.advance()
		} else {
			hasColumn = r.atColumn()
		}
	}
	if negative {
		n = n.Negated()
	}
	if !hasColumn {
		e.constant = e.constant.Plus(n)
		return nil
	}
	if r.token.kind != tokenName || r.atLabel() {
		return r.expected("a variable or a number")
	}
	if r.next.kind == tokenQuadratic || r.next.kind == tokenTimes {
		return draft.ErrQuadratic
	}
	j, err := r.column()
	if err == nil {
		err = add(j, n)
	}
	if err == nil {
		e.terms++
		r.advance()
	}
	return err
}

func (r *reader) readObjective() error {
	e, err := r.readExpression(func(j int, n numeral.Number) error {
		return r.Set(draft.ObjectivePlace(j), r.Get(draft.ObjectivePlace(j)).Plus(n))
	})
	if err != nil {
		return err
	}
	return r.Set(draft.ConstantPlace, e.constant)
}

func (r *reader) readRelation() (draft.Relation, error) {
	if r.token.kind != tokenRelation {
		return 0, r.expected("+, -, <=, >= or =")
	}
	kind := r.token.relation
	r.advance()
	return kind, nil
}

// readSides reads a row after its label, stores its entries, and returns its
// one or two limits and its number of terms. A side that is not used is zero.
func (r *reader) readSides() (sides [2]side, terms int, err error) {
	left, err := r.readExpression(r.addEntry)
	if err != nil {
		return sides, 0, err
	}
	kind, err := r.readRelation()
	if err != nil {
		return sides, 0, err
	}
	if left.terms == 0 && !left.empty {
		return r.readMirrored(side{kind.Mirrored(), left.constant})
	}
	var right expression
	if r.syntax == cplexSyntax { // nothing ends a row there, so only one number can follow
		right.constant, err = r.readConstant()
	} else if right, err = r.readExpression(r.subtractEntry); err == nil && right.empty {
		err = r.expected("a variable or a number")
	}
	sides[0] = side{kind, right.constant.Plus(left.constant.Negated())}
	return sides, left.terms + right.terms, err
}

// readMirrored reads the rest of a row that starts with a limit.
func (r *reader) readMirrored(first side) (sides [2]side, terms int, err error) {
	middle, err := r.readExpression(r.addEntry)
	if err == nil && middle.empty {
		err = r.expected("a variable or a number")
	}
	sides[0] = side{first.relation, first.limit.Plus(middle.constant.Negated())}
	if err == nil && r.token.kind == tokenRelation {
		sides[1], err = r.readSecondSide(first.relation)
		sides[1].limit = sides[1].limit.Plus(middle.constant.Negated())
	} else if middle.terms == 0 { // a row without columns, as in `0 <= 4`
		sides[0] = side{first.relation.Mirrored(), sides[0].limit.Negated()}
	}
	return sides, middle.terms, err
}

// readSecondSide reads the end of a range, whose other side has that relation.
func (r *reader) readSecondSide(first draft.Relation) (side, error) {
	kind := r.token.relation
	if kind^first != draft.EqualTo {
		return side{}, errors.New("expected a range as `low <= expression <= high` or `high >= expression >= low`")
	}
	r.advance()
	if r.syntax == cplexSyntax {
		n, err := r.readConstant()
		return side{kind, n}, err
	}
	e, err := r.readExpression(func(int, numeral.Number) error { return errors.New("expected only numbers at the end of a range") })
	if err == nil && e.empty {
		err = r.expected("a number")
	}
	return side{kind, e.constant}, err
}

// closeRow adds the open row, which started on that line.
func (r *reader) closeRow(line int, sides [2]side) error {
	if r.RowNames.Has(r.label) {
		r.Warnings.Addf("%s:%d: the name %q is in use, so this constraint is named R and its number; give it a name of its own", r.in.Name, line, input.Shorten(string(r.label)))
		r.label = r.label[:0]
	}
	i, err := r.AddRow(r.label)
	r.rowStart = r.entries.Size
	for _, s := range sides {
		if err == nil {
			err = r.LimitRow(i, s.relation, s.limit)
		}
	}
	return r.failAt(line, err)
}

// failAt places a cause, if there is one, in a statement that is already past.
func (r *reader) failAt(line int, cause error) error {
	if cause == nil {
		return nil
	}
	return input.NewError(r.in.Name, line, string(r.label), cause)
}

// complete applies what depends on the whole file, given how reading it ended.
func (r *reader) complete(err error) error {
	if _, placed := errors.AsType[*input.Error](err); err != nil && !placed {
		return r.fail(err)
	}
	if err == nil {
		err = r.cutShort()
	}
	if err != nil {
		return err
	}
	for j := range r.Columns.Size {
		if column := r.Columns.At(j); column.Upper < 0 && !column.HasLower {
			r.Warnings.Addf("%s: variable %q has a negative upper bound and its lower bound stays 0, so the model is infeasible; give it a lower bound", r.in.Name, r.ColumnName(j))
		}
	}
	r.nameRows()
	r.transpose()
	return nil
}
