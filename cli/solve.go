package cli

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/solvers"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "find the best solution in the time given, with a bound",
		ArgsUsage: "MODEL",
		Flags:     slices.Concat(searchFlags("0"), []cli.Flag{startFlag(), solutionOutFlag(), reportFlag()}, modelFlags()),
		Action:    action(solve),
	}
}

func solve(j *job) error {
	out, err := j.output("out")
	if err != nil {
		return err
	}
	r, err := j.solveModel(solvers.Solve)
	if err != nil {
		return err
	}
	return j.deliver(r.answer(r.solveLines, func(o *object) {
		r.setSolve(o)
		j.setTrace(o, r.Trace)
	}), out)
}

func (r modelResult) solveLines(s *summary) {
	if t := r.Theorem; t != nil {
		s.line("promise", "%s (%s rounding)", brief(t.Promise), t.Method)
	}
}

// setSolve writes the members that only solve has.
func (r modelResult) setSolve(o *object) {
	o.set("relaxation", r.Relaxation)
	r.setTheorem(o, false)
}
