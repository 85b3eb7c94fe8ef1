package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/solvers"
)

// processStart is the moment from which --time and "seconds" count.
var processStart = time.Now()

// job is one run of one command: its clock, its files and its warnings. Each
// command has a file of its own, a line in newApp, and an action that receives
// the job. One that searches goes through the same steps:
//
//  1. job.output claims each file to be written, so that a bad path costs no time.
//  2. readInput reads each file within the time limit.
//  3. job.options and watch run the solver in the time that is left.
//  4. job.deliver saves and prints the answer.
type job struct {
	flags *cli.Context
	// ctx ends at Ctrl-C or SIGTERM. It has no deadline: see timed and options.
	ctx context.Context
	// limit is the time allowed since the start of the process, or 0 for no limit.
	limit    time.Duration
	progress *progress
	// solverStart is when, since the start of the process, the solver's own clock began.
	solverStart time.Duration
	warnings    []string
	readStdin   bool
	outputs     []*outputFile
	// report is the file of --report, or nil.
	report *outputFile
}

// action makes run a command's action. The job has the time limit of --time,
// by default 10 seconds unless --work is given.
func action(run func(*job) error) cli.ActionFunc { return actionWithin(defaultTime, run) }

// actionWithin is like action with another default limit, which may be 0 for none.
func actionWithin(limit time.Duration, run func(*job) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		if err := checkArguments(c); err != nil {
			return err
		}
		ctx, stop := signal.NotifyContext(c.Context, os.Interrupt, syscall.SIGTERM)
		defer stop()
		context.AfterFunc(ctx, func() { time.AfterFunc(secondSignalDelay, stop) })

		j := &job{flags: c, ctx: ctx, limit: limit, progress: startProgress(c.Bool("quiet"))}
		defer j.progress.stop()
		if given, ok := c.Generic("time").(*duration); ok && c.IsSet("time") {
			j.limit = time.Duration(*given)
		} else if c.IsSet("work") {
			j.limit = 0
		}
		if err := j.flagOptions().Validate(); err != nil {
			return err
		}
		limitCores(c.Int("threads"))
		var err error
		if j.report, err = j.output("report"); err != nil {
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

// secondSignalDelay is how long after one signal another kills the process.
// Programs such as timeout send one to the child and one to its group at once.
const secondSignalDelay = 500 * time.Millisecond

// slack is the most by which the job may pass its limit.
func (j *job) slack() time.Duration { return j.limit/20 + 300*time.Millisecond }

// timed returns a context that ends at a signal or at the time limit.
func (j *job) timed() (context.Context, context.CancelFunc) {
	if j.limit == 0 {
		return context.WithCancel(j.ctx)
	}
	return context.WithDeadline(j.ctx, processStart.Add(j.limit))
}

// flagOptions returns the solver's options that do not depend on the clock.
func (j *job) flagOptions() solvers.Options {
	c := j.flags
	return solvers.Options{
		Work: countOf(c, "work"), Gap: c.Float64("gap"), Threads: c.Int("threads"),
		Seed: c.Uint64("seed"), LP: solvers.LP(c.String("lp")),
	}
}

// options returns the options for a solver that starts now, under j.ctx. It
// gets the time that is left, less reserve for checking and writing the answer.
func (j *job) options(reserve time.Duration) solvers.Options {
	o := j.flagOptions()
	o.Progress = j.progress.update
	j.solverStart = time.Since(processStart)
	if j.limit > 0 {
		o.Time = max(j.limit-j.solverStart-reserve, time.Nanosecond)
	}
	return o
}

// warn tells the user at once, and keeps the warning for the JSON result.
func (j *job) warn(warnings ...string) {
	for _, warning := range warnings {
		j.progress.print("warning: " + printable(warning))
	}
	j.warnings = append(j.warnings, warnings...)
}

func (j *job) warnf(format string, args ...any) { j.warn(fmt.Sprintf(format, args...)) }

// stoppedEarly reports whether err is the time limit or a signal, and no fault.
func stoppedEarly(err error) bool {
	return errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled)
}

// unknownOutcome is the outcome of a job that was stopped before it had an answer.
func (j *job) unknownOutcome() solvers.Outcome {
	outcome := solvers.Outcome{
		Point:  solvers.Point{Objective: math.NaN(), Bound: math.NaN()},
		Status: solvers.Unknown, Stopped: solvers.StopTime,
	}
	if j.ctx.Err() != nil {
		outcome.Stopped = solvers.StopInterrupt
	}
	return outcome
}
