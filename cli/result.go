package cli

import (
	"context"
	"io"
	"math"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/solvers"
)

// modelResult is a solver's result with the program that names its rows and columns.
type modelResult struct {
	*solvers.Result
	// program is nil if the job was stopped while it was reading.
	program *model.Program
	// started and saved tell whether --start and --out were given.
	started, saved bool
}

// solver is the shape of solvers.Solve and its like.
type solver func(context.Context, *model.Program, solvers.Options) (*solvers.Result, error)

func solutionOutFlag() cli.Flag {
	return fileFlag("out", "save the solution in `FILE`: the JSON result for .json, else \"name value\" lines")
}

// solveModel reads the model that is the first argument, and runs solve on it
// in the time that is left.
func (j *job) solveModel(solve solver) (r modelResult, err error) {
	r.started, r.saved = j.flags.IsSet("start"), j.flags.IsSet("out")
	if r.program, err = j.readModel(j.flags.Args().First()); err == nil {
		r.Result, err = j.runSolver(solve, r.program)
	}
	if stoppedEarly(err) {
		r.Result, err = &solvers.Result{Outcome: j.unknownOutcome(), PriceBound: math.NaN(), Relaxation: math.NaN()}, nil
	}
	return r, err
}

func (j *job) runSolver(solve solver, p *model.Program) (*solvers.Result, error) {
	start, err := j.readStart(p)
	if err != nil {
		return nil, err
	}
	options := j.options(j.outputTime(p))
	options.Start, options.StartPrices = start.Values, start.Prices
	return watch(j, func() (*solvers.Result, error) { return solve(j.ctx, p, options) })
}

// The cost of what follows the solver's deadline, as measured on a random model
// of ten million nonzeros, where nearly every access misses the cache.
const (
	// checkTime is for each nonzero: the solver ends the pass that it is in, and
	// checks its solution.
	checkTime = 130 * time.Nanosecond
	// writeTime is for each name and number in a solution file or a JSON result.
	writeTime = 200 * time.Nanosecond
)

// outputTime is how long before the limit the solver must stop, for its answer
// for p to be checked and written. That may take half of the job's slack.
func (j *job) outputTime(p *model.Program) time.Duration {
	copies := len(j.outputs)
	if j.flags.Bool("json") {
		copies++
	}
	cost := time.Duration(nonzeros(p))*checkTime + time.Duration(copies*(len(p.Rows)+len(p.Columns)))*writeTime
	return max(0, cost-j.slack()/2)
}

func nonzeros(p *model.Program) (n int) {
	for i := range p.Columns {
		n += len(p.Columns[i].Entries)
	}
	return n
}

// answer has what solve, relax and round share, with the lines and members of one.
func (r modelResult) answer(lines func(*summary), members func(*object)) answer {
	a := answer{Outcome: r.Outcome, sections: r.sections}
	if r.Delegated && r.Stopped == solvers.StopProven {
		a.remark = "lp_solve's word"
	}
	a.lines = func(s *summary) {
		if r.Reason != "" {
			s.line("reason", "%s", r.reason())
		}
		if lines != nil {
			lines(s)
		}
		if r.StartAccepted {
			s.line("start", "accepted")
		} else if r.started {
			s.line("start", "not accepted")
		}
		r.solutionLine(s)
	}
	a.members = func(o *object) {
		o.set("reason", orNull(r.reason()))
		o.set("delegated", r.Delegated)
		if r.started {
			o.set("start_accepted", r.StartAccepted)
		} else {
			o.set("start_accepted", nil)
		}
		o.set("price_bound", r.PriceBound)
		if members != nil {
			members(o)
		}
		r.setValues(o, "solution", r.Solution)
		r.setPrices(o)
	}
	a.save = func(w io.Writer) error { return parser.WriteSolution(w, r.program, r.Solution) }
	return a
}

func (r modelResult) reason() string { return strings.TrimPrefix(r.Reason, string(r.Status)+": ") }

// solutionWidth keeps the line with the solution within 80 columns.
const solutionWidth = 68

// solutionLine shows the solution if it fits on a line, and else its size.
func (r modelResult) solutionLine(s *summary) {
	if r.Solution == nil {
		return
	}
	text, used := "", 0
	for i, value := range r.Solution {
		if value == 0 {
			continue
		}
		if used++; len(text) <= solutionWidth {
			text += " " + r.program.Columns[i].Name + "=" + brief(value)
		}
	}
	switch {
	case used == 0:
		s.line("solution", "every column is 0")
	case len(text) <= solutionWidth:
		s.line("solution", "%s", text[1:])
	case r.saved:
		s.line("solution", "uses %d of %s", used, plural(len(r.Solution), "column"))
	default:
		s.line("solution", "uses %d of %s; --out FILE saves it", used, plural(len(r.Solution), "column"))
	}
}

// setValues writes x by column name without its zeros, or null if x is nil.
func (r modelResult) setValues(o *object, key string, x []float64) {
	if x == nil {
		o.set(key, nil)
		return
	}
	o.nest(key, func(values *object) {
		for i, value := range x {
			if value != 0 {
				values.number(r.program.Columns[i].Name, value)
			}
		}
	})
}

func (r modelResult) setPrices(o *object) {
	if r.Prices == nil {
		o.set("prices", nil)
		return
	}
	o.nest("prices", func(prices *object) {
		for i, price := range r.Prices {
			prices.number(r.program.Rows[i].Name, price)
		}
	})
}

func (r modelResult) setTheorem(o *object, withSolution bool) {
	t := r.Theorem
	if t == nil {
		o.set("theorem", nil)
		return
	}
	o.nest("theorem", func(theorem *object) {
		setPromise(theorem, t)
		if withSolution {
			r.setValues(theorem, "solution", t.Solution)
		}
	})
}

// setPromise writes the members that every theorem has.
func setPromise(theorem *object, t *solvers.Theorem) {
	theorem.set("method", t.Method)
	theorem.set("gamma", t.Gamma)
	theorem.set("ratio", t.Ratio)
	theorem.set("promise", t.Promise)
	theorem.set("objective", t.Objective)
}

// orNull makes the empty string a JSON null.
func orNull(text string) any {
	if text == "" {
		return nil
	}
	return text
}
