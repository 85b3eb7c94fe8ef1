// Package models holds what the commands on models share: reading a model and
// a start, running a solver on them, and presenting its result.
package models

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/solvers"
)

// Solver is the shape of solvers.Solve and its like.
type Solver func(context.Context, *model.Program, solvers.Options) (*solvers.Result, error)

// OutFlag names the file for a solution.
func OutFlag() cli.Flag {
	return job.FileFlag("out", "save the solution in `FILE`: the JSON result for .json, a table for .csv, else \"name value\" lines; .gz, .xz or .zst compresses it")
}

// Solve reads the model that is the first argument, and runs solve on it
// in the time that is left.
func Solve(j *job.Job, solve Solver) (Result, error) { return Reading{}.Solve(j, solve) }

// Solve is the function Solve with this way of reading.
func (how Reading) Solve(j *job.Job, solve Solver) (Result, error) {
	file, err := how.read(j, j.Flags.Args().First())
	r := Result{Program: file.Program, started: j.Flags.IsSet("start"), saved: j.Flags.String("out")}
	var start *parser.Solution
	if err == nil {
		start, err = how.readStart(j, r.Program)
	}
	if err == nil {
		r.Result, err = r.run(j, solve, start)
	}
	if err == nil && file.SenseFromComment && r.isEmptyForLackOfGain() {
		r.Warnings = append(r.Warnings, "every variable is 0, because only the comment *SENSE:Maximize makes this a maximization and no "+
			"objective coefficient is positive; if the objective is already negated, as PuLP 4 writes it, add --minimize")
	}
	if job.StoppedEarly(err) {
		r.Result, err = &solvers.Result{Outcome: j.UnknownOutcome(), PriceBound: math.NaN(), Relaxation: math.NaN()}, nil
	}
	return r, err
}

// isEmptyForLackOfGain reports whether the solution of a maximization is 0, and
// the objective has negative coefficients only.
func (r Result) isEmptyForLackOfGain() bool {
	return r.Solution != nil && !slices.ContainsFunc(r.Solution, func(v float64) bool { return v != 0 }) &&
		slices.ContainsFunc(r.Program.Columns, func(c model.Column) bool { return c.Objective < 0 }) &&
		!slices.ContainsFunc(r.Program.Columns, func(c model.Column) bool { return c.Objective > 0 })
}

func (r Result) run(j *job.Job, solve Solver, start *parser.Solution) (*solvers.Result, error) {
	options := j.Options(outputTime(j, r.Program))
	options.Start, options.StartPrices = start.Values, start.Prices
	options.Solutions, options.Differ = j.Flags.Int("solutions"), j.Flags.Int("differ")
	if j.FollowsIncumbents() {
		var trace []solvers.Point
		options.OnIncumbent = func(found solvers.Incumbent) {
			trace = append(trace, found.Point)
			j.Incumbent(found.Technique, r.interim(j, found, trace))
		}
	}
	return job.Watch(j, func() (*solvers.Result, error) { return solve(j.Ctx, r.Program, options) })
}

// interim is the answer of a run that is still going.
func (r Result) interim(j *job.Job, found solvers.Incumbent, trace []solvers.Point) job.Answer {
	r.Result = &solvers.Result{
		Outcome:  solvers.Outcome{Point: found.Point, Trace: trace},
		Solution: found.Solution, PriceBound: math.NaN(), Relaxation: math.NaN(),
	}
	r.started = false // whether the start was accepted is not known yet
	return r.SolveAnswer(j)
}

// checkTime is the cost for each nonzero of what follows the solver's deadline:
// it ends the pass that it is in, and checks its solution. It was measured on a
// random model of ten million nonzeros, where nearly every access misses the cache.
const checkTime = 130 * time.Nanosecond

// outputTime is how long before the limit the solver must stop, for its answer
// for p to be checked and written. That may take half of the job's slack.
func outputTime(j *job.Job, p *model.Program) time.Duration {
	copies := len(j.Outputs)
	if j.Flags.Bool("json") {
		copies++
	}
	copies *= min(max(1, j.Flags.Int("solutions")), 10) // further solutions cost less, having no dual values
	cost := time.Duration(nonzeros(p))*checkTime + time.Duration(copies*(len(p.Rows)+len(p.Columns)))*job.WriteTime
	return max(0, cost-j.Slack()/2)
}

func nonzeros(p *model.Program) (n int) {
	for i := range p.Columns {
		n += len(p.Columns[i].Entries)
	}
	return n
}
