package cli

import (
	"context"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

func roundCommand() *cli.Command {
	return &cli.Command{
		Name:        "round",
		Usage:       "round the relaxation by one theorem, with no search",
		Description: "Here --gap is the gap to which the relaxation is solved.",
		ArgsUsage:   "MODEL",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{
				Name: "method", Usage: "round by `METHOD`: fkg, markov, chernoff, alteration or random",
				DefaultText: "the one that promises most",
			},
			&cli.Float64Flag{Name: "gamma", Usage: "scale the relaxation down by `FACTOR` and no other", DefaultText: "the proof's own"},
		}, searchFlags("1e-4"), []cli.Flag{solutionOutFlag(), reportFlag()}, modelFlags()),
		Action: action(round),
	}
}

func round(j *job) error {
	options := solvers.RoundOptions{Method: solvers.Method(j.flags.String("method")), Gamma: j.flags.Float64("gamma")}
	if err := options.Validate(); err != nil {
		return err
	}
	out, err := j.output("out")
	if err != nil {
		return err
	}
	r, err := j.solveModel(func(ctx context.Context, p *model.Program, o solvers.Options) (*solvers.Result, error) {
		options.Options = o
		return solvers.Round(ctx, p, options)
	})
	if err != nil {
		return err
	}
	return j.deliver(r.answer(r.roundLines, r.setRound), out)
}

func (r modelResult) roundLines(s *summary) {
	if r.Fractional != nil {
		s.line("relaxation", "%s", brief(r.Relaxation))
	}
	if t := r.Theorem; t != nil {
		s.line("theorem", "%s at gamma %.4g promised %s and gave %s", t.Method, t.Gamma, brief(t.Promise), exact(t.Objective))
	}
}

func (r modelResult) setRound(o *object) {
	o.set("relaxation", r.Relaxation)
	r.setTheorem(o, true)
	r.setValues(o, "fractional", r.Fractional)
}
