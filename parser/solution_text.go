package parser

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/packip/packip/model"
)

// solutionReader reads one solution file.
type solutionReader struct {
	Solution
	in      *input
	program *model.Program
	columns *namedValues
	line    []byte   // the current line, trimmed
	fields  [][]byte // its words
}

// next moves to the next line that is not blank.
func (s *solutionReader) next() bool {
	for s.in.scan() {
		if s.fields = appendFields(s.fields[:0], s.in.text); len(s.fields) == 1 {
			s.in.text = respace(s.in.text)
			s.fields = appendFields(s.fields[:0], s.in.text)
		}
		if len(s.fields) > 0 {
			s.line = bytes.Trim(s.in.text, " \t\v\f\x1a")
			return true
		}
	}
	s.line, s.fields = nil, nil
	return false
}

// startsWith reports whether the line's first words are those of text, in any case.
func (s *solutionReader) startsWith(text string) bool {
	k := 0
	for word := range strings.FieldsSeq(text) {
		if k == len(s.fields) || !isWord(s.fields[k], word) {
			return false
		}
		k++
	}
	return true
}

// says reports whether the line holds one of the phrases, which are in lower case.
func (s *solutionReader) says(phrases ...string) bool {
	line := strings.ToLower(string(s.line[:min(len(s.line), maxToken)]))
	for _, phrase := range phrases {
		if strings.Contains(line, phrase) {
			return true
		}
	}
	return false
}

// skipTo moves on to the line that starts with text.
func (s *solutionReader) skipTo(text string) error {
	for !s.startsWith(text) {
		if !s.next() {
			return truncated(strconv.Quote(text))
		}
	}
	return nil
}

func truncated(expected string) error {
	return fmt.Errorf("expected %s: the file is truncated", expected)
}

func (s *solutionReader) read() error {
	head := bytes.TrimSpace(s.in.peek(chunkSize))
	if rest, ok := bytes.CutPrefix(head, []byte("{")); ok && (len(rest) == 0 || isSpace[rest[0]] || rest[0] == '"' || rest[0] == '}') {
		return s.readJSON()
	}
	err := errors.New("expected a solution, but the file is empty")
	if s.next() {
		err = s.dialect()()
	}
	if err != nil {
		return cmp.Or(s.in.err(), s.in.fail(err))
	}
	for s.in.scan() { // a compressed file has its checksum at the end
		continue
	}
	return s.in.err()
}

// dialect returns the reader that the first line calls for.
func (s *solutionReader) dialect() func() error {
	switch {
	case s.line[0] == '#' || s.line[0] == '"' || s.isPair():
		return s.readPairs
	case s.startsWith("Model status"):
		return s.readHiGHS
	case s.startsWith("Columns") && len(s.fields) == 1:
		return s.readHiGHSTable
	case s.says("- objective value"):
		return s.readCbc
	case s.startsWith("Problem:"):
		return s.readGLPKReport
	case s.startsWith("c Problem:"), s.startsWith("s mip"), s.startsWith("s bas"), s.startsWith("s ipt"):
		return s.readGLPKRaw
	case s.startsWith("Value of objective function:"), s.startsWith("Actual values"), s.startsWith("This problem is"), s.startsWith("The model is"):
		return s.readLPSolve
	}
	return s.readPairs
}

// cutLast cuts a trimmed line before its last word.
func cutLast(line []byte) (before, last []byte) {
	at := bytes.LastIndexAny(line, " \t")
	return bytes.TrimRight(line[:at+1], " \t"), line[at+1:]
}

// isPair reports whether the line is a column's name and a number.
func (s *solutionReader) isPair() bool {
	name, value := cutLast(s.line)
	_, err := parseNumber(value)
	return err == nil && s.columns.names.has(name)
}

// readPairs reads the `name value` lines of Gurobi, MIPLIB and SCIP.
func (s *solutionReader) readPairs() error {
	for more := true; more; more = s.next() {
		if at := bytes.LastIndex(s.line, []byte("(obj:")); at > 0 && bytes.HasSuffix(s.line, []byte(")")) {
			s.line = bytes.TrimRight(s.line[:at], " \t")
		}
		switch {
		case s.isPair(): // whatever the name looks like
		case s.startsWith("=infeas="), s.startsWith("no solution available"):
			return ErrNoSolution
		case s.line[0] == '#', isWord(s.line[:min(5, len(s.line))], "=obj="), s.startsWith("objective value:"), s.startsWith("solution status:"):
			continue
		}
		if err := s.readPair(cutLast(s.line)); err != nil {
			return err
		}
	}
	return nil
}

func (s *solutionReader) readPair(name, value []byte) error {
	if len(name) == 0 {
		return errors.New("expected a column's name and its value")
	}
	if name[0] == '"' {
		if unquoted, err := strconv.Unquote(string(name)); err == nil && (s.columns.names.has([]byte(unquoted)) || !s.columns.names.has(name)) {
			name = []byte(unquoted)
		}
	}
	return s.columns.set(name, value)
}
