package cli

import (
	"context"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/cbc"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/models"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// cbcCommand stands in for Cbc under PuLP's COIN_CMD: it is solve with Cbc's
// solution file.
func cbcCommand() *cli.Command {
	return &cli.Command{
		Name: cbc.CommandName, Hidden: true, ArgsUsage: "MODEL",
		Flags: slices.Concat(job.SearchFlags("0"), models.Flags(), []cli.Flag{
			models.StartFlag(), job.FileFlag("out", ""),
			&cli.Float64Flag{Name: "absolute-gap"},
			&cli.BoolFlag{Name: "integer"}, &cli.BoolFlag{Name: "relaxed"},
			&cli.StringFlag{Name: "printing"}, &cli.StringFlag{Name: "ignored"},
		}),
		Action: job.Action(solveAsCbc),
	}
}

func solveAsCbc(j *job.Job) error {
	if ignored := j.Flags.String("ignored"); ignored != "" {
		j.Warnf("these words for Cbc mean nothing to packip: %s", ignored)
	}
	out, err := j.Output("out")
	if err != nil {
		return err
	}
	solve := withAbsoluteGap(j.Flags.Float64("absolute-gap"))
	if j.Flags.Bool("relaxed") && !j.Flags.Bool("integer") {
		solve = solveContinuous
	}
	r, err := models.Solve(j, solve)
	if err != nil {
		return err
	}
	if r.Stopped == solvers.StopTime && !j.Flags.IsSet("time") {
		j.Warnf("stopped at packip's default limit of %v; set another with \"sec\", or timeLimit in PuLP", job.DefaultTime)
	}
	if out != nil { // Cbc writes the file whatever the status, and PuLP reads the status from it
		withRows := strings.EqualFold(j.Flags.String("printing"), "all")
		if err := out.Write(func(w io.Writer) error { return cbc.WriteSolution(r, w, withRows) }); err != nil {
			return err
		}
	}
	return j.Deliver(r.SolveAnswer(j), nil)
}

// withAbsoluteGap returns a solver that also stops once its bound is within gap
// of its objective.
func withAbsoluteGap(gap float64) models.Solver {
	return func(ctx context.Context, p *model.Program, o solvers.Options) (*solvers.Result, error) {
		within := func(point solvers.Point) bool { return gap > 0 && math.Abs(point.Bound-point.Objective) <= gap }
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		show := o.Progress
		o.Progress = func(point solvers.Point) {
			if show(point); within(point) {
				cancel()
			}
		}
		result, err := solvers.Solve(ctx, p, o)
		if err == nil && result.Status == solvers.Feasible && within(result.Point) {
			result.Stopped = solvers.StopGap
		}
		return result, err
	}
}

// solveContinuous drops integrality and nothing else. solvers.Relax would also
// cut each column to the whole copies that fit, which is not what Cbc solves.
func solveContinuous(ctx context.Context, p *model.Program, o solvers.Options) (*solvers.Result, error) {
	for i := range p.Columns {
		p.Columns[i].Integer = false
	}
	return solvers.Exact(ctx, p, o)
}
