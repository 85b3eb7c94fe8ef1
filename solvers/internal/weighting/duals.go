package weighting

import (
	"math"
	"slices"

	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// dualSteps is the number of steps of the dual estimate.
	dualSteps = 120
	// A row's stride grows by one factor while its slope keeps its sign, and shrinks
	// by the other when it turns.
	strideGrowth, strideShrink = 1.3, 0.6
)

// solved reports whether x is a point of the linear relaxation of f.
func solved(f *integer.Form, x []float64) bool {
	const tolerance = 1e-5
	for j, value := range x {
		if !(value >= -tolerance && value <= float64(f.Upper[j])+tolerance) {
			return false
		}
	}
	for i, lower := range f.RowLower {
		columns, values := f.Rows.Line(i)
		var activity, scale float64
		for e, j := range columns {
			activity, scale = activity+float64(values[e])*x[j], max(scale, math.Abs(float64(values[e])))
		}
		if max(float64(lower)-activity, activity-float64(f.RowUpper[i])) > tolerance*scale {
			return false
		}
	}
	return true
}

// lagrangian is the relaxation that keeps the groups, each with room for one, and
// charges for all other rows.
type lagrangian struct {
	*structure
	y []float64
	// x is its best point at y, and activity that of each row there.
	x, activity []float64
	// chosen is the best member of each group or −1, and bid its reduced profit.
	chosen []int32
	bid    []float64
}

func newLagrangian(s *structure) *lagrangian {
	m := len(s.roles)
	return &lagrangian{
		structure: s, y: make([]float64, m), x: make([]float64, len(s.Profit)), activity: make([]float64, m),
		chosen: make([]int32, m), bid: make([]float64, m),
	}
}

// estimateDuals minimises the Lagrangian bound from the dual values y on, by
// resilient propagation (Riedmiller and Braun, 1993), which needs only the sign of
// each slope. It returns the best point and dual values. On a large model with few
// capacities they are close to the linear relaxation's, long before that is solved.
func estimateDuals(s *structure, y []float64, effort task.Spender) (bestX, bestY []float64) {
	l, m, profit := newLagrangian(s), len(y), meanProfit(s.Profit)
	strides, slopes := make([]float64, m), make([]float64, m)
	for i := range y {
		_, values := s.Rows.Line(i)
		l.y[i], strides[i] = l.confine(i, y[i]), profit/meanProfit(values)/10
	}
	least := math.Inf(1)
	for step := range dualSteps {
		if bound := l.solve(); bound < least || step == 0 {
			least, bestX, bestY = bound, append(bestX[:0], l.x...), append(bestY[:0], l.y...)
		}
		if !effort.Spend(2*len(s.Columns.Index) + 2*len(l.x) + 10*m) {
			break
		}
		for i, before := range slopes {
			slopes[i] = l.slope(i)
			if turn := slopes[i] * before; turn > 0 {
				strides[i] *= strideGrowth
			} else if turn < 0 {
				strides[i] *= strideShrink
			}
			if slopes[i] != 0 {
				l.y[i] = l.confine(i, l.y[i]+math.Copysign(strides[i], slopes[i]))
			}
		}
	}
	return bestX, bestY
}

// choosesFromGroups reports whether there are groups, and each has room for one.
func (s *structure) choosesFromGroups() bool {
	return slices.Contains(s.roles, group) && s.singleChoices()
}

// confine returns the value nearest to y that is a valid charge for row i.
func (l *lagrangian) confine(i int, y float64) float64 {
	if l.roles[i] == group || y > 0 && l.RowUpper[i] == integer.Open || y < 0 && l.RowLower[i] == -integer.Open {
		return 0
	}
	return y
}

// slope returns how fast the bound falls as the dual value of row i rises.
func (l *lagrangian) slope(i int) float64 {
	over, under := l.activity[i]-float64(l.RowUpper[i]), l.activity[i]-float64(l.RowLower[i])
	switch {
	case l.y[i] > 0 || l.y[i] == 0 && over > 0:
		return over
	case l.y[i] < 0 || under < 0:
		return under
	}
	return 0
}

// solve finds the best point, and returns the bound.
func (l *lagrangian) solve() (bound float64) {
	clear(l.x)
	clear(l.activity)
	for i, y := range l.y {
		l.chosen[i], l.bid[i] = -1, 0
		if l.RowLower[i] > 0 {
			l.bid[i] = math.Inf(-1)
		}
		bound += max(y*float64(l.RowUpper[i]), y*float64(l.RowLower[i]))
	}
	for j, g := range l.groupOf {
		reduced := l.reducedProfit(j, l.y)
		if g < 0 && reduced > 0 {
			bound += reduced * l.take(j)
		} else if g >= 0 && reduced > l.bid[g] && l.Upper[j] > 0 {
			l.chosen[g], l.bid[g] = int32(j), reduced
		}
	}
	for g, j := range l.chosen {
		if j >= 0 {
			bound += l.bid[g] * l.take(int(j))
		}
	}
	return bound
}

// take puts column j at its upper bound, and returns that.
func (l *lagrangian) take(j int) float64 {
	l.x[j] = float64(l.Upper[j])
	rows, values := l.Columns.Line(j)
	for e, i := range rows {
		l.activity[i] += float64(values[e]) * l.x[j]
	}
	return l.x[j]
}

// reducedProfit returns the profit of column j less its cost at the dual values y.
func (s *structure) reducedProfit(j int, y []float64) float64 {
	reduced := float64(s.Profit[j])
	rows, values := s.Columns.Line(j)
	for e, i := range rows {
		reduced -= y[i] * float64(values[e])
	}
	return reduced
}
