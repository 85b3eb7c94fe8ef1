package input

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// eachByte times a byte is that byte eight times.
const eachByte = 0x0101010101010101

// overhang is the spare capacity that lets eight bytes be loaded from any place in a text.
const overhang = 8

// Lines is text that ends with a line break, and has the overhang. Its words and
// gaps are passed eight bytes at a time.
type Lines []byte

// AsLines returns text, which ends with a line break, or a copy with more capacity.
func AsLines(text []byte) Lines { return slices.Grow(text, overhang) }

// Eight returns the bytes from at on, the first in the lowest place.
func (l Lines) Eight(at int) uint64 { return binary.LittleEndian.Uint64(l[at : at+8]) }

// FirstBytes returns the lowest n of eight bytes, for n up to 8.
func FirstBytes(eight uint64, n int) uint64 { return eight & (1<<(8*uint(n)) - 1) }

// SkipBlanks returns the first place from at on that holds no space or tab.
func (l Lines) SkipBlanks(at int) int {
	for l[at] == ' ' || l[at] == '\t' {
		if at++; l[at] == ' ' {
			at += bits.TrailingZeros64(l.Eight(at)^' '*eachByte) >> 3
		}
	}
	return at
}

// SkipWord returns the first place from at on that holds a blank or a control character.
func (l Lines) SkipWord(at int) int {
	for ; ; at += 8 {
		// The lowest bit of stops marks the first byte that is below '!'.
		eight := l.Eight(at)
		if stops := (eight - '!'*eachByte) &^ eight & (0x80 * eachByte); stops != 0 {
			return at + bits.TrailingZeros64(stops)>>3
		}
	}
}

// LeadingDigits reads the digits from text[at] on, and returns their end. The
// number is of no use if there are many.
func LeadingDigits(text []byte, at int) (number int64, end int) {
	for ; uint(at) < uint(len(text)) && IsDigit(text[at]); at++ {
		number = 10*number + int64(text[at]-'0')
	}
	return number, at
}
