package solution

import (
	"bytes"
	"errors"

	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// readCbc reads a status line and the values after it.
func (s *reader) readCbc() error {
	if s.says("infeasible", "unbounded", "no integer solution") {
		return ErrNoSolution
	}
	s.next()
	return s.readCbcValues()
}

// isCbcValue reports whether the line is an index, a name, a value and perhaps a
// cost. A start that Pyomo writes has only such lines.
func (s *reader) isCbcValue() bool {
	if _, err := s.count(0); err != nil || len(s.fields) != 3 && len(s.fields) != 4 {
		return false
	}
	_, err := numeral.Parse(s.fields[2])
	return err == nil
}

// readCbcValues reads `index name value cost` lines, in which the cost may be left
// out. With `printingOptions all` the rows come first, and the index starts over.
func (s *reader) readCbcValues() error {
	var fault error // it stands unless these lines turn out to be rows
	var faultLine int
	var faultText []byte
	for last, pastRows := -1, false; s.line != nil; s.next() {
		if s.line, _ = bytes.CutPrefix(s.line, []byte("**")); len(s.line) > 0 { // the mark of a violated bound
			s.fields = input.AppendFields(s.fields[:0], s.line)
		}
		index, err := s.count(0)
		if err != nil || len(s.fields) < 3 {
			return errors.New("expected an index, a variable and its value")
		}
		if index <= last && !pastRows && s.areRows(last) {
			s.columns.reset()
			fault, pastRows = nil, true
		}
		at := max(2, len(s.fields)-2)
		name, value := bytes.Join(s.fields[1:at], []byte(" ")), s.fields[at]
		if err := s.columns.set(name, value); err != nil && fault == nil {
			fault, faultLine, faultText = err, s.in.Line, bytes.Clone(s.line)
		}
		last = index
	}
	if fault != nil {
		s.in.Line, s.in.Current = faultLine, faultText
	}
	return fault
}

// areRows reports whether the lines up to the index last can have been all the rows.
func (s *reader) areRows(last int) bool {
	return last+1 >= len(s.program.Rows) && string(s.fields[0]) == "0"
}
