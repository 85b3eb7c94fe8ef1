package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"github.com/packip/packip/cli/internal/report"
	"github.com/packip/packip/solvers"
)

// answer is a solver's outcome with what one command adds to it. Each function
// may be nil.
type answer struct {
	solvers.Outcome
	// remark follows the status in plain output, in place of the reason to stop.
	remark string
	// approximate is set where the objective's last digits are rounding error.
	approximate bool
	// lines adds plain lines after the gap, and members adds JSON members.
	lines   func(*summary)
	members func(*object)
	// save writes the solution to an --out file that is not JSON.
	save func(io.Writer) error
	// sections lays out the page of --report, given the chart of the trace.
	sections func(progress *report.Section) []*report.Section
}

// deliver passes on the solver's warnings, saves the answer in out, which may
// be nil, and prints it. If saving fails the answer is printed all the same.
func (j *job) deliver(a answer, out *outputFile) error {
	j.warn(a.Warnings...)
	a.Elapsed = time.Since(processStart)
	members := func(o *object) { j.answerMembers(o, a) }

	var saveErr error
	switch {
	case out == nil:
	case j.isJSON(out) && (a.Status != solvers.Unknown || out.old == nil):
		j.progress.stop()
		saveErr = out.write(func(w io.Writer) error { return writeJSON(w, members) })
	case a.Status != solvers.Optimal && a.Status != solvers.Feasible:
		j.warnf("the status is %s, so %s was not written", a.Status, out.path)
	default:
		j.progress.stop()
		saveErr = out.write(a.save)
	}
	reportErr := j.writeReport(func() report.Page { return j.page(a) })
	return cmp.Or(saveErr, reportErr, j.print(func(s *summary) { answerLines(s, a) }, members))
}

func (j *job) isJSON(out *outputFile) bool {
	return out.hasExtension(".json") || out.path == standardStream && j.flags.Bool("json")
}

// print writes a result to standard output: the members and the warnings under
// --json, and else the lines. It prints nothing if an output file went there.
func (j *job) print(lines func(*summary), members func(*object)) error {
	j.progress.stop()
	for _, f := range j.outputs {
		if f.path == standardStream {
			return nil
		}
	}
	var err error
	if j.flags.Bool("json") {
		err = writeJSON(os.Stdout, members)
	} else {
		err = writeSummary(os.Stdout, lines)
	}
	if err != nil {
		return fmt.Errorf("cannot print the result: %w", cause(err))
	}
	return nil
}

func (j *job) answerMembers(o *object, a answer) {
	o.set("status", a.Status)
	o.set("stopped", a.Stopped)
	o.set("objective", a.Objective)
	o.set("bound", a.Bound)
	o.set("gap", a.Gap())
	o.set("seconds", seconds(a.Elapsed))
	j.setWarnings(o)
	if a.members != nil {
		a.members(o)
	}
}

func (j *job) setWarnings(o *object) { o.set("warnings", append([]string{}, j.warnings...)) }

// setTrace writes the member "trace", with times from the start of the process.
func (j *job) setTrace(o *object, trace []solvers.Point) {
	o.list("trace", len(trace), func(i int, item *object) {
		item.number("seconds", seconds(j.solverStart+trace[i].Elapsed))
		item.number("objective", trace[i].Objective)
		item.number("bound", trace[i].Bound)
	})
}

// seconds converts d to the nearest microsecond, as a short decimal.
func seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }

var stopRemarks = map[solvers.Stop]string{
	solvers.StopGap:       "within the gap",
	solvers.StopTime:      "time limit",
	solvers.StopWork:      "work limit",
	solvers.StopInterrupt: "interrupted",
}

func answerLines(s *summary, a answer) {
	if remark := cmp.Or(a.remark, stopRemarks[a.Stopped]); remark != "" {
		s.line("status", "%s (%s)", a.Status, remark)
	} else {
		s.line("status", "%s", a.Status)
	}
	format := exact
	if a.approximate {
		format = brief
	}
	if !math.IsNaN(a.Objective) {
		s.line("objective", "%s", format(a.Objective))
	}
	if a.Bound == a.Objective {
		s.line("bound", "%s", format(a.Bound))
	} else if !math.IsNaN(a.Bound) {
		s.line("bound", "%s", brief(a.Bound))
	}
	if a.Gap() > 0 && a.Status != solvers.Optimal {
		s.line("gap", "%s", percent(a.Gap()))
	}
	if a.lines != nil {
		a.lines(s)
	}
	s.line("time", "%.2f s", a.Elapsed.Seconds())
}
