// Package audit checks a saved solution or saved routes, and the claims made
// with them, against the problem as written.
package audit

import (
	"time"

	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/solvers"
)

const (
	// claimTolerance is how far, relative to the larger of 1 and itself, a
	// result's objective or price bound may be from the one that check computes.
	// It allows for sums that were taken in another order.
	claimTolerance = 1e-9
	// shownViolations keeps plain output on one screen. JSON has them all.
	shownViolations = 20
)

// Finding is what check finds of a solution or of routes.
type Finding interface {
	Accepted() bool
	Answer() job.Answer
	Lines(*plain.Summary)
}

func checkedOutcome(feasible bool, objective, bound float64) solvers.Outcome {
	outcome := solvers.Outcome{
		Point:  solvers.Point{Elapsed: time.Since(job.ProcessStart), Objective: objective, Bound: bound},
		Status: solvers.Feasible, Stopped: solvers.StopDone,
	}
	if !feasible {
		outcome.Status = solvers.Infeasible
	}
	return outcome
}

func verdictLines(s *plain.Summary, f Finding) {
	a := f.Answer()
	if a.Status == solvers.Feasible && !f.Accepted() {
		s.Line("status", "%s, but rejected", a.Status)
	} else {
		s.Line("status", "%s", a.Status)
	}
	s.Line("objective", "%s", plain.Exact(a.Objective))
}

// violationLines lists the first few violations, and counts the rest.
func violationLines[T any](s *plain.Summary, violations []T) {
	for _, violation := range violations[:min(len(violations), shownViolations)] {
		s.Line("violation", "%v", violation)
	}
	if more := len(violations) - shownViolations; more > 0 {
		s.Line("", "and %d more; --json lists them all", more)
	}
}
