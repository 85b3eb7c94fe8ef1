package cbc

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// The lines of this file are those that Pyomo, PuLP and linopy look for in Cbc's
// log, word by word and sometimes by position.

// version is the release of Cbc whose conventions packip keeps. From 2.10.2 on,
// values are in the model's own sense, and from 2.8 on there are MIP starts.
const version = "2.10.12"

// WriteBanner starts the log. Pyomo takes the first dotted number for Cbc's
// version, and its appsi interface whatever follows the colon on the second line.
func WriteBanner(w io.Writer, release string, args []string) {
	fmt.Fprintf(w, "This is packip, standing in for Cbc\nCbc Interface Version: %s\npackip %s\n\n", version, release)
	fmt.Fprintln(w, "command line - packip", plain.Printable(strings.Join(args, " ")))
}

// NoAMPL is the line by which Pyomo knows to write an LP file.
const NoAMPL = "No match for AMPL - packip reads LP and MPS files, and not .nl"

// WriteProblem describes the model.
func WriteProblem(w io.Writer, p *model.Program) {
	var costs, entries, integers, binaries int
	for j := range p.Columns {
		c := &p.Columns[j]
		entries += len(c.Entries)
		if c.Objective != 0 {
			costs++
		}
		if c.Integer {
			integers++
		}
		if c.Integer && c.Lower >= 0 && c.Upper <= 1 {
			binaries++
		}
	}
	if p.Maximize {
		fmt.Fprintln(w, `Maximizing, for which Cbc logs "CoinLpIO::readLp(): Maximization problem reformulated as minimization"`)
	}
	fmt.Fprintf(w, "Problem has %d rows, %d columns (%d with objective) and %d elements\n", len(p.Rows), len(p.Columns), costs, entries)
	if integers > 0 {
		fmt.Fprintf(w, "Original problem has %d integers (%d of which binary)\n", integers, binaries)
	}
}

// WriteResult ends the log of a run on p, which is nil if it was not read in time.
func WriteResult(w io.Writer, p *model.Program, o solvers.Outcome) {
	worst := math.Inf(1)
	boundLabel := "Lower bound:"
	if p != nil && p.Maximize {
		worst, boundLabel = -worst, "Upper bound:"
	}
	open := o.Status != solvers.Optimal && !math.IsNaN(o.Bound)
	if open { // Pyomo reads the bound from no other line. packip reports no counts.
		best := o.Objective
		if math.IsNaN(best) {
			best = worst
		}
		fmt.Fprintf(w, "Cbc0005I Partial search - best objective %s (best possible %s), took 0 iterations and 0 nodes (%.2f seconds)\n",
			decimal(best), decimal(o.Bound), o.Elapsed.Seconds())
	}
	logged, _ := status(o)
	fmt.Fprintf(w, "\nResult - %s\n\n", logged)
	line := func(label string, value float64) {
		if !math.IsNaN(value) {
			fmt.Fprintf(w, "%-31s %s\n", label, decimal(value))
		}
	}
	line("Objective value:", o.Objective)
	if open {
		line(boundLabel, o.Bound)
		line("Gap:", o.Gap())
	}
	fmt.Fprintf(w, "%-31s %.2f\n\n", "Time (Wallclock seconds):", o.Elapsed.Seconds())
}

// WriteTotal is the last line of every log.
func WriteTotal(w io.Writer, elapsed time.Duration) {
	fmt.Fprintf(w, "Total time (CPU seconds): %10.2f   (Wallclock seconds): %10.2f\n", cpuTime().Seconds(), elapsed.Seconds())
}

// status words an outcome as Cbc does in its log, and in its solution file. PuLP
// takes a run that "Stopped" to have a solution if the fifth word is "objective".
func status(o solvers.Outcome) (logged, saved string) {
	switch {
	case o.Status == solvers.Optimal:
		return "Optimal solution found", "Optimal"
	case o.Status == solvers.Infeasible:
		return "Problem proven infeasible", "Infeasible"
	case o.Status == solvers.Unbounded:
		return "Linear relaxation unbounded", "Unbounded"
	case o.Stopped == solvers.StopGap:
		return "Optimal solution found (within gap tolerance)", "Optimal (within gap tolerance)"
	case o.Stopped == solvers.StopTime:
		logged, saved = "Stopped on time limit", "Stopped on time"
	case o.Stopped == solvers.StopInterrupt:
		logged, saved = "User ctrl-c", "Stopped on ctrl-c"
	default: // on "difficulties" Pyomo would throw the solution away
		logged, saved = "Stopped on iterations limit", "Stopped on iterations"
	}
	if o.Status == solvers.Unknown {
		saved += " (no integer solution - continuous used)"
	}
	return logged, saved
}

// decimal formats v with all its digits and no exponent, which linopy cannot read.
func decimal(v float64) string {
	if v == 0 {
		return "0"
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}
