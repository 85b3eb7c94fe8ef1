package cbc

import (
	"context"
	"slices"
	"time"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// completionShare is the part of the time limit that completing a start may take.
const completionShare = 4

// CompleteStart returns o.Start with values for the continuous variables, as Cbc
// finds them: by solving the LP that is left once the integer ones are fixed. Pyomo
// leaves them all out, including the one that carries the objective's constant.
// Where that fails the start is left for the solver to judge.
func CompleteStart(ctx context.Context, p *model.Program, o solvers.Options) []float64 {
	if o.Start == nil {
		return nil
	}
	start, free := slices.Clone(o.Start), false
	for j := range p.Columns {
		if c := &p.Columns[j]; c.Lower == c.Upper {
			start[j] = c.Lower
		} else if !c.Integer {
			free = true
		}
	}
	if !free {
		return start
	}
	if verdict, err := p.Check(start); err != nil || verdict.Feasible() {
		return start
	}
	rest := *p
	rest.Columns = slices.Clone(p.Columns)
	for j := range rest.Columns {
		if c := &rest.Columns[j]; c.Integer {
			c.Lower, c.Upper, c.Integer = start[j], start[j], false
		}
	}
	result, err := solvers.Exact(ctx, &rest, solvers.Options{Time: max(o.Time/completionShare, time.Nanosecond)})
	if err != nil || result.Solution == nil {
		return start
	}
	return result.Solution
}
