package mps

import (
	"bytes"

	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// fixedFields are the byte ranges of the fixed layout's fields. A number may
// run on into the gap behind it.
var fixedFields = [...]struct{ from, to int }{{1, 3}, {4, 12}, {14, 22}, {24, 38}, {39, 47}, {49, 72}}

// layout is what is known of how a file lays out its lines.
type layout struct {
	spacedNames bool // some name has had a space in it
	indented    bool // even the headers are indented
	free, fixed [][]byte
}

// split returns the fields of line in the free layout, up to a $ comment.
func (r *reader) split(line []byte) [][]byte {
	fields := input.AppendFields(r.layout.free[:0], line)
	r.layout.free = fields
	for k := 2; k < len(fields); k++ {
		if field := fields[k]; field[0] == '$' && !r.RowNames.Has(field) && !r.ColumnNames.Has(field) {
			return fields[:k]
		}
	}
	return fields
}

// chooseLayout returns the fields of a record, given those of the free layout.
// The layouts differ only where a name has a space in it, or is left blank to
// go on with the same column. So each record is read in the one in which it
// makes sense; if in both, the fixed one wins once a file has needed it.
func (r *reader) chooseLayout(line []byte, free [][]byte) [][]byte {
	if len(line) < 5 || line[0] != ' ' || line[3] != ' ' || !r.layout.spacedNames && r.fits(free) {
		return free
	}
	fixed := r.cutFixed(line)
	if len(fixed) == 0 || len(fixed) == len(free) {
		return free
	}
	if !r.fits(fixed) && (!r.layout.spacedNames || r.fits(free)) {
		return free
	}
	r.layout.spacedNames = true
	return fixed
}

// cutFixed returns the fields of line in the fixed layout, or nil if it has text between them.
func (r *reader) cutFixed(line []byte) [][]byte {
	fields := r.layout.fixed[:0]
	at := 0
	for k, span := range fixedFields {
		var gap, field []byte
		gap, line = cutCharacters(line, span.from-at)
		field, line = cutCharacters(line, span.to-span.from)
		if at = span.to; len(bytes.TrimSpace(gap)) > 0 {
			return nil
		}
		if field = bytes.TrimSpace(field); len(field) > 0 {
			fields = append(fields, field)
		} else if k == 1 && r.section == inColumns && r.matrix.name != "" {
			fields = append(fields, []byte(r.matrix.name))
		}
	}
	r.layout.fixed = fields
	return fields
}

// cutCharacters cuts UTF-8 text after n characters.
func cutCharacters(text []byte, n int) (head, tail []byte) {
	for at, c := range text {
		if c&0xc0 != 0x80 {
			if n--; n < 0 {
				return text[:at], text[at:]
			}
		}
	}
	return text, nil
}

// fits reports whether fields are a record of the current section, with known
// names and with numbers where those belong.
func (r *reader) fits(fields [][]byte) bool {
	switch r.section {
	case inRows:
		return len(fields) == 2 && len(fields[0]) == 1
	case inColumns:
		return r.isMarker(fields) || len(fields)%2 == 1 && r.areRowValues(fields[1:])
	case inRHS, inRanges:
		return r.areRowValues(fields[len(fields)%2:])
	case inBounds:
		_, column, value, ok := r.boundFields(fields)
		if ok {
			_, ok = r.findBounded(column)
		}
		_, err := numeral.Parse(value)
		return ok && (value == nil || err == nil)
	default:
		return false
	}
}

func (r *reader) areRowValues(fields [][]byte) bool {
	for k := 0; k < len(fields); k += 2 {
		if _, err := numeral.Parse(fields[k+1]); err != nil || !r.RowNames.Has(fields[k]) {
			return false
		}
	}
	return len(fields) > 0
}
