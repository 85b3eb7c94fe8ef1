package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/models"
	"github.com/packip/packip/solvers"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "find the best solution in the time given, with a bound",
		ArgsUsage: "MODEL",
		Flags: slices.Concat(job.SearchFlags("0"), job.StopFlags(), []cli.Flag{
			&cli.IntFlag{Name: "solutions", Usage: "find the `K` best distinct solutions", DefaultText: "1"},
			&cli.IntFlag{Name: "differ", Usage: "make each solution differ from every earlier one in at least `D` integer variables", DefaultText: "1"},
			models.StartFlag(), models.OutFlag(), job.ReportFlag(),
		}, models.Flags()),
		Action: job.Action(solve),
	}
}

func solve(j *job.Job) error {
	if err := checkAlternatives(j.Flags); err != nil {
		return err
	}
	out, err := j.Output("out")
	if err != nil {
		return err
	}
	if out != nil && !out.IsStream() && j.Flags.Int("solutions") > 1 && !out.HasExtension(".json") && !out.HasExtension(".csv") {
		j.Warnf("%s will hold only the best solution; a name that ends in .csv or .json saves them all", out.Path)
	}
	r, err := models.Solve(j, solvers.Solve)
	if err != nil {
		return err
	}
	return j.Deliver(r.SolveAnswer(j), out)
}

func checkAlternatives(c *cli.Context) error {
	for _, name := range []string{"solutions", "differ"} {
		if c.IsSet(name) && c.Int(name) < 1 {
			return fmt.Errorf("--%s is %d; it must be 1 or more", name, c.Int(name))
		}
	}
	if c.IsSet("differ") && !c.IsSet("solutions") {
		return errors.New("--differ needs --solutions K, the number of solutions to find")
	}
	return nil
}
