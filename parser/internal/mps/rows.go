package mps

import (
	"errors"
	"fmt"

	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// Rows of type N have these indices in the table of names.
const (
	objectiveRow = -1
	droppedRow   = -2
)

type rowState struct {
	relation         draft.Relation
	hasRHS, hasRange bool
}

type rowRange struct {
	row   int
	width numeral.Number
}

func (r *reader) readRow(fields [][]byte) error {
	if len(fields) == 6 && input.IsWord(fields[0], "N") {
		return draft.ErrMultiObjective // Gurobi adds a priority, a weight and two tolerances
	}
	if len(fields) != 2 || len(fields[0]) != 1 {
		return errors.New("expected a constraint's type (N, L, G or E) and its name")
	}
	name := fields[1]
	if r.RowNames.Has(name) {
		return fmt.Errorf("constraint %q is declared twice in ROWS", name)
	}
	var state rowState
	switch fields[0][0] | ' ' {
	case 'n':
		return r.addFreeRow(name)
	case 'l':
		state.relation = draft.AtMost
	case 'g':
		state.relation = draft.AtLeast
	case 'e':
		state.relation = draft.EqualTo
	default:
		return errors.New("expected the constraint type N, L, G or E")
	}
	i, err := r.AddRow(name)
	if err != nil {
		return err
	}
	r.rowStates, r.matrix.lastColumn = append(r.rowStates, state), append(r.matrix.lastColumn, 0)
	return r.LimitRow(i, state.relation, numeral.Number{})
}

func (r *reader) addFreeRow(name []byte) error {
	if len(name) > input.MaxToken {
		return input.ErrLongName
	}
	index := droppedRow
	if !r.hasObjective && (r.objectiveName == "" || r.objectiveName == string(name)) {
		index, r.hasObjective = objectiveRow, true
	}
	r.RowNames.Add(name, index)
	r.Budget.Bytes += int64(draft.RowBytes + len(name))
	return r.Budget.Check()
}

// rowValue reads a row's name and a number.
func (r *reader) rowValue(name, text []byte) (int, numeral.Number, error) {
	i, found := r.RowNames.Find(name)
	if !found {
		return 0, numeral.Number{}, fmt.Errorf("constraint %q is not declared in ROWS", input.Shorten(string(name)))
	}
	n, err := numeral.ParseField(text)
	return i, n, err
}

// readRowValues reads a record of RHS or RANGES: the set's name, which may be
// left out, and pairs of a row and a number.
func (r *reader) readRowValues(fields [][]byte, set func(i int, n numeral.Number) error) error {
	if len(fields) < 2 {
		return errors.New("expected a constraint and a number")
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

func (r *reader) setRHS(i int, n numeral.Number) error {
	given := &r.hasConstant
	if i != objectiveRow {
		given = &r.rowStates[i].hasRHS
	}
	if *given {
		return errors.New("the constraint has a right-hand side already")
	}
	*given = true
	if i != objectiveRow {
		return r.LimitRow(i, r.rowStates[i].relation, n)
	}
	if !n.IsZero() {
		r.Warnings.Addf("%s:%d: the RHS %v on the objective row is read as the constant %v; GLPK and lp_solve take the other sign",
			r.in.Name, r.in.Line, n.Value, -n.Value)
	}
	return r.Set(draft.ConstantPlace, n.Negated())
}

func (r *reader) setRange(i int, width numeral.Number) error {
	if i == objectiveRow {
		return nil
	}
	if r.rowStates[i].hasRange {
		return errors.New("the constraint has a range already")
	}
	r.rowStates[i].hasRange = true
	r.ranges = append(r.ranges, rowRange{i, width})
	r.Budget.Bytes += draft.ExactSize(width.Exact)
	return r.Budget.Check()
}

// applyRanges gives rows their second limit, once every RHS is known.
func (r *reader) applyRanges() error {
	for _, span := range r.ranges {
		i, width, kind := span.row, span.width, r.rowStates[span.row].relation
		downward := kind == draft.AtMost || kind == draft.EqualTo && width.Value < 0
		if downward != (width.Value < 0) {
			width = width.Negated()
		}
		from, to := draft.RowLower(i), draft.RowUpper(i)
		if downward {
			from, to = to, from
		}
		if err := errors.Join(r.in.Context.Err(), r.Set(to, r.Get(from).Plus(width))); err != nil {
			return fmt.Errorf("the range of constraint %q: %w", r.Rows.At(i).Name, err)
		}
	}
	return nil
}
