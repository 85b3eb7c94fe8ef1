package delegate

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/model"
)

const (
	// repairPasses is the most passes that may be needed to meet the rows.
	repairPasses = 8
	// stepTolerance keeps rounding error from costing a whole step. The exact check
	// has the last word.
	stepTolerance = 1e-9
)

// Guesses returns a few points of p that may be feasible, for a run to have a
// solution before lp_solve has: the point nearest to 0, and those that greedy
// passes reach from it and from the point that helps the rows most. No move breaks
// a row that holds, as in the Shifting and 1-opt heuristics (Berthold, "Primal
// heuristics for mixed integer programs", 2006).
func Guesses(p *model.Program) [][]float64 {
	g := greedy{Program: p, order: make([]int, len(p.Columns))}
	zero, helpful := make([]float64, len(p.Columns)), make([]float64, len(p.Columns))
	for j := range p.Columns {
		lower, upper := g.bounds(j)
		g.order[j], zero[j] = j, min(max(0, lower), upper)
		if helpful[j] = zero[j]; g.onlyHelps(j, 1) && !math.IsInf(upper, 0) {
			helpful[j] = upper
		} else if g.onlyHelps(j, -1) && !math.IsInf(lower, 0) {
			helpful[j] = lower
		}
	}
	slices.SortStableFunc(g.order, func(a, b int) int { return cmp.Compare(g.gain(b), g.gain(a)) })
	return [][]float64{zero, g.from(slices.Clone(zero)), g.from(helpful)}
}

type greedy struct {
	*model.Program
	order       []int // the columns, most gainful first
	x, activity []float64
}

func (g *greedy) gain(j int) float64 {
	if g.Maximize {
		return g.Columns[j].Objective
	}
	return -g.Columns[j].Objective
}

func (g *greedy) bounds(j int) (lower, upper float64) {
	if c := &g.Columns[j]; c.Integer {
		return math.Ceil(c.Lower) + 0, math.Floor(c.Upper) + 0
	}
	return g.Columns[j].Lower, g.Columns[j].Upper
}

// onlyHelps reports whether moving column j in the direction can break no row.
func (g *greedy) onlyHelps(j int, direction float64) bool {
	return !slices.ContainsFunc(g.Columns[j].Entries, func(e model.Entry) bool {
		_, ahead := g.limits(e.Row, direction*e.Value)
		return e.Value != 0 && !math.IsInf(ahead, 0)
	})
}

// limits returns the limit of row i that a change of this sign leaves, and the one that it nears.
func (g *greedy) limits(i int, change float64) (behind, ahead float64) {
	if change > 0 {
		return g.Rows[i].Lower, g.Rows[i].Upper
	}
	return g.Rows[i].Upper, g.Rows[i].Lower
}

// from changes x, first to meet the rows and then to earn more, and returns it.
func (g *greedy) from(x []float64) []float64 {
	g.x, g.activity = make([]float64, len(x)), make([]float64, len(g.Rows))
	for j, value := range x {
		g.move(j, value)
	}
	for pass, moved := 0, true; pass < repairPasses && moved; pass++ {
		moved = false
		for _, j := range g.order {
			for _, direction := range [...]float64{1, -1} {
				if needed, allowed := g.steps(j, direction); min(needed, allowed) > 0 {
					g.move(j, direction*min(needed, allowed))
					moved = true
				}
			}
		}
	}
	for _, j := range g.order {
		direction := math.Copysign(1, g.gain(j))
		if _, allowed := g.steps(j, direction); g.gain(j) != 0 && allowed > 0 && !math.IsInf(allowed, 0) {
			g.move(j, direction*allowed)
		}
	}
	return snap(g.Program, g.x)
}

// steps returns how far column j must move in the direction to meet the rows that
// it helps, and how far it may without passing a bound or a limit.
func (g *greedy) steps(j int, direction float64) (needed, allowed float64) {
	lower, upper := g.bounds(j)
	if allowed = upper - g.x[j]; direction < 0 {
		allowed = g.x[j] - lower
	}
	for _, entry := range g.Columns[j].Entries {
		if change := direction * entry.Value; change != 0 {
			behind, ahead := g.limits(entry.Row, change)
			needed, allowed = max(needed, (behind-g.activity[entry.Row])/change), min(allowed, (ahead-g.activity[entry.Row])/change)
		}
	}
	if g.Columns[j].Integer {
		return math.Ceil(needed - stepTolerance), math.Floor(allowed + stepTolerance)
	}
	return needed, allowed
}

func (g *greedy) move(j int, step float64) {
	g.x[j] += step
	for _, entry := range g.Columns[j].Entries {
		g.activity[entry.Row] += entry.Value * step
	}
}
