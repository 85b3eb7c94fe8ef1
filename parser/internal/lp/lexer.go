package lp

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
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
