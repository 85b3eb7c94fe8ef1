package sheet

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/packip/packip/internal/formula"
)

// JoinPath puts names into one cell, as in "A > B > C". Each is guarded, and
// quoted if it holds a quote or the separator.
func JoinPath(names []string) string {
	cell := make([]byte, 0, 16*len(names))
	for i, name := range names {
		if i > 0 {
			cell = append(cell, " > "...)
		}
		if name = formula.Guard(name); strings.ContainsFunc(name, func(r rune) bool { return r == '>' || r == '"' || r == '\n' }) {
			name = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
		cell = append(cell, name...)
	}
	return string(cell)
}

// SplitPath returns the names that [JoinPath] joined, still guarded. The cell
// stands on the given line.
func SplitPath(cell string, line int) ([]string, error) {
	names := make([]string, 0, strings.Count(cell, " > ")+1)
	for s := (scanner{rest: cell, separator: '>', line: line}); s.rest != ""; {
		name, err := s.cell()
		if err != nil {
			return nil, err
		}
		names = append(names, strings.TrimFunc(name, isBlank))
		s.rest = s.rest[min(1, len(s.rest)):]
	}
	return names, nil
}

// convertible matches the words that a spreadsheet takes for a truth value or a date, such as MARCH1.
var convertible = regexp.MustCompile(`(?i)^(true|false|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}[-/., ]*\d[-/.,: \d]*)$`)

// Converts reports whether a spreadsheet may take text for a formula, a number, a
// date or a truth value, or drop a part of it.
func Converts(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return !unicode.IsLetter(first) && first != '_' || convertible.MatchString(text)
}
