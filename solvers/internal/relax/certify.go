package relax

import "github.com/packip/packip/model"

// certificate is the best feasible point and the best prices so far.
type certificate struct {
	x, y  []float64
	value float64
	// estimate is the bound of y without an allowance for rounding error. The
	// safe one costs a sweep, so bound is computed when asked for.
	estimate, bound float64
	boundKnown      bool

	trial []float64 // a point on its way to feasibility
	share []float64 // the part of each row's load that fits
}

func newCertificate(p *model.Packing) certificate {
	n, m := len(p.Profit), len(p.Capacity)
	return certificate{
		x: make([]float64, n), y: make([]float64, m), trial: make([]float64, n), share: make([]float64, m),
		estimate: float64(p.Value(p.Upper)),
	}
}

// X returns the best feasible fractional point so far. A row's load may pass its
// capacity by the rounding error of adding it up.
func (s *Solver) X() []float64 { return s.x }

// Value returns the profit of X.
func (s *Solver) Value() float64 { return s.value }

// Y returns the row prices ≥ 0 that give the least bound so far.
func (s *Solver) Y() []float64 { return s.y }

// Bound returns the packing's Bound for Y.
func (s *Solver) Bound() float64 {
	if !s.boundKnown {
		s.bound, s.boundKnown = s.packing.Bound(s.y), true
	}
	return s.bound
}

// Within reports whether Bound − Value is at most gap times Bound. A gap below
// 1e-10 counts as that.
func (s *Solver) Within(gap float64) bool {
	share := 1 - max(gap, leastGap)
	return s.value >= share*s.estimate && s.value >= share*s.Bound()
}

// certify measures the slopes at the current point and prices, keeps each if it
// is the best so far, and returns the gap between the two.
func (s *Solver) certify() float64 {
	columns, rows := &s.columns, &s.rows
	columns.measure(&s.team, rows.point)
	rows.measure(&s.team, columns.point)
	bound := s.team.sum(columns.cuts, func(from, to int) (sum float64) {
		for j := from; j < to; j++ {
			sum += max(columns.slope[j], 0) * float64(columns.upper[j])
		}
		return sum
	})
	for i, price := range rows.point {
		bound += price * float64(rows.target[i])
	}
	if bound < s.estimate {
		s.estimate, s.boundKnown = bound, false
		copy(s.y, rows.point)
	}
	copy(s.trial, columns.point)
	value := s.fit(s.trial)
	if value > s.value {
		s.value = value
		copy(s.x, s.trial)
	}
	return bound - value
}

// fit scales each column of x, the point at which the rows were last measured,
// down by its most overloaded row, and returns the profit. Taking the overload
// off the fractional columns first, and refilling, was measured to gain nothing.
func (s *Solver) fit(x []float64) float64 {
	for i, overload := range s.rows.slope {
		s.share[i] = 1
		if capacity := float64(s.rows.target[i]); overload > 0 {
			s.share[i] = capacity / (capacity + overload)
		}
	}
	return s.team.sum(s.columns.cuts, func(from, to int) (value float64) {
		for j := from; j < to; j++ {
			if x[j] == 0 {
				continue
			}
			rows, _ := s.columns.lines.Line(j)
			share := 1.0
			for _, i := range rows {
				share = min(share, s.share[i])
			}
			x[j] *= share
			value += x[j] * float64(s.columns.target[j])
		}
		return value
	})
}

// Fit scales each column of x ≥ 0 down by its most overloaded row of p, so that
// every row holds, and returns the profit.
func Fit(p *model.Packing, x []float64) float64 {
	s := New(p, 1)
	s.rows.measure(&s.team, x)
	return s.fit(x)
}
