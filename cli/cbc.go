package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// cbcCommandName is the command that fromCbcLine translates to. Its name and
// flags are not for users.
const cbcCommandName = "as-cbc"

// cbcCommand stands in for Cbc under PuLP's COIN_CMD: it is solve with Cbc's
// solution file.
func cbcCommand() *cli.Command {
	return &cli.Command{
		Name: cbcCommandName, Hidden: true, ArgsUsage: "MODEL",
		Flags: slices.Concat(searchFlags("0"), modelFlags(), []cli.Flag{
			startFlag(), fileFlag("out", ""),
			&cli.Float64Flag{Name: "absolute-gap"},
			&cli.BoolFlag{Name: "integer"}, &cli.BoolFlag{Name: "relaxed"},
			&cli.StringFlag{Name: "printing"}, &cli.StringFlag{Name: "ignored"},
		}),
		Action: action(solveAsCbc),
	}
}

func solveAsCbc(j *job) error {
	if ignored := j.flags.String("ignored"); ignored != "" {
		j.warnf("these words for Cbc mean nothing to packip: %s", ignored)
	}
	out, err := j.output("out")
	if err != nil {
		return err
	}
	solve := withAbsoluteGap(j.flags.Float64("absolute-gap"))
	if j.flags.Bool("relaxed") && !j.flags.Bool("integer") {
		solve = solveContinuous
	}
	r, err := j.solveModel(solve)
	if err != nil {
		return err
	}
	if r.Stopped == solvers.StopTime && !j.flags.IsSet("time") {
		j.warnf("stopped at packip's default limit of %v; set another with \"sec\", or timeLimit in PuLP", defaultTime)
	}
	if out != nil { // Cbc writes the file whatever the status, and PuLP reads the status from it
		withRows := strings.EqualFold(j.flags.String("printing"), "all")
		if err := out.write(func(w io.Writer) error { return r.writeCbc(w, withRows) }); err != nil {
			return err
		}
	}
	return j.deliver(r.answer(r.solveLines, nil), nil)
}

// withAbsoluteGap returns a solver that also stops once its bound is within gap
// of its objective.
func withAbsoluteGap(gap float64) solver {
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

// writeCbc writes Cbc's solution file: a status line, then the index, name,
// value and dual value of each row and column. An integer solution has no dual
// values, so they are 0.
func (r modelResult) writeCbc(w io.Writer, withRows bool) error {
	if _, err := fmt.Fprintln(w, r.cbcStatus()); err != nil || r.Solution == nil {
		return err
	}
	var line []byte
	var err error
	write := func(index int, name string, value float64) {
		line = fmt.Appendf(line[:0], "%7d %-8s %15s 0\n", index, name, exact(value))
		_, err = w.Write(line) // the buffer keeps its first error
	}
	if withRows {
		for i, activity := range activities(r.program, r.Solution) {
			write(i, r.program.Rows[i].Name, activity)
		}
	}
	for i, value := range r.Solution {
		write(i, r.program.Columns[i].Name, value)
	}
	return err
}

// cbcStatus words the status as Cbc does. PuLP reads the first word, and takes a
// run that "Stopped" to have a solution if the fifth word is "objective".
func (r modelResult) cbcStatus() string {
	status := "Stopped on time"
	if r.Stopped == solvers.StopInterrupt {
		status = "Stopped on ctrl-c"
	} else if r.Stopped != solvers.StopTime {
		status = "Stopped on difficulties"
	}
	switch {
	case r.Status == solvers.Optimal:
		status = "Optimal"
	case r.Status == solvers.Infeasible:
		return "Infeasible - objective value 0"
	case r.Status == solvers.Unbounded:
		return "Unbounded - objective value 0"
	case r.Status == solvers.Unknown:
		return status + " (no integer solution - continuous used) - objective value 0"
	case r.Stopped == solvers.StopGap:
		status = "Optimal (within gap tolerance)"
	}
	return status + " - objective value " + exact(r.Objective)
}

// activities returns the left-hand side of each row at x.
func activities(p *model.Program, x []float64) []float64 {
	sums := make([]float64, len(p.Rows))
	for i, value := range x {
		if value == 0 {
			continue
		}
		for _, entry := range p.Columns[i].Entries {
			sums[entry.Row] += entry.Value * value
		}
	}
	return sums
}
