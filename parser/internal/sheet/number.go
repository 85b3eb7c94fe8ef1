package sheet

import (
	"cmp"
	"strings"

	"golang.org/x/text/width"
)

// maxNumber bounds the length of a number.
const maxNumber = 400

// reading is a cell as a number with each of the two decimal marks, in the
// form that strconv takes, or empty where it is no number with that mark.
type reading struct{ point, comma string }

func (r reading) isNumber() bool { return r.point != "" || r.comma != "" }

// isAmbiguous reports whether the value depends on the mark, as in 1,234.
func (r reading) isAmbiguous() bool { return r.point != "" && r.comma != "" && r.point != r.comma }

// symbols gives one form to the minus, and one to the thousands separators
// that no locale uses as a decimal mark.
var symbols = strings.NewReplacer("−", "-", "'", " ", "’", " ", "\u00a0", " ", "\u2009", " ", "\u202f", " ")

func readNumber(cell string) reading {
	switch {
	case len(cell) > maxNumber:
		return reading{}
	case isDigits(cell):
		return reading{cell, cell}
	}
	cell = symbols.Replace(width.Narrow.String(cell))
	return reading{withMark(cell, ".", ","), withMark(cell, ",", ".")}
}

// withMark reads a number with the given decimal mark, whose thousands may be
// set apart by the other mark or by spaces.
func withMark(cell, mark, other string) string {
	sign, cell := cutSign(cell)
	mantissa, exponent, scaled := strings.Cut(strings.ToLower(cell), "e")
	if _, digits := cutSign(exponent); scaled && !isDigits(digits) {
		return ""
	}
	whole, fraction, _ := strings.Cut(mantissa, mark)
	if !scaled {
		whole = ungroup(ungroup(whole, other), " ")
	}
	if !isDigits(whole + fraction) {
		return ""
	}
	number := sign + whole
	if fraction != "" {
		number += "." + fraction
	}
	if scaled {
		number += "e" + exponent
	}
	return number
}

// ungroup removes the separator from digits that it groups in threes, and
// leaves anything else as it is.
func ungroup(whole, separator string) string {
	groups := strings.Split(whole, separator)
	if first := groups[0]; first == "" || len(first) > 3 || first[0] == '0' {
		return whole
	}
	for _, group := range groups[1:] {
		if len(group) != 3 {
			return whole
		}
	}
	return strings.Join(groups, "")
}

func cutSign(s string) (sign, rest string) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[:1], s[1:]
	}
	return "", s
}

func isDigits(s string) bool {
	for _, c := range []byte(s) {
		if c < '0' || c > '9' {
			return false
		}
	}
	return s != ""
}

// marks records which decimal marks some cell of a table proves to be in use.
type marks struct{ point, comma bool }

func (t *Table) findMarks() (m marks) {
	for c, column := range t.columns {
		if !column.Numeric {
			continue
		}
		for _, cell := range t.cells[c] {
			r := readNumber(cell)
			m.point = m.point || r.point != "" && r.comma == ""
			m.comma = m.comma || r.comma != "" && r.point == ""
		}
	}
	return m
}

// Number returns a cell of a numeric column as a plain decimal, such as 1234.5
// or 1e3. A cell such as 1,234 is read with the decimal mark that the table's
// other numbers prove. If they prove none it is an error, except that between
// commas 1.234 is as written.
func (t *Table) Number(row, column int) (string, error) {
	cell, line, name := t.Cell(row, column), t.Line(row), t.columns[column].Names[0]
	r := readNumber(cell)
	switch {
	case cell == "":
		return "", errorf(line, "the %s is empty; expected a number", name)
	case !r.isNumber():
		return "", errorf(line, "the %s %s is not a number", name, Quote(cell))
	case r.isAmbiguous():
		if r = t.decide(cell, r); !r.isNumber() {
			return "", ambiguous(line, name, cell)
		}
	}
	return cmp.Or(r.point, r.comma), nil
}

// decide keeps the one reading of an ambiguous cell that the table supports, if any.
func (t *Table) decide(cell string, r reading) reading {
	m := t.marks()
	switch {
	case m.comma && !m.point:
		return reading{comma: r.comma}
	case m.point && !m.comma, !m.comma && t.separator == ',' && strings.Contains(cell, "."):
		return reading{point: r.point}
	}
	return reading{}
}

func ambiguous(line int, name, cell string) error {
	whole := strings.NewReplacer(",", "", ".", "").Replace(cell)
	return errorf(line, "the %s %s is ambiguous, and the file's other numbers do not settle it: write %s for the whole number or %s0 for the fraction",
		name, Quote(cell), whole, cell)
}
