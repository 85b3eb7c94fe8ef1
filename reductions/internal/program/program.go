// Package program writes a choice between paths as a packing program, in the
// network's own units.
package program

import (
	"math"
	"math/big"
	"strconv"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/flow"
	"github.com/packip/packip/reductions/internal/hull"
	"github.com/packip/packip/reductions/internal/instance"
)

// Column is one way to serve a request.
type Column struct {
	Request int
	Path    instance.Path
	// Round counts from 1. It is 0 where there are no rounds.
	Round int
}

// Program has a 0/1 column for each of Columns, a row for each request, and a
// row for each row of the instance in each round that a column uses.
type Program struct {
	*model.Program
	Columns []Column

	in   *instance.Instance
	rows map[cell]int
	// rounds has the round of each capacity row, and 0 for the other rows.
	rounds []int
}

type cell struct{ row, round int32 }

// New returns the program that maximises the weight served.
func New(in *instance.Instance, columns []Column) *Program {
	p := &Program{Columns: columns, in: in, rows: map[cell]int{}}
	p.Program = &model.Program{Name: in.Network.Name, Maximize: true, Literal: true, Exact: map[model.Place]*big.Rat{}}
	choices, counts := make([]int, len(in.Requests)), make([]int, len(in.Requests))
	var rows []int32
	for j, column := range columns {
		r, number := column.Request, strconv.Itoa(column.Request+1)
		if counts[r]++; counts[r] == 1 {
			choices[r], p.rounds = p.AddRow("request_"+number, 1), append(p.rounds, 0)
		}
		rows = in.Rows(rows[:0], column.Path)
		entries := append(make([]model.Entry, 0, len(rows)+2), model.Entry{Row: choices[r], Value: 1})
		for _, row := range rows {
			if size := in.Requests[r].Size; size > 0 && !math.IsInf(in.Capacity[row], 1) {
				i := p.row(cell{row, int32(column.Round)})
				entries = append(entries, model.Entry{Row: i, Value: size})
				if exact := in.Network.ExactDemand[r]; exact != nil && in.Disjoint == instance.Edges {
					p.Exact[model.Place{Field: model.FieldEntry, Row: i, Column: j}] = exact
				}
			}
		}
		p.AddColumn("route_"+number+"_"+strconv.Itoa(counts[r]), in.Network.Requests[r].Weight, 1, entries...)
	}
	return p
}

// row returns the program's row for a cell, which it adds if it is new.
func (p *Program) row(c cell) int {
	if i, ok := p.rows[c]; ok {
		return i
	}
	row, links := int(c.row), len(p.in.Network.Links)
	name := "link_" + strconv.Itoa(row+1)
	switch {
	case p.in.Disjoint == instance.Vertices:
		name = "node_" + strconv.Itoa(row+1)
	case !p.in.Measures(row):
		name = "node_" + strconv.Itoa(int(p.in.RowNode[row])+1) + "_port_" + strconv.Itoa(row-links+1)
	case p.in.Steps > 0:
		name = "link_" + strconv.Itoa(row%links+1) + "_step_" + strconv.Itoa(row/links+1)
	}
	if c.round > 0 {
		name += "_round_" + strconv.Itoa(int(c.round))
	}
	i := p.AddRow(name, p.in.Capacity[row])
	if exact := p.in.ExactCapacity[row]; exact != nil {
		p.Exact[model.Place{Field: model.FieldRowUpper, Row: i}] = exact
	}
	p.rows[c], p.rounds = i, append(p.rounds, int(c.round))
	return i
}

// Support returns the program over the paths that the given requests use in a
// flow, and their shares divided by scale.
func Support(in *instance.Instance, strands [][]flow.Strand, requests []int, scale float64) (p *Program, shares []float64) {
	columns, shares := []Column{}, []float64{}
	for _, r := range requests {
		for _, strand := range strands[r] {
			columns, shares = append(columns, Column{Request: r, Path: strand.Path}), append(shares, strand.Share/scale)
		}
	}
	return New(in, columns), shares
}

// roundTicks is about the work of building a program and of solvers.Round on it, for each entry.
const roundTicks = 400

// Ticks estimates the work of rounding the flow of some requests.
func Ticks(strands [][]flow.Strand, requests []int) int {
	entries := 0
	for _, r := range requests {
		for _, strand := range strands[r] {
			entries += 4 + len(strand.Path)
		}
	}
	return roundTicks * entries
}

// Groups returns each column's request.
func (p *Program) Groups() []int {
	groups := make([]int, len(p.Columns))
	for j, column := range p.Columns {
		groups[j] = column.Request
	}
	return groups
}

// AddHullCuts adds a valid inequality for each row that has multipliers. With
// them the program's LP relaxation is as tight as the certificate (Chen, Günlük
// and Lodi, "Recovering Dantzig-Wolfe bounds by cutting planes").
func (p *Program) AddHullCuts(c *hull.Certificate) {
	multipliers, cuts := make([][]int64, len(p.in.Requests)), map[int32]int{}
	for _, class := range c.Classes {
		for _, r := range class.Requests {
			multipliers[r] = class.Multipliers
		}
	}
	for j, column := range p.Columns {
		for _, row := range p.in.Rows(nil, column.Path) {
			multiplier := multipliers[column.Request][row]
			if multiplier == 0 {
				continue
			}
			if _, ok := cuts[row]; !ok {
				cuts[row] = p.AddRow("hull_"+strconv.Itoa(int(row)+1), float64(c.Worth[row]))
			}
			entries := &p.Program.Columns[j].Entries
			*entries = append(*entries, model.Entry{Row: cuts[row], Value: float64(multiplier)})
		}
	}
}

// CountRequests makes the program maximise the number of requests served.
func (p *Program) CountRequests() {
	for j := range p.Columns {
		p.Program.Columns[j].Objective = 1
	}
}

// CountRounds makes the program minimise the rounds in use, out of the given
// number. A further column for each round fills it and takes 1 off the
// objective, and each request left out costs more than all rounds together.
func (p *Program) CountRounds(rounds int) {
	requests, penalty := float64(len(p.in.Requests)), float64(rounds+1)
	p.Maximize, p.Constant = false, float64(rounds)+penalty*requests
	first := len(p.Rows)
	for t := range rounds {
		number := strconv.Itoa(t + 1)
		p.AddColumn("closed_"+number, -1, 1, model.Entry{Row: p.AddRow("round_"+number, requests), Value: requests})
	}
	for j, column := range p.Columns {
		c := &p.Program.Columns[j]
		c.Objective, c.Entries = -penalty, append(c.Entries, model.Entry{Row: first + column.Round - 1, Value: 1})
	}
	for i, round := range p.rounds {
		if _, long := p.Exact[model.Place{Field: model.FieldRowUpper, Row: i}]; round > 0 && !long {
			c := &p.Program.Columns[len(p.Columns)+round-1]
			c.Entries = append(c.Entries, model.Entry{Row: i, Value: p.Rows[i].Upper})
		}
	}
}

// Plan returns the paths that a solution chooses.
func (p *Program) Plan(solution []float64) instance.Plan {
	plan := instance.Plan{Paths: make([]instance.Path, len(p.in.Requests)), Rounds: make([]int32, len(p.in.Requests))}
	for j, column := range p.Columns {
		if j < len(solution) && solution[j] == 1 {
			plan.Paths[column.Request], plan.Rounds[column.Request] = column.Path, int32(max(0, column.Round-1))
		}
	}
	return plan
}
