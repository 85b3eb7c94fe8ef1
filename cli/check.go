package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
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

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:  "check",
		Usage: "check a solution exactly, with the prices of a JSON result, or routes",
		Description: "A solution is checked against its model, and routes against their network and requests.\n" +
			"A file of routes states its rules, which the flags override. The exit code is 1 for a rejection.",
		ArgsUsage: "MODEL|NETWORK [REQUESTS] SOLUTION|ROUTES",
		Flags:     slices.Concat(untimedFlags(), modelFlags(), ruleFlags()),
		Action:    actionWithin(0, check),
	}
}

// finding is what check finds of a solution or of routes.
type finding interface {
	accepted() bool
	answer() answer
	lines(*summary)
}

func check(j *job) (err error) {
	var a finding
	if paths := j.flags.Args().Slice(); j.checksRoutes() {
		a, err = j.auditRoutes(paths)
	} else {
		a, err = j.auditFiles(paths[0], paths[1])
	}
	if stoppedEarly(err) { // exit 0 would pass for acceptance
		return errors.New("stopped before the check was complete")
	}
	if err != nil {
		return err
	}
	if err := j.print(a.lines, func(o *object) { j.answerMembers(o, a.answer()) }); err != nil || a.accepted() {
		return err
	}
	return errRejected
}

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

func (j *job) auditFiles(modelPath, solutionPath string) (*audit, error) {
	p, err := j.readModel(modelPath)
	if err != nil {
		return nil, err
	}
	file, err := j.readSolution(solutionPath, p)
	if err != nil {
		return nil, err
	}
	return watch(j, func() (*audit, error) { return newAudit(j.ctx, p, file) })
}

func newAudit(ctx context.Context, p *model.Program, file *parser.Solution) (*audit, error) {
	verdict, err := p.Check(file.Values)
	if err != nil {
		return nil, err
	}
	a := &audit{Verdict: verdict, program: p, file: file, priceBound: math.NaN()}
	if claim := file.Objective; !math.IsNaN(claim) && math.Abs(claim-a.Objective) > a.slack(claim) {
		a.refute("the objective is %s, not %s", exact(a.Objective), exact(claim))
	}
	if file.Prices == nil {
		if !math.IsNaN(file.PriceBound) {
			a.refute("there are no prices for the price bound %s", exact(file.PriceBound))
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
	if stoppedEarly(err) {
		return err
	}
	if err != nil {
		a.refute("the prices prove nothing: %v", err)
		return nil
	}
	a.priceBound = bound
	if claim := a.file.PriceBound; !math.IsNaN(claim) {
		shortfall := bound - claim
		if !a.program.Maximize {
			shortfall = -shortfall
		}
		if shortfall > claimTolerance*max(1, math.Abs(claim)) {
			a.refute("the prices prove the bound %s, not %s", exact(bound), exact(claim))
		}
	}
	return nil
}

func (a *audit) refute(format string, args ...any) {
	a.falseClaims = append(a.falseClaims, fmt.Sprintf(format, args...))
}

func (a *audit) accepted() bool { return a.Feasible() && len(a.falseClaims) == 0 }

// answer describes the solution as solve would, with the bound that was verified.
func (a *audit) answer() answer {
	return answer{Outcome: checkedOutcome(a.Feasible(), a.Objective, a.priceBound), members: a.members}
}

func checkedOutcome(feasible bool, objective, bound float64) solvers.Outcome {
	outcome := solvers.Outcome{
		Point:  solvers.Point{Elapsed: time.Since(processStart), Objective: objective, Bound: bound},
		Status: solvers.Feasible, Stopped: solvers.StopDone,
	}
	if !feasible {
		outcome.Status = solvers.Infeasible
	}
	return outcome
}

func verdictLines(s *summary, f finding) {
	a := f.answer()
	if a.Status == solvers.Feasible && !f.accepted() {
		s.line("status", "%s, but rejected", a.Status)
	} else {
		s.line("status", "%s", a.Status)
	}
	s.line("objective", "%s", exact(a.Objective))
}

func (a *audit) lines(s *summary) {
	verdictLines(s, a)
	if !math.IsNaN(a.priceBound) {
		s.line("bound", "%s (proven by the file's prices)", brief(a.priceBound))
	}
	if note := snapNote(a.program, a.file); note != "" {
		s.line("rounded", "%s", note)
	}
	for _, claim := range a.falseClaims {
		s.line("false claim", "%s", claim)
	}
	violationLines(s, a.Violations)
}

// violationLines lists the first few violations, and counts the rest.
func violationLines[T any](s *summary, violations []T) {
	for _, violation := range violations[:min(len(violations), shownViolations)] {
		s.line("violation", "%v", violation)
	}
	if more := len(violations) - shownViolations; more > 0 {
		s.line("", "and %d more; --json lists them all", more)
	}
}

func (a *audit) members(o *object) {
	o.set("accepted", a.accepted())
	o.set("price_bound", a.priceBound)
	o.set("false_claims", append([]string{}, a.falseClaims...))
	o.list("violations", len(a.Violations), func(i int, item *object) {
		item.set("kind", a.Violations[i].Kind)
		item.set("name", a.Violations[i].Name)
		item.number("excess", a.Violations[i].Excess)
	})
	o.nest("rounded", func(rounded *object) {
		for _, snap := range a.file.Snapped {
			rounded.number(a.program.Columns[snap.Column].Name, snap.Value)
		}
	})
}
