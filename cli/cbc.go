package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/cbc"
	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/models"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// glance is the search time for a limit that has already passed. Cbc too solves
// its first relaxation before it looks at the clock.
const glance = 100 * time.Millisecond

// runAsCbc carries out Cbc's command line: it is solve with Cbc's log, on
// standard output, and Cbc's solution file.
func runAsCbc(args []string) error {
	line := cbc.Parse(args)
	cbc.WriteBanner(os.Stdout, release, args)
	if line.AMPL {
		fmt.Println(cbc.NoAMPL)
	}
	switch {
	case !line.Solves():
		return nil
	case line.AMPL:
		return errors.New("packip has no AMPL interface; write the model as an LP or MPS file")
	case len(line.Models) != 1:
		return fmt.Errorf(`a Cbc command line takes one model, first or after "-import", and was given %d`, len(line.Models))
	}
	app := &cli.App{
		Name: "packip", ArgsUsage: "MODEL", HideHelp: true,
		Flags:          slices.Concat(job.SearchFlags("0"), job.StopFlags(), models.Flags(), []cli.Flag{models.StartFlag()}),
		Action:         job.Action(func(j *job.Job) error { return solveAsCbc(j, line) }),
		ExitErrHandler: func(*cli.Context, error) {},
	}
	return app.Run(slices.Concat([]string{app.Name}, line.Flags, []string{"--", line.Models[0]}))
}

func solveAsCbc(j *job.Job, line *cbc.Line) error {
	j.Warn(line.Warnings...)
	out, err := claimCbcSolution(j, line)
	if err != nil {
		return err
	}
	if !line.Silent {
		j.LogTo(os.Stdout)
	}
	reading := models.Reading{IgnoreSenseComment: true, OptionalStart: true}
	r, err := reading.Solve(j, func(ctx context.Context, p *model.Program, o solvers.Options) (*solvers.Result, error) {
		j.Progress.Aside(func() { cbc.WriteProblem(os.Stdout, p) })
		if line.Relaxed && !line.Integer || isLinear(p) {
			return solveLinear(ctx, p, o)
		}
		began := time.Now()
		o.Start = cbc.CompleteStart(ctx, p, o)
		o.Time = max(o.Time-time.Since(began), time.Nanosecond)
		if line.AtOnce {
			o.Time = glance
		}
		return solvers.Solve(ctx, p, o)
	})
	if err != nil {
		return err
	}
	j.Progress.Stop()
	j.Warn(r.Warnings...)
	if r.Stopped == solvers.StopTime && !j.Flags.IsSet("time") && !line.AtOnce {
		j.Warnf(`stopped at packip's default limit of %v; set another with "-sec", or timeLimit in PuLP`, job.DefaultTime)
	}
	r.Elapsed = time.Since(job.ProcessStart)
	printErr := plain.Write(os.Stdout, r.Explain)
	cbc.WriteResult(os.Stdout, r.Program, r.Outcome)
	if out != nil { // Cbc writes the file whatever the status, and its callers read the status from it
		err = out.Write(func(w io.Writer) error { return cbc.WriteSolution(w, r.Program, r.Result, line.WithRows) })
	}
	cbc.WriteTotal(os.Stdout, time.Since(job.ProcessStart))
	return cmp.Or(err, files.Cause(printErr))
}

// claimCbcSolution returns nil if no solution file is asked for.
func claimCbcSolution(j *job.Job, line *cbc.Line) (*files.Output, error) {
	if line.Solution == "" {
		return nil, nil
	}
	out, err := j.Outputs.Claim(line.Solution, line.Models)
	if err == nil && (out.HasExtension(".lp") || out.HasExtension(".mps")) {
		err = out.CheckEnding(".sol", ".txt")
	}
	return out, err
}

// isLinear reports whether p is a linear program: something can vary, and nothing is integer.
func isLinear(p *model.Program) bool {
	return !slices.ContainsFunc(p.Columns, func(c model.Column) bool { return c.Integer }) &&
		slices.ContainsFunc(p.Columns, func(c model.Column) bool { return c.Lower != c.Upper })
}

// solveLinear drops integrality and nothing else. solvers.Relax would also cut
// each variable to the whole copies that fit, which is not what Cbc solves.
func solveLinear(ctx context.Context, p *model.Program, o solvers.Options) (*solvers.Result, error) {
	for j := range p.Columns {
		p.Columns[j].Integer = false
	}
	return solvers.Exact(ctx, p, o)
}
