package parser

import (
	"bytes"
	"cmp"
	"errors"
	"unicode"
)

// detect returns the reader for the dialect of in. Each dialect has its own
// comments and its own first word, so the first line that is not blank decides.
func detect(in *input) (func(*input, *draft) error, error) {
	if !skipBlankLines(in) {
		return nil, cmp.Or(in.err(), error(newError(in.name, 0, "", errors.New("expected a model, but the file is empty"))))
	}
	head := bytes.TrimLeftFunc(in.peek(chunkSize), isBlank)
	word := head[:len(head)-len(bytes.TrimLeftFunc(head, func(r rune) bool { return unicode.IsLetter(r) || r == '.' }))]
	after := bytes.TrimLeftFunc(head[len(word):], isBlank)
	labelled, hasSemicolon := bytes.HasPrefix(after, []byte(":")), bytes.IndexByte(head, ';') >= 0
	_, isSense := parseSense(word)
	startsWord := len(head) == len(word) || !lpSolveNameBytes[head[len(word)]]
	switch {
	case bytes.HasPrefix(head, []byte("*")):
		return readMPS, nil
	case bytes.HasPrefix(head, []byte(`\`)):
		return readCPLEX, nil
	case bytes.HasPrefix(head, []byte("/*")), bytes.HasPrefix(head, []byte("//")):
		return readLPSolve, nil
	case isSense && labelled && !hasSemicolon && hasEnd(head):
		return readCPLEX, nil
	case isSense && labelled:
		return readLPSolve, nil
	case !labelled && startsWord && mpsSections[string(bytes.ToUpper(word))] != mpsStart && !startsSum(after):
		return readMPS, nil
	case startsWord && (isSense || lookUp(cplexWords, word) == cplexRows || lookUp(cplexPhrases, word).section == cplexRows):
		return readCPLEX, nil
	case hasSemicolon, len(head) >= chunkSize/2 && (startsSum(after) || labelled || isDigit(head[0])):
		return readLPSolve, nil
	}
	in.scan()
	return nil, cmp.Or(in.err(), in.fail(errors.New("expected a model: MPS starts with NAME or ROWS, CPLEX LP with Maximize or Minimize, and lp_solve LP with `max:` or `min:`")))
}

// skipBlankLines reports whether any text is left.
func skipBlankLines(in *input) bool {
	for len(in.peek(1)) > 0 {
		blanks := in.rest[:len(in.rest)-len(bytes.TrimLeft(in.rest, " \t\n\v\f"))]
		if len(blanks) < len(in.rest) { // keep the indent of the first line
			blanks = blanks[:bytes.LastIndexByte(blanks, '\n')+1]
		}
		in.line += bytes.Count(blanks, []byte("\n"))
		if in.rest = in.rest[len(blanks):]; len(in.rest) > 0 {
			return true
		}
	}
	return false
}

func startsSum(text []byte) bool {
	return len(text) > 0 && (text[0] == '+' || text[0] == '-')
}

func hasEnd(text []byte) bool {
	text = bytes.TrimSpace(text)
	return isWord(text[bytes.LastIndexAny(text, " \t\n")+1:], "end")
}
