package lpsolve

import (
	"math"

	"github.com/packip/packip/model"
)

// lp_solve's tolerances are absolute, and it drops entries below 1e-12 before it
// scales anything itself. Numbers from smallNumber to largeNumber suit it.
const smallNumber, largeNumber = 0x1p-10, 0x1p24

// Span is the range of the magnitudes of some numbers other than 0.
type Span struct{ Least, Most float64 }

func (s *Span) include(v float64) {
	if v = math.Abs(v); v != 0 && (s.Least == 0 || v < s.Least) {
		s.Least = v
	}
	s.Most = max(s.Most, v)
}

// CostSpan returns the span of the objective coefficients.
func CostSpan(p *model.Program) (s Span) {
	for j := range p.Columns {
		s.include(p.Columns[j].Objective)
	}
	return s
}

// scales are the powers of two by which the objective and each row are multiplied
// on their way to lp_solve. They change no digit.
type scales struct {
	cost float64
	rows []float64
}

func newScales(p *model.Program) scales {
	s, spans := scales{cost: 1, rows: make([]float64, len(p.Rows))}, make([]Span, len(p.Rows))
	switch costs := CostSpan(p); {
	case costs.Most > largeNumber:
		s.cost = powerBelow(largeNumber / costs.Most)
	case costs.Most > 0 && costs.Least < smallNumber:
		s.cost = powerBelow(min(1/costs.Least, largeNumber/costs.Most))
	}
	for j := range p.Columns {
		for _, entry := range p.Columns[j].Entries {
			spans[entry.Row].include(entry.Value)
		}
	}
	for i, span := range spans {
		s.rows[i] = 1
		if span.Least > largeNumber || span.Most > 0 && span.Most < smallNumber {
			s.rows[i] = powerBelow(1 / math.Sqrt(span.Least) / math.Sqrt(span.Most))
		}
	}
	return s
}

// powerBelow returns the largest power of two that is at most v, within reason.
func powerBelow(v float64) float64 {
	_, exponent := math.Frexp(min(v, 1e100))
	return math.Ldexp(1, exponent-1)
}
