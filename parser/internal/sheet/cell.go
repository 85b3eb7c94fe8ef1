package sheet

import (
	"strings"

	"github.com/packip/packip/internal/formula"
)

// JoinPath puts names into one cell, as in "A > B > C". Each is guarded, and
// quoted if it holds a quote or the separator.
func JoinPath(names []string) string {
	parts := make([]string, len(names))
	for i, name := range names {
		parts[i] = formula.Guard(name)
		if strings.ContainsAny(name, `>"`+"\n") {
			parts[i] = `"` + strings.ReplaceAll(parts[i], `"`, `""`) + `"`
		}
	}
	return strings.Join(parts, " > ")
}

// SplitPath returns the names that [JoinPath] joined, still guarded. The cell
// stands on the given line.
func SplitPath(cell string, line int) ([]string, error) {
	var names []string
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
