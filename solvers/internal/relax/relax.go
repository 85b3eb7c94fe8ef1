// Package relax solves the linear relaxation of a packing program by a
// first-order method that can stop at any moment with a feasible point and
// valid prices.
package relax

import (
	"math"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
)

// Solver is a relaxation in progress. It is not safe for concurrent use. The
// slices that it returns are its own, and change in the next Run or WarmStart.
type Solver struct {
	p               *model.Packing
	bestX, bestY    []float64
	value, bound    float64
	x, y            []float64
	columns, rows   side
	load, trial     []float64
	weight          float64
	age, total      int
	first, previous float64
}

type side struct{ point, anchor, mirror, step []float64 }

func newSide(n int) side {
	return side{make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)}
}

// New returns a solver for p that works on the given number of threads.
func New(p *model.Packing, _ int) *Solver {
	n, m := len(p.Profit), len(p.Capacity)
	s := &Solver{p: p, bestX: make([]float64, n), bestY: make([]float64, m), x: make([]float64, n), y: make([]float64, m),
		columns: newSide(n), rows: newSide(m), load: make([]float64, m), trial: make([]float64, n), weight: 1}
	s.bound = p.Bound(s.bestY)
	var profit, size float64
	for j, u := range p.Upper {
		rows, values := p.Columns.Line(j)
		sum := 0.0
		for e, i := range rows {
			sum += float64(values[e]) / float64(p.Capacity[i])
			s.load[i] += float64(values[e]) * float64(u)
		}
		s.columns.step[j] = float64(u) / max(sum, 1e-30)
		profit, size = profit+float64(p.Profit[j])*float64(u), size+sum*float64(u)
	}
	for i, b := range p.Capacity {
		s.rows.step[i] = 1 / max(float64(b)*s.load[i], 1)
	}
	if size > 0 {
		s.weight = profit / size
	}
	return s
}

// WarmStart continues from the point x and the prices y, neither of which need
// be feasible. Either may be nil or short; what is missing counts as 0.
func (s *Solver) WarmStart(x, y []float64) {
	clear(s.x)
	clear(s.y)
	for j, v := range x[:min(len(x), len(s.x))] {
		if v > 0 {
			s.x[j] = min(v, float64(s.p.Upper[j]))
		}
	}
	for i, v := range y[:min(len(y), len(s.y))] {
		if v > 0 && v < 1e100 {
			s.y[i] = v
		}
	}
	s.anchor()
	s.certify()
}

func (s *Solver) anchor() {
	copy(s.columns.point, s.x)
	copy(s.columns.anchor, s.x)
	copy(s.rows.point, s.y)
	copy(s.rows.anchor, s.y)
	s.age = 0
}

// Run iterates until Bound − Value is at most gap times Bound, which it then
// reports, or until the meter runs out. It may be called again.
func (s *Solver) Run(meter *work.Meter, gap float64) (converged bool) {
	for s.bound-s.value > max(gap, 1e-10)*s.bound {
		if !meter.Spend(3*len(s.p.Rows.Index) + 4*(len(s.x)+len(s.y)) + 50) {
			return false
		}
		residual := s.iterate()
		if s.age == 1 {
			s.first, s.previous = residual, residual
		}
		if s.total%20 != 0 {
			continue
		}
		s.certify()
		if residual <= 0.2*s.first || residual <= 0.5*s.first && residual > s.previous || float64(s.age) >= 0.36*float64(s.total) {
			dx, dy := s.columns.distance(s.x), s.rows.distance(s.y)
			if dx > 0 && dy > 0 {
				s.weight = math.Sqrt(s.weight * dy / dx)
			}
			s.anchor()
		}
		s.previous = residual
	}
	return true
}

func (d *side) distance(v []float64) float64 {
	sum := 0.0
	for k, a := range d.anchor {
		sum += (v[k] - a) * (v[k] - a) / d.step[k]
	}
	return math.Sqrt(sum)
}

func dot(m *model.Matrix, k int, v []float64) (sum float64) {
	indices, values := m.Line(k)
	for e, i := range indices {
		sum += float64(values[e]) * v[i]
	}
	return sum
}

func (s *Solver) iterate() float64 {
	s.age++
	s.total++
	p, c, r, pull, sum := s.p, &s.columns, &s.rows, 1/float64(s.age+1), 0.0
	for j, v := range c.point {
		step := 0.99 * c.step[j] / s.weight
		s.x[j] = min(max(v+step*(float64(p.Profit[j])-dot(&p.Columns, j, r.point)), 0), float64(p.Upper[j]))
		c.mirror[j] = 2*s.x[j] - v
		c.point[j] = (1-pull)*c.mirror[j] + pull*c.anchor[j]
		sum += (s.x[j] - v) * (s.x[j] - v) / step
	}
	for i, v := range r.point {
		step := r.step[i] * s.weight
		s.y[i] = max(v+step*(dot(&p.Rows, i, c.mirror)-float64(p.Capacity[i])), 0)
		r.point[i] = (1-pull)*(2*s.y[i]-v) + pull*r.anchor[i]
		sum += (s.y[i] - v) * (s.y[i] - v) / step
	}
	return math.Sqrt(sum)
}

func (s *Solver) certify() {
	p := s.p
	if bound := p.Bound(s.y); bound < s.bound {
		s.bound = bound
		copy(s.bestY, s.y)
	}
	for i := range s.load {
		s.load[i] = dot(&p.Rows, i, s.x)
	}
	value := 0.0
	for j, v := range s.x {
		rows, _ := p.Columns.Line(j)
		over := 1.0
		for _, i := range rows {
			over = max(over, s.load[i]/float64(p.Capacity[i])*(1+1e-12))
		}
		s.trial[j] = v / over
		value += s.trial[j] * float64(p.Profit[j])
	}
	if value > s.value {
		s.value = value
		copy(s.bestX, s.trial)
	}
}

// X returns the best feasible fractional point so far.
func (s *Solver) X() []float64 { return s.bestX }

// Value returns the profit of X.
func (s *Solver) Value() float64 { return s.value }

// Y returns the row prices ≥ 0 with the least bound so far.
func (s *Solver) Y() []float64 { return s.bestY }

// Bound returns the packing's Bound for Y.
func (s *Solver) Bound() float64 { return s.bound }

// Iterate returns the method's latest point and prices. The point is within
// the columns' bounds but may overload rows a little.
func (s *Solver) Iterate() (x, y []float64) { return s.x, s.y }

// Within reports whether Bound − Value is at most gap times Bound.
func (s *Solver) Within(gap float64) bool { return s.bound-s.value <= max(gap, 1e-10)*s.bound }

// Fit scales each column of x down by its most overloaded row of p, and returns the profit.
func Fit(p *model.Packing, x []float64) (value float64) {
	load := make([]float64, len(p.Capacity))
	for i := range load {
		load[i] = dot(&p.Rows, i, x)
	}
	for j := range x {
		rows, _ := p.Columns.Line(j)
		over := 1.0
		for _, i := range rows {
			over = max(over, load[i]/float64(p.Capacity[i]))
		}
		x[j] /= over
		value += x[j] * float64(p.Profit[j])
	}
	return value
}
