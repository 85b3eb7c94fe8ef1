package model

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
)

// maxMagnitude is the largest finite number a program may hold. It keeps every
// sum of products far from overflow.
const maxMagnitude = 1e100

// Program is a mixed integer linear program as its author wrote it. The zero
// value is an empty minimisation.
//
// Each float64 stands for the shortest decimal that reads back as it, so 0.1
// is exactly one tenth. Nothing in packip changes a Program that it is given.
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

// AddColumn adds an integer column that runs from 0 to upper, which may be
// infinite, and returns its index.
func (p *Program) AddColumn(name string, objective, upper float64, entries ...Entry) int {
	p.Columns = append(p.Columns, Column{Name: name, Objective: objective, Upper: upper, Integer: true, Entries: entries})
	return len(p.Columns) - 1
}

// Validate reports the first thing that makes p meaningless: a NaN, a number
// beyond 1e100, or an entry whose row is unknown or repeated in its column.
// Bounds that cross are no error; they make the program infeasible.
func (p *Program) Validate() error {
	if p == nil {
		return errors.New("the program is nil")
	}
	if !usable(p.Constant) {
		return fmt.Errorf("the objective constant is %v", p.Constant)
	}
	for i, row := range p.Rows {
		if !usableBounds(row.Lower, row.Upper) {
			return fmt.Errorf("row %s runs from %v to %v", p.rowName(i), row.Lower, row.Upper)
		}
	}
	seenIn := make([]int, len(p.Rows))
	for j := range p.Columns {
		if err := p.validateColumn(j, seenIn); err != nil {
			return fmt.Errorf("column %s %w", p.columnName(j), err)
		}
	}
	for place, value := range p.Exact {
		if value == nil {
			return fmt.Errorf("the exact value at %+v is nil", place)
		}
	}
	return nil
}

// validateColumn marks the rows of column j with j+1 in seenIn.
func (p *Program) validateColumn(j int, seenIn []int) error {
	column := &p.Columns[j]
	if !usable(column.Objective) {
		return fmt.Errorf("has the objective coefficient %v", column.Objective)
	}
	if !usableBounds(column.Lower, column.Upper) {
		return fmt.Errorf("runs from %v to %v", column.Lower, column.Upper)
	}
	for _, entry := range column.Entries {
		switch {
		case entry.Row < 0 || entry.Row >= len(p.Rows):
			return fmt.Errorf("has an entry in row %d, but there are %d rows", entry.Row, len(p.Rows))
		case !usable(entry.Value):
			return fmt.Errorf("has the entry %v in row %s", entry.Value, p.rowName(entry.Row))
		case seenIn[entry.Row] == j+1:
			return fmt.Errorf("has two entries in row %s", p.rowName(entry.Row))
		}
		seenIn[entry.Row] = j + 1
	}
	return nil
}

func usable(v float64) bool { return math.Abs(v) <= maxMagnitude }

func usableBounds(lower, upper float64) bool {
	return (usable(lower) || math.IsInf(lower, -1)) && (usable(upper) || math.IsInf(upper, 1))
}

func (p *Program) rowName(i int) string    { return nameOr(p.Rows[i].Name, i) }
func (p *Program) columnName(j int) string { return nameOr(p.Columns[j].Name, j) }

func nameOr(name string, index int) string {
	if name == "" {
		return "#" + strconv.Itoa(index)
	}
	return name
}
