package parser

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
)

// lpSolveReader reads lp_solve's LP format.
type lpSolveReader struct{ lpReader }

func readLPSolve(in *input, d *draft) error {
	r := &lpSolveReader{lpReader{draft: d, lexer: newLexer(in, LPSolve)}}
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
			return nil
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
		return truncated("an objective")
	}
	r.readLabel()
	maximize, stated := parseSense(r.label)
	if r.program.Maximize = maximize || !stated; !stated {
		r.warnings.addf("%s: the objective has no max: or min:, so it is maximized", r.in.name)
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
	if r.next.kind == tokenSemicolon && r.columnNames.has(r.token.text) {
		return declaresNothing
	}
	return declaration
}

// readDeclaration reads a keyword and its columns, with or without commas.
func (r *lpSolveReader) readDeclaration(declaration lpSolveDeclaration) error {
	if declaration == declaresSemis && r.next.kind == tokenName {
		return errSemiContinuous
	}
	if declaration == declaresSOS {
		return errSOS
	}
	for r.advance(); r.token.kind == tokenName || r.token.kind == tokenComma; r.advance() {
		j, found := r.columnNames.find(r.token.text)
		switch {
		case found:
			if err := r.declare(j, declaration); err != nil {
				return err
			}
		case r.atLabel() || r.declaration() != declaresNothing:
			return r.expected("; to end the statement")
		case r.token.kind == tokenName:
			r.warnings.addf("%s:%d: %q is declared, but no statement before has that column", r.in.name, r.token.line, shorten(string(r.token.text)))
		}
	}
	return nil
}

func (r *lpSolveReader) declare(j int, declaration lpSolveDeclaration) error {
	column := r.columns.at(j)
	if declaration == declaresFree {
		if column.hasLower && column.Lower != 0 && column.Lower > -infinity.value {
			return errors.New("a column with a lower bound cannot be free")
		}
		return r.limitColumn(j, atLeast, infinity.negated())
	}
	if column.Integer = true; declaration == declaresBinary {
		return r.boundColumn(j, number{}, one)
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
	case len(r.label) == 0 && terms == 1 && !r.coefficient(r.rowStart).isZero():
		return r.failAt(line, r.addBounds(sides))
	}
	return r.closeRow(line, sides)
}

// extendRow reads `name: <= 9` as the other side of an earlier row.
func (r *lpSolveReader) extendRow(s side) error {
	i, found := r.rowNames.find(r.label)
	if digits, ok := bytes.CutPrefix(r.label, []byte("R")); ok && !found {
		position, _ := strconv.Atoi(string(digits))
		i = position - 1
		found = i >= 0 && i < r.rows.size && r.rows.at(i).Name == ""
	}
	if !found {
		return errors.New("expected a sum before the relation, or the label of an earlier row")
	}
	if s.relation&atLeast != 0 && !r.get(rowLower(i)).isInfinite() || s.relation&atMost != 0 && !r.get(rowUpper(i)).isInfinite() {
		return fmt.Errorf("row %s has a limit on that side already", r.label)
	}
	return r.limitRow(i, s.relation, s.limit)
}

// addBounds turns the open row, which has one entry, into bounds. Of two stated
// bounds on one side the tighter holds.
func (r *lpSolveReader) addBounds(sides [2]side) error {
	j, coefficient := int(r.entries.at(r.rowStart).column), r.coefficient(r.rowStart)
	column := r.columns.at(j)
	r.dropRow()
	r.label = append(r.label, r.columnName(j)...)
	for _, s := range sides {
		kind, bound := s.relation, s.limit.asLimit().dividedBy(coefficient)
		if coefficient.value < 0 {
			kind = kind.mirrored()
		}
		if column.hasLower && bound.compare(r.get(columnLower(j))) < 0 {
			kind &^= atLeast
		}
		if column.hasUpper && bound.compare(r.get(columnUpper(j))) > 0 {
			kind &^= atMost
		}
		if err := r.limitColumn(j, kind, bound); err != nil {
			return err
		}
	}
	return nil
}
