package parser

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// eachByte times a byte is that byte eight times.
const eachByte = 0x0101010101010101

// overhang is the spare capacity that lets eight bytes be loaded from any place in a text.
const overhang = 8

// lines is text that ends with a line break, and has the overhang. Its words and
// gaps are passed eight bytes at a time.
type lines []byte

// asLines returns text, which ends with a line break, or a copy with more capacity.
func asLines(text []byte) lines { return slices.Grow(text, overhang) }

// eight returns the bytes from at on, the first in the lowest place.
func (l lines) eight(at int) uint64 { return binary.LittleEndian.Uint64(l[at : at+8]) }

// firstBytes returns the lowest n of eight bytes, for n up to 8.
func firstBytes(eight uint64, n int) uint64 { return eight & (1<<(8*uint(n)) - 1) }

// skipBlanks returns the first place from at on that holds no space or tab.
func (l lines) skipBlanks(at int) int {
	for l[at] == ' ' || l[at] == '\t' {
		if at++; l[at] == ' ' {
			at += bits.TrailingZeros64(l.eight(at)^' '*eachByte) >> 3
		}
	}
	return at
}

// skipWord returns the first place from at on that holds a blank or a control character.
func (l lines) skipWord(at int) int {
	for ; ; at += 8 {
		// The lowest bit of stops marks the first byte that is below '!'.
		eight := l.eight(at)
		if stops := (eight - '!'*eachByte) &^ eight & (0x80 * eachByte); stops != 0 {
			return at + bits.TrailingZeros64(stops)>>3
		}
	}
}

// coefficient reads the word that starts at from, and reports whether it is a
// coefficient that a float64 holds.
func (l lines) coefficient(from int) (value float64, to int, ok bool) {
	if number, to := leadingDigits(l, from); to > from && to-from <= safeDigits && l[to] <= ' ' {
		return float64(number), to, true
	}
	to = l.skipWord(from)
	n, err := parseNumber(l[from:to])
	return n.value, to, err == nil && n.exact == nil && n.checkCoefficient() == nil
}

// leadingDigits reads the digits from text[at] on, and returns their end. The
// number is of no use if there are many.
func leadingDigits(text []byte, at int) (number int64, end int) {
	for ; uint(at) < uint(len(text)) && isDigit(text[at]); at++ {
		number = 10*number + int64(text[at]-'0')
	}
	return number, at
}
