// Package solution reads the solution files of packip and of other solvers, and
// writes those of packip.
package solution

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/sheet"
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

// maxWhole bounds a file in JSON, XML or CSV, which is held in memory whole.
const maxWhole = 512 << 20

func (s *reader) read() error {
	var read func(*document.File, string) error
	head := bytes.TrimSpace(s.in.Peek(input.ChunkSize))
	rest, isJSON := bytes.CutPrefix(head, []byte("{"))
	switch isJSON = isJSON && (len(rest) == 0 || input.IsSpace[rest[0]] || rest[0] == '"' || rest[0] == '}'); {
	case isJSON:
	case document.IsXML(string(head)):
		read = s.readCPLEX
	case !bytes.HasPrefix(head, []byte(objectiveComment)) && sheet.HasHeader(string(head), tableColumns):
		read = s.readTable
	default:
		return s.readLines()
	}
	text := s.in.Peek(maxWhole)
	switch {
	case s.in.Err() != nil:
		return s.in.Err()
	case len(text) >= maxWhole:
		return s.in.Fail(fmt.Errorf("a solution in JSON, XML or CSV may have at most %d MiB; use `name value` lines", maxWhole>>20))
	case isJSON:
		return s.readJSON(text)
	}
	return read(&document.File{Context: s.in.Context, Name: s.in.Name}, string(text))
}

// readLines reads the formats that have a value a line.
func (s *reader) readLines() error {
	err := errors.New("expected a solution, but the file is empty")
	if s.next() {
		err = s.readDialect()
	}
	if _, placed := errors.AsType[*input.Error](err); err != nil && !placed {
		err = s.in.Fail(err)
	}
	for err == nil && s.in.Scan() { // a compressed file has its checksum at the end
		continue
	}
	return cmp.Or(s.in.Err(), err)
}

// readDialect reads on in the format that the first line shows.
func (s *reader) readDialect() error {
	switch {
	case s.line[0] == '"' || s.isPair() || s.isRemark() || s.saysNone():
		return s.readPairs()
	case s.startsWith("Model status"):
		return s.readHiGHS()
	case s.startsWith("Columns") && len(s.fields) == 1:
		return s.readHiGHSTable()
	case s.says("- objective value"):
		return s.readCbc()
	case s.startsWith("Problem:"):
		return s.readGLPKReport()
	case s.startsWith("c Problem:"), s.startsWith("s mip"), s.startsWith("s bas"), s.startsWith("s ipt"):
		return s.readGLPKRaw()
	case s.isCbcValue():
		return s.readCbcValues()
	}
	// Nearly anything can come before the values of lp_solve.
	cause := errors.New("the format is unknown; expected `name value` lines, a table with the header variable,value, or a solver's solution file")
	if name, value := cutLast(s.withoutCost()); s.looksLikePair() || s.columns.names.Has(name) || s.columns.names.Has(value) {
		cause = cmp.Or(s.readPair(name, value), cause)
	}
	return s.readLPSolve(s.in.Fail(cause))
}

// count reads field k of the line as a number of columns or an index.
func (s *reader) count(k int) (int, error) {
	if k < len(s.fields) {
		if n, err := strconv.ParseInt(string(s.fields[k]), 10, 32); err == nil {
			return int(n), nil
		}
	}
	return 0, fmt.Errorf("expected a whole number as field %d", k+1)
}
