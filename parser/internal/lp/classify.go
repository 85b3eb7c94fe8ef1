package lp

import (
	"bytes"
	"unicode/utf8"

	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

var signKinds = [utf8.RuneSelf]tokenKind{
	'+': tokenPlus, '-': tokenMinus, ':': tokenColon, ';': tokenSemicolon, ',': tokenComma, '*': tokenTimes,
	'[': tokenQuadratic, '^': tokenQuadratic, ']': tokenOther, '/': tokenOther, ')': tokenOther,
}

// classify sets the kind of the token that starts text, and returns its length.
func (l *lexer) classify(t *token, text []byte) int {
	c, second := text[0], byte(0)
	if len(text) > 1 {
		second = text[1]
	}
	switch {
	case input.IsDigit(c), c == '.' && input.IsDigit(second):
		t.kind = tokenNumber
		return numberLength(text)
	case c == '-' && second == '>', c == '<' && bytes.HasPrefix(text, []byte("<->")):
		t.kind = tokenArrow
		return bytes.IndexByte(text, '>') + 1
	case c == '<' || c == '>' || c == '=':
		return classifyRelation(t, c, second)
	case c < utf8.RuneSelf && signKinds[c] != tokenEnd:
		t.kind = signKinds[c]
		return 1
	}
	// A name may start with (, but (x + y) must not pass for two names.
	if size := l.nameLength(text); size > 0 && c != '.' && (c != '(' || l.syntax == cplexSyntax && text[size-1] == ')') {
		t.kind = tokenName
		return size
	}
	r, size := utf8.DecodeRune(text)
	switch t.kind = tokenOther; r {
	case '−':
		t.kind = tokenMinus
	case '≤':
		t.kind, t.relation = tokenRelation, draft.AtMost
	case '≥':
		t.kind, t.relation = tokenRelation, draft.AtLeast
	}
	return size
}

func classifyRelation(t *token, c, second byte) int {
	size := 1
	if second == '=' || c == '=' && (second == '<' || second == '>') {
		if size = 2; c == '=' {
			c = second
		}
	}
	switch t.kind, t.relation = tokenRelation, draft.EqualTo; c {
	case '<':
		t.relation = draft.AtMost
	case '>':
		t.relation = draft.AtLeast
	}
	return size
}

// numberLength takes an e for an exponent only if digits follow, so 2e1 is 20
// and 2east is 2 east.
func numberLength(text []byte) int {
	at := 0
	for at < len(text) && (input.IsDigit(text[at]) || text[at] == '.') {
		at++
	}
	if at == len(text) || text[at]|' ' != 'e' {
		return at
	}
	digits, _ := numeral.CutSign(text[at+1:])
	if len(digits) == 0 || !input.IsDigit(digits[0]) {
		return at
	}
	for at = len(text) - len(digits); at < len(text) && input.IsDigit(text[at]); {
		at++
	}
	return at
}

// nameLength lets a subscript hold any sign, as in x[1,-2].
func (l *lexer) nameLength(text []byte) int {
	at := 0
	for at < len(text) && l.inName[text[at]] && text[at] != '(' {
		at++
	}
	for at < len(text) && text[at] != ' ' {
		c, size := text[at], 0
		switch {
		case at > 0 && (c == '[' || c == '('):
			if size = subscriptLength(text[at:]); size == 0 && (l.inName[c] || c == '[' && l.syntax == lpSolveSyntax) {
				size = 1
			}
		case l.inName[c], c == '/' && !bytes.HasPrefix(text[at:], []byte("//")) && !bytes.HasPrefix(text[at:], []byte("/*")):
			size = 1
		case c >= utf8.RuneSelf:
			if r, n := utf8.DecodeRune(text[at:]); !input.IsBlank(r) && !isOperator(r) {
				size = n
			}
		}
		if size == 0 {
			break
		}
		at += size
	}
	return at
}

// isOperator holds the signs that a word processor puts in place of -, * and <=.
func isOperator(r rune) bool {
	return r == '−' || r == '–' || r == '—' || r == '×' || r == '≤' || r == '≥'
}

// subscriptLength returns the length of the bracket that text opens, or 0 if it
// is not closed within the word.
func subscriptLength(text []byte) int {
	opening, closing := text[0], byte(']')
	if opening == '(' {
		closing = ')'
	}
	for at, depth := 0, 0; at < len(text) && !input.IsSpace[text[at]]; at++ {
		switch text[at] {
		case opening:
			depth++
		case closing:
			if depth--; depth == 0 {
				return at + 1
			}
		}
	}
	return 0
}
