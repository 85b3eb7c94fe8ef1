package parser

import (
	"bytes"
	"errors"
	"strconv"

	"github.com/packip/packip/model"
)

// lpReader holds what the two LP dialects share: expressions, relations, and a
// matrix that arrives by rows.
type lpReader struct {
	*draft
	*lexer
	// endsExpression reports whether the current name is a keyword or a label,
	// and so no column.
	endsExpression func() bool

	entries   pile[lpEntry]
	lastEntry []int32 // by column, 1 + its last position in entries; an array of its own stays in the cache
	rowStart  int     // where the entries of the open row begin
	label     []byte  // of the open row
}

type lpEntry struct {
	row, column int32
	value       float64
}

// expression is what is left of one side once its terms are stored.
type expression struct {
	constant number
	terms    int // with a column, repeats included
	empty    bool
}

// side is one limit on the open row.
type side struct {
	relation relation
	limit    number
}

func (r relation) mirrored() relation { return r&atLeast<<1 | r&atMost>>1 }

// column returns the index of the column that the token names, which may be new.
func (r *lpReader) column() (int, error) {
	name := r.token.text
	if j, found := r.columnNames.find(name); found {
		return j, nil
	}
	if bytes.HasSuffix(name, []byte("^2")) {
		return 0, errQuadratic
	}
	r.lastEntry = append(r.lastEntry, 0)
	return r.addColumn(name)
}

func (r *lpReader) atLabel() bool { return r.token.kind == tokenName && r.next.kind == tokenColon }

// readLabel reads `name:` if that comes next.
func (r *lpReader) readLabel() {
	r.label = r.label[:0]
	if r.atLabel() || r.token.kind == tokenNumber && r.next.kind == tokenColon {
		r.label = append(r.label, r.token.text...)
		r.advance()
		r.advance()
	}
}

func (r *lpReader) readSigns() (negative, signed bool) {
	for r.token.kind == tokenPlus || r.token.kind == tokenMinus {
		negative, signed = negative != (r.token.kind == tokenMinus), true
		r.advance()
	}
	return negative, signed
}

func (r *lpReader) atNumber() bool {
	return r.token.kind == tokenNumber || r.token.kind == tokenName && isInfinity(r.token.text) && !r.atLabel()
}

// readConstant reads one number with its signs.
func (r *lpReader) readConstant() (number, error) {
	negative, _ := r.readSigns()
	if !r.atNumber() {
		return number{}, r.expected("a number")
	}
	n, err := parseUnsigned(r.token.text)
	if err != nil {
		return n, err
	}
	if r.advance(); negative {
		n = n.negated()
	}
	return n, nil
}

func (r *lpReader) atColumn() bool {
	return r.token.kind == tokenName && !isInfinity(r.token.text) && !r.endsExpression()
}

// readExpression reads a sum, and hands each term that has a column to add.
func (r *lpReader) readExpression(add func(j int, n number) error) (expression, error) {
	e := expression{empty: true}
	for ; ; e.empty = false {
		negative, signed := r.readSigns()
		if !signed {
			if !e.empty && r.format == CPLEX || !r.atNumber() && !r.atColumn() {
				return e, nil
			}
			if !e.empty {
				r.warnings.addf("%s:%d: no sign stands before %q, so it is added", r.in.name, r.token.line, shorten(string(r.token.text)))
			}
		}
		if err := r.readTerm(&e, negative, add); err != nil {
			return e, err
		}
	}
}

// readTerm reads a number, a column, or both.
func (r *lpReader) readTerm(e *expression, negative bool, add func(j int, n number) error) (err error) {
	n, hasColumn := one, true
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
		n = n.negated()
	}
	if !hasColumn {
		e.constant = e.constant.plus(n)
		return nil
	}
	if r.token.kind != tokenName || r.atLabel() {
		return r.expected("a column or a number")
	}
	if r.next.kind == tokenQuadratic || r.next.kind == tokenTimes {
		return errQuadratic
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

func (r *lpReader) readObjective() error {
	e, err := r.readExpression(func(j int, n number) error {
		return r.set(objectivePlace(j), r.get(objectivePlace(j)).plus(n))
	})
	if err != nil {
		return err
	}
	return r.set(constantPlace, e.constant)
}

// addEntry adds n to the coefficient of column j in the open row.
func (r *lpReader) addEntry(j int, n number) error {
	last, place := &r.lastEntry[j], entryPlace(r.rows.size, j)
	if int(*last) <= r.rowStart {
		r.entries.push(lpEntry{row: int32(place.Row), column: int32(j)})
		*last = int32(r.entries.size)
		r.budget.nonzeros++
	} else {
		n = n.plus(r.coefficient(int(*last) - 1))
	}
	r.entries.at(int(*last) - 1).value = r.keep(place, n)
	if err := n.checkCoefficient(); err != nil {
		return err
	}
	return r.budget.check()
}

func (r *lpReader) subtractEntry(j int, n number) error { return r.addEntry(j, n.negated()) }

func (r *lpReader) coefficient(k int) number {
	entry := r.entries.at(k)
	return number{entry.value, r.exact(entryPlace(int(entry.row), int(entry.column)))}
}

// dropRow forgets the entries of the open row.
func (r *lpReader) dropRow() {
	for ; r.entries.size > r.rowStart; r.entries.size-- {
		j := int(r.entries.at(r.entries.size - 1).column)
		r.lastEntry[j] = 0
		r.keep(entryPlace(r.rows.size, j), number{})
		r.budget.nonzeros--
	}
}

func (r *lpReader) readRelation() (relation, error) {
	if r.token.kind != tokenRelation {
		return 0, r.expected("+, -, <=, >= or =")
	}
	kind := r.token.relation
	r.advance()
	return kind, nil
}

// readSides reads a row after its label, stores its entries, and returns its
// one or two limits and its number of terms. A side that is not used is zero.
func (r *lpReader) readSides() (sides [2]side, terms int, err error) {
	left, err := r.readExpression(r.addEntry)
	if err != nil {
		return sides, 0, err
	}
	kind, err := r.readRelation()
	if err != nil {
		return sides, 0, err
	}
	if left.terms == 0 && !left.empty {
		return r.readMirrored(side{kind.mirrored(), left.constant})
	}
	var right expression
	if r.format == CPLEX { // nothing ends a row there, so only one number can follow
		right.constant, err = r.readConstant()
	} else if right, err = r.readExpression(r.subtractEntry); err == nil && right.empty {
		err = r.expected("a column or a number")
	}
	sides[0] = side{kind, right.constant.plus(left.constant.negated())}
	return sides, left.terms + right.terms, err
}

// readMirrored reads the rest of a row that starts with a limit.
func (r *lpReader) readMirrored(first side) (sides [2]side, terms int, err error) {
	middle, err := r.readExpression(r.addEntry)
	if err == nil && middle.empty {
		err = r.expected("a column or a number")
	}
	sides[0] = side{first.relation, first.limit.plus(middle.constant.negated())}
	if err == nil && r.token.kind == tokenRelation {
		sides[1], err = r.readSecondSide(first.relation)
		sides[1].limit = sides[1].limit.plus(middle.constant.negated())
	} else if middle.terms == 0 { // a row without columns, as in `0 <= 4`
		sides[0] = side{first.relation.mirrored(), sides[0].limit.negated()}
	}
	return sides, middle.terms, err
}

// readSecondSide reads the end of a range, whose other side has that relation.
func (r *lpReader) readSecondSide(first relation) (side, error) {
	kind := r.token.relation
	if kind^first != equalTo {
		return side{}, errors.New("expected a range as `low <= sum <= high` or `high >= sum >= low`")
	}
	r.advance()
	if r.format == CPLEX {
		n, err := r.readConstant()
		return side{kind, n}, err
	}
	e, err := r.readExpression(func(int, number) error { return errors.New("expected only numbers at the end of a range") })
	if err == nil && e.empty {
		err = r.expected("a number")
	}
	return side{kind, e.constant}, err
}

// closeRow adds the open row, which started on that line.
func (r *lpReader) closeRow(line int, sides [2]side) error {
	if r.rowNames.has(r.label) {
		r.warnings.addf("%s:%d: the name %q is in use, so this row gets another", r.in.name, line, shorten(string(r.label)))
		r.label = r.label[:0]
	}
	i, err := r.addRow(r.label)
	r.rowStart = r.entries.size
	for _, s := range sides {
		if err == nil {
			err = r.limitRow(i, s.relation, s.limit)
		}
	}
	return r.failAt(line, err)
}

// failAt places a cause, if there is one, in a statement that is already past.
func (r *lpReader) failAt(line int, cause error) error {
	if cause == nil {
		return nil
	}
	return newError(r.in.name, line, string(r.label), cause)
}

// complete applies what depends on the whole file, given how reading it ended.
func (r *lpReader) complete(err error) error {
	if _, placed := errors.AsType[*Error](err); err != nil && !placed {
		return r.fail(err)
	}
	if err == nil {
		err = r.cutShort()
	}
	if err != nil {
		return err
	}
	for j := range r.columns.size {
		if column := r.columns.at(j); column.Upper < 0 && !column.hasLower {
			r.warnings.addf("%s: column %q has a negative upper bound, and its lower bound stays 0", r.in.name, r.columnName(j))
		}
	}
	r.nameRows()
	r.transpose()
	return nil
}

// nameRows calls a row without a label R and its number, as lp_solve does.
func (r *lpReader) nameRows() {
	var name []byte
	for i := range r.rows.size {
		if row := r.rows.at(i); row.Name == "" {
			name = strconv.AppendInt(append(name[:0], 'R'), int64(i+1), 10)
			for r.rowNames.has(name) {
				name = append(name, '_')
			}
			row.Name = r.rowNames.add(name, i)
		}
	}
}

// transpose hands the entries other than 0 to their columns.
func (r *lpReader) transpose() {
	ends := make([]int32, r.columns.size+1)
	for k := range r.entries.size {
		if entry := r.entries.at(k); entry.value != 0 {
			ends[entry.column+1]++
		}
	}
	for j := range r.columns.size {
		r.columns.at(j).entryCount = ends[j+1]
		ends[j+1] += ends[j]
	}
	all := make([]model.Entry, ends[r.columns.size])
	for k := range r.entries.size {
		if entry := r.entries.at(k); entry.value != 0 {
			all[ends[entry.column]] = model.Entry{Row: int(entry.row), Value: entry.value}
			ends[entry.column]++
		}
	}
	r.entries, r.entryBlocks = pile[lpEntry]{}, [][]model.Entry{all}
}
