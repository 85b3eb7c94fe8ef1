package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/jsonout"
	"github.com/packip/packip/cli/internal/models"
	"github.com/packip/packip/cli/internal/networks"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

func roundCommand() *cli.Command {
	return &cli.Command{
		Name:        "round",
		Usage:       "round the LP relaxation by one theorem, with no search",
		Description: "Here --gap is the gap to which the relaxation is solved.",
		ArgsUsage:   "MODEL",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{
				Name: "method", Usage: "round by `METHOD`: fkg, markov, chernoff, alteration or random",
				DefaultText: "the one with the best guarantee",
			},
			networks.GammaFlag(),
			job.FileFlag("fractional", "round the fractional solution in `FILE` instead of the LP relaxation's"),
		}, job.SearchFlags("1e-4"), []cli.Flag{models.OutFlag(), job.ReportFlag()}, models.Flags()),
		Action: job.Action(round),
	}
}

func round(j *job.Job) error {
	options := solvers.RoundOptions{Method: solvers.Method(j.Flags.String("method")), Gamma: j.Flags.Float64("gamma")}
	if err := cmp.Or(options.Validate(), files.OneFromStdin(j.Flags.Args().First(), j.Flags.String("fractional"))); err != nil {
		return err
	}
	out, err := j.Output("out")
	if err != nil {
		return err
	}
	r, err := models.Solve(j, func(ctx context.Context, p *model.Program, o solvers.Options) (*solvers.Result, error) {
		if options.Options = o; j.Flags.IsSet("fractional") {
			given, err := models.ReadSolution(j, j.Flags.String("fractional"), p)
			if err != nil {
				return nil, err
			}
			options.Fractional = given.Values
			j.Progress.Enter("solving")
		}
		return solvers.Round(ctx, p, options)
	})
	if errors.Is(err, model.ErrNotPacking) {
		return fmt.Errorf(`%w; the rounding theorems take only packing and covering models, so use "packip solve"`, err)
	} else if err != nil {
		return err
	}
	return j.Deliver(r.Answer(func(s *plain.Summary) { roundLines(r, s) }, func(o *jsonout.Object) { setRound(r, o) }), out)
}

func roundLines(r models.Result, s *plain.Summary) {
	if r.Fractional != nil {
		s.Line("relaxation", "%s", plain.Brief(r.Relaxation))
	}
	if t := r.Theorem; t != nil {
		s.Line("theorem", "%s at gamma %.4g guaranteed %s and gave %s", t.Method, t.Gamma, plain.Brief(t.Promise), plain.Exact(t.Objective))
	}
}

func setRound(r models.Result, o *jsonout.Object) {
	o.Set("relaxation", r.Relaxation)
	r.SetTheorem(o, true)
	r.SetValues(o, "fractional", r.Fractional)
}
