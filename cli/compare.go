package cli

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/comparison"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/models"
	"github.com/packip/packip/cli/internal/usage"
	"github.com/packip/packip/solvers"
)

func compareCommand() *cli.Command {
	flags := job.SearchFlags("0")
	findIn := &cli.Command{Flags: flags}
	usage.FindFlag(findIn, "time").(*cli.GenericFlag).Usage = "give each solver `DURATION` on each model: 2.5, 90s, 5m or inf"
	usage.FindFlag(findIn, "lp").(*cli.StringFlag).Value = string(solvers.LPBuiltin) // lp_solve stays out of this process
	return &cli.Command{
		Name:  "compare",
		Usage: "compare packip, its rounding theorems and other MIP solvers",
		Description: "lp_solve takes part if it is installed, and highs, scip, cbc and glpsol do if they are on the PATH.\n" +
			"The solvers run one after another, and every solution is checked exactly.",
		ArgsUsage: "MODEL...",
		Flags: slices.Concat(flags, []cli.Flag{
			&cli.StringSliceFlag{Name: "with", Usage: "use `PROGRAM` as highs, scip, cbc or glpsol; write cbc=PROGRAM if its name does not say which", TakesFile: true},
			&cli.StringSliceFlag{Name: "without", Usage: "leave out the `SOLVERS`: " + strings.Join(comparison.RowNames(), ", ")},
			&cli.BoolFlag{Name: "csv", Usage: "print the results as CSV", DisableDefaultText: true},
			job.FileFlag("out", "save the results in `FILE`: the JSON result for .json, else CSV"),
			job.ReportFlag(),
		}, models.Flags()),
		Action: job.Action(comparison.Run),
	}
}

func lpSolveCommand() *cli.Command {
	return &cli.Command{
		Name: comparison.LpSolveCommandName, Hidden: true, ArgsUsage: "MODEL",
		Flags: slices.Concat(job.SearchFlags("0"), []cli.Flag{models.OutFlag()}, models.Flags()),
		Action: job.Action(func(j *job.Job) error {
			out, err := j.Output("out")
			if err != nil {
				return err
			}
			r, err := models.Solve(j, solvers.Exact)
			if err != nil {
				return err
			}
			return j.Deliver(r.Answer(nil, nil), out)
		}),
	}
}
