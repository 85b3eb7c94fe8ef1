package cli

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/peers"
	"github.com/packip/packip/cli/internal/standings"
	"github.com/packip/packip/solvers"
)

// The names of the rows that are always there, and of the theorems as a group.
const (
	relaxationRow = "relaxation"
	theoremRows   = "theorems"
	packipRow     = "packip"
	lpSolveRow    = "lp_solve"
)

// lpSolveCommandName is the command in which compare runs lp_solve as a child.
// Its name and flags are not for users.
const lpSolveCommandName = "as-lp-solve"

func compareCommand() *cli.Command {
	flags := searchFlags("0")
	findIn := &cli.Command{Flags: flags}
	findFlag(findIn, "time").(*cli.GenericFlag).Usage = "give each solver `DURATION` on each model: 2.5, 90s, 5m or inf"
	findFlag(findIn, "lp").(*cli.StringFlag).Value = string(solvers.LPBuiltin) // lp_solve stays out of this process
	return &cli.Command{
		Name:  "compare",
		Usage: "set the theorems, packip's search and exact solvers side by side",
		Description: "lp_solve always takes part, and highs, cbc and glpsol do if they are on the PATH.\n" +
			"The solvers run one after another, and every solution is checked exactly.",
		ArgsUsage: "MODEL...",
		Flags: slices.Concat(flags, []cli.Flag{
			&cli.StringSliceFlag{Name: "with", Usage: "run the highs, cbc or glpsol that is `PROGRAM`, or KIND=PROGRAM", TakesFile: true},
			&cli.StringSliceFlag{Name: "without", Usage: "leave out the `ROWS`: " + strings.Join(rowNames(), ", ")},
			&cli.BoolFlag{Name: "csv", Usage: "print the rows as CSV", DisableDefaultText: true},
			fileFlag("out", "save the rows in `FILE`: the JSON result for .json, else CSV"),
			reportFlag(),
		}, modelFlags()),
		Action: action(compare),
	}
}

func lpSolveCommand() *cli.Command {
	return &cli.Command{
		Name: lpSolveCommandName, Hidden: true, ArgsUsage: "MODEL",
		Flags: slices.Concat(searchFlags("0"), []cli.Flag{solutionOutFlag()}),
		Action: action(func(j *job) error {
			out, err := j.output("out")
			if err != nil {
				return err
			}
			r, err := j.solveModel(solvers.Exact)
			if err != nil {
				return err
			}
			return j.deliver(r.answer(nil, nil), out)
		}),
	}
}

func rowNames() []string {
	return append([]string{relaxationRow, theoremRows, packipRow, lpSolveRow}, peers.Names()...)
}

// comparison is a job of compare.
type comparison struct {
	*job
	// each is the time for one solver on one model, or 0 if only --work limits packip.
	each   time.Duration
	peers  []peers.Peer
	tables []standings.Table
}

func compare(j *job) error {
	c := &comparison{job: j, each: j.limit}
	j.limit = 0
	if err := c.prepare(); err != nil {
		return err
	}
	out, err := j.output("out")
	if err != nil {
		return err
	}
	var unread []error
	for _, path := range j.flags.Args().Slice() {
		table, err := c.compareOn(path)
		if stoppedEarly(err) {
			break
		}
		if err != nil && j.flags.NArg() == 1 {
			return err
		}
		if err != nil {
			table, unread = standings.Table{Model: inputName(path), Best: math.NaN(), Error: err.Error()}, append(unread, err)
		}
		if err := c.add(table); err != nil {
			return err
		}
	}
	if err := c.finish(out); err != nil || len(unread) == 0 {
		return err
	}
	return fmt.Errorf("%s could not be compared; the first error: %w", plural(len(unread), "model"), unread[0])
}

// prepare finds the solvers, and refuses what would otherwise fail after a long wait.
func (c *comparison) prepare() error {
	if c.flags.Bool("csv") && c.flags.Bool("json") {
		return errors.New("--csv and --json exclude each other")
	}
	for _, name := range c.flags.StringSlice("without") {
		if !slices.Contains(rowNames(), name) {
			return fmt.Errorf("--without takes %s, and was given %q", strings.Join(rowNames(), ", "), name)
		}
	}
	for _, path := range c.flags.Args().Slice() {
		if _, err := os.Stat(path); err != nil && path != standardStream {
			return fmt.Errorf("cannot read %s: %w", path, cause(err))
		}
	}
	lpSolve, err := peers.Own(lpSolveRow, lpSolveCommandName)
	if err != nil {
		return err
	}
	others, err := peers.Find(slices.DeleteFunc(c.flags.StringSlice("with"), func(name string) bool { return name == lpSolveRow }))
	c.peers = slices.DeleteFunc(append([]peers.Peer{lpSolve}, others...), func(p peers.Peer) bool { return !c.wants(p.Name) })
	return err
}

// wants reports whether the rows of that name are still to be made.
func (c *comparison) wants(name string) bool {
	return c.ctx.Err() == nil && !slices.Contains(c.flags.StringSlice("without"), name)
}
