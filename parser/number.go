package parser

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
)

const (
	// infiniteBound is where bounds and row limits become infinite, as in HiGHS and Gurobi.
	infiniteBound = 1e20
	// maxCoefficient is the most that [model.Program.Validate] accepts.
	maxCoefficient = 1e100
	// minMagnitude keeps numbers clear of the range where float64 loses digits.
	minMagnitude = 1e-300
	// safeDigits is how many digits of any decimal survive in a float64.
	safeDigits = 15
	// exactPower is the largest k for which float64 holds 10^k exactly.
	exactPower = 22
)

var (
	errNotNumber   = errors.New("expected a number")
	errLongNumber  = fmt.Errorf("a number may have at most %d characters", maxToken)
	errTinyNumber  = fmt.Errorf("a number other than 0 must be at least %g in size", minMagnitude)
	errLargeNumber = fmt.Errorf("a coefficient may be at most %g in size", maxCoefficient)
)

// number is a value exactly as a file gives it. As in [model.Program], value
// stands for its shortest decimal, and exact is set only if that is not enough.
type number struct {
	value float64
	exact *big.Rat
}

var (
	one      = number{value: 1}
	infinity = number{value: math.Inf(1)}
)

// parseNumber reads a decimal, whose exponent may be marked with Fortran's D,
// or a word for infinity. What is too large for a float64 is infinite too.
func parseNumber(text []byte) (number, error) {
	unsigned, negative := cutSign(text)
	n, err := parseUnsigned(unsigned)
	if negative {
		n = n.negated()
	}
	return n, err
}

func cutSign(text []byte) (unsigned []byte, negative bool) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[1:], text[0] == '-'
	}
	return text, false
}

// parseUnsigned has Clinger's fast path: a short integer and a small power of
// ten are both exact in float64, so their product or quotient is rounded once.
func parseUnsigned(text []byte) (number, error) {
	var mantissa uint64
	at, point := 0, -1
	for ; at < len(text); at++ {
		if c := text[at]; isDigit(c) {
			mantissa = 10*mantissa + uint64(c-'0')
		} else if c == '.' && point < 0 {
			point = at
		} else {
			break
		}
	}
	if at == len(text) && point < 0 && 0 < at && at <= safeDigits {
		return number{value: float64(int64(mantissa))}, nil
	}
	digits, places := at, 0
	if point >= 0 {
		digits, places = at-1, at-1-point
	}
	power, ok := parseExponent(text[at:])
	switch power -= places; {
	case digits == 0 && isInfinity(text):
		return infinity, nil
	case digits == 0 || !ok:
		return number{}, errNotNumber
	case len(text) > maxToken:
		return number{}, errLongNumber
	case digits > safeDigits || power < -exactPower || power > exactPower:
		return parseLong(text, at)
	case power < 0:
		return number{value: float64(mantissa) / math.Pow10(-power)}, nil
	}
	return number{value: float64(mantissa) * math.Pow10(power)}, nil
}

// parseExponent reads what follows a number's digits. A huge exponent is capped.
func parseExponent(text []byte) (power int, ok bool) {
	if len(text) == 0 {
		return 0, true
	}
	if letter := text[0] | ' '; letter != 'e' && letter != 'd' {
		return 0, false
	}
	digits, negative := cutSign(text[1:])
	for _, c := range digits {
		if !isDigit(c) {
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
func parseLong(text []byte, end int) (number, error) {
	var spaces [3][32]byte
	standard := append(spaces[0][:0], text...)
	if end < len(text) {
		standard[end] = 'e'
	}
	digits := significant(spaces[1][:0], text[:end])
	value, err := strconv.ParseFloat(string(standard), 64)
	switch {
	case len(digits) == 0:
		return number{}, nil
	case err != nil:
		return infinity, nil //nolint:nilerr // Only overflow is left, and writers mean infinity by it.
	case value < minMagnitude:
		return number{}, errTinyNumber
	case len(digits) <= safeDigits:
		return number{value: value}, nil
	}
	shortest, _, _ := bytes.Cut(strconv.AppendFloat(spaces[2][:0], value, 'e', -1, 64), []byte("e"))
	if bytes.Equal(digits, significant(shortest[:0], shortest)) {
		return number{value: value}, nil
	}
	exact, _ := new(big.Rat).SetString(string(standard))
	return number{value, exact}, nil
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

func isDigit(c byte) bool { return c-'0' <= 9 }

// mayStartNumber is a quick test that errs towards yes.
func mayStartNumber(c byte) bool { return c <= '9' || c|' ' == 'i' }

func isInfinity(text []byte) bool { return isWord(text, "inf") || isWord(text, "infinity") }

// isWord reports whether text is word in any letter case.
func isWord(text []byte, word string) bool {
	return len(text) == len(word) && bytes.EqualFold(text, []byte(word))
}
