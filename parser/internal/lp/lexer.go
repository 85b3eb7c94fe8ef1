package lp

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// lookahead is enough text to hold any token, and to see that one is too long.
const lookahead = input.MaxToken + 8

// syntax is one of the two dialects.
type syntax uint8

const (
	cplexSyntax syntax = iota
	lpSolveSyntax
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota // of the file, or of what could be read
	tokenName
	tokenNumber
	tokenPlus
	tokenMinus
	tokenRelation
	tokenColon
	tokenSemicolon
	tokenComma
	tokenTimes
	tokenQuadratic // [ or ^
	tokenArrow     // of an indicator constraint
	tokenOther
)

type token struct {
	text     []byte
	line     int
	indent   int  // the blanks before a first token
	first    bool // on its line
	kind     tokenKind
	relation draft.Relation
	mark     string // the RangeMark or fillerMark before it, if any
}

// lexer cuts both LP dialects into tokens. It never holds a line, so lines may
// have any length.
type lexer struct {
	in          *input.Text
	syntax      syntax
	inName      *[256]bool
	token, next *token
	held        []byte // the text of token, where the input no longer has it
	line        int
	fresh       bool // the line has had no token yet
	err         error
	// marksConstant is set once the ConstantMark has gone by.
	marksConstant bool
}

var (
	cplexNameBytes   = printableExcept(`+-*^<>=:\[]`)
	lpSolveNameBytes = printableExcept(`+-*<>=:;,()[\/`)
	// startsToken holds the bytes that are surely no blank and no comment.
	startsToken = printableExcept(`\/`)
)

func printableExcept(signs string) *[256]bool {
	var set [256]bool
	for c := '!'; c <= '~'; c++ {
		set[c] = true
	}
	for _, c := range signs {
		set[c] = false
	}
	return &set
}

func newLexer(in *input.Text, s syntax) *lexer {
	l := &lexer{in: in, syntax: s, inName: cplexNameBytes, token: new(token), next: new(token), line: in.Line + 1, fresh: true}
	if s == lpSolveSyntax {
		l.inName = lpSolveNameBytes
	}
	l.advance()
	l.advance()
	return l
}

// advance moves on by one token. The text of the one before is then gone.
func (l *lexer) advance() {
	l.token, l.next = l.next, l.token
	t := l.next
	t.indent, t.relation, t.mark = 0, 0, ""
	text := l.in.Rest
	if len(text) > lookahead && text[0] == ' ' {
		text, t.indent = text[1:], 1
	}
	if len(text) < lookahead || !startsToken[text[0]] {
		l.in.Rest = text
		if text = l.skipBlanks(t); len(text) == 0 {
			t.text, t.kind, t.line, t.first = nil, tokenEnd, l.token.line, true
			return
		}
	}
	size := l.classify(t, text[:min(len(text), lookahead)])
	t.text, t.line, t.first = text[:size], l.line, l.fresh
	l.in.Rest, l.fresh = text[size:], false
}

// peek is the input's, which may move the text that the current token points into.
func (l *lexer) peek(n int) []byte {
	if len(l.in.Rest) < n {
		l.held = append(l.held[:0], l.token.text...)
		l.token.text = l.held
	}
	return l.in.Peek(n)
}

// skipBlanks passes white space and comments, and returns the text after them.
func (l *lexer) skipBlanks(t *token) []byte {
	for {
		text := l.in.Rest
		if len(text) < lookahead {
			if text = l.peek(lookahead); len(text) == 0 {
				return nil
			}
		}
		size := 1
		switch c := text[0]; {
		case c == '\n':
			l.line, l.fresh, t.indent = l.line+1, true, 0
		case input.IsSpace[c]:
			t.indent++
		case c == '\\' && l.syntax == cplexSyntax:
			l.noteMark(t, text)
			size = l.skipComment("\n")
		case c == '/' && l.syntax == lpSolveSyntax && bytes.HasPrefix(text, []byte("//")):
			size = l.skipComment("\n")
		case c == '/' && l.syntax == lpSolveSyntax && bytes.HasPrefix(text, []byte("/*")):
			l.in.Rest = text[2:]
			size = l.skipComment("*/")
		case c < utf8.RuneSelf:
			return text
		default:
			var r rune
			if r, size = utf8.DecodeRune(text); !input.IsBlank(r) {
				return text
			}
			t.indent++
		}
		l.in.Rest = l.in.Rest[size:]
	}
}

// noteMark looks for the comments of writeCPLEX.
func (l *lexer) noteMark(t *token, comment []byte) {
	l.marksConstant = l.marksConstant || bytes.HasPrefix(comment, []byte(ConstantMark))
	for _, mark := range [...]string{RangeMark, fillerMark} {
		if bytes.HasPrefix(comment, []byte(mark)) {
			t.mark = mark
		}
	}
}

// skipComment moves up to the comment's end, and returns how much of that end
// belongs to the comment: all of */ but no line break.
func (l *lexer) skipComment(end string) int {
	for start := l.line; ; {
		text := l.peek(len(end))
		at := bytes.Index(text, []byte(end))
		if len(text) < len(end) {
			if end != "\n" {
				l.err = input.NewError(l.in.Name, start, "/*", input.Truncated("*/ to close the comment"))
			}
			return len(text)
		}
		passed := at
		if at < 0 {
			passed = len(text) - len(end) + 1
		}
		l.line += bytes.Count(text[:passed], []byte("\n"))
		if l.in.Rest = text[passed:]; at >= 0 {
			return len(bytes.TrimSpace([]byte(end)))
		}
	}
}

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

// cutShort returns the error that ended the tokens before the file's end, if any.
func (l *lexer) cutShort() error {
	if l.next.kind != tokenEnd {
		return nil
	}
	if l.in.Line = l.line; l.in.Err() != nil {
		return l.in.Err()
	}
	return l.err
}

// fail returns an error at the current token, and shows the next one with it.
func (l *lexer) fail(cause error) error {
	if err := l.cutShort(); err != nil {
		return err
	}
	text := string(l.token.text)
	if !l.next.first {
		rest, _, _ := bytes.Cut(l.in.Rest[:min(len(l.in.Rest), lookahead)], []byte("\n"))
		text += " "[:min(1, l.next.indent)] + string(l.next.text) + string(rest)
	}
	return input.NewError(l.in.Name, l.token.line, text, cause)
}

// expected returns the cause for a token that does not belong.
func (l *lexer) expected(what string) error {
	switch l.token.kind {
	case tokenEnd:
		return input.Truncated(what)
	case tokenQuadratic:
		return draft.ErrQuadratic
	case tokenArrow:
		return draft.ErrIndicator
	default:
		return errors.New("expected " + what)
	}
}
