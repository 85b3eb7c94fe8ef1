package cli

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/jsonout"
	"github.com/packip/packip/cli/internal/models"
	"github.com/packip/packip/solvers"
)

func relaxCommand() *cli.Command {
	return &cli.Command{
		Name:      "relax",
		Usage:     "solve the LP relaxation alone",
		ArgsUsage: "MODEL",
		Flags:     slices.Concat(job.SearchFlags("1e-4"), []cli.Flag{models.StartFlag(), models.OutFlag(), job.ReportFlag()}, models.Flags()),
		Action:    job.Action(relax),
	}
}

func relax(j *job.Job) error {
	out, err := j.Output("out")
	if err != nil {
		return err
	}
	r, err := models.Solve(j, solvers.Relax)
	if err != nil {
		return err
	}
	a := r.Answer(nil, func(o *jsonout.Object) { j.SetTrace(o, r.Trace) })
	a.Approximate = true
	return j.Deliver(a, out)
}
