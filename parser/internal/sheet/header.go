package sheet

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

const (
	// separators are those that spreadsheets and databases export with.
	separators = ",;\t|"
	// maxPreamble bounds the lines with text above the header, and maxHeading
	// the length of a cell that may name a column.
	maxPreamble = 100
	maxHeading  = 200
	// absent is the position of a column that the table lacks.
	absent = -1
)

// header is the row that names the columns.
type header struct {
	line      int
	cells     []string
	positions []int // of each wanted column in cells
}

// HasHeader reports whether [Read] would find a header in text.
func HasHeader(text string, columns []Column) bool {
	_, s, _ := findHeader(text, columns)
	return s != nil
}

// HasHeading reports whether some cell near the top of text names a column.
func HasHeading(text string, columns []Column) bool {
	return slices.ContainsFunc(columns, func(column Column) bool { return HasHeader(text, []Column{{Names: column.Names, Required: true}}) })
}

// IsHeading reports whether a cell names one of the columns.
func IsHeading(cell string, columns []Column) bool {
	h := header{cells: []string{cell}}
	_ = h.locate(columns) // one cell has no twin
	_, found := h.missing(columns)
	return found > 0
}

// findHeader returns the first row that has every required column under one of
// the separators, and a scanner at the row after it.
func findHeader(text string, columns []Column) (header, *scanner, error) {
	var nearest *Error
	mostFound, line := -1, 0
	for tried := 0; text != "" && tried <= maxPreamble; {
		row, rest, _ := strings.Cut(text, "\n")
		if line++; strings.TrimFunc(row, isBlank) == "" {
			text = rest
			continue
		}
		tried++
		for _, separator := range []byte(separators) {
			s := &scanner{rest: text, separator: separator, line: line}
			if s.next() != nil {
				continue
			}
			h := header{line: line, cells: slices.Clone(s.cells)}
			err := h.locate(columns)
			missing, found := h.missing(columns)
			if missing == nil {
				return h, s, err
			}
			if found > mostFound {
				mostFound, nearest = found, missingColumn(line, row, missing, columns, found)
			}
		}
		text = rest
	}
	if nearest == nil {
		nearest = errorf(0, "there is no table: expected a header such as %s", exampleHeader(columns))
	}
	return header{}, nil, nearest
}

func missingColumn(line int, row string, missing *Column, columns []Column, found int) *Error {
	if found == 0 {
		return errorf(line, "expected a header such as %s, found %s", exampleHeader(columns), Quote(row))
	}
	return errorf(line, "the header %s has no column %q", Quote(row), missing.Names[0])
}

func exampleHeader(columns []Column) string {
	var names []string
	for _, column := range columns {
		if column.Required {
			names = append(names, column.Names[0])
		}
	}
	return Quote(strings.Join(names, ","))
}

// locate finds each column under the earliest of its names. Two cells with an
// equal claim are an error.
func (h *header) locate(columns []Column) (err error) {
	keys := make([]string, len(h.cells))
	for i, cell := range h.cells {
		keys[i], _ = heading(cell)
	}
	h.positions = slices.Repeat([]int{absent}, len(columns))
	for c, column := range columns {
		for _, name := range column.Names {
			key, _ := heading(name)
			i := slices.Index(keys, key)
			if i < 0 {
				continue
			}
			if twin := slices.Index(keys[i+1:], key); twin >= 0 {
				err = errorf(h.line, "both %s and %s could be the column %q; rename one",
					Quote(h.cells[i]), Quote(h.cells[i+1+twin]), column.Names[0])
			}
			h.positions[c] = i
			break
		}
	}
	return err
}

// missing returns a required column that the row lacks, if any, and the number
// of columns that it has.
func (h *header) missing(columns []Column) (missing *Column, found int) {
	for c, position := range h.positions {
		if position != absent {
			found++
		} else if columns[c].Required && missing == nil {
			missing = &columns[c]
		}
	}
	return missing, found
}

// heading splits a header cell into a key, which is its letters and digits in
// lower case, and the unit in "Capacity (Gbit/s)" or "capacity_gbps".
func heading(cell string) (key, unit string) {
	if len(cell) > maxHeading {
		return "", ""
	}
	cell = strings.ToLower(norm.NFKC.String(cell))
	if i := strings.IndexAny(cell, "(["); i > 0 {
		cell, unit = cell[:i], strings.Trim(cell[i:], "()[] ")
	} else if i := strings.LastIndexAny(cell, " _-"); i > 0 && isRate(cell[i+1:]) {
		cell, unit = strings.TrimSuffix(cell[:i], " in"), cell[i+1:]
	}
	key = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, cell)
	return key, strings.NewReplacer("bit/s", "bps", "b/s", "bps").Replace(unit)
}

func isRate(word string) bool {
	return slices.Contains([]string{"bps", "bit/s", "b/s", "bit", "b"}, strings.TrimLeft(word, "kmgt")) && word != "b"
}
