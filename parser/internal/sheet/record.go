package sheet

import (
	"slices"
	"strings"
	"unicode"
)

// maxCells bounds the cells of a record. It is the width of an Excel sheet.
const maxCells = 16384

// scanner splits text into records. It stands in for encoding/csv, whose strict
// mode refuses a space after a closing quote or an inch mark in a remark, and
// whose lazy mode lets a missing quote swallow the rest of the file.
type scanner struct {
	rest      string
	separator byte
	line      int      // the line on which rest begins
	cells     []string // the last record, reused by the next
}

// Split returns the cells of one line. A separator that is a space stands for
// any run of blanks.
func Split(line string, separator byte) ([]string, error) {
	if separator == ' ' {
		line = strings.ReplaceAll(line, "\t", " ")
	}
	s := scanner{rest: line, separator: separator}
	if err := s.next(); err != nil {
		return nil, err
	}
	if separator == ' ' {
		return slices.DeleteFunc(s.cells, func(cell string) bool { return cell == "" }), nil
	}
	return s.cells, nil
}

// next reads one record into s.cells, each cell trimmed.
func (s *scanner) next() error {
	s.cells = s.cells[:0]
	for {
		if len(s.cells) == maxCells {
			return errorf(s.line, "the row has more than %d cells", maxCells)
		}
		cell, err := s.cell()
		if err != nil {
			return err
		}
		s.cells = append(s.cells, strings.TrimFunc(cell, isBlank))
		if s.rest == "" {
			return nil
		}
		end := s.rest[0]
		s.rest = s.rest[1:]
		if end == '\n' {
			s.line++
			return nil
		}
	}
}

// cell reads one cell, up to its separator or line end.
func (s *scanner) cell() (string, error) {
	s.skipPadding()
	if strings.HasPrefix(s.rest, `"`) {
		return s.quoted()
	}
	end := 0
	for end < len(s.rest) && !s.endsCell(s.rest[end]) {
		end++
	}
	cell := s.rest[:end]
	s.rest = s.rest[end:]
	return cell, nil
}

func (s *scanner) quoted() (string, error) {
	opened, end := s.line, 1
	for {
		n := strings.IndexByte(s.rest[end:], '"')
		if n < 0 {
			return "", errorf(opened, "the quote before %s is never closed", Quote(s.rest[1:]))
		}
		end += n + 1
		if !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	cell := s.rest[1 : end-1]
	s.rest = s.rest[end:]
	s.line += strings.Count(cell, "\n")
	s.skipPadding()
	if s.rest != "" && !s.endsCell(s.rest[0]) {
		return "", errorf(opened, "text follows the closing quote of %s; a quote inside quotes is written twice", Quote(cell))
	}
	return strings.ReplaceAll(cell, `""`, `"`), nil
}

func (s *scanner) endsCell(c byte) bool { return c == s.separator || c == '\n' }

func (s *scanner) skipPadding() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t') && !s.endsCell(s.rest[0]) {
		s.rest = s.rest[1:]
	}
}

// isBlank reports whether r is invisible padding: a space, of zero width or more.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200b'
}
