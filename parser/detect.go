package parser

import (
	"bytes"
	"cmp"
	"errors"
	"unicode"

	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/lp"
	"github.com/packip/packip/parser/internal/mps"
)

// detect returns the reader for the dialect of in. Each dialect has its own
// comments and its own first word, so the first line that is not blank decides.
func detect(in *input.Text) (func(*input.Text, *draft.Draft) error, error) {
	if !input.SkipBlankLines(in) {
		return nil, cmp.Or(in.Err(), error(input.NewError(in.Name, 0, "", errors.New("expected a model, but the file is empty"))))
	}
	head := bytes.TrimLeftFunc(in.Peek(input.ChunkSize), input.IsBlank)
	word := head[:len(head)-len(bytes.TrimLeftFunc(head, func(r rune) bool { return unicode.IsLetter(r) || r == '.' }))]
	after := bytes.TrimLeftFunc(head[len(word):], input.IsBlank)
	labelled, hasSemicolon := bytes.HasPrefix(after, []byte(":")), bytes.IndexByte(head, ';') >= 0
	_, isSense := draft.ParseSense(word)
	startsWord := len(head) == len(word) || !lp.ContinuesName(head[len(word)])
	switch {
	case bytes.HasPrefix(head, []byte("*")):
		return mps.Read, nil
	case bytes.HasPrefix(head, []byte(`\`)):
		return lp.ReadCPLEX, nil
	case bytes.HasPrefix(head, []byte("/*")), bytes.HasPrefix(head, []byte("//")):
		return lp.ReadLPSolve, nil
	case isSense && labelled && !hasSemicolon && hasEnd(head):
		return lp.ReadCPLEX, nil
	case isSense && labelled:
		return lp.ReadLPSolve, nil
	case !labelled && startsWord && mps.IsSection(word) && !startsSum(after):
		return mps.Read, nil
	case startsWord && (isSense || lp.OpensConstraints(word)):
		return lp.ReadCPLEX, nil
	case hasSemicolon, len(head) >= input.ChunkSize/2 && (startsSum(after) || labelled || input.IsDigit(head[0])):
		return lp.ReadLPSolve, nil
	}
	in.Scan()
	return nil, cmp.Or(in.Err(), in.Fail(errors.New("expected a model: MPS starts with NAME or ROWS, CPLEX LP with Maximize or Minimize, and lp_solve LP with `max:` or `min:`")))
}

func startsSum(text []byte) bool {
	return len(text) > 0 && (text[0] == '+' || text[0] == '-')
}

func hasEnd(text []byte) bool {
	text = bytes.TrimSpace(text)
	return input.IsWord(text[bytes.LastIndexAny(text, " \t\n")+1:], "end")
}
