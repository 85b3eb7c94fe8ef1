package models

import (
	"cmp"
	"io"
	"strings"

	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/jsonout"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/cli/internal/report"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/solvers"
)

// Result is a solver's result with the program that names its rows and columns.
type Result struct {
	*solvers.Result
	// Program is nil if the job was stopped while it was reading.
	Program *model.Program
	// started and saved tell whether --start and --out were given.
	started, saved bool
}

// Answer has what solve, relax and round share, with the lines and members of one.
func (r Result) Answer(lines func(*plain.Summary), members func(*jsonout.Object)) job.Answer {
	a := job.Answer{Outcome: r.Outcome, Sections: r.sections}
	if r.Delegated && r.Stopped == solvers.StopProven {
		a.Remark = "lp_solve's word"
	}
	a.Lines = func(s *plain.Summary) {
		if r.Reason != "" {
			s.Line("reason", "%s", r.reason())
		}
		if lines != nil {
			lines(s)
		}
		if r.StartAccepted {
			s.Line("start", "accepted")
		} else if r.started {
			s.Line("start", "not accepted")
		}
		r.solutionLine(s)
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
	a.Save = func(w io.Writer) error { return parser.WriteSolution(w, r.Program, r.Solution) }
	return a
}

func (r Result) reason() string { return strings.TrimPrefix(r.Reason, string(r.Status)+": ") }

// solutionWidth keeps the line with the solution within 80 columns.
const solutionWidth = 68

// solutionLine shows the solution if it fits on a line, and else its size.
func (r Result) solutionLine(s *plain.Summary) {
	if r.Solution == nil {
		return
	}
	text, used := "", 0
	for i, value := range r.Solution {
		if value == 0 {
			continue
		}
		if used++; len(text) <= solutionWidth {
			text += " " + r.Program.Columns[i].Name + "=" + plain.Brief(value)
		}
	}
	switch {
	case used == 0:
		s.Line("solution", "every column is 0")
	case len(text) <= solutionWidth:
		s.Line("solution", "%s", text[1:])
	case r.saved:
		s.Line("solution", "uses %d of %s", used, plain.Plural(len(r.Solution), "column"))
	default:
		s.Line("solution", "uses %d of %s; --out FILE saves it", used, plain.Plural(len(r.Solution), "column"))
	}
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

// SolveLines adds the lines that only a search has.
func (r Result) SolveLines(s *plain.Summary) {
	if t := r.Theorem; t != nil {
		s.Line("promise", "%s (%s rounding)", plain.Brief(t.Promise), t.Method)
	}
}

func (r Result) sections(progress *report.Section) []*report.Section {
	if r.Fractional != nil {
		progress = nil // a rounding has one point in time
	}
	promise := report.Promise(r.Theorem, r.Point)
	if lone := cmp.Or(progress, promise); lone != nil {
		lone.Wide = progress == nil || promise == nil
	}
	return []*report.Section{
		progress, promise,
		report.TightestRows(r.Program, r.Solution, r.Prices), report.LargestColumns(r.Program, r.Solution),
	}
}
