package job

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/jsonout"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/cli/internal/report"
	"github.com/packip/packip/solvers"
)

// Answer is a solver's outcome with what one command adds to it. Each function
// may be nil.
type Answer struct {
	solvers.Outcome
	// Remark follows the status in plain output, in place of the reason to stop.
	Remark string
	// Approximate is set where the objective's last digits are rounding error.
	Approximate bool
	// Lines adds plain lines after the gap, and Members adds JSON members.
	Lines   func(*plain.Summary)
	Members func(*jsonout.Object)
	// Save writes the solution to an --out file that is not JSON.
	Save func(io.Writer) error
	// Sections lays out the page of --report, given the chart of the trace.
	Sections func(progress *report.Section) []*report.Section
}

// Deliver passes on the solver's warnings, saves the answer in out, which may
// be nil, and prints it. If saving fails the answer is printed all the same.
func (j *Job) Deliver(a Answer, out *files.Output) error {
	j.Warn(a.Warnings...)
	a.Elapsed = time.Since(ProcessStart)
	members := func(o *jsonout.Object) { j.AnswerMembers(o, a) }

	var saveErr error
	switch {
	case out == nil:
	case a.Status == solvers.Optimal, a.Status == solvers.Feasible, j.isJSON(out) && (a.Status != solvers.Unknown || out.Old == nil):
		j.Progress.Stop()
		saveErr = j.save(a, out)
	default:
		j.Warnf("there is no solution (the status is %s), so %s was not written", a.Status, out.Path)
	}
	reportErr := j.WriteReport(func() report.Page { return j.page(a) })
	return cmp.Or(saveErr, reportErr, j.Print(func(s *plain.Summary) { answerLines(s, a) }, members))
}

func (j *Job) save(a Answer, out *files.Output) error {
	if !j.isJSON(out) {
		return out.Write(a.Save)
	}
	return out.Write(func(w io.Writer) error {
		return jsonout.Write(w, func(o *jsonout.Object) { j.AnswerMembers(o, a) })
	})
}

func (j *Job) isJSON(out *files.Output) bool {
	return out.HasExtension(".json") || out.Path == files.Standard && j.Flags.Bool("json")
}

// Print writes a result to standard output: the members and the warnings under
// --json, and else the lines. It prints nothing if an output file went there.
func (j *Job) Print(lines func(*plain.Summary), members func(*jsonout.Object)) error {
	j.Progress.Stop()
	for _, f := range j.Outputs {
		if f.Path == files.Standard {
			return nil
		}
	}
	var err error
	if j.Flags.Bool("json") {
		err = jsonout.Write(os.Stdout, members)
	} else {
		err = plain.Write(os.Stdout, lines)
	}
	if err != nil {
		return fmt.Errorf("cannot print the result: %w", files.Cause(err))
	}
	return nil
}

// AnswerMembers writes the members that every result has, and then the answer's own.
func (j *Job) AnswerMembers(o *jsonout.Object, a Answer) {
	o.Set("status", a.Status)
	o.Set("stopped", a.Stopped)
	o.Set("objective", a.Objective)
	o.Set("bound", a.Bound)
	o.Set("gap", a.Gap())
	o.Set("seconds", jsonout.Seconds(a.Elapsed))
	j.SetWarnings(o)
	if a.Members != nil {
		a.Members(o)
	}
}

// SetWarnings writes the member "warnings".
func (j *Job) SetWarnings(o *jsonout.Object) { o.Set("warnings", append([]string{}, j.warnings...)) }

// SetTrace writes the member "trace", with times from the start of the process.
func (j *Job) SetTrace(o *jsonout.Object, trace []solvers.Point) {
	o.List("trace", len(trace), func(i int, item *jsonout.Object) {
		item.Number("seconds", jsonout.Seconds(j.solverStart+trace[i].Elapsed))
		item.Number("objective", trace[i].Objective)
		item.Number("bound", trace[i].Bound)
	})
}

// StopRemarks word the reasons to stop short of a proof.
var StopRemarks = map[solvers.Stop]string{
	solvers.StopGap:       "within the gap",
	solvers.StopStall:     "stalled",
	solvers.StopTarget:    "target reached",
	solvers.StopTime:      "time limit",
	solvers.StopWork:      "work limit",
	solvers.StopInterrupt: "interrupted",
}

func answerLines(s *plain.Summary, a Answer) {
	if remark := cmp.Or(a.Remark, StopRemarks[a.Stopped]); remark != "" {
		s.Line("status", "%s (%s)", a.Status, remark)
	} else {
		s.Line("status", "%s", a.Status)
	}
	format := plain.Exact
	if a.Approximate {
		format = plain.Brief
	}
	if !math.IsNaN(a.Objective) {
		s.Line("objective", "%s", format(a.Objective))
	}
	if a.Bound == a.Objective {
		s.Line("bound", "%s", format(a.Bound))
	} else if !math.IsNaN(a.Bound) {
		s.Line("bound", "%s", plain.Brief(a.Bound))
	}
	if a.Gap() > 0 && a.Status != solvers.Optimal {
		s.Line("gap", "%s", plain.Percent(a.Gap()))
	}
	if a.Lines != nil {
		a.Lines(s)
	}
	s.Line("time", "%.2f s", a.Elapsed.Seconds())
}

// SetPromise writes the members that every theorem has.
func SetPromise(theorem *jsonout.Object, t *solvers.Theorem) {
	theorem.Set("method", t.Method)
	theorem.Set("gamma", t.Gamma)
	theorem.Set("ratio", t.Ratio)
	theorem.Set("promise", t.Promise)
	theorem.Set("objective", t.Objective)
}
