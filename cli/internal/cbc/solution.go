package cbc

import (
	"fmt"
	"io"

	"github.com/packip/packip/cli/internal/models"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// WriteSolution writes Cbc's solution file: a status line, then the index, name,
// value and dual value of each row and column. An integer solution has no dual
// values, so they are 0.
func WriteSolution(r models.Result, w io.Writer, withRows bool) error {
	if _, err := fmt.Fprintln(w, status(r)); err != nil || r.Solution == nil {
		return err
	}
	var line []byte
	var err error
	write := func(index int, name string, value float64) {
		line = fmt.Appendf(line[:0], "%7d %-8s %15s 0\n", index, name, plain.Exact(value))
		_, err = w.Write(line) // the buffer keeps its first error
	}
	if withRows {
		for i, activity := range activities(r.Program, r.Solution) {
			write(i, r.Program.Rows[i].Name, activity)
		}
	}
	for i, value := range r.Solution {
		write(i, r.Program.Columns[i].Name, value)
	}
	return err
}

// status words the status as Cbc does. PuLP reads the first word, and takes a
// run that "Stopped" to have a solution if the fifth word is "objective".
func status(r models.Result) string {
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
	return status + " - objective value " + plain.Exact(r.Objective)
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
