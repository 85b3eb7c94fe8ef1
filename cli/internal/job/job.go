// Package job holds what every command does around its solver: the shared
// flags, the clock, signals, warnings, and the delivery of the answer.
package job

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/cli/internal/progress"
	"github.com/packip/packip/cli/internal/usage"
	"github.com/packip/packip/solvers"
)

// ProcessStart is the moment from which --time and "seconds" count.
var ProcessStart = time.Now()

// Job is one run of one command: its clock, its files and its warnings. Each
// command has a file of its own, a line in package cli, and an action that receives
// the job. One that searches goes through the same steps:
//
//  1. Output claims each file to be written, so that a bad path costs no time.
//  2. ReadInput reads each file within the time limit.
//  3. Options and Watch run the solver in the time that is left.
//  4. Deliver saves and prints the answer.
type Job struct {
	Flags *cli.Context
	// Ctx ends at Ctrl-C, SIGTERM or SIGHUP. It has no deadline: see Timed and Options.
	Ctx context.Context
	// Limit is the time allowed since the start of the process, or 0 for no limit.
	Limit    time.Duration
	Progress *progress.Line
	// solverStart is when, since the start of the process, the solver's own clock began.
	solverStart time.Duration
	warnings    []string
	readStdin   bool
	Outputs     files.Outputs
	// Report is the file of --report, or nil.
	Report *files.Output
	// log is nil unless incumbents are logged.
	log         func(elapsed time.Duration, point solvers.Point, technique string)
	checkpoints checkpoints
}

// Action makes run a command's action. The job has the time limit of --time,
// by default 10 seconds unless --work is given.
func Action(run func(*Job) error) cli.ActionFunc { return ActionWithin(DefaultTime, run) }

// ActionWithin is like Action with another default limit, which may be 0 for none.
func ActionWithin(limit time.Duration, run func(*Job) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		if err := usage.CheckArguments(c); err != nil {
			return err
		}
		ctx, stop := untilSignal(c.Context)
		defer stop()

		j := &Job{Flags: c, Ctx: ctx, Limit: limit, Progress: progress.Start(ProcessStart, c.Bool("quiet"))}
		defer j.Progress.Stop()
		if given, ok := c.Generic("time").(*duration); ok && c.IsSet("time") {
			j.Limit = time.Duration(*given)
		} else if c.IsSet("work") {
			j.Limit = 0
		}
		if err := j.FlagOptions().Validate(); err != nil {
			return err
		}
		if gap, ok := c.Generic("gap").(*fraction); ok && gap.value >= 1 && !gap.percent {
			j.Warnf("--gap %v means %s, which almost any solution meets; write %[1]v%% for a percentage", gap.value, plain.Percent(gap.value))
		}
		if c.Bool("log") {
			j.LogTo(os.Stderr)
		}
		limitCores(c.Int("threads"))
		var err error
		if j.Report, err = j.Output("report"); err != nil {
			return err
		}
		return run(j)
	}
}

// limitCores makes --threads hold for the whole process: for reading, packing
// and the garbage collector as well as for the solver.
func limitCores(threads int) {
	if 0 < threads && threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(threads)
	}
}

// Slack is the most by which the job may pass its limit.
func (j *Job) Slack() time.Duration { return j.Limit/20 + 300*time.Millisecond }

// Timed returns a context that ends at a signal or at the time limit.
func (j *Job) Timed() (context.Context, context.CancelFunc) {
	if j.Limit == 0 {
		return context.WithCancel(j.Ctx)
	}
	return context.WithDeadline(j.Ctx, ProcessStart.Add(j.Limit))
}

// FlagOptions returns the solver's options that do not depend on the clock.
func (j *Job) FlagOptions() solvers.Options {
	c := j.Flags
	o := solvers.Options{
		Work: countOf(c, "work"), AbsGap: c.Float64("abs-gap"), Threads: c.Int("threads"),
		Seed: c.Uint64("seed"), LP: solvers.LP(c.String("lp")),
	}
	if gap, ok := c.Generic("gap").(*fraction); ok {
		o.Gap = gap.value
	}
	if stall, ok := c.Generic("stall").(*duration); ok {
		o.Stall = time.Duration(*stall)
	}
	if c.IsSet("target") {
		o.Target = new(c.Float64("target"))
	}
	return o
}

// LogTo makes the job write a line to w for each incumbent.
func (j *Job) LogTo(w io.Writer) {
	j.log = func(elapsed time.Duration, point solvers.Point, technique string) {
		j.Progress.Aside(func() { fmt.Fprintln(w, progress.LogLine(elapsed, point, technique)) })
	}
}

// Options returns the options for a solver that starts now, under j.Ctx. It
// gets the time that is left, less reserve for checking and writing the answer.
func (j *Job) Options(reserve time.Duration) solvers.Options {
	o := j.FlagOptions()
	o.Progress = j.Progress.Update
	j.solverStart = time.Since(ProcessStart)
	if j.Limit > 0 {
		o.Time = max(j.Limit-j.solverStart-reserve, time.Nanosecond)
	}
	return o
}

// Warn tells the user at once, and keeps the warning for the JSON result.
func (j *Job) Warn(warnings ...string) {
	for _, warning := range warnings {
		j.Progress.Print("warning: " + plain.Printable(warning))
	}
	j.warnings = append(j.warnings, warnings...)
}

// Warnf is Warn with a format.
func (j *Job) Warnf(format string, args ...any) { j.Warn(fmt.Sprintf(format, args...)) }

// StoppedEarly reports whether err is the time limit or a signal, and no fault.
func StoppedEarly(err error) bool {
	return errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled)
}

// UnknownOutcome is the outcome of a job that was stopped before it had an answer.
func (j *Job) UnknownOutcome() solvers.Outcome {
	outcome := solvers.Outcome{
		Point:  solvers.Point{Objective: math.NaN(), Bound: math.NaN()},
		Status: solvers.Unknown, Stopped: solvers.StopTime,
	}
	if j.Ctx.Err() != nil {
		outcome.Stopped = solvers.StopInterrupt
	}
	return outcome
}
