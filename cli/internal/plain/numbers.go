package plain

import (
	"fmt"
	"math"
	"strconv"
)

// Exact formats a number with all its digits, as an objective needs.
func Exact(v float64) string {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return "none"
	}
	return string(AppendNumber(nil, v))
}

// Brief formats a number to ten digits, but keeps its whole part.
func Brief(v float64) string {
	if math.Abs(v) >= 1e9 {
		return Exact(math.Round(v))
	}
	return Significant(v, 10)
}

// Percent formats a fraction to three digits.
func Percent(fraction float64) string {
	if math.IsNaN(fraction) || math.IsInf(fraction, 0) {
		return "none"
	}
	return Significant(100*fraction, 3) + "%"
}

// Significant formats a number to so many digits.
func Significant(v float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return Exact(rounded)
}

// Plural formats a count with its noun, such as "1 row" or "2 rows".
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// AppendNumber writes the shortest decimal that reads back as the finite number
// v, with an exponent only where it is very large or small, and never as -0.
func AppendNumber(text []byte, v float64) []byte {
	switch magnitude := math.Abs(v); {
	case v == 0:
		return append(text, '0')
	case magnitude < 1e-6 || magnitude >= 1e21:
		return strconv.AppendFloat(text, v, 'e', -1, 64)
	default:
		return strconv.AppendFloat(text, v, 'f', -1, 64)
	}
}
