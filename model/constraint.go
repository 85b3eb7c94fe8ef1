package model

import (
	"fmt"
	"math"
)

// Sum is a linear expression: a coefficient for each of some variables, which are
// given by the index that [Program.AddColumn] returned.
type Sum map[int]float64

// AddAtMost adds the constraint sum ≤ limit, and returns its index.
func (p *Program) AddAtMost(name string, limit float64, sum Sum) int {
	return p.AddBetween(name, math.Inf(-1), limit, sum)
}

// AddAtLeast adds the constraint sum ≥ limit, and returns its index.
func (p *Program) AddAtLeast(name string, limit float64, sum Sum) int {
	return p.AddBetween(name, limit, math.Inf(1), sum)
}

// AddExactly adds the constraint sum = value, and returns its index.
func (p *Program) AddExactly(name string, value float64, sum Sum) int {
	return p.AddBetween(name, value, value, sum)
}

// AddBetween adds the constraint lower ≤ sum ≤ upper, and returns its index. A
// variable that has not been added makes the program invalid.
func (p *Program) AddBetween(name string, lower, upper float64, sum Sum) int {
	i := len(p.Rows)
	p.Rows = append(p.Rows, Row{Name: name, Lower: lower, Upper: upper})
	for j, coefficient := range sum {
		if j >= 0 && j < len(p.Columns) {
			p.Columns[j].Entries = append(p.Columns[j].Entries, Entry{Row: i, Value: coefficient})
		} else if p.misuse == nil {
			p.misuse = fmt.Errorf("constraint %s uses a variable that is not among the %d added so far; add the variable first", p.rowName(i), len(p.Columns))
		}
	}
	return i
}

// Values returns the solution x by the variables' names. A variable without a name
// is under "#" and its index.
func (p *Program) Values(x []float64) map[string]float64 {
	values := make(map[string]float64, len(x))
	for j := range min(len(x), len(p.Columns)) {
		values[p.columnName(j)] = x[j]
	}
	return values
}
