package solution

import (
	"bytes"
	"errors"
	"slices"
)

// readLPSolve reads what lp_solve prints, which its options surround with
// statistics, a log and sensitivity tables. With -i it lists each incumbent, so
// the last list counts. If no line is one of lp_solve's, the error is otherwise.
func (s *reader) readLPSolve(otherwise error) error {
	outcome := otherwise
	for s.line != nil {
		switch {
		case s.startsWith("Actual values of the variables:"):
			if outcome = s.readLPSolveValues(); outcome != nil {
				return outcome
			}
			continue
		case s.startsWith("Value of objective function:"):
			outcome = errors.New("no values of variables follow the objective: the file is truncated, or lp_solve needs -S3")
		case outcome != nil && slices.ContainsFunc(lpSolveFailures, s.startsWith):
			return ErrNoSolution
		}
		s.next()
	}
	return outcome
}

// lpSolveFailures are what lp_solve prints in place of a solution.
var lpSolveFailures = []string{
	"This problem is infeasible", "This problem is unbounded", "The model is infeasible", "The model is unbounded",
	"Timeout", "User aborted", "The B&B routine failed", "lp_solve failed", "Accuracy error", "Out of memory",
}

// readLPSolveValues reads a list of values, and stops at the line after it.
func (s *reader) readLPSolveValues() error {
	s.columns.reset()
	for s.next() {
		name, value := cutLast(s.line)
		isHeading := !s.looksLikePair() || bytes.HasSuffix(name, []byte(":"))
		if isHeading && !s.columns.names.Has(name) && !s.columns.names.Has(s.line) {
			break
		}
		if err := s.readPair(name, value); err != nil {
			return err
		}
	}
	return nil
}
