// Package formula keeps text in a CSV file from being run as a spreadsheet formula.
package formula

import "strings"

// starts are the characters that make a spreadsheet evaluate a cell,
// and the apostrophe that stops it.
const starts = "=+-@\t\r'"

// Guard returns text in a form that no spreadsheet takes for a formula.
func Guard(text string) string {
	if text != "" && strings.IndexByte(starts, text[0]) >= 0 {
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
