package model

import (
	"math"
	"math/big"
	"slices"

	"github.com/packip/packip/internal/label"
)

// Program is a mixed integer linear program as its author wrote it. The zero
// value is an empty minimisation.
//
// Each float64 stands for the shortest decimal that reads back as it, so 0.1
// is exactly one tenth. Long ones, such as 5.0/6, are read as the values that
// they round: see [Reading]. Nothing in packip changes a Program that it is given.
type Program struct {
	Name     string
	Maximize bool
	// Constant is added to the objective.
	Constant float64
	Rows     []Row
	Columns  []Column
	// Exact holds the true value of each number that has more digits than its
	// float64, which is then the nearest one. It is nil for most programs.
	Exact map[Place]*big.Rat
	// Literal takes every number exactly as written, even one that looks rounded.
	Literal bool

	misuse error // the first mistake in building it
}

// Row is the constraint Lower ≤ Σ entry·column ≤ Upper. An open side is infinite.
type Row struct {
	Name         string
	Lower, Upper float64
}

// Column is a variable with Lower ≤ value ≤ Upper. An open side is infinite.
type Column struct {
	Name         string
	Objective    float64
	Lower, Upper float64
	Integer      bool
	// Entries are the column's coefficients in any order, at most one a row.
	Entries []Entry
}

// Entry is a column's coefficient in the row with index Row.
type Entry struct {
	Row   int
	Value float64
}

// AddRow adds a row that may hold at most capacity, and returns its index.
func (p *Program) AddRow(name string, capacity float64) int {
	p.Rows = append(p.Rows, Row{Name: name, Lower: math.Inf(-1), Upper: capacity})
	return len(p.Rows) - 1
}

// AddColumn adds an integer variable that runs from 0 to upper, which may be
// infinite, and returns its index. Its entries may be left to
// [Program.AddAtMost] and the like.
func (p *Program) AddColumn(name string, objective, upper float64, entries ...Entry) int {
	p.Columns = append(p.Columns, Column{Name: name, Objective: objective, Upper: upper, Integer: true, Entries: slices.Clip(entries)})
	return len(p.Columns) - 1
}

func (p *Program) rowName(i int) string    { return label.Of(p.Rows[i].Name, i) }
func (p *Program) columnName(j int) string { return label.Of(p.Columns[j].Name, j) }
