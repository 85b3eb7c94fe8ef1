// Package solution reads the solution files of packip and of other solvers, and
// writes those of packip.
package solution

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// ErrNoSolution is wrapped by the error for a solution file that says that its
// solver found none.
var ErrNoSolution = errors.New("the file holds no solution")

// File is what a solution file says about a program.
type File struct {
	// Values has a value for each column, 0 where the file gives none.
	Values []float64
	// Prices has a dual value for each row, or is nil.
	Prices []float64
	// Objective and PriceBound are what a JSON result claims, or NaN.
	Objective, PriceBound float64
}

// Read reads a solution of p in the format that its content shows.
func Read(in *input.Text, p *model.Program) (File, error) {
	s := &reader{in: in, program: p, columns: columnValues(p)}
	s.File = File{Values: s.columns.values, Objective: math.NaN(), PriceBound: math.NaN()}
	err := s.read()
	return s.File, err
}

// reader reads one solution file.
type reader struct {
	File
	in      *input.Text
	program *model.Program
	columns *namedValues
	line    []byte   // the current line, trimmed
	fields  [][]byte // its words
}

// next moves to the next line that is not blank.
func (s *reader) next() bool {
	for s.in.Scan() {
		if s.fields = input.AppendFields(s.fields[:0], s.in.Current); len(s.fields) == 1 {
			s.in.Current = input.Respace(s.in.Current)
			s.fields = input.AppendFields(s.fields[:0], s.in.Current)
		}
		if len(s.fields) > 0 {
			s.line = bytes.Trim(s.in.Current, " \t\v\f\x1a")
			return true
		}
	}
	s.line, s.fields = nil, nil
	return false
}

// startsWith reports whether the line's first words are those of text, in any case.
func (s *reader) startsWith(text string) bool {
	k := 0
	for word := range strings.FieldsSeq(text) {
		if k == len(s.fields) || !input.IsWord(s.fields[k], word) {
			return false
		}
		k++
	}
	return true
}

// says reports whether the line holds one of the phrases, which are in lower case.
func (s *reader) says(phrases ...string) bool {
	line := strings.ToLower(string(s.line[:min(len(s.line), input.MaxToken)]))
	for _, phrase := range phrases {
		if strings.Contains(line, phrase) {
			return true
		}
	}
	return false
}

// skipTo moves on to the line that starts with text.
func (s *reader) skipTo(text string) error {
	for !s.startsWith(text) {
		if !s.next() {
			return input.Truncated(strconv.Quote(text))
		}
	}
	return nil
}

func (s *reader) read() error {
	head := bytes.TrimSpace(s.in.Peek(input.ChunkSize))
	if rest, ok := bytes.CutPrefix(head, []byte("{")); ok && (len(rest) == 0 || input.IsSpace[rest[0]] || rest[0] == '"' || rest[0] == '}') {
		return s.readJSON()
	}
	err := errors.New("expected a solution, but the file is empty")
	if s.next() {
		err = s.dialect()()
	}
	if err != nil {
		return cmp.Or(s.in.Err(), s.in.Fail(err))
	}
	for s.in.Scan() { // a compressed file has its checksum at the end
		continue
	}
	return s.in.Err()
}

// dialect returns the reader that the first line calls for.
func (s *reader) dialect() func() error {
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
func (s *reader) isPair() bool {
	name, value := cutLast(s.line)
	_, err := numeral.Parse(value)
	return err == nil && s.columns.names.Has(name)
}

// readPairs reads the `name value` lines of Gurobi, MIPLIB and SCIP.
func (s *reader) readPairs() error {
	for more := true; more; more = s.next() {
		if at := bytes.LastIndex(s.line, []byte("(obj:")); at > 0 && bytes.HasSuffix(s.line, []byte(")")) {
			s.line = bytes.TrimRight(s.line[:at], " \t")
		}
		switch {
		case s.isPair(): // whatever the name looks like
		case s.startsWith("=infeas="), s.startsWith("no solution available"):
			return ErrNoSolution
		case s.line[0] == '#', input.IsWord(s.line[:min(5, len(s.line))], "=obj="), s.startsWith("objective value:"), s.startsWith("solution status:"):
			continue
		}
		if err := s.readPair(cutLast(s.line)); err != nil {
			return err
		}
	}
	return nil
}

func (s *reader) readPair(name, value []byte) error {
	if len(name) == 0 {
		return errors.New("expected a column's name and its value")
	}
	if name[0] == '"' {
		if unquoted, err := strconv.Unquote(string(name)); err == nil && (s.columns.names.Has([]byte(unquoted)) || !s.columns.names.Has(name)) {
			name = []byte(unquoted)
		}
	}
	return s.columns.set(name, value)
}
