package relax

import (
	"github.com/packip/packip/internal/numeric"
	"github.com/packip/packip/model"
)

// certificate is the best feasible point and the best prices so far.
type certificate struct {
	x, y  []float64
	value float64
	// ceiling is the bound of y as the team adds it up. The slightly tighter bound
	// costs a sweep on one thread, so it is computed when asked for.
	ceiling, bound float64
	boundKnown     bool

	trial []float64 // a point on its way to feasibility
	share []float64 // the part of each row's load that fits
}

func newCertificate(p *model.Packing) certificate {
	n, m := len(p.Profit), len(p.Capacity)
	return certificate{
		x: make([]float64, n), y: make([]float64, m), trial: make([]float64, n), share: make([]float64, m),
		ceiling: float64(p.Value(p.Upper)) * (1 + numeric.Roundoff),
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

// Ceiling is a bound for Y that mostly costs nothing. It allows for more rounding
// error than Bound, and is Bound where the gap is small enough for that to matter.
func (s *Solver) Ceiling() float64 {
	if s.value >= (1-fineGap)*s.ceiling {
		return s.Bound()
	}
	return s.ceiling
}

// Within reports whether Ceiling − Value is at most gap times Ceiling. A gap
// below 1e-10 counts as that.
func (s *Solver) Within(gap float64) bool { return s.value >= (1-max(gap, leastGap))*s.Ceiling() }

// certify measures the slopes at the current point and prices, keeps each if it
// is the best so far, and returns the gap between the two.
func (s *Solver) certify() float64 {
	columns, rows := &s.columns, &s.rows
	columns.measure(&s.team, rows.point)
	rows.measure(&s.team, columns.point)
	bound := s.measuredBound()
	if bound < s.ceiling {
		s.ceiling, s.boundKnown = bound, false
		copy(s.y, rows.point)
	}
	value := s.fit(columns.point, s.trial)
	if value > s.value {
		s.value = value
		s.team.over(columns.cuts, func(from, to int) { copy(s.x[from:to], s.trial[from:to]) })
	}
	return bound - value
}

// measuredBound returns the bound of the prices at which the columns were last
// measured, raised by more than the error of each slope and of adding them up.
func (s *Solver) measuredBound() float64 {
	columns, rows := &s.columns, &s.rows
	bound := s.team.sum(columns.cuts, func(from, to int) (sum float64) {
		for j := from; j < to; j++ {
			slope, entries := columns.slope[j], columns.lines.Start[j+1]-columns.lines.Start[j]
			magnitude := 2*float64(columns.target[j]) - slope // the profit plus the cost
			sum += max(slope+(float64(entries)+4)*numeric.Roundoff*magnitude, 0) * float64(columns.upper[j])
		}
		return sum
	})
	bound += s.team.sum(rows.cuts, func(from, to int) (sum float64) {
		for i := from; i < to; i++ {
			sum += rows.point[i] * float64(rows.target[i])
		}
		return sum
	})
	additions := min(len(columns.point)+len(rows.point), pieceTicks/lineTicks) + len(columns.cuts) + len(rows.cuts)
	return bound * (1 + float64(additions+8)*numeric.Roundoff)
}

// fit scales each column of x, the point at which the rows were last measured,
// down by its most overloaded row. It writes that to fitted, which may be x, and
// returns the profit. Taking the overload off the fractional columns first, and
// refilling, was measured to gain nothing.
func (s *Solver) fit(x, fitted []float64) float64 {
	for i, overload := range s.rows.slope {
		s.share[i] = 1
		if capacity := float64(s.rows.target[i]); overload > 0 {
			s.share[i] = capacity / (capacity + overload)
		}
	}
	return s.team.sum(s.columns.cuts, func(from, to int) (value float64) {
		for j := from; j < to; j++ {
			fitted[j] = x[j]
			if x[j] == 0 {
				continue
			}
			rows, _ := s.columns.lines.Line(j)
			share := 1.0
			for _, i := range rows {
				share = min(share, s.share[i])
			}
			fitted[j] *= share
			value += fitted[j] * float64(s.columns.target[j])
		}
		return value
	})
}

// Fit scales each column of x ≥ 0 down by its most overloaded row of p, so that
// every row holds, and returns the profit.
func Fit(p *model.Packing, x []float64) float64 {
	s := New(p, 1)
	s.rows.measure(&s.team, x)
	return s.fit(x, x)
}
