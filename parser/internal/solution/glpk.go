package solution

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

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
		return input.Truncated("more variables")
	}
	if _, err := s.count(0); err != nil || len(s.fields) < 2 {
		return errors.New("expected a variable's number and name")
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
		return errors.New("expected a kind, the numbers of constraints and variables, a status and the objective")
	case string(s.fields[4]) != "o" && string(s.fields[4]) != "f":
		return ErrNoSolution
	case count != len(s.program.Columns):
		return fmt.Errorf("expected a solution with %d variables, as many as the model has", len(s.program.Columns))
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
			return fmt.Errorf("expected the value of variable %d", j+1)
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
	return fmt.Errorf("the values do not give the stated objective %v, so the variables are not in the model's order; use the report of glpsol -o, which has names", stated)
}
