package rounding

import (
	"fmt"
	"slices"
)

// findGroups reads the groups of Theorem 5.1. Columns with the same number ≥ 0
// have one profit, and at most one of them may be chosen (D1). The program must
// say so itself, in a row that holds just those columns and that each of them
// fills. The estimators keep the group's running sums in that row. Neither it
// nor any other row within a single group counts towards m, d, B or balance.
func (p *Program) findGroups(groups []int) error {
	if groups == nil {
		return nil
	}
	type group struct {
		size, first int
		row         int32
	}
	found := map[int]*group{}
	of := make([]*group, len(groups))
	for j, number := range groups {
		if number < 0 {
			continue
		}
		if found[number] == nil {
			found[number] = &group{first: j, row: -1}
		}
		of[j] = found[number]
		of[j].size++
		if first := of[j].first; p.Profit[j] != p.Profit[first] {
			return fmt.Errorf("variables %s and %s of group %d differ in their objective coefficients", p.names.Column(first), p.names.Column(j), number)
		}
	}
	for i := range p.roles {
		columns, values := p.Rows.Line(i)
		if len(columns) == 0 {
			continue
		}
		g := of[columns[0]]
		if g == nil || slices.ContainsFunc(columns, func(j int32) bool { return of[j] != g }) {
			continue
		}
		p.roles[i] = implied
		if g.row < 0 && g.size > 1 && len(columns) == g.size && slices.Min(values) == p.Capacity[i] {
			p.roles[i], g.row = choice, int32(i)
		}
	}
	choiceRow := slices.Repeat([]int32{-1}, len(groups))
	for j, g := range of {
		switch {
		case g == nil:
		case g.row >= 0:
			choiceRow[j], p.choiceRow = g.row, choiceRow
		case g.size > 1 || p.Upper[j] > 1:
			return fmt.Errorf("no constraint limits the sum of group %d, that of variable %s, to 1", groups[j], p.names.Column(j))
		}
	}
	return nil
}

// grouped reports whether some group has more than one column.
func (p *Program) grouped() bool { return p.choiceRow != nil }

// choiceOf returns the row of column j's group, or −1.
func (p *Program) choiceOf(j int32) int32 {
	if p.choiceRow == nil {
		return -1
	}
	return p.choiceRow[j]
}
