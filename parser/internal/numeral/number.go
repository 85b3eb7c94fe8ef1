// Package numeral reads and writes numbers with all their digits, and does
// exactly the little arithmetic that file formats ask for.
package numeral

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/packip/packip/parser/internal/input"
)

const (
	// InfiniteBound is where bounds and row limits become infinite, as in HiGHS and Gurobi.
	InfiniteBound = 1e20
	// MaxCoefficient is the most that [model.Program.Validate] accepts.
	MaxCoefficient = 1e100
	// minMagnitude keeps numbers clear of the range where float64 loses digits.
	minMagnitude = 1e-300
	// SafeDigits is how many digits of any decimal survive in a float64.
	SafeDigits = 15
	// exactPower is the largest k for which float64 holds 10^k exactly.
	exactPower = 22
)

// The causes for a text that is no number within the limits.
var (
	ErrNotNumber   = errors.New("expected a number")
	errLongNumber  = fmt.Errorf("a number may have at most %d characters", input.MaxToken)
	ErrTinyNumber  = fmt.Errorf("a number other than 0 must be at least %g in absolute value", minMagnitude)
	errLargeNumber = fmt.Errorf("a coefficient may be at most %g in absolute value", MaxCoefficient)
)

// Number is a value exactly as a file gives it. As in [model.Program], value
// stands for its shortest decimal, and exact is set only if that is not enough.
type Number struct {
	Value float64
	Exact *big.Rat
}

// The numbers that formats imply.
var (
	One      = Number{Value: 1}
	Infinity = Number{Value: math.Inf(1)}
)

// Parse reads a decimal, whose exponent may be marked with Fortran's D,
// or a word for infinity. What is too large for a float64 is infinite too.
func Parse(text []byte) (Number, error) {
	unsigned, negative := CutSign(text)
	n, err := ParseUnsigned(unsigned)
	if negative {
		n = n.Negated()
	}
	return n, err
}

// CutSign returns text without its leading + or -, and whether that was a -.
func CutSign(text []byte) (unsigned []byte, negative bool) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[1:], text[0] == '-'
	}
	return text, false
}

// ParseUnsigned has Clinger's fast path: a short integer and a small power of
// ten are both exact in float64, so their product or quotient is rounded once.
func ParseUnsigned(text []byte) (Number, error) {
	var mantissa uint64
	at, point := 0, -1
	for ; at < len(text); at++ {
		if c := text[at]; input.IsDigit(c) {
			mantissa = 10*mantissa + uint64(c-'0')
		} else if c == '.' && point < 0 {
			point = at
		} else {
			break
		}
	}
	if at == len(text) && point < 0 && 0 < at && at <= SafeDigits {
		return Number{Value: float64(int64(mantissa))}, nil
	}
	digits, places := at, 0
	if point >= 0 {
		digits, places = at-1, at-1-point
	}
	power, ok := parseExponent(text[at:])
	switch power -= places; {
	case digits == 0 && IsInfinity(text):
		return Infinity, nil
	case digits == 0 || !ok:
		return Number{}, ErrNotNumber
	case len(text) > input.MaxToken:
		return Number{}, errLongNumber
	case digits > SafeDigits || power < -exactPower || power > exactPower:
		return parseLong(text, at)
	case power < 0:
		return Number{Value: float64(mantissa) / math.Pow10(-power)}, nil
	}
	return Number{Value: float64(mantissa) * math.Pow10(power)}, nil
}

// parseExponent reads what follows a number's digits. A huge exponent is capped.
func parseExponent(text []byte) (power int, ok bool) {
	if len(text) == 0 {
		return 0, true
	}
	if letter := text[0] | ' '; letter != 'e' && letter != 'd' {
		return 0, false
	}
	digits, negative := CutSign(text[1:])
	for _, c := range digits {
		if !input.IsDigit(c) {
			return 0, false
		}
		power = min(10*power+int(c-'0'), math.MaxInt16)
	}
	if negative {
		power = -power
	}
	return power, len(digits) > 0
}

// parseLong reads a well-formed number whose exponent, if any, starts at text[end].
func parseLong(text []byte, end int) (Number, error) {
	var spaces [3][32]byte
	standard := append(spaces[0][:0], text...)
	if end < len(text) {
		standard[end] = 'e'
	}
	digits := significant(spaces[1][:0], text[:end])
	value, err := strconv.ParseFloat(string(standard), 64)
	switch {
	case len(digits) == 0:
		return Number{}, nil
	case err != nil:
		return Infinity, nil //nolint:nilerr // Only overflow is left, and writers mean infinity by it.
	case value < minMagnitude:
		return Number{}, ErrTinyNumber
	case len(digits) <= SafeDigits:
		return Number{Value: value}, nil
	}
	shortest, _, _ := bytes.Cut(strconv.AppendFloat(spaces[2][:0], value, 'e', -1, 64), []byte("e"))
	if bytes.Equal(digits, significant(shortest[:0], shortest)) {
		return Number{Value: value}, nil
	}
	exact, _ := new(big.Rat).SetString(string(standard))
	return Number{value, exact}, nil
}

// significant appends the digits of mantissa without the zeros at either end.
func significant(to, mantissa []byte) []byte {
	for _, c := range mantissa {
		if c != '.' {
			to = append(to, c)
		}
	}
	return bytes.Trim(to, "0")
}

// IsInfinity reports whether text is a word for infinity, without a sign.
func IsInfinity(text []byte) bool { return input.IsWord(text, "inf") || input.IsWord(text, "infinity") }

// ParseField is Parse with an error that shows the field.
func ParseField(text []byte) (Number, error) {
	n, err := Parse(text)
	if err != nil {
		return n, fmt.Errorf("%w, not %q", err, input.Shorten(string(text)))
	}
	return n, nil
}

// AppendFloat appends the shortest decimal of v, with an exponent only if it is long without.
func AppendFloat(text []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case size < 1e15 && v == math.Trunc(v):
		return strconv.AppendInt(text, int64(v), 10)
	case size < 1e-5 || size >= 1e15:
		return strconv.AppendFloat(text, v, 'e', -1, 64)
	}
	return strconv.AppendFloat(text, v, 'f', -1, 64)
}
