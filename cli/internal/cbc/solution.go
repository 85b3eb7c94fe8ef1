package cbc

import (
	"fmt"
	"io"
	"math"

	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// dualDigits leaves out the rounding error in a dual value's last digits.
const dualDigits = 12

// WriteSolution writes Cbc's solution file: a status line, and then the index,
// name, value and dual value of each constraint and each variable. What the run
// did not find is 0: Pyomo's appsi needs the lines whatever the status, and an
// integer program has no dual values. p is nil if it was not read in time.
func WriteSolution(w io.Writer, p *model.Program, r *solvers.Result, withRows bool) error {
	objective, x := r.Objective, r.Solution
	if x == nil {
		objective = 0
	}
	_, saved := status(r.Outcome)
	_, err := fmt.Fprintf(w, "%s - objective value %s\n", saved, decimal(objective))
	if p == nil {
		return err
	}
	var line []byte
	write := func(index int, name string, value, dual float64) {
		if err == nil {
			line = fmt.Appendf(line[:0], "%7d %-8s %15s %s\n", index, name, plain.Exact(value), plain.Significant(dual, dualDigits))
			_, err = w.Write(line)
		}
	}
	if withRows {
		for i, activity := range activities(p, x) {
			write(i, p.Rows[i].Name, activity, at(r.Duals, i))
		}
	}
	for j := range p.Columns {
		write(j, p.Columns[j].Name, at(x, j), reducedCost(&p.Columns[j], r.Duals))
	}
	return err
}

func at(values []float64, i int) float64 {
	if values == nil {
		return 0
	}
	return values[i]
}

// activities returns the left-hand side of each constraint at x.
func activities(p *model.Program, x []float64) []float64 {
	sums := make([]float64, len(p.Rows))
	for j, value := range x {
		if value == 0 {
			continue
		}
		for _, entry := range p.Columns[j].Entries {
			sums[entry.Row] += entry.Value * value
		}
	}
	return sums
}

// cancellation is the share of its terms below which a reduced cost is rounding error.
const cancellation = 1e-11

// reducedCost returns c − y·A for a variable, or 0 if there are no dual values y.
func reducedCost(c *model.Column, duals []float64) float64 {
	if duals == nil {
		return 0
	}
	cost, size := c.Objective, math.Abs(c.Objective)
	for _, entry := range c.Entries {
		term := duals[entry.Row] * entry.Value
		cost, size = cost-term, size+math.Abs(term)
	}
	if math.Abs(cost) <= cancellation*size {
		return 0
	}
	return cost
}
