package audit

import (
	"context"
	"fmt"
	"math"

	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/jsonout"
	"github.com/packip/packip/cli/internal/models"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
)

// audit is what check finds of a solution file.
type audit struct {
	model.Verdict
	program *model.Program
	file    *parser.Solution
	// priceBound is what the file's prices prove, or NaN.
	priceBound float64
	// falseClaims are the statements of a JSON result that do not hold.
	falseClaims []string
}

// Solution checks the solution in one file against the model in another.
func Solution(j *job.Job, modelPath, solutionPath string) (Finding, error) {
	p, err := models.Read(j, modelPath)
	if err != nil {
		return nil, err
	}
	file, err := models.ReadSolution(j, solutionPath, p)
	if err != nil {
		return nil, err
	}
	a, err := job.Watch(j, func() (*audit, error) { return eitherReading(j.Ctx, p, file) })
	if err != nil {
		return nil, err
	}
	if a.Warning != "" {
		j.Warn(a.Warning)
	}
	return a, nil
}

// eitherReading audits a file as solve reads the model. One that fails may come
// from a run with --literal, or from a release that knew no other reading, and so
// it passes too, with a warning, if all of it holds under that one.
func eitherReading(ctx context.Context, p *model.Program, file *parser.Solution) (*audit, error) {
	a, err := newAudit(ctx, p, file)
	if err != nil || a.Accepted() || p.Literal {
		return a, err
	}
	literal := *p
	literal.Literal = true
	again, err := newAudit(ctx, &literal, file)
	if err != nil || !again.Accepted() {
		return a, err
	}
	again.Warning = "this file holds only if the model's long decimals are taken as written, as with --literal; " +
		"solve reads them as rounded values, and may find another answer"
	return again, nil
}

func newAudit(ctx context.Context, p *model.Program, file *parser.Solution) (*audit, error) {
	verdict, err := p.Check(file.Values)
	if err != nil {
		return nil, err
	}
	a := &audit{Verdict: verdict, program: p, file: file, priceBound: math.NaN()}
	if claim := file.Objective; !math.IsNaN(claim) && math.Abs(claim-a.Objective) > a.slack(claim) {
		a.refute("the objective is %s, not %s", plain.Exact(a.Objective), plain.Exact(claim))
	}
	if file.Prices == nil {
		if !math.IsNaN(file.PriceBound) {
			a.refute("there are no dual values (prices) to prove the price_bound %s", plain.Exact(file.PriceBound))
		}
		return a, nil
	}
	return a, a.checkPrices(ctx)
}

// slack is claimTolerance with what the rounding of near-integers may have moved.
func (a *audit) slack(claim float64) float64 {
	slack := claimTolerance * max(1, math.Abs(claim))
	for _, snap := range a.file.Snapped {
		slack += math.Abs(a.program.Columns[snap.Column].Objective * (snap.Value - a.file.Values[snap.Column]))
	}
	return slack
}

func (a *audit) checkPrices(ctx context.Context) error {
	bound := math.NaN()
	form, err := a.program.Pack(ctx)
	if err == nil {
		bound, err = form.PriceBound(a.file.Prices)
	}
	if job.StoppedEarly(err) {
		return err
	}
	if err != nil {
		a.refute("the dual values (prices) prove nothing: %v", err)
		return nil
	}
	a.priceBound = bound
	if claim := a.file.PriceBound; !math.IsNaN(claim) {
		shortfall := bound - claim
		if !a.program.Maximize {
			shortfall = -shortfall
		}
		if shortfall > claimTolerance*max(1, math.Abs(claim)) {
			a.refute("the dual values (prices) prove the bound %s, not %s", plain.Exact(bound), plain.Exact(claim))
		}
	}
	return nil
}

func (a *audit) refute(format string, args ...any) {
	a.falseClaims = append(a.falseClaims, fmt.Sprintf(format, args...))
}

func (a *audit) Accepted() bool { return a.Feasible() && len(a.falseClaims) == 0 }

// Answer describes the solution as solve would, with the bound that was verified.
func (a *audit) Answer() job.Answer {
	return job.Answer{Outcome: checkedOutcome(a.Feasible(), a.Objective, a.priceBound), Members: a.members}
}

func (a *audit) Lines(s *plain.Summary) {
	verdictLines(s, a)
	if !math.IsNaN(a.priceBound) {
		s.Line("bound", "%s (proven by the file's dual values)", plain.Brief(a.priceBound))
	}
	if note := snapNote(a.program, a.file); note != "" {
		s.Line("rounded", "%s", note)
	}
	for _, claim := range a.falseClaims {
		s.Line("false claim", "%s", claim)
	}
	violationLines(s, a.Violations)
}

func (a *audit) members(o *jsonout.Object) {
	o.Set("accepted", a.Accepted())
	o.Set("price_bound", a.priceBound)
	o.Set("false_claims", append([]string{}, a.falseClaims...))
	o.List("violations", len(a.Violations), func(i int, item *jsonout.Object) {
		item.Set("kind", a.Violations[i].Kind)
		item.Set("name", a.Violations[i].Name)
		item.Number("excess", a.Violations[i].Excess)
	})
	o.Nest("rounded", func(rounded *jsonout.Object) {
		for _, snap := range a.file.Snapped {
			rounded.Number(a.program.Columns[snap.Column].Name, snap.Value)
		}
	})
}

// snapNote tells which values were taken as the integers next to them, or is
// empty if none was.
func snapNote(p *model.Program, s *parser.Solution) string {
	if len(s.Snapped) == 0 {
		return ""
	}
	first := s.Snapped[0]
	note := fmt.Sprintf("%s = %s counts as %s", p.Columns[first.Column].Name, plain.Exact(first.Value), plain.Exact(s.Values[first.Column]))
	if more := len(s.Snapped) - 1; more > 0 {
		note += fmt.Sprintf(", and so for %s", plain.Plural(more, "other near-integer"))
	}
	return note
}
