package sheet

import "strings"

// formulaStarts are the characters that make a spreadsheet evaluate a cell,
// and the apostrophe that stops it.
const formulaStarts = "=+-@\t\r'"

// Guard returns text in a form that no spreadsheet takes for a formula.
func Guard(text string) string {
	if text != "" && strings.IndexByte(formulaStarts, text[0]) >= 0 {
		return "'" + text
	}
	return text
}

// Unguard is the inverse of [Guard].
func Unguard(cell string) string {
	if rest, ok := strings.CutPrefix(cell, "'"); ok && Guard(rest) != rest {
		return rest
	}
	return cell
}

// JoinPath puts names into one cell, as in "A > B > C". Each is guarded, and
// quoted if it holds a quote or the separator.
func JoinPath(names []string) string {
	parts := make([]string, len(names))
	for i, name := range names {
		parts[i] = Guard(name)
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
