package cli

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/jsonout"
	"github.com/packip/packip/cli/internal/models"
	"github.com/packip/packip/solvers"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "find the best solution in the time given, with a bound",
		ArgsUsage: "MODEL",
		Flags:     slices.Concat(job.SearchFlags("0"), []cli.Flag{models.StartFlag(), models.OutFlag(), job.ReportFlag()}, models.Flags()),
		Action:    job.Action(solve),
	}
}

func solve(j *job.Job) error {
	out, err := j.Output("out")
	if err != nil {
		return err
	}
	r, err := models.Solve(j, solvers.Solve)
	if err != nil {
		return err
	}
	return j.Deliver(r.Answer(r.SolveLines, func(o *jsonout.Object) {
		o.Set("relaxation", r.Relaxation)
		r.SetTheorem(o, false)
		j.SetTrace(o, r.Trace)
	}), out)
}
