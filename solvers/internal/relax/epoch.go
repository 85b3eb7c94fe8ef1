package relax

import "math"

// These were tuned on the 36 benchmark models, random sparse models of a million
// nonzeros, and models with entries, profits and ranges over nine decades.
const (
	// An epoch ends when its step has shrunk to sufficientDecay of its first, or
	// to necessaryDecay and grows again, or when it has lasted epochGrowth times
	// all earlier ones. It lasts a multiple of testEvery, and at least shortestEpoch.
	sufficientDecay = 0.2
	necessaryDecay  = 0.5
	epochGrowth     = 0.56
	testEvery       = 8
	shortestEpoch   = 16

	// weightGain is the power to which the weight follows the ratio of the two
	// sides' movements, which counts as at most maxWeightRatio.
	weightGain     = 0.7
	maxWeightRatio = 10.0

	// firstCaution is the ratio of margin to drift until a core proves too small,
	// which it does if what it left out makes regretShare of the error.
	firstCaution = 0.6
	regretShare  = 0.3
	// driftMemory is the least share of the drift that the next epoch inherits.
	// Without it one short epoch shrinks the core too far.
	driftMemory = 0.4
)

// stepSafety keeps the scaled matrix's norm below 1 in spite of rounding.
const stepSafety = 0.99

// epoch is the state of the restart tests.
type epoch struct {
	age, length     int     // iterations done, and allowed
	first, previous float64 // lengths of the step at the start and at the last test
}

// build sets up the cores for an epoch that starts at the current point.
func (s *Solver) build() {
	columns, rows, t := &s.columns, &s.rows, &s.team
	columns.choose(t, min(1, s.caution*rows.drift))
	rows.choose(t, min(1, s.caution*columns.drift))
	columns.precondition(t, rows, stepSafety*s.weight)
	rows.precondition(t, columns, 1/s.weight)
	t.each(2, func(k int) { []*side{columns, rows}[k].core.arrange() })
	columns.fill(t, &rows.core)
	rows.fill(t, &columns.core)
	s.epoch = epoch{length: int(epochGrowth * float64(s.iterations))}
}

// iterate does one iteration, and reports whether the epoch is over.
func (s *Solver) iterate() (over bool) {
	columns, rows, e := &s.columns.core, &s.rows.core, &s.epoch
	e.age++
	s.iterations++
	keep := float32(e.age) / float32(e.age+1)
	squares := columns.step(&s.team, rows.shown, keep, 1)
	step := math.Sqrt(squares + rows.step(&s.team, columns.shown, keep, keep))
	if e.age == 1 {
		e.first, e.previous = step, step
	}
	if e.age%testEvery != 0 {
		return false
	}
	over = e.age >= e.length || step <= sufficientDecay*e.first || step <= necessaryDecay*e.first && step > e.previous
	e.previous = step
	return over && e.age >= shortestEpoch
}

// restart moves to where the epoch has led, certifies that point, and learns
// from the epoch how to set up the next.
func (s *Solver) restart() {
	columns, rows, t := &s.columns, &s.rows, &s.team
	ratio := (columns.collect(t) + tiny) / (rows.collect(t) + tiny)
	gap := s.certify()
	if columns.regret(t)+rows.regret(t) > regretShare*gap {
		s.caution *= 2
		return
	}
	s.weight *= math.Pow(min(max(ratio, 1/maxWeightRatio), maxWeightRatio), weightGain)
	s.weight = min(max(s.weight, 1e-15), 1e15)
}

// collect moves the point by the core's last step, updates the drift and the
// sizes, and returns the length of the move in the core's units.
func (s *side) collect(t *team) float64 {
	c := &s.core
	moves := c.size // no longer needed, and 0 outside the core
	moved := t.sum(s.cuts, func(from, to int) (sum float64) {
		for k := from; k < to; k++ {
			if c.slot[k] >= 0 {
				next := s.destination(k)
				s.point[k], moves[k] = next, math.Abs(next-s.point[k])
				sum += moves[k] * float64(s.target[k])
			}
		}
		return sum
	})
	total := t.sum(s.cuts, func(from, to int) (sum float64) {
		for k := from; k < to; k++ {
			sum += s.point[k] * float64(s.target[k])
		}
		return sum
	})
	s.drift = max(moved/max(total, moved, tiny), driftMemory*s.drift)
	s.resize(t, moves)
	return math.Sqrt(t.sum(c.cuts, func(from, to int) (squares float64) {
		for b := from; b < to; b++ {
			for _, change := range &c.blocks[b].next {
				squares += float64(change) * float64(change)
			}
		}
		return squares
	}))
}

// destination returns where the core has taken line k. A bound is met exactly.
func (s *side) destination(k int) float64 {
	slot := s.core.slot[k]
	b, lane := &s.core.blocks[slot/lanes], slot%lanes
	switch change := b.next[lane]; {
	case change == 0:
		return s.point[k]
	case change == b.lower[lane] && change > -maxChange:
		return 0
	case change == b.upper[lane] && change < maxChange:
		return s.limit(k)
	default:
		return min(max(s.point[k]+float64(change)*s.core.scale[k], 0), s.limit(k))
	}
}

// A size is renewed from its old value, the last move and the natural size in
// these shares. Against fixed sizes that halves the work on uneven models.
const oldShare, moveShare, naturalShare = 0.5, 0.35, 0.15

// resize lets the sizes follow the moves, scaled to the natural sizes on average.
func (s *side) resize(t *team, moves []float64) {
	relative := t.sum(s.cuts, func(from, to int) (sum float64) {
		for k := from; k < to; k++ {
			sum += moves[k] / s.natural[k]
		}
		return sum
	})
	if relative < tiny {
		return
	}
	factor := moveShare * float64(s.core.lines) / relative
	t.over(s.cuts, func(from, to int) {
		for k := from; k < to; k++ {
			s.size[k] = oldShare*s.size[k] + factor*moves[k] + naturalShare*s.natural[k]
		}
	})
}

// regret estimates how much of the gap is due to lines that the core left out
// and that would now move.
func (s *side) regret(t *team) float64 {
	return t.sum(s.cuts, func(from, to int) (sum float64) {
		for k := from; k < to; k++ {
			if pull := s.slope[k]; s.core.slot[k] < 0 && (pull > 0) == (s.point[k] == 0) {
				sum += math.Abs(pull) * s.natural[k]
			}
		}
		return sum
	})
}
