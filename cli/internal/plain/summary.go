// Package plain writes results for people: labelled lines, and the numbers in
// them.
package plain

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"unicode"
)

// Summary is plain output: lines of a label and a text, in two columns.
type Summary struct{ Lines []Line }

// Line is a line of a summary. An empty label continues the line before.
type Line struct{ Label, Text string }

// Write writes the summary that fill makes.
func Write(w io.Writer, fill func(*Summary)) error {
	var s Summary
	fill(&s)
	columns := tabwriter.NewWriter(w, len("objective  "), 0, 2, ' ', 0)
	for _, line := range s.Lines {
		fmt.Fprintf(columns, "%s\t%s\n", line.Label, line.Text)
	}
	return columns.Flush()
}

// Line adds a line.
func (s *Summary) Line(label, format string, args ...any) {
	s.Lines = append(s.Lines, Line{label, Printable(fmt.Sprintf(format, args...))})
}

// Printable replaces the control characters with which a name from a file could
// command the terminal or forge a line.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
