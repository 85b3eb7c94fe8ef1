// Package simplex is a sparse dual simplex method for the relaxation of an
// integer form, after Koberstein (2005) and Huangfu and Hall (2018): steepest
// edge, bound flipping, perturbed costs and hypersparse solves.
//
// Every column of a form is bounded, and so is every row's activity. So any basis
// is made dual feasible by moving nonbasic variables to their other bound, and
// there is no first phase and no primal method.
//
// Its results are suggestions. Callers prove what they conclude from the duals
// and rays, on the form's own integers.
package simplex

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/lu"
)

// The tolerances apply after scaling, when entries and costs are near 1.
const (
	primalTolerance = 1e-7
	dualTolerance   = 1e-9
	// perturbation is the relative change of the costs that breaks ties in the ratio test.
	perturbation = 2e-7
)

// LP is the relaxation of a form, with a basis. Inside it is scaled and reads:
// minimise cost·z subject to [A I]z = 0, where z holds the columns and then a
// logical variable for each row, which is its negated activity.
type LP struct {
	rows, columns int32
	matrix        lu.Columns
	priced        pricedRows
	// A scaled column is the form's divided by columnScale, a scaled row is the
	// form's times rowScale, and a scaled cost is a negated profit times costScale.
	columnScale, rowScale []float64
	costScale             float64
	// exact holds the columns' true costs and perturbed what is used in their stead.
	exact, perturbed []float64
	polished         bool // whether the true costs are in use

	lower, upper []float64 // by variable
	state
	factor lu.Factor
	// remembered holds the steepest edge weight that each variable last had.
	remembered []float64
	changed    []int32 // columns whose bounds have changed since the last solve
	isChanged  []bool
	stale      bool // whether the basis has yet to be factorised
	shortlist  shortlist

	// The vectors of an iteration: the leaving row of B⁻¹, the entering column,
	// B⁻¹ times that row, and the effect of moving nonbasic variables.
	inverseRow, entering, edge, shift lu.Vector
	pivotRow                          pivotRow
	breakpoints                       []breakpoint
	raySign                           float64
	trial                             trial
	ticks                             int

	// Iterations counts the pivots so far.
	Iterations int
}

// state is all that an iteration changes, but for the factor and the priced rows.
type state struct {
	// By variable. A nonbasic one has a direction in which it can move, or 0 if
	// it is fixed. The reduced costs of fixed columns are not kept up to date.
	cost, reduced, value, direction []float64
	place                           []int32 // in the basis, or −1
	// By place.
	basis     []basic
	objective float64
}

// basic is a variable in the basis. A retired place has none, and infinite bounds.
type basic struct {
	value, lower, upper float64
	weight              float64 // the squared norm of its row of B⁻¹
	variable            int32
	listed              bool // whether it is on the shortlist
}

// New returns the relaxation of f, with the logical variables as its basis.
func New(f *integer.Form) *LP {
	n := len(f.Profit)
	lp := &LP{columns: int32(n), isChanged: make([]bool, n)}
	lp.scaleColumns(f)
	lp.lower, lp.upper = make([]float64, n), make([]float64, n)
	for j, upper := range f.Upper {
		lp.upper[j] = float64(upper) / lp.columnScale[j]
	}
	lp.place, lp.direction, lp.remembered = slices.Repeat([]int32{-1}, n), slices.Repeat([]float64{1}, n), slices.Repeat([]float64{1}, n)
	lp.SetRows(f, nil)
	return lp
}

// scaleColumns chooses the scales of the columns and the costs, and perturbs those.
func (lp *LP) scaleColumns(f *integer.Form) {
	lp.scaleRows(f, nil)
	n := len(f.Profit)
	lp.columnScale, lp.exact, lp.perturbed = make([]float64, n), make([]float64, n), make([]float64, n)
	logarithms, count := 0, 0
	for j, profit := range f.Profit {
		rows, values := f.Columns.Line(j)
		largest := 0.0
		for e, i := range rows {
			largest = max(largest, math.Abs(float64(values[e]))*lp.rowScale[i])
		}
		lp.columnScale[j] = 1
		if largest > 0 && largest < 0x1p-4 {
			lp.columnScale[j] = min(reciprocalPower(largest*0x1p4), 0x1p10)
		}
		if lp.exact[j] = -float64(profit) * lp.columnScale[j]; profit != 0 {
			logarithms, count = logarithms+math.Ilogb(lp.exact[j]), count+1
		}
	}
	lp.costScale = math.Ldexp(1, -logarithms/max(count, 1))
	random := rng.New(0, 0)
	for j := range lp.exact {
		lp.exact[j] *= lp.costScale
		lp.perturbed[j] = lp.exact[j] + math.Copysign(perturbation*(1+random.Float64())*(1+math.Abs(lp.exact[j])), lp.exact[j]+0x1p-500)
	}
}

// scaleRows brings each row's largest entry near 1, given the columns' scales or nil.
func (lp *LP) scaleRows(f *integer.Form, columnScale []float64) {
	lp.rowScale = lp.rowScale[:0]
	for i := range f.RowLower {
		columns, values := f.Rows.Line(i)
		largest := 1.0
		for e, j := range columns {
			size := math.Abs(float64(values[e]))
			if columnScale != nil {
				size *= columnScale[j]
			}
			largest = max(largest, size)
		}
		lp.rowScale = append(lp.rowScale, reciprocalPower(largest))
	}
}

// reciprocalPower returns the power of 2 that brings size into [1, 2). Scaling by it is exact.
func reciprocalPower(size float64) float64 { return math.Ldexp(1, -math.Ilogb(size)) }

// SetRows replaces the rows by those of f, which has the same columns. The first
// rows of f are the present ones that kept lists. The basis carries over, and the
// columns keep their bounds.
func (lp *LP) SetRows(f *integer.Form, kept []int32) {
	n, m := int(lp.columns), len(f.RowLower)
	lp.rememberWeights()
	lp.place, lp.remembered = carry(lp.place, n, m, kept, 0), carry(lp.remembered, n, m, kept, 1)
	lp.direction = carry(lp.direction, n, m, kept, 0)
	lp.lower, lp.upper = carry(lp.lower, n, m, nil, 0), carry(lp.upper, n, m, nil, 0)
	lp.cost, lp.reduced, lp.value = make([]float64, n+m), make([]float64, n+m), make([]float64, n+m)
	lp.rows, lp.basis, lp.stale = int32(m), lp.basis[:0], true
	lp.scaleRows(f, lp.columnScale)
	lp.matrix = lu.Columns{Start: f.Columns.Start, Index: f.Columns.Index, Value: slices.Grow(lp.matrix.Value[:0], len(f.Columns.Index))}
	reach := make([]float64, m)
	for j, scale := range lp.columnScale {
		rows, values := f.Columns.Line(j)
		for e, i := range rows {
			lp.matrix.Value = append(lp.matrix.Value, float64(values[e])*scale*lp.rowScale[i])
			reach[i] += math.Abs(float64(values[e])) * float64(f.Upper[j])
		}
	}
	for i, scale := range lp.rowScale {
		// An open side gets a limit that no point reaches, even if the other is out of reach.
		lower, upper := float64(f.RowLower[i]), float64(f.RowUpper[i])
		lp.lower[n+i], lp.upper[n+i] = -min(upper, max(2*reach[i]+1, lower))*scale, -max(lower, min(-2*reach[i]-1, upper))*scale
	}
	lp.priced.reset(&lp.matrix, f.Rows.Start)
	lp.factor.Reset(m)
	for _, v := range []*lu.Vector{&lp.inverseRow, &lp.entering, &lp.edge, &lp.shift} {
		v.Reset(&lp.factor)
	}
	lp.pivotRow.reset(n)
	lp.ticks += 15*len(lp.matrix.Index) + 10*n + 40*m
}

// carry returns values for n columns and m rows: the columns' and the kept rows' own, and then fresh ones.
func carry[T any](values []T, n, m int, kept []int32, fresh T) []T {
	next := append(make([]T, 0, n+m), values[:n]...)
	for _, i := range kept {
		next = append(next, values[n+int(i)])
	}
	for len(next) < n+m {
		next = append(next, fresh)
	}
	return next
}

// SetBounds gives column j a new range.
func (lp *LP) SetBounds(j int32, lower, upper int64) {
	lp.setScaledBounds(j, float64(lower)/lp.columnScale[j], float64(upper)/lp.columnScale[j])
}

func (lp *LP) setScaledBounds(j int32, lower, upper float64) {
	if lower == lp.lower[j] && upper == lp.upper[j] {
		return
	}
	if lp.trial.active {
		lp.trial.ranges = append(lp.trial.ranges, held{column: j, lower: lp.lower[j], upper: lp.upper[j]})
	}
	if lp.lower[j], lp.upper[j] = lower, upper; !lp.isChanged[j] {
		lp.isChanged[j], lp.changed = true, append(lp.changed, j)
	}
}

// Objective returns the profit of the present basic solution under the costs in
// use. It is near a bound for the relaxation even before that is solved.
func (lp *LP) Objective() float64 { return -lp.objective / lp.costScale }

// Point fills x with the columns' values.
func (lp *LP) Point(x []float64) {
	for j, scale := range lp.columnScale {
		x[j] = lp.value[j] * scale
	}
	for k := range lp.basis {
		if b := &lp.basis[k]; uint32(b.variable) < uint32(lp.columns) {
			x[b.variable] = b.value * lp.columnScale[b.variable]
		}
	}
}

// Duals fills y with the rows' dual values, for which a column's reduced profit
// is Profit − yA. They are positive where the upper limit binds.
func (lp *LP) Duals(y []float64) {
	for i, scale := range lp.rowScale {
		v := int(lp.columns) + i
		y[i] = (lp.reduced[v] - lp.cost[v]) * scale / lp.costScale
	}
}

// Ray fills y, after a solve that ended as [Infeasible], with multipliers under
// which the rows add up to one that the columns cannot meet.
func (lp *LP) Ray(y []float64) {
	clear(y)
	for _, place := range lp.inverseRow.Index {
		i := lp.factor.Row[place]
		y[i] = -lp.raySign * lp.inverseRow.Value[place] * lp.rowScale[i]
	}
}

// Multiplier is the factor on one row in a sum of rows.
type Multiplier struct {
	Row   int32
	Value float64
}

// TableauRow appends the multipliers under which the rows add up to one with an
// entry of 1 in column j and none in the other basic columns. It appends none if
// j is not basic.
func (lp *LP) TableauRow(j int32, sum []Multiplier) []Multiplier {
	if lp.place[j] < 0 {
		return sum
	}
	lp.factor.SolveUnit(&lp.inverseRow, lp.place[j])
	for _, place := range lp.inverseRow.Index {
		i := lp.factor.Row[place]
		sum = append(sum, Multiplier{i, lp.inverseRow.Value[place] * lp.rowScale[i] * lp.columnScale[j]})
	}
	return sum
}

// EdgeWeight estimates the squared norm of the multipliers of basic column j.
func (lp *LP) EdgeWeight(j int32) float64 {
	if lp.place[j] < 0 {
		return math.Inf(1)
	}
	return lp.basis[lp.place[j]].weight
}

// Slack reports whether row i's logical variable is basic, so that dropping the row keeps the basis.
func (lp *LP) Slack(i int) bool { return lp.place[int(lp.columns)+i] >= 0 }
