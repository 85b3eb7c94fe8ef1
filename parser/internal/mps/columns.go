package mps

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// maxEntryBlock is the most entries in an allocation that columns share.
const maxEntryBlock = 1 << 16

// matrix is the state of the COLUMNS section.
type matrix struct {
	name            string        // of the open column, which is the last
	block           []model.Entry // ends with the open column's entries
	start           int           // where those begin
	lastColumn      []int32       // by row, 1 + the last column with an entry there
	unmarked        bool          // lastColumn lacks the open column
	lastInObjective int32
	integer         bool // between integer markers
}

func (r *reader) readColumn(fields [][]byte) error {
	if r.isMarker(fields) {
		return r.readMarker(fields[len(fields)-1])
	}
	if len(fields) < 3 || len(fields)%2 == 0 {
		return errors.New("expected a variable, then pairs of a constraint and a coefficient")
	}
	if name := fields[0]; string(name) != r.matrix.name {
		if err := r.openColumn(name); err != nil {
			return err
		}
	}
	for k := 1; k < len(fields); k += 2 {
		i, n, err := r.rowValue(fields[k], fields[k+1])
		if err == nil && i != droppedRow {
			err = r.addEntry(i, n)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// isMarker reports whether a record ends in 'MARKER' and a word, quoted or not.
func (r *reader) isMarker(fields [][]byte) bool {
	if len(fields) < 2 || fields[len(fields)-1][0] != '\'' && fields[len(fields)-1][0] != '"' && fields[len(fields)-1][0] < 'A' {
		return false
	}
	return input.IsWord(unquote(fields[len(fields)-2]), "MARKER")
}

func unquote(word []byte) []byte { return bytes.Trim(word, `'"`) }

func (r *reader) readMarker(word []byte) error {
	switch word = unquote(word); {
	case input.IsWord(word, "INTORG"), input.IsWord(word, "INTEND"):
		r.matrix.integer = input.IsWord(word, "INTORG")
		return nil
	case input.IsWord(word, "SOSORG"), input.IsWord(word, "SOSEND"):
		return draft.ErrSOS
	}
	return errors.New("expected the marker 'INTORG' or 'INTEND'")
}

func (r *reader) openColumn(name []byte) error {
	// Testing the open column first spares the table its slots.
	if string(name) == r.matrix.name || r.ColumnNames.Has(name) {
		return fmt.Errorf("variable %q appears again after other variables; put its lines together", name)
	}
	j, err := r.AddColumn(name)
	if err != nil {
		return err
	}
	m := &r.matrix
	r.Columns.At(j).Integer, m.name, m.start = m.integer, r.ColumnNames.Last, len(m.block)
	return nil
}

// closeBlock hands the block of entries to the draft.
func (r *reader) closeBlock() {
	if block := r.matrix.block; len(block) > 0 {
		r.EntryBlocks = append(r.EntryBlocks, block)
	}
}

// renewBlock moves the open column to a block that has room for more entries.
func (r *reader) renewBlock(more int) {
	m := &r.matrix
	open := m.block[m.start:]
	size := max(64, len(open)+more, min(2*cap(m.block), maxEntryBlock), min(2*len(open), r.Rows.Size))
	m.block = m.block[:m.start]
	r.closeBlock()
	m.block, m.start = append(make([]model.Entry, 0, size), open...), 0
}

// addEntry gives the open column the coefficient n in row i.
func (r *reader) addEntry(i int, n numeral.Number) error {
	m, j := &r.matrix, r.Columns.Size-1
	if m.unmarked {
		for _, entry := range m.block[m.start:] {
			m.lastColumn[entry.Row] = int32(j + 1)
		}
		m.unmarked = false
	}
	last := &m.lastInObjective
	if i != objectiveRow {
		last = &m.lastColumn[i]
	}
	if *last == int32(j+1) {
		return fmt.Errorf("variable %q has two coefficients in one constraint, or in the objective; add them up into one", m.name)
	}
	*last = int32(j + 1)
	if i == objectiveRow {
		return r.Set(draft.ObjectivePlace(j), n)
	}
	if err := n.CheckCoefficient(); err != nil || n.IsZero() {
		return err
	}
	if n.Exact != nil {
		r.Keep(draft.EntryPlace(i, j), n)
	}
	if len(m.block) == cap(m.block) {
		r.renewBlock(1)
	}
	m.block = append(m.block, model.Entry{Row: i, Value: n.Value})
	r.Columns.At(j).EntryCount++
	r.Budget.Nonzeros++
	return r.Budget.Check()
}
