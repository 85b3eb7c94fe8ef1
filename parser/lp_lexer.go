package parser

import (
	"bytes"
	"errors"
	"unicode"
	"unicode/utf8"
)

// lookahead is enough text to hold any token, and to see that one is too long.
const lookahead = maxToken + 8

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
	relation relation
	mark     string // the rangeMark or fillerMark before it, if any
}

// lexer cuts both LP dialects into tokens. It never holds a line, so lines may
// have any length.
type lexer struct {
	in          *input
	format      Format
	inName      *[256]bool
	token, next *token
	held        []byte // the text of token, where the input no longer has it
	line        int
	fresh       bool // the line has had no token yet
	err         error
	// marksConstant is set once the constantMark has gone by.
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

func newLexer(in *input, format Format) *lexer {
	l := &lexer{in: in, format: format, inName: cplexNameBytes, token: new(token), next: new(token), line: in.line + 1, fresh: true}
	if format == LPSolve {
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
	text := l.in.rest
	if len(text) > lookahead && text[0] == ' ' {
		text, t.indent = text[1:], 1
	}
	if len(text) < lookahead || !startsToken[text[0]] {
		l.in.rest = text
		if text = l.skipBlanks(t); len(text) == 0 {
			t.text, t.kind, t.line, t.first = nil, tokenEnd, l.token.line, true
			return
		}
	}
	size := l.classify(t, text[:min(len(text), lookahead)])
	t.text, t.line, t.first = text[:size], l.line, l.fresh
	l.in.rest, l.fresh = text[size:], false
}

// peek is the input's, which may move the text that the current token points into.
func (l *lexer) peek(n int) []byte {
	if len(l.in.rest) < n {
		l.held = append(l.held[:0], l.token.text...)
		l.token.text = l.held
	}
	return l.in.peek(n)
}

// skipBlanks passes white space and comments, and returns the text after them.
func (l *lexer) skipBlanks(t *token) []byte {
	for {
		text := l.in.rest
		if len(text) < lookahead {
			if text = l.peek(lookahead); len(text) == 0 {
				return nil
			}
		}
		size := 1
		switch c := text[0]; {
		case c == '\n':
			l.line, l.fresh, t.indent = l.line+1, true, 0
		case isSpace[c]:
			t.indent++
		case c == '\\' && l.format == CPLEX:
			l.noteMark(t, text)
			size = l.skipComment("\n")
		case c == '/' && l.format == LPSolve && bytes.HasPrefix(text, []byte("//")):
			size = l.skipComment("\n")
		case c == '/' && l.format == LPSolve && bytes.HasPrefix(text, []byte("/*")):
			l.in.rest = text[2:]
			size = l.skipComment("*/")
		case c < utf8.RuneSelf:
			return text
		default:
			var r rune
			if r, size = utf8.DecodeRune(text); !isBlank(r) {
				return text
			}
			t.indent++
		}
		l.in.rest = l.in.rest[size:]
	}
}

// noteMark looks for the comments of writeCPLEX.
func (l *lexer) noteMark(t *token, comment []byte) {
	l.marksConstant = l.marksConstant || bytes.HasPrefix(comment, []byte(constantMark))
	for _, mark := range [...]string{rangeMark, fillerMark} {
		if bytes.HasPrefix(comment, []byte(mark)) {
			t.mark = mark
		}
	}
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' }

// skipComment moves up to the comment's end, and returns how much of that end
// belongs to the comment: all of */ but no line break.
func (l *lexer) skipComment(end string) int {
	for start := l.line; ; {
		text := l.peek(len(end))
		at := bytes.Index(text, []byte(end))
		if len(text) < len(end) {
			if end != "\n" {
				l.err = newError(l.in.name, start, "/*", truncated("*/ to close the comment"))
			}
			return len(text)
		}
		passed := at
		if at < 0 {
			passed = len(text) - len(end) + 1
		}
		l.line += bytes.Count(text[:passed], []byte("\n"))
		if l.in.rest = text[passed:]; at >= 0 {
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
	case isDigit(c), c == '.' && isDigit(second):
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
	if size := l.nameLength(text); size > 0 && c != '.' && (c != '(' || l.format == CPLEX && text[size-1] == ')') {
		t.kind = tokenName
		return size
	}
	r, size := utf8.DecodeRune(text)
	switch t.kind = tokenOther; r {
	case '−':
		t.kind = tokenMinus
	case '≤':
		t.kind, t.relation = tokenRelation, atMost
	case '≥':
		t.kind, t.relation = tokenRelation, atLeast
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
	switch t.kind, t.relation = tokenRelation, equalTo; c {
	case '<':
		t.relation = atMost
	case '>':
		t.relation = atLeast
	}
	return size
}

// numberLength takes an e for an exponent only if digits follow, so 2e1 is 20
// and 2east is 2 east.
func numberLength(text []byte) int {
	at := 0
	for at < len(text) && (isDigit(text[at]) || text[at] == '.') {
		at++
	}
	if at == len(text) || text[at]|' ' != 'e' {
		return at
	}
	digits, _ := cutSign(text[at+1:])
	if len(digits) == 0 || !isDigit(digits[0]) {
		return at
	}
	for at = len(text) - len(digits); at < len(text) && isDigit(text[at]); {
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
			if size = subscriptLength(text[at:]); size == 0 && (l.inName[c] || c == '[' && l.format == LPSolve) {
				size = 1
			}
		case l.inName[c], c == '/' && !bytes.HasPrefix(text[at:], []byte("//")) && !bytes.HasPrefix(text[at:], []byte("/*")):
			size = 1
		case c >= utf8.RuneSelf:
			if r, n := utf8.DecodeRune(text[at:]); !isBlank(r) && !isOperator(r) {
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
	for at, depth := 0, 0; at < len(text) && !isSpace[text[at]]; at++ {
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
	if l.in.line = l.line; l.in.err() != nil {
		return l.in.err()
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
		rest, _, _ := bytes.Cut(l.in.rest[:min(len(l.in.rest), lookahead)], []byte("\n"))
		text += " "[:min(1, l.next.indent)] + string(l.next.text) + string(rest)
	}
	return newError(l.in.name, l.token.line, text, cause)
}

// expected returns the cause for a token that does not belong.
func (l *lexer) expected(what string) error {
	switch l.token.kind {
	case tokenEnd:
		return truncated(what)
	case tokenQuadratic:
		return errQuadratic
	case tokenArrow:
		return errIndicator
	default:
		return errors.New("expected " + what)
	}
}
