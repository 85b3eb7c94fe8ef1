package simplex

import (
	"slices"

	"github.com/packip/packip/solvers/internal/lu"
)

// trial is what it takes to return from a few pivots.
type trial struct {
	active  bool
	saved   state
	updates int
	touched []int32 // the variables that have entered or left the basis
	ranges  []held  // the columns' bounds before, in order of change
}

func (s *state) copyFrom(from *state) {
	s.cost, s.reduced = append(s.cost[:0], from.cost...), append(s.reduced[:0], from.reduced...)
	s.value, s.direction = append(s.value[:0], from.value...), append(s.direction[:0], from.direction...)
	s.place, s.basis = append(s.place[:0], from.place...), append(s.basis[:0], from.basis...)
	s.objective = from.objective
}

// maxTrialPivots is the most pivots that a trial may make.
const maxTrialPivots = 60

// Save remembers a solved LP for trials.
func (lp *LP) Save(effort lu.Spender) {
	if lp.applyBounds(); lp.factor.Room() <= maxTrialPivots {
		lp.refactor(effort)
	}
	lp.trial.saved.copyFrom(&lp.state)
	lp.trial.updates = lp.factor.Updates()
}

// Begin starts a trial, for strong branching: new bounds, one [LP.Try], and then [LP.Restore].
func (lp *LP) Begin() {
	t := &lp.trial
	t.active, t.touched, t.ranges = true, t.touched[:0], t.ranges[:0]
}

// Try is [LP.Solve] for a few pivots.
func (lp *LP) Try(cutoff float64, pivots int, effort lu.Spender) Status {
	lp.applyBounds()
	return lp.run(cutoff, min(pivots, maxTrialPivots), effort)
}

// Restore returns to the saved state, with its bounds.
func (lp *LP) Restore() {
	t := &lp.trial
	t.active = false
	lp.copyFrom(&t.saved)
	lp.factor.Rewind(t.updates)
	for _, r := range slices.Backward(t.ranges) {
		lp.lower[r.column], lp.upper[r.column] = r.lower, r.upper
		lp.sortPriced(r.column)
	}
	for _, v := range t.touched {
		lp.sortPriced(v)
	}
	lp.relist()
	lp.ticks += len(lp.place) + len(lp.basis)
}
