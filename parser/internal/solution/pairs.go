package solution

import (
	"bytes"
	"errors"
	"strconv"

	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// readPairs reads the `name value` lines of Gurobi, MIPLIB and SCIP.
func (s *reader) readPairs() error {
	for ; s.line != nil; s.next() {
		switch {
		case s.isPair(): // whatever the name looks like
		case s.saysNone():
			return ErrNoSolution
		case s.isRemark():
			continue
		}
		if err := s.readPair(cutLast(s.withoutCost())); err != nil {
			return err
		}
	}
	return nil
}

// withoutCost returns the line without the objective coefficient that SCIP adds.
func (s *reader) withoutCost() []byte {
	if at := bytes.LastIndex(s.line, []byte("(obj:")); at > 0 && bytes.HasSuffix(s.line, []byte(")")) {
		return bytes.TrimRight(s.line[:at], " \t")
	}
	return s.line
}

// isPair reports whether the line is a variable's name and a number.
func (s *reader) isPair() bool {
	name, value := cutLast(s.withoutCost())
	_, err := numeral.Parse(value)
	return (err == nil || errors.Is(err, numeral.ErrTinyNumber)) && s.columns.names.Has(name)
}

// looksLikePair reports whether the line is any one word and a number.
func (s *reader) looksLikePair() bool {
	name, value := cutLast(s.withoutCost())
	_, err := numeral.Parse(value)
	return err == nil && bytes.Equal(name, s.fields[0])
}

func (s *reader) saysNone() bool {
	return s.startsWith("=infeas=") || s.startsWith("no solution available")
}

func (s *reader) isRemark() bool {
	return s.line[0] == '#' || input.IsWord(s.line[:min(5, len(s.line))], "=obj=") || s.startsWith("objective value:") || s.startsWith("solution status:")
}

// cutLast cuts a trimmed line before its last word.
func cutLast(line []byte) (before, last []byte) {
	at := bytes.LastIndexAny(line, " \t")
	return bytes.TrimRight(line[:at+1], " \t"), line[at+1:]
}

func (s *reader) readPair(name, value []byte) error {
	if len(name) == 0 {
		return errors.New("expected a variable's name and its value")
	}
	if name[0] == '"' {
		if unquoted, err := strconv.Unquote(string(name)); err == nil && (s.columns.names.Has([]byte(unquoted)) || !s.columns.names.Has(name)) {
			name = []byte(unquoted)
		}
	}
	return s.columns.set(name, value)
}
