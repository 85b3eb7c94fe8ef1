package solution

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// count reads field k of the line as a number of columns or an index.
func (s *reader) count(k int) (int, error) {
	if k < len(s.fields) {
		if n, err := strconv.ParseInt(string(s.fields[k]), 10, 32); err == nil {
			return int(n), nil
		}
	}
	return 0, fmt.Errorf("expected a whole number as field %d", k+1)
}

// readHiGHS reads HiGHS's default solution file, or the sparse one, which has a
// negative count and an index after each value.
func (s *reader) readHiGHS() error {
	if err := s.skipTo("# Primal solution values"); err != nil {
		return err
	}
	if s.next() && s.startsWith("None") {
		return ErrNoSolution
	}
	if err := s.skipTo("# Columns"); err != nil {
		return err
	}
	count, err := s.count(2)
	for left := max(count, -count); err == nil && left > 0; left-- {
		if !s.next() {
			return input.Truncated(fmt.Sprint(left, " more columns"))
		}
		if count < 0 {
			s.line, _ = cutLast(s.line)
		}
		err = s.readPair(cutLast(s.line))
	}
	return err
}

// readHiGHSTable reads HiGHS's "pretty" style, in which an index, perhaps a
// basis status, and two bounds come before the value.
func (s *reader) readHiGHSTable() error {
	if !s.next() || !s.says("primal") || !s.says("name") {
		return errors.New("expected a table with the headings Primal and Name")
	}
	for s.next() {
		if s.startsWith("Rows") {
			return nil
		}
		at := 3
		if _, err := numeral.Parse(s.fields[min(1, len(s.fields)-1)]); err != nil {
			at++
		}
		if len(s.fields) <= at+1 {
			return errors.New("expected an index, bounds, a value and a name")
		}
		if _, err := numeral.Parse(s.fields[at]); err != nil {
			return ErrNoSolution
		}
		if err := s.columns.set(s.fields[len(s.fields)-1], s.fields[at]); err != nil {
			return err
		}
	}
	return input.Truncated(`"Rows"`)
}

// readCbc reads a status line and then `index name value cost` lines. With
// `printingOptions all` the rows come first, and the index starts over.
func (s *reader) readCbc() error {
	if s.says("infeasible", "unbounded", "no integer solution") {
		return ErrNoSolution
	}
	var fault error // it stands unless these lines turn out to be rows
	var faultLine int
	var faultText []byte
	for last, pastRows := -1, false; s.next(); {
		if s.line, _ = bytes.CutPrefix(s.line, []byte("**")); len(s.line) > 0 { // the mark of a violated bound
			s.fields = input.AppendFields(s.fields[:0], s.line)
		}
		index, err := s.count(0)
		if err != nil || len(s.fields) < 4 {
			return errors.New("expected an index, a name, a value and a cost")
		}
		if index <= last && !pastRows && s.areRows(last) {
			clear(s.columns.values)
			clear(s.columns.given)
			fault, pastRows = nil, true
		}
		name, value := bytes.Join(s.fields[1:len(s.fields)-2], []byte(" ")), s.fields[len(s.fields)-2]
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

// readGLPKReport reads what `glpsol -o` prints. A long name has a line to itself.
func (s *reader) readGLPKReport() error {
	if err := s.skipTo("Columns:"); err != nil {
		return err
	}
	left, err := s.count(1)
	if err != nil {
		return err
	}
	if err := s.skipTo("Status:"); err != nil {
		return err
	}
	if s.says("undefined", "empty", "infeasible", "unbounded") {
		return ErrNoSolution
	}
	if err := s.skipTo("No. Column name"); err != nil {
		return err
	}
	for s.next(); err == nil && left > 0; left-- { // the first line is a rule
		err = s.readGLPKColumn()
	}
	if err != nil {
		return err
	}
	return s.skipTo("End of output")
}

func (s *reader) readGLPKColumn() error {
	if !s.next() {
		return input.Truncated("more columns")
	}
	if _, err := s.count(0); err != nil || len(s.fields) < 2 {
		return errors.New("expected a column's number and name")
	}
	name, rest := bytes.Clone(s.fields[1]), s.fields[2:]
	if len(rest) == 0 && s.next() {
		rest = s.fields
	}
	if len(rest) > 1 && (rest[0][0] == '*' || rest[0][0] >= 'A') { // the mark of an integer, or a basis status
		rest = rest[1:]
	}
	if len(rest) == 0 {
		return input.Truncated("a value")
	}
	return s.columns.set(name, rest[0])
}

// readGLPKRaw reads what `glpsol -w` writes. It has all digits but no names, so
// the columns must be in the model's order; the stated objective checks that.
func (s *reader) readGLPKRaw() error {
	if err := s.skipTo("s"); err != nil {
		return err
	}
	count, err := s.count(3)
	objective, objectiveErr := numeral.Parse(s.fields[len(s.fields)-1])
	switch {
	case err != nil || objectiveErr != nil || len(s.fields) < 6:
		return errors.New("expected a kind, the numbers of rows and columns, a status and the objective")
	case string(s.fields[4]) != "o" && string(s.fields[4]) != "f":
		return ErrNoSolution
	case count != len(s.program.Columns):
		return fmt.Errorf("expected a solution with %d columns", len(s.program.Columns))
	}
	at := 2
	if s.startsWith("s bas") {
		at++
	}
	for j := range count {
		if err := s.skipTo("j"); err != nil {
			return err
		}
		if index, err := s.count(1); err != nil || index != j+1 || len(s.fields) <= at {
			return fmt.Errorf("expected the value of column %d", j+1)
		}
		if err := s.columns.setAt(j, s.fields[at]); err != nil {
			return err
		}
		s.next()
	}
	if err := s.skipTo("e o f"); err != nil {
		return err
	}
	return s.checkOrder(objective.Value)
}

// checkOrder compares the objective of the values with the stated one, whose
// sense and constant GLPK may have read with either sign.
func (s *reader) checkOrder(stated float64) error {
	sum, size := 0.0, 1+math.Abs(s.program.Constant)
	for j, value := range s.columns.values {
		term := s.program.Columns[j].Objective * value
		sum, size = sum+term, size+math.Abs(term)
	}
	for _, constant := range []float64{s.program.Constant, -s.program.Constant} {
		if math.Abs(math.Abs(sum+constant)-math.Abs(stated)) <= 1e-9*size {
			return nil
		}
	}
	return fmt.Errorf("the values do not give the stated objective %v, so the columns are not in the model's order; use the report of glpsol -o, which has names", stated)
}

// readLPSolve reads what `lp_solve -S3` prints.
func (s *reader) readLPSolve() error {
	if s.says("infeasible", "unbounded") {
		return ErrNoSolution
	}
	if err := s.skipTo("Actual values of the variables:"); err != nil {
		return err
	}
	for s.next() && !s.startsWith("Actual values of") {
		if err := s.readPair(cutLast(s.line)); err != nil {
			return err
		}
	}
	return nil
}
