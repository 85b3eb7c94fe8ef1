package modeltest

import (
	"math"
	"strconv"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
)

// SideRows returns a small integer program in whole numbers, in either sense,
// with finite bounds and at most a few thousand points. Its rows are capacities,
// choices, quotas, implications, switches, and equalities and ranges of mixed
// signs. Most hold at a hidden point, so that most programs are feasible.
func SideRows(seed uint64) *model.Program {
	g := sideRows{Source: rng.New(seed, 2)}
	g.p = &model.Program{Name: "side-rows-" + strconv.FormatUint(seed, 10), Maximize: g.IntN(2) == 0, Constant: float64(g.IntN(3))}
	general := g.IntN(2) == 0
	for points, most := 1, 8<<g.IntN(9); points < most; {
		lower, span := 0, 1
		if general && g.IntN(2) == 0 {
			lower, span = g.IntN(4)-2, g.IntN(5)
		}
		j := g.p.AddColumn("x"+strconv.Itoa(len(g.hidden)), float64(g.IntN(25)-6), float64(lower+span))
		g.p.Columns[j].Lower = float64(lower)
		g.hidden, points = append(g.hidden, float64(lower+g.IntN(span+1))), points*(span+1)
	}
	for range 1 + g.IntN(len(g.hidden)) {
		g.addRow()
	}
	return g.p
}

type sideRows struct {
	*rng.Source
	p      *model.Program
	hidden []float64
}

func (g *sideRows) addRow() {
	open, slack := math.Inf(1), float64(g.IntN(3))
	one := func(int) int { return 1 }
	mixed := func(int) int { return g.IntN(15) - 7 }
	switch length := 2 + g.IntN(4); g.IntN(9) {
	case 0, 1: // a capacity
		g.row(2*length, open, 4*slack, func(int) int { return 1 + g.IntN(12) })
	case 2: // a choice
		g.row(length, 0, 0, one)
	case 3: // a quota
		g.row(length, slack, open, one)
	case 4: // an implication
		g.row(2, open, 0, func(k int) int { return 1 - 2*k })
	case 5: // a switch
		g.row(length, open, slack, func(k int) int {
			if k == 0 {
				return -5 - g.IntN(8)
			}
			return 1 + g.IntN(6)
		})
	case 6:
		g.row(length, 0, 0, mixed)
	case 7:
		g.row(length, slack, float64(g.IntN(4)), mixed)
	default:
		g.row(length, slack, open, mixed)
	}
}

// row adds a row on up to length columns, whose limits are below and above its
// value at the hidden point. One in five is then moved.
func (g *sideRows) row(length int, below, above float64, entry func(k int) int) {
	i, activity := len(g.p.Rows), 0.0
	order := make([]int, len(g.hidden))
	for k := range order {
		other := g.IntN(k + 1)
		order[k], order[other] = order[other], k
	}
	for k, j := range order[:min(length, len(order))] {
		a := float64(entry(k))
		g.p.Columns[j].Entries = append(g.p.Columns[j].Entries, model.Entry{Row: i, Value: a})
		activity += a * g.hidden[j]
	}
	if g.IntN(5) == 0 {
		activity += float64(g.IntN(7) - 3)
	}
	g.p.Rows = append(g.p.Rows, model.Row{Name: "r" + strconv.Itoa(i), Lower: activity - below, Upper: activity + above})
}

// Solutions calls visit with every solution of a small integer program with
// finite bounds, and its objective. It computes in floating point, which is exact
// for small whole numbers. The slice is reused.
func Solutions(p *model.Program, visit func(x []float64, objective float64)) {
	x, activity := make([]float64, len(p.Columns)), make([]float64, len(p.Rows))
	var from func(j int, objective float64)
	from = func(j int, objective float64) {
		if j == len(x) {
			for i, row := range p.Rows {
				if activity[i] < row.Lower || activity[i] > row.Upper {
					return
				}
			}
			visit(x, objective)
			return
		}
		column := &p.Columns[j]
		for x[j] = column.Lower; x[j] <= column.Upper; x[j]++ {
			for _, entry := range column.Entries {
				activity[entry.Row] += entry.Value * x[j]
			}
			from(j+1, objective+column.Objective*x[j])
			for _, entry := range column.Entries {
				activity[entry.Row] -= entry.Value * x[j]
			}
		}
	}
	from(0, p.Constant)
}

// Best returns the best objective among the [Solutions] of p, or NaN if it has none.
func Best(p *model.Program) float64 {
	best := math.NaN()
	Solutions(p, func(_ []float64, objective float64) {
		if math.IsNaN(best) || objective > best == p.Maximize {
			best = objective
		}
	})
	return best
}
