package input

import (
	"bytes"
	"unicode"
)

// IsBlank reports whether r is a space, of zero width or more.
func IsBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' }

// maxFields is far more than any record has. It bounds the memory for a line.
const maxFields = 1 << 20

// IsSpace holds the bytes that part tokens: blanks, control characters and the
// Ctrl-Z that ends old DOS files.
var IsSpace = [256]bool{' ': true, '\t': true, '\n': true, '\v': true, '\f': true, 0x1a: true}

// AppendFields appends the words of line.
func AppendFields(fields [][]byte, line []byte) [][]byte {
	for at := 0; at < len(line) && len(fields) < maxFields; at++ {
		if !IsSpace[line[at]] {
			start := at
			for at++; at < len(line) && !IsSpace[line[at]]; {
				at++
			}
			fields = append(fields, line[start:at])
		}
	}
	return fields
}

// Respace returns a line that is one word, as text pasted from a web page is,
// with plain spaces for its no-break spaces. Elsewhere they are part of a name.
func Respace(line []byte) []byte { return bytes.ReplaceAll(line, []byte("\u00a0"), []byte(" ")) }

// IsDigit reports whether c is one of 0 to 9.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// IsWord reports whether text is word in any letter case.
func IsWord(text []byte, word string) bool {
	return len(text) == len(word) && bytes.EqualFold(text, []byte(word))
}
