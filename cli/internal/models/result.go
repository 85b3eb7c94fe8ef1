package models

import (
	"cmp"
	"io"
	"strings"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/jsonout"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/cli/internal/report"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/solvers"
)

// Result is a solver's result with the program that names its constraints and variables.
type Result struct {
	*solvers.Result
	// Program is nil if the job was stopped while it was reading.
	Program *model.Program
	// started tells whether --start was given, and saved is the path of --out.
	started bool
	saved   string
}

// Answer has what solve, relax and round share, with the lines and members of one.
func (r Result) Answer(lines func(*plain.Summary), members func(*jsonout.Object)) job.Answer {
	a := job.Answer{Outcome: r.Outcome, Sections: r.sections}
	if r.Delegated && r.Stopped == solvers.StopProven {
		a.Remark = "according to lp_solve"
	}
	a.Lines = func(s *plain.Summary) {
		r.reasonLines(s)
		if lines != nil {
			lines(s)
		}
		r.startLine(s)
		r.solutionLines(s)
	}
	a.Members = func(o *jsonout.Object) {
		o.Set("reason", jsonout.OrNull(r.reason()))
		o.Set("delegated", r.Delegated)
		if r.started {
			o.Set("start_accepted", r.StartAccepted)
		} else {
			o.Set("start_accepted", nil)
		}
		o.Set("price_bound", r.PriceBound)
		if members != nil {
			members(o)
		}
		r.SetValues(o, "solution", r.Solution)
		r.setPrices(o)
	}
	a.Save = r.save
	return a
}

func (r Result) reason() string { return strings.TrimPrefix(r.Reason, string(r.Status)+": ") }

func (r Result) save(w io.Writer) error {
	if files.Ending(r.saved) != ".csv" {
		return parser.WriteSolution(w, r.Program, r.Solution)
	}
	solutions := [][]float64{r.Solution}
	for _, alternative := range r.Solutions[min(1, len(r.Solutions)):] {
		solutions = append(solutions, alternative.Solution)
	}
	return parser.WriteSolutionsCSV(w, r.Program, solutions...)
}

// SetValues writes x by column name without its zeros, or null if x is nil.
func (r Result) SetValues(o *jsonout.Object, key string, x []float64) {
	if x == nil {
		o.Set(key, nil)
		return
	}
	o.Nest(key, func(values *jsonout.Object) {
		for i, value := range x {
			if value != 0 {
				values.Number(r.Program.Columns[i].Name, value)
			}
		}
	})
}

func (r Result) setPrices(o *jsonout.Object) {
	if r.Prices == nil {
		o.Set("prices", nil)
		return
	}
	o.Nest("prices", func(prices *jsonout.Object) {
		for i, price := range r.Prices {
			prices.Number(r.Program.Rows[i].Name, price)
		}
	})
}

// SetTheorem writes the member "theorem".
func (r Result) SetTheorem(o *jsonout.Object, withSolution bool) {
	t := r.Theorem
	if t == nil {
		o.Set("theorem", nil)
		return
	}
	o.Nest("theorem", func(theorem *jsonout.Object) {
		job.SetPromise(theorem, t)
		if withSolution {
			r.SetValues(theorem, "solution", t.Solution)
		}
	})
}

// SolveAnswer is the answer of solve.
func (r Result) SolveAnswer(j *job.Job) job.Answer {
	return r.Answer(r.guaranteeLine, func(o *jsonout.Object) {
		r.solveMembers(o)
		j.SetTrace(o, r.Trace)
	})
}

func (r Result) solveMembers(o *jsonout.Object) {
	o.Set("relaxation", r.Relaxation)
	r.SetTheorem(o, false)
	o.Set("conflict", r.conflictNames())
	if r.Solutions == nil {
		o.Set("solutions", nil)
		o.Set("solutions_proven", nil)
		return
	}
	o.List("solutions", len(r.Solutions), func(k int, item *jsonout.Object) {
		item.Number("objective", r.Solutions[k].Objective)
		r.SetValues(item, "solution", r.Solutions[k].Solution)
	})
	o.Set("solutions_proven", r.SolutionsProven)
}

// conflictNames names the constraints that cannot hold together, or returns nil.
func (r Result) conflictNames() (names []string) {
	for _, i := range r.Conflict {
		names = append(names, r.Program.Rows[i].Name)
	}
	return names
}

func (r Result) sections(progress *report.Section) []*report.Section {
	if r.Fractional != nil || r.Status == solvers.Infeasible {
		progress = nil // a rounding has one point in time, and an infeasible model nothing to bound
	}
	promise := report.Promise(r.Theorem, r.Point)
	if lone := cmp.Or(progress, promise); lone != nil {
		lone.Wide = progress == nil || promise == nil
	}
	return []*report.Section{
		progress, promise, report.Conflict(r.Program, r.Conflict), report.Alternatives(r.Program, r.Solutions, r.SolutionsProven),
		report.TightestRows(r.Program, r.Solution, r.Prices), report.LargestColumns(r.Program, r.Solution),
	}
}
