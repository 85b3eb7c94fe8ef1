package domain

import (
	"math"

	"github.com/packip/packip/internal/numeric"
	"github.com/packip/packip/solvers/internal/integer"
)

// Proof is a bound by weak duality, with every rounding error added to it
// (Neumaier and Shcherbina, 2004). So it holds whatever the dual values were.
type Proof struct {
	// Bound is what no point earns that lies in the box and meets the rows.
	Bound float64
	// Reduced holds the reduced profits. For each unit that a column is from the
	// bound that their sign favours, a point earns that much less than Bound.
	Reduced []float64
}

// Prove sets the proof to what the dual values y show about f within the box. It
// zeroes those that point at an open side, and returns its ticks.
func (p *Proof) Prove(f *integer.Form, lower, upper []int64, y []float64) int {
	return p.prove(f, 1, lower, upper, y)
}

// Refutes reports whether the multipliers y add the rows of f up to one that no
// point in the box meets (Farkas' lemma). It spoils the proof.
func (p *Proof) Refutes(f *integer.Form, lower, upper []int64, y []float64) (refuted bool, ticks int) {
	ticks = p.prove(f, 0, lower, upper, y)
	return p.Bound < 0, ticks
}

func (p *Proof) prove(f *integer.Form, weight float64, lower, upper []int64, y []float64) (ticks int) {
	if len(p.Reduced) != len(upper) {
		p.Reduced = make([]float64, len(upper))
	}
	var total sum
	for i, dual := range y {
		switch {
		case dual > 0 && f.RowUpper[i] < integer.Open:
			total.add(dual, f.RowUpper[i])
		case dual < 0 && f.RowLower[i] > -integer.Open:
			total.add(dual, f.RowLower[i])
		default:
			y[i] = 0
		}
	}
	for j, most := range upper {
		if most == 0 {
			p.Reduced[j] = 0
			continue
		}
		rows, values := f.Columns.Line(j)
		reduced := weight * float64(f.Profit[j])
		magnitude := math.Abs(reduced)
		for e, i := range rows {
			cost := float64(values[e]) * y[i]
			reduced, magnitude = reduced-cost, magnitude+math.Abs(cost)
		}
		// Columns are never negative, so a reduced profit that is too high is safe.
		reduced += float64(len(rows)+3) * numeric.Roundoff * magnitude
		if p.Reduced[j] = reduced; !(reduced <= 0) {
			total.add(reduced, most)
		} else if lower[j] > 0 {
			total.add(reduced, lower[j])
		}
		ticks += 6 + len(rows)
	}
	if p.Bound = total.ceiling(); math.IsNaN(p.Bound) {
		p.Bound = math.Inf(1)
	}
	return ticks + len(upper) + 2*len(y)
}

// Floor returns the largest profit that the bound allows.
func (p *Proof) Floor() int64 {
	return int64(math.Floor(min(max(p.Bound, -integer.Open), integer.Open)))
}

// Surplus returns by how much the bound can pass the profit need, at most.
func (p *Proof) Surplus(need int64) float64 {
	return p.Bound - float64(need) + 2*numeric.Roundoff*(math.Abs(p.Bound)+math.Abs(float64(need)))
}

// Affordable is reduced-cost fixing. Given a column's range in the proof's box,
// it returns the part that loses no more than surplus, which is not negative.
func (p *Proof) Affordable(r Range, surplus float64) Range {
	reduced := p.Reduced[r.Column]
	if !(math.Abs(reduced)*float64(r.Upper-r.Lower) > surplus) {
		return r
	}
	steps := int64(surplus / math.Abs(reduced) * (1 + 2*numeric.Roundoff))
	if reduced < 0 {
		r.Upper = min(r.Upper, r.Lower+steps)
	} else {
		r.Lower = max(r.Lower, r.Upper-steps)
	}
	return r
}

// sum adds products with Knuth's error-free addition, so that its error does not
// grow with their number.
type sum struct{ rounded, lost, magnitude float64 }

func (s *sum) add(factor float64, count int64) {
	term := float64(factor * float64(count)) // the conversion forbids a fused operation
	next := s.rounded + term
	added := next - s.rounded
	s.lost += (s.rounded - (next - added)) + (term - added)
	s.rounded, s.magnitude = next, s.magnitude+math.Abs(term)
}

// ceiling returns a number that is at least the true sum. The last term covers products that underflow.
func (s *sum) ceiling() float64 {
	return s.rounded + s.lost + 4*numeric.Roundoff*s.magnitude + 0x1p-900
}
