package lp

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/packip/packip/internal/numeric"
	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// lpSolveReader reads lp_solve's LP format.
type lpSolveReader struct {
	reader
	rounded []roundedBound
	// resetAt maps a column to how many of rounded came before its last `bin`, which cancels them.
	resetAt map[int]int
}

// roundedBound is a statement such as `0.666666666667 x <= 8`. As a bound it would
// cut off x = 12, and the quotient would no longer show that a number was rounded.
// So it becomes a row, after all others since those are known by their positions.
type roundedBound struct {
	column      int
	coefficient numeral.Number
	side        side
	line        int
}

// ReadLPSolve reads lp_solve LP into d.
func ReadLPSolve(in *input.Text, d *draft.Draft) error {
	r := &lpSolveReader{reader: reader{Draft: d, lexer: newLexer(in, lpSolveSyntax)}, resetAt: map[int]int{}}
	// These two show that the ; before them is missing.
	r.endsExpression = func() bool { return r.atLabel() || r.token.first && r.declaration() != declaresNothing }
	return r.complete(r.readStatements())
}

func (r *lpSolveReader) readStatements() error {
	err := r.readFirst()
	for err == nil {
		if r.token.kind != tokenSemicolon {
			return r.expected("; to end the statement")
		}
		r.advance()
		switch declaration := r.declaration(); {
		case r.token.kind == tokenEnd:
			return r.addRoundedBounds()
		case r.token.kind == tokenSemicolon:
		case declaration != declaresNothing:
			err = r.readDeclaration(declaration)
		default:
			err = r.readConstraint()
		}
	}
	return err
}

// readFirst reads the first statement, which is the objective.
func (r *lpSolveReader) readFirst() error {
	if r.token.kind == tokenEnd {
		return input.Truncated("an objective")
	}
	r.readLabel()
	maximize, stated := draft.ParseSense(r.label)
	if r.Program.Maximize = maximize || !stated; !stated {
		r.Warnings.Addf("%s: the objective has no max: or min:, so it is maximized; put one of them before it", r.in.Name)
	}
	if err := r.readObjective(); err != nil {
		return err
	}
	if r.token.kind == tokenRelation {
		return errors.New("expected the objective, such as `max: 3 x + 2 y;`, before any constraint")
	}
	return nil
}

func (r *lpSolveReader) declaration() lpSolveDeclaration {
	if r.token.kind != tokenName || r.next.kind != tokenName && r.next.kind != tokenSemicolon {
		return declaresNothing
	}
	declaration := lookUp(lpSolveWords, r.token.text)
	if r.next.kind == tokenSemicolon && r.ColumnNames.Has(r.token.text) {
		return declaresNothing
	}
	return declaration
}

// readDeclaration reads a keyword and its columns, with or without commas.
func (r *lpSolveReader) readDeclaration(declaration lpSolveDeclaration) error {
	if declaration == declaresSemis && r.next.kind == tokenName {
		return draft.ErrSemiContinuous
	}
	if declaration == declaresSOS {
		return draft.ErrSOS
	}
	for r.advance(); r.token.kind == tokenName || r.token.kind == tokenComma; r.advance() {
		j, found := r.ColumnNames.Find(r.token.text)
		switch {
		case found:
			if err := r.declare(j, declaration); err != nil {
				return err
			}
		case r.atLabel() || r.declaration() != declaresNothing:
			return r.expected("; to end the statement")
		case r.token.kind == tokenName:
			r.Warnings.Addf("%s:%d: the declaration of %q is ignored, since no earlier statement has that variable; check its spelling", r.in.Name, r.token.line, input.Shorten(string(r.token.text)))
		}
	}
	return nil
}

func (r *lpSolveReader) declare(j int, declaration lpSolveDeclaration) error {
	column := r.Columns.At(j)
	if declaration == declaresFree {
		if column.HasLower && column.Lower != 0 && column.Lower > -numeral.Infinity.Value {
			return errors.New("a variable with a lower bound cannot be free; remove one of the two")
		}
		return r.LimitColumn(j, draft.AtLeast, numeral.Infinity.Negated())
	}
	if column.Integer = true; declaration == declaresBinary {
		if len(r.rounded) > 0 {
			r.resetAt[j] = len(r.rounded)
		}
		return r.BoundColumn(j, numeral.Number{}, numeral.One)
	}
	return nil
}

func (r *lpSolveReader) readConstraint() error {
	line := r.token.line
	r.readLabel()
	extends := r.token.kind == tokenRelation
	sides, terms, err := r.readSides()
	switch {
	case err != nil:
		return err
	case extends && terms == 0:
		return r.failAt(line, r.extendRow(sides[0]))
	case len(r.label) == 0 && terms == 1 && !r.coefficient(r.rowStart).IsZero():
		return r.failAt(line, r.addBounds(line, sides))
	}
	return r.closeRow(line, sides)
}

// extendRow reads `name: <= 9` as the other side of an earlier row.
func (r *lpSolveReader) extendRow(s side) error {
	i, found := r.RowNames.Find(r.label)
	if digits, ok := bytes.CutPrefix(r.label, []byte("R")); ok && !found {
		position, _ := strconv.Atoi(string(digits))
		i = position - 1
		found = i >= 0 && i < r.Rows.Size && r.Rows.At(i).Name == ""
	}
	if !found {
		return errors.New("expected an expression before <=, >= or =, or the name of an earlier constraint")
	}
	if s.relation&draft.AtLeast != 0 && !r.Get(draft.RowLower(i)).IsInfinite() || s.relation&draft.AtMost != 0 && !r.Get(draft.RowUpper(i)).IsInfinite() {
		return fmt.Errorf("constraint %s has a right-hand side in that direction already", r.label)
	}
	return r.LimitRow(i, s.relation, s.limit)
}

// addBounds turns the open row, which has one entry, into bounds. Of two stated
// bounds on one side the tighter holds.
func (r *lpSolveReader) addBounds(line int, sides [2]side) error {
	j, coefficient := int(r.entries.At(r.rowStart).column), r.coefficient(r.rowStart)
	column := r.Columns.At(j)
	r.dropRow()
	r.label = append(r.label, r.ColumnName(j)...)
	for _, s := range sides {
		kind, bound := s.relation, s.limit.AsLimit().DividedBy(coefficient)
		if coefficient.Value < 0 {
			kind = kind.Mirrored()
		}
		if isRoundedBound(coefficient, s.limit, kind, bound) {
			r.rounded = append(r.rounded, roundedBound{j, coefficient, s, line})
			r.Budget.Bytes += draft.RowBytes
			continue
		}
		if column.HasLower && bound.Compare(r.Get(draft.ColumnLower(j))) < 0 {
			kind &^= draft.AtLeast
		}
		if column.HasUpper && bound.Compare(r.Get(draft.ColumnUpper(j))) > 0 {
			kind &^= draft.AtMost
		}
		if err := r.LimitColumn(j, kind, bound); err != nil {
			return err
		}
	}
	return r.Budget.Check()
}

// isRoundedBound reports whether bound, which is limit over coefficient, hides a
// rounded number. A negative lower bound stays one, since no row lifts the default of 0.
func isRoundedBound(coefficient, limit numeral.Number, kind draft.Relation, bound numeral.Number) bool {
	if math.Abs(coefficient.Value) == 1 || bound.IsZero() || bound.IsInfinite() || kind&draft.AtLeast != 0 && bound.Value < 0 {
		return false
	}
	return numeric.LooksRounded(coefficient.Value) || numeric.LooksRounded(limit.Value)
}

func (r *lpSolveReader) addRoundedBounds() error {
	r.label = r.label[:0]
	for k, b := range r.rounded {
		if k < r.resetAt[b.column] {
			continue
		}
		if err := cmp.Or(r.failAt(b.line, r.addEntry(b.column, b.coefficient)), r.closeRow(b.line, [2]side{b.side})); err != nil {
			return err
		}
	}
	return nil
}
