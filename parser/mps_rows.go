package parser

import (
	"errors"
	"fmt"
)

// Rows of type N have these indices in the table of names.
const (
	objectiveRow = -1
	droppedRow   = -2
)

type mpsRowState struct {
	relation         relation
	hasRHS, hasRange bool
}

type mpsRange struct {
	row   int
	width number
}

func (r *mpsReader) readRow(fields [][]byte) error {
	if len(fields) == 6 && isWord(fields[0], "N") {
		return errMultiObjective // Gurobi adds a priority, a weight and two tolerances
	}
	if len(fields) != 2 || len(fields[0]) != 1 {
		return errors.New("expected a row type (N, L, G or E) and a name")
	}
	name := fields[1]
	if r.rowNames.has(name) {
		return fmt.Errorf("row %q is declared twice", name)
	}
	var state mpsRowState
	switch fields[0][0] | ' ' {
	case 'n':
		return r.addFreeRow(name)
	case 'l':
		state.relation = atMost
	case 'g':
		state.relation = atLeast
	case 'e':
		state.relation = equalTo
	default:
		return errors.New("expected the row type N, L, G or E")
	}
	i, err := r.addRow(name)
	if err != nil {
		return err
	}
	r.rowStates, r.matrix.lastColumn = append(r.rowStates, state), append(r.matrix.lastColumn, 0)
	return r.limitRow(i, state.relation, number{})
}

func (r *mpsReader) addFreeRow(name []byte) error {
	if len(name) > maxToken {
		return errLongName
	}
	index := droppedRow
	if !r.hasObjective && (r.objectiveName == "" || r.objectiveName == string(name)) {
		index, r.hasObjective = objectiveRow, true
	}
	r.rowNames.add(name, index)
	r.budget.bytes += int64(rowBytes + len(name))
	return r.budget.check()
}

// rowValue reads a row's name and a number.
func (r *mpsReader) rowValue(name, text []byte) (int, number, error) {
	i, found := r.rowNames.find(name)
	if !found {
		return 0, number{}, fmt.Errorf("row %q is not declared in ROWS", shorten(string(name)))
	}
	n, err := parseField(text)
	return i, n, err
}

// parseField is parseNumber with an error that shows the field.
func parseField(text []byte) (number, error) {
	n, err := parseNumber(text)
	if err != nil {
		return n, fmt.Errorf("%w, not %q", err, shorten(string(text)))
	}
	return n, nil
}

// readRowValues reads a record of RHS or RANGES: the set's name, which may be
// left out, and pairs of a row and a number.
func (r *mpsReader) readRowValues(fields [][]byte, set func(i int, n number) error) error {
	if len(fields) < 2 {
		return errors.New("expected a row and a number")
	}
	var name []byte
	if len(fields)%2 == 1 {
		name, fields = fields[0], fields[1:]
	}
	for counts := r.inFirstSet(name); len(fields) > 0; fields = fields[2:] {
		i, n, err := r.rowValue(fields[0], fields[1])
		if err == nil && counts && i != droppedRow {
			err = set(i, n)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *mpsReader) setRHS(i int, n number) error {
	given := &r.hasConstant
	if i != objectiveRow {
		given = &r.rowStates[i].hasRHS
	}
	if *given {
		return errors.New("the row has a right-hand side already")
	}
	*given = true
	if i != objectiveRow {
		return r.limitRow(i, r.rowStates[i].relation, n)
	}
	if !n.isZero() {
		r.warnings.addf("%s:%d: the RHS %v on the objective row is read as the constant %v; GLPK and lp_solve take the other sign",
			r.in.name, r.in.line, n.value, -n.value)
	}
	return r.set(constantPlace, n.negated())
}

func (r *mpsReader) setRange(i int, width number) error {
	if i == objectiveRow {
		return nil
	}
	if r.rowStates[i].hasRange {
		return errors.New("the row has a range already")
	}
	r.rowStates[i].hasRange = true
	r.ranges = append(r.ranges, mpsRange{i, width})
	r.budget.bytes += exactSize(width.exact)
	return r.budget.check()
}

// applyRanges gives rows their second limit, once every RHS is known.
func (r *mpsReader) applyRanges() error {
	for _, span := range r.ranges {
		i, width, kind := span.row, span.width, r.rowStates[span.row].relation
		downward := kind == atMost || kind == equalTo && width.value < 0
		if downward != (width.value < 0) {
			width = width.negated()
		}
		from, to := rowLower(i), rowUpper(i)
		if downward {
			from, to = to, from
		}
		if err := errors.Join(r.in.ctx.Err(), r.set(to, r.get(from).plus(width))); err != nil {
			return fmt.Errorf("the range of row %q: %w", r.rows.at(i).Name, err)
		}
	}
	return nil
}
