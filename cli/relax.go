package cli

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/solvers"
)

func relaxCommand() *cli.Command {
	return &cli.Command{
		Name:      "relax",
		Usage:     "solve the linear relaxation alone",
		ArgsUsage: "MODEL",
		Flags:     slices.Concat(searchFlags("1e-4"), []cli.Flag{startFlag(), solutionOutFlag(), reportFlag()}, modelFlags()),
		Action:    action(relax),
	}
}

func relax(j *job) error {
	out, err := j.output("out")
	if err != nil {
		return err
	}
	r, err := j.solveModel(solvers.Relax)
	if err != nil {
		return err
	}
	a := r.answer(nil, func(o *object) { j.setTrace(o, r.Trace) })
	a.approximate = true
	return j.deliver(a, out)
}
