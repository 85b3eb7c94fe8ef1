// Package sheet reads tables as spreadsheets and people save them: with any of
// the usual separators, a title above the header, columns in any order and under
// several names, and numbers in any locale. What could be read in two ways is an
// error.
package sheet

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Column describes a column that the caller wants.
type Column struct {
	// Names are the headings that it may have, the preferred ones first. Letter
	// case, punctuation and a unit are ignored.
	Names    []string
	Required bool
	Numeric  bool
}

// Error is a fault in a table, or as a warning, something left unread.
type Error struct {
	Line    int // from 1, or 0 for the whole table
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

func errorf(line int, format string, args ...any) *Error {
	return &Error{line, fmt.Sprintf(format, args...)}
}

// Quote returns the start of a text, quoted for a message.
func Quote(text string) string {
	const most = 60
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "…"
	}
	return strconv.Quote(text)
}

// Table holds the wanted columns of the rows that have data. Columns are
// numbered as in the call to [Read].
type Table struct {
	// Warnings name the rows that were skipped although they hold text.
	Warnings []*Error

	columns   []Column
	header    header
	separator byte
	lines     []int32
	cells     [][]string // by column, then row
	numeric   []bool     // by header cell: whether the first row has a number there
	marks     func() marks
}

// New returns an empty table for rows that the caller has split at separator.
// The headings stand on the given line, or for 0 in no line.
func New(columns []Column, headings []string, separator byte, line int) (*Table, error) {
	h := header{line: line, cells: headings}
	if err := h.locate(columns); err != nil {
		return nil, err
	}
	if missing, found := h.missing(columns); missing != nil {
		return nil, missingColumn(line, strings.Join(headings, " "), missing, columns, found)
	}
	return newTable(columns, h, separator), nil
}

func newTable(columns []Column, h header, separator byte) *Table {
	t := &Table{columns: columns, header: h, separator: separator, cells: make([][]string, len(columns))}
	t.marks = sync.OnceValue(t.findMarks)
	return t
}

// Read reads a table of at most maxRows rows from text, whose lines end in "\n".
func Read(ctx context.Context, text string, columns []Column, maxRows int) (*Table, error) {
	h, s, err := findHeader(text, columns)
	if err != nil {
		return nil, err
	}
	t := newTable(columns, h, s.separator)
	for records := 0; s.rest != ""; records++ {
		if records%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		line := s.line
		if err := s.next(); err != nil {
			return nil, err
		}
		if t.skips(s.cells, line) {
			continue
		}
		if t.Rows() == maxRows {
			return nil, errorf(line, "the table has more than %d rows, which is the limit", maxRows)
		}
		if err := t.Add(s.cells, line); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// skips reports whether a record holds no data: it is blank, a code fence, the
// header again, a row of units, a comment or a row of totals. The last two must
// lack a required cell, so that "#1" and "Total" remain possible as names.
func (t *Table) skips(cells []string, line int) bool {
	complete, blank := true, true
	for c, column := range t.columns {
		if column.Required {
			cell := t.pick(cells, c)
			complete, blank = complete && cell != "", blank && (cell == "" || cell == "-")
		}
	}
	first := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	switch {
	case first < 0 || len(cells) == 1 && cells[0] == "```" || slices.Equal(cells, t.header.cells):
		return true
	case blank && t.Rows() == 0 && !slices.ContainsFunc(cells, IsNumber):
		t.warnSkipped(line, "units")
		return true
	case complete:
		return false
	case isTotal(cells[first]):
		t.warnSkipped(line, "totals")
		return true
	}
	return strings.HasPrefix(cells[0], "#") && !slices.ContainsFunc(cells[1:], IsNumber)
}

// IsNumber reports whether a cell is a number in some locale.
func IsNumber(cell string) bool { return readNumber(cell).isNumber() }

func isTotal(cell string) bool {
	key, _ := heading(cell)
	return slices.Contains([]string{"total", "totals", "subtotal", "grandtotal", "sum"}, key)
}

func (t *Table) warnSkipped(line int, what string) {
	const most = 5
	if len(t.Warnings) < most {
		t.Warnings = append(t.Warnings, errorf(line, "skipped a row of %s", what))
	}
}

// pick returns the cell of a record that belongs to a wanted column.
func (t *Table) pick(cells []string, column int) string {
	if i := t.header.positions[column]; i != absent && i < len(cells) {
		return cells[i]
	}
	return ""
}

// Add adds the row that has these cells, in the order of the headings.
func (t *Table) Add(cells []string, line int) error {
	if err := t.checkWidth(cells, line); err != nil {
		return err
	}
	for c, column := range t.columns {
		cell := t.pick(cells, c)
		if cell == "" && column.Required {
			return errorf(line, "the row %s has no %s", Quote(strings.Join(cells, string(t.separator))), column.Names[0])
		}
		if t.Has(c) {
			t.cells[c] = append(t.cells[c], cell)
		}
	}
	if t.Rows() == 0 {
		for _, cell := range cells[:min(len(cells), len(t.header.cells))] {
			t.numeric = append(t.numeric, IsNumber(cell))
		}
	}
	t.lines = append(t.lines, int32(line))
	return nil
}

// checkWidth refuses a row with a cell that has no heading, since an unquoted
// separator in a name or a number shifts the cells so. A remark under an empty
// heading is let through.
func (t *Table) checkWidth(cells []string, line int) error {
	headings := t.header.cells
	for i := len(cells) - 1; i >= 0 && (i >= len(headings) || headings[i] == ""); i-- {
		if cells[i] != "" && (i >= len(headings) || t.separator == ',' && IsNumber(cells[i])) {
			return errorf(line, "the cell %s lies beyond the header's columns; a name or number that holds %q needs quotes",
				Quote(cells[i]), t.separator)
		}
	}
	return nil
}

// Rows returns the number of rows.
func (t *Table) Rows() int { return len(t.lines) }

// Line returns the line on which a row begins.
func (t *Table) Line(row int) int { return int(t.lines[row]) }

// Has reports whether the header names a column.
func (t *Table) Has(column int) bool { return t.header.positions[column] != absent }

// Cell returns the text of a cell, which is empty if the table lacks the column.
func (t *Table) Cell(row, column int) string {
	if !t.Has(column) {
		return ""
	}
	return t.cells[column][row]
}

// Unit returns the unit in a column's heading, if any, in lower case.
func (t *Table) Unit(column int) string {
	_, unit := heading(t.pick(t.header.cells, column))
	return unit
}

// Unread returns the headings of the columns of numbers that the caller did not
// ask for, other than running numbers. One may be a wanted column by another name.
func (t *Table) Unread() []string {
	var headings []string
	for i, numeric := range t.numeric {
		key, _ := heading(t.header.cells[i])
		isLabel := slices.Contains([]string{"", "no", "nr", "index", "name", "label", "link", "request"}, key) || strings.HasSuffix(key, "id")
		if numeric && !isLabel && !slices.Contains(t.header.positions, i) {
			headings = append(headings, t.header.cells[i])
		}
	}
	return headings
}
