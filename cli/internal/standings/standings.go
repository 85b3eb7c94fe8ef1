// Package standings ranks what several solvers say about the same models, and
// holds their claims against each other's checked solutions.
package standings

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// The statuses that a row can have beside those of package solvers.
const (
	// Wrong: the solution fails the exact check, or another refutes a claim.
	Wrong solvers.Status = "wrong"
	// Failed: the solver crashed, or left nothing that can be read.
	Failed solvers.Status = "failed"
	// Overran: the solver was killed well after its time.
	Overran solvers.Status = "overran"
	// Skipped: the solver is not installed, or does not apply.
	Skipped solvers.Status = "skipped"
)

// Kind tells what a row's objective is.
type Kind string

// The kinds of row.
const (
	Relaxation Kind = "relaxation" // a fractional solution, which does not compete
	Theorem    Kind = "theorem"    // a rounding, after filling
	Solver     Kind = "solver"
)

// Row is one solver's result on one model. Numbers are in the model's own sense,
// and NaN where there is none.
type Row struct {
	Solver string
	Kind   Kind
	Status solvers.Status
	// Objective is that of a solution which has passed the exact check, and Gap
	// its relative distance from the table's best.
	Objective, Bound, Gap float64
	// Promise and Own are a theorem's promise, and its objective before filling.
	Promise, Own float64
	Elapsed      time.Duration
	Note         string
}

// NewRow returns a row in which nothing is known.
func NewRow(solver string, kind Kind) Row {
	none := math.NaN()
	return Row{Solver: solver, Kind: kind, Status: solvers.Unknown, Objective: none, Bound: none, Gap: none, Promise: none, Own: none}
}

// Mark gives the row a status and says why.
func (r *Row) Mark(status solvers.Status, format string, args ...any) {
	r.Status, r.Note = status, fmt.Sprintf(format, args...)
}

// Proven reports whether the row settles the model.
func (r Row) Proven() bool {
	return r.Kind != Relaxation && (r.Status == solvers.Optimal || r.Status == solvers.Infeasible || r.Status == solvers.Unbounded)
}

// Faulty reports whether the solver let its user down.
func (r Row) Faulty() bool { return r.Status == Wrong || r.Status == Failed || r.Status == Overran }

// Remark says in words what the row's columns do not.
func (r Row) Remark(format func(float64) string) string {
	var parts []string
	if r.Status == solvers.Unknown {
		parts = append(parts, "no solution")
	} else if r.Status != solvers.Optimal && r.Status != solvers.Feasible {
		parts = append(parts, string(r.Status))
	}
	if !math.IsNaN(r.Own) {
		parts = append(parts, "guarantee "+format(r.Promise)+", rounding alone "+format(r.Own))
	}
	if r.Note != "" {
		parts = append(parts, r.Note)
	}
	return strings.Join(parts, ": ")
}

// Table is the rows for one model.
type Table struct {
	Model    string
	Maximize bool
	// Best is the best checked objective, or NaN.
	Best float64
	Rows []Row
	// Error tells why the model could not be read, if it could not.
	Error string
}

// Two objectives count as equal within a relative tolerance, plus an absolute one.
const (
	integerTolerance = 1e-9
	// continuousTolerance covers what the exact check allows continuous columns.
	continuousTolerance = 1e-5
	absoluteTolerance   = 1e-6
	// A bound is read from a log, with as few as eight digits or three decimals.
	boundTolerance, boundDecimals = 1e-7, 1e-3
)

// Judge returns the table of the rows for p, with the gaps filled in, and with
// every claim marked wrong that a checked solution refutes.
func Judge(name string, p *model.Program, rows []Row) Table {
	t := Table{Model: name, Maximize: p.Maximize, Best: math.NaN(), Rows: rows}
	for _, row := range rows {
		if row.Kind != Relaxation && (math.IsNaN(t.Best) || t.lead(row.Objective) < 0) {
			t.Best = row.Objective
		}
	}
	tolerance := integerTolerance
	if slices.ContainsFunc(p.Columns, func(c model.Column) bool { return !c.Integer && c.Lower != c.Upper }) {
		tolerance = continuousTolerance
	}
	for k := range rows {
		t.judge(&rows[k], tolerance)
	}
	return t
}

// lead returns by how much the best objective is better than value.
func (t Table) lead(value float64) float64 {
	if t.Maximize {
		return t.Best - value
	}
	return value - t.Best
}

func (t Table) judge(row *Row, tolerance float64) {
	size := math.Abs(t.Best)
	if row.Kind != Relaxation {
		row.Gap = solvers.Point{Objective: row.Objective, Bound: t.Best}.Gap()
		if t.lead(row.Objective) <= tolerance*size+absoluteTolerance*min(size, 1) {
			row.Gap = 0
		}
	}
	switch {
	case row.Status == solvers.Infeasible && !math.IsNaN(t.Best):
		row.Mark(Wrong, "it calls the model infeasible, but there is a solution")
	case row.Status == solvers.Optimal && row.Gap > 0:
		row.Mark(Wrong, "it calls its solution optimal, but there is a better one")
	case !row.Faulty() && t.lead(row.Bound) > max(tolerance, boundTolerance)*size+boundDecimals:
		row.Mark(Wrong, "its bound cuts off the best solution")
	}
}
