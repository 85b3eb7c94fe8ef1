// Package tableau is a dense dual simplex method for the small relaxations that
// branching solves by the million.
//
// It keeps the condensed tableau, which has a column only for each nonbasic
// variable. A variable that is fixed is deleted, so the deep nodes of a tree,
// which are most of it, work on a few dozen numbers. Nothing here is trusted:
// callers prove their bounds from the prices and the original data.
package tableau

import (
	"math"
	"slices"

	"github.com/packip/packip/model"
)

// perturbation is the relative change to the profits that keeps ties from
// stalling the method.
const perturbation = 1e-8

// variable is a column, the count, or a row's slack, in scaled units.
type variable struct {
	id           int32 // a column, the count after the last column, or ^row
	fixed        bool
	value        float64
	lower, upper float64
}

// scaling is what all tableaus of one packing share. Every row is scaled to
// capacity 1 and every column to the range 0 to 1.
type scaling struct {
	column []float64 // what 1 is in each column's own units
	price  []float64 // turns each row's scaled price into its own
	profit float64
}

// Tableau is a dual feasible basis for the relaxation of a packing.
//
// It has one row and one column more than the packing: the count, which equals
// the sum of all columns. Branching on the count is what makes knapsacks with
// several rows tractable (Vasquez and Vimont, 2005).
//
// A position is an index into the basic variables followed by the nonbasic ones.
type Tableau struct {
	*scaling
	basic, nonbasic []variable
	// cells has a row of stride numbers for each basic variable, which falls by
	// the cell when a nonbasic variable rises by 1.
	cells  []float64
	stride int
	// gain is what the objective gains when a nonbasic variable rises by 1, and
	// away is 1 where that variable is at its lower bound and −1 at its upper.
	gain, away []float64
	objective  float64
	ray        ray
	steps      []step
}

// Cells returns the size of the first tableau of p.
func Cells(p *model.Packing) int { return (len(p.Capacity) + 1) * (len(p.Profit) + 1) }

// New returns the tableau of p with every column at its upper bound.
func New(p *model.Packing) *Tableau {
	m, n := len(p.Capacity), len(p.Profit)
	s := &scaling{column: make([]float64, n+1), price: make([]float64, m+1), profit: 1}
	for j, upper := range p.Upper {
		s.column[j] = float64(upper)
		s.column[n] += float64(upper)
		s.profit = max(s.profit, float64(p.Profit[j])*float64(upper))
	}
	s.column[n] = max(s.column[n], 1)
	t := &Tableau{scaling: s, stride: n + 1, cells: make([]float64, Cells(p)), gain: make([]float64, n+1)}
	for i, capacity := range p.Capacity {
		s.price[i] = s.profit / float64(max(capacity, 1))
		t.basic = append(t.basic, variable{id: ^int32(i), value: 1, upper: math.Inf(1)})
	}
	s.price[m] = s.profit / s.column[n]
	t.basic = append(t.basic, variable{id: ^int32(m)})
	for j := range n {
		rows, values := p.Columns.Line(j)
		for e, i := range rows {
			cell := float64(values[e]) * s.column[j] / float64(p.Capacity[i])
			t.row(int(i))[j] = cell
			t.basic[i].value -= cell
		}
		t.row(m)[j] = s.column[j] / s.column[n]
		_, noise := math.Modf(float64(j+1) * math.Phi)
		t.gain[j] = float64(p.Profit[j]) * s.column[j] / s.profit * (1 + perturbation*noise)
		t.objective += t.gain[j]
	}
	t.row(m)[n] = -1
	for j := range int32(n + 1) {
		t.nonbasic, t.away = append(t.nonbasic, variable{id: j, value: 1, upper: 1}), append(t.away, -1)
	}
	return t
}

func (t *Tableau) row(r int) []float64 { return t.cells[r*t.stride:][:len(t.gain)] }

// Size returns the number of cells in use.
func (t *Tableau) Size() int { return len(t.basic) * len(t.nonbasic) }

// CopyFrom makes t a copy of source, reusing its memory.
func (t *Tableau) CopyFrom(source *Tableau) {
	t.scaling, t.objective, t.ray, t.stride = source.scaling, source.objective, source.ray, len(source.gain)
	t.basic, t.nonbasic = append(t.basic[:0], source.basic...), append(t.nonbasic[:0], source.nonbasic...)
	t.gain, t.away = append(t.gain[:0], source.gain...), append(t.away[:0], source.away...)
	t.cells = slices.Grow(t.cells[:0], t.Size())[:t.Size()]
	for r := range t.basic {
		copy(t.row(r), source.row(r))
	}
}

// Basics returns the number of basic variables, and Positions that of all.
func (t *Tableau) Basics() int { return len(t.basic) }

// Positions returns the number of variables that have not been deleted.
func (t *Tableau) Positions() int { return len(t.basic) + len(t.nonbasic) }

func (t *Tableau) at(position int) *variable {
	if position < len(t.basic) {
		return &t.basic[position]
	}
	return &t.nonbasic[position-len(t.basic)]
}

// Column returns the column at a position, or a negative number for a slack.
func (t *Tableau) Column(position int) int { return int(t.at(position).id) }

// Find returns the position of column j, or −1 if it has been deleted.
func (t *Tableau) Find(j int) int {
	for position := range t.Positions() {
		if t.Column(position) == j {
			return position
		}
	}
	return -1
}

// Value returns the value of the column at a position.
func (t *Tableau) Value(position int) float64 {
	v := t.at(position)
	return v.value * t.column[v.id]
}

// Objective returns roughly the bound that the prices prove.
func (t *Tableau) Objective() float64 { return (t.objective - t.ray.fall) * t.profit }

// Prices sets y to the price of each row and then of the count's row. Only the
// last can be negative.
func (t *Tableau) Prices(y []float64) {
	clear(y)
	set := func(slack *variable, gain float64) {
		if gain < 0 || slack.upper == 0 {
			y[^slack.id] = -gain * t.price[^slack.id]
		}
	}
	along := t.row(t.ray.row)
	for k := range t.nonbasic {
		if v := &t.nonbasic[k]; v.id < 0 {
			set(v, t.gain[k]+t.ray.length*along[k])
		}
	}
	if v := &t.basic[t.ray.row]; v.id < 0 {
		set(v, t.ray.length)
	}
}

// Narrow gives the column at a position a smaller range. If that fixes a
// nonbasic column, the last variable takes its position.
func (t *Tableau) Narrow(position int, lower, upper int64) {
	v := t.at(position)
	v.lower, v.upper = float64(lower)/t.column[v.id], float64(upper)/t.column[v.id]
	v.fixed = lower == upper
	if k := position - len(t.basic); k >= 0 {
		t.move(k, min(max(v.value, v.lower), v.upper))
		if lower == upper {
			t.delete(k)
		}
	}
}

// move sets nonbasic variable k to value, and the basic ones follow.
func (t *Tableau) move(k int, value float64) {
	change := value - t.nonbasic[k].value
	if change == 0 {
		return
	}
	t.nonbasic[k].value = value
	t.objective += change * t.gain[k]
	for r := range t.basic {
		t.basic[r].value -= change * t.cells[r*t.stride+k]
	}
}

func (t *Tableau) delete(k int) {
	last := len(t.nonbasic) - 1
	for r := range t.basic {
		t.cells[r*t.stride+k] = t.cells[r*t.stride+last]
	}
	t.nonbasic[k], t.gain[k], t.away[k] = t.nonbasic[last], t.gain[last], t.away[last]
	t.nonbasic, t.gain, t.away = t.nonbasic[:last], t.gain[:last], t.away[:last]
}
