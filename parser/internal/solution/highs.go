package solution

import (
	"errors"
	"fmt"

	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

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
			return input.Truncated(fmt.Sprint(left, " more variables"))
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
