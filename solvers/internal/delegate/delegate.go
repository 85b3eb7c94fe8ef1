// Package delegate has lp_solve solve what packip's own methods do not, and trusts
// it no further than it must: every solution is checked, every claim is compared
// with what is known, and the cases where it is unreliable are warned of.
package delegate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/lpsolve"
)

var (
	// ErrWrongAnswer is wrapped by the error for an answer that is seen to be wrong.
	ErrWrongAnswer = errors.New("lp_solve's answer is wrong")
	errFailed      = errors.New("lp_solve gave up on the model for numerical reasons; rescale it so that its numbers are closer in size")
)

// IsFault reports whether err says that lp_solve was seen to go wrong.
func IsFault(err error) bool { return errors.Is(err, ErrWrongAnswer) || errors.Is(err, errFailed) }

// Job is a valid program for lp_solve.
type Job struct {
	Library *lpsolve.Library
	Program *model.Program
	Meter   *work.Meter
	// Start is a feasible solution, or nil. The search looks only for better ones.
	Start []float64
	// Improved is given the outcome so far whenever its solution or bound changes,
	// and reports whether to go on.
	Improved func(*Outcome) bool
}

// Outcome is what a job has found. Values that are not known are NaN.
type Outcome struct {
	// Status is Stopped until something is proven.
	Status lpsolve.Status
	// Solution has passed the exact check, or is nil.
	Solution         []float64
	Objective, Bound float64
	// Duals are the signed dual values of a linear program that is Optimal.
	Duals    []float64
	Warnings []string
}

// delegation is a job in progress.
type delegation struct {
	Job
	Outcome
	// meant is the program as it is read, and searched that with the bounds which
	// lp_solve's search needs.
	meant, searched *model.Program
	enough          bool // Improved has said to stop
}

func newDelegation(job Job) (*delegation, error) {
	reading, err := job.Program.Reading()
	if err != nil {
		return nil, err
	}
	outcome := Outcome{Status: lpsolve.Stopped, Objective: math.NaN(), Bound: math.NaN()}
	return &delegation{Job: job, Outcome: outcome, meant: unscaled(reading)}, nil
}

// unscaled returns the reading in the units of the program as written, which has
// the float64 nearest to each fraction.
func unscaled(reading model.Reading) *model.Program {
	if reading.RowScale == nil && reading.ObjectiveScale == 1 {
		return reading.Program
	}
	p := withColumns(reading.Program, func(c *model.Column) {
		c.Objective /= reading.ObjectiveScale
		if reading.RowScale != nil {
			c.Entries = slices.Clone(c.Entries)
			for e, entry := range c.Entries {
				c.Entries[e].Value /= reading.RowScale[entry.Row]
			}
		}
	})
	p.Constant, p.Rows = p.Constant/reading.ObjectiveScale, slices.Clone(p.Rows)
	for i, scale := range reading.RowScale {
		p.Rows[i].Lower, p.Rows[i].Upper = p.Rows[i].Lower/scale, p.Rows[i].Upper/scale
	}
	return p
}

// offer makes x the solution if it is better. The error is for one that fails the
// exact check.
func (d *delegation) offer(x []float64) error {
	verdict, err := d.Program.Check(x)
	switch {
	case err != nil:
		return fmt.Errorf("%w: %w", ErrWrongAnswer, err)
	case !verdict.Feasible():
		return fmt.Errorf("%w: the solution fails the exact check: %v", ErrWrongAnswer, verdict.Violations[0])
	case d.Solution != nil && d.gain(d.Objective, verdict.Objective) <= 0:
		return nil
	}
	if d.Solution, d.Objective = x, verdict.Objective; d.gain(d.Bound, d.Objective) > 0 {
		d.Bound = d.Objective
	}
	d.report(d.Bound)
	return nil
}

// report sets the bound, and tells the job of it and of the solution.
func (d *delegation) report(bound float64) {
	d.Bound = bound
	d.enough = d.Improved != nil && !d.Improved(&d.Outcome)
}

func (d *delegation) warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// gain returns by how much the objective to is better than from.
func (d *delegation) gain(from, to float64) float64 {
	if d.Program.Maximize {
		return to - from
	}
	return from - to
}

// setDuals takes the dual values from the answer to a linear program.
func (d *delegation) setDuals(answer lpsolve.Answer) {
	d.Duals = answer.Prices
	for i, price := range d.Duals {
		d.Duals[i] = d.gain(0, price) + 0 // which turns −0 into 0
	}
}
