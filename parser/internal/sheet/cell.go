package sheet

import (
	"strings"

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
