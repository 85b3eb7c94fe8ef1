package model

import (
	"errors"
	"fmt"
	"math"

	"github.com/packip/packip/internal/numeric"
)

// maxMagnitude is the largest finite number a program may hold. It keeps every
// sum of products far from overflow.
const maxMagnitude = 1e100

// Validate reports something that makes p meaningless: a NaN, a number
// beyond 1e100, or an entry whose row is unknown or repeated in its column.
// Bounds that cross are no error; they make the program infeasible.
func (p *Program) Validate() error {
	_, err := p.survey()
	return err
}

// census is what validation learns on its way through some columns.
type census struct {
	entries int // zeros included
	// nonzeros counts up to 2 for each row. As bytes, the counts stay in the cache.
	nonzeros []uint8
	// lastColumn, counted from 1, is kept for each row once a column is out of order.
	lastColumn []int
	// fractional tells that some entry is not a whole number.
	fractional bool
	// rounded tells that some number looks rounded.
	rounded bool
	err     error
}

// survey validates p, and returns a census for each of its shares.
func (p *Program) survey() ([]census, error) {
	if p == nil {
		return nil, errors.New("the program is nil")
	}
	if p.misuse != nil {
		return nil, p.misuse
	}
	if !usable(p.Constant) {
		return nil, fmt.Errorf("the objective constant is %v; it must be a number up to 1e100", p.Constant)
	}
	for i, row := range p.Rows {
		if !usableBounds(row.Lower, row.Upper) {
			return nil, fmt.Errorf("constraint %s has limits from %v to %v; a limit must be a number up to 1e100, or infinite on its open side", p.rowName(i), row.Lower, row.Upper)
		}
	}
	parts := gather(p.shares(), p.surveyColumns)
	for _, part := range parts {
		if part.err != nil {
			return nil, part.err
		}
	}
	for place, value := range p.Exact {
		if value == nil {
			return nil, fmt.Errorf("the exact value at %+v is nil", place)
		}
	}
	return parts, nil
}

func (p *Program) surveyColumns(s share) census {
	c := census{nonzeros: tallies[uint8](len(p.Rows))}
	for j := s.from; j < s.to && c.err == nil; j++ {
		if err := p.surveyColumn(j, &c); err != nil {
			c.err = fmt.Errorf("variable %s %w", p.columnName(j), err)
		}
	}
	return c
}

func (p *Program) surveyColumn(j int, c *census) error {
	column := &p.Columns[j]
	if !usable(column.Objective) {
		return fmt.Errorf("has the objective coefficient %v; it must be a number up to 1e100", column.Objective)
	}
	if !usableBounds(column.Lower, column.Upper) {
		return fmt.Errorf("has bounds from %v to %v; a bound must be a number up to 1e100, or infinite on its open side", column.Lower, column.Upper)
	}
	c.rounded = c.rounded || numeric.LooksRounded(column.Objective) || numeric.LooksRounded(column.Lower) || numeric.LooksRounded(column.Upper)
	c.entries += len(column.Entries)
	nonzeros, ascending, last := c.nonzeros, true, -1
	for _, entry := range column.Entries {
		if entry.Row < 0 || entry.Row >= len(nonzeros) {
			return fmt.Errorf("has a coefficient in constraint %d, but there are %d constraints, counted from 0", entry.Row, len(nonzeros))
		}
		if !numeric.IsWhole(entry.Value) {
			c.fractional, c.rounded = true, c.rounded || numeric.LooksRounded(entry.Value)
			if !usable(entry.Value) {
				return fmt.Errorf("has the coefficient %v in constraint %s; it must be a number up to 1e100", entry.Value, p.rowName(entry.Row))
			}
		}
		if entry.Value != 0 && nonzeros[entry.Row] < 2 {
			nonzeros[entry.Row]++
		}
		ascending, last = ascending && entry.Row > last, entry.Row
	}
	if ascending {
		return nil
	}
	if c.lastColumn == nil {
		c.lastColumn = tallies[int](len(p.Rows))
	}
	for _, entry := range column.Entries {
		if c.lastColumn[entry.Row] == j+1 {
			return fmt.Errorf("has two coefficients in constraint %s; give their sum", p.rowName(entry.Row))
		}
		c.lastColumn[entry.Row] = j + 1
	}
	return nil
}

func usable(v float64) bool { return math.Abs(v) <= maxMagnitude }

func usableBounds(lower, upper float64) bool {
	return (usable(lower) || math.IsInf(lower, -1)) && (usable(upper) || math.IsInf(upper, 1))
}
