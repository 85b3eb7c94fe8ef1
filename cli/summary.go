package cli

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
)

// summary is plain output: lines of a label and a text, in two columns.
type summary struct{ w io.Writer }

func writeSummary(w io.Writer, fill func(*summary)) error {
	columns := tabwriter.NewWriter(w, len("objective  "), 0, 2, ' ', 0)
	fill(&summary{columns})
	return columns.Flush()
}

// line adds a line. An empty label continues the line before.
func (s *summary) line(label, format string, args ...any) {
	fmt.Fprintf(s.w, "%s\t%s\n", label, printable(fmt.Sprintf(format, args...)))
}

// exact formats a number with all its digits, as an objective needs.
func exact(v float64) string {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return "none"
	}
	return string(appendNumber(nil, v))
}

// brief formats a number to ten digits, but keeps its whole part.
func brief(v float64) string {
	if math.Abs(v) >= 1e9 {
		return exact(math.Round(v))
	}
	return significant(v, 10)
}

// percent formats a fraction to three digits.
func percent(fraction float64) string {
	if math.IsNaN(fraction) || math.IsInf(fraction, 0) {
		return "none"
	}
	return significant(100*fraction, 3) + "%"
}

func significant(v float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return exact(rounded)
}

// plural formats a count with its noun, such as "1 row" or "2 rows".
func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// printable replaces the control characters with which a name from a file could
// command the terminal or forge a line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
