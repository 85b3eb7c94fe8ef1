package simplex

import "github.com/packip/packip/solvers/internal/lu"

// trial is what it takes to return from a few pivots.
type trial struct {
	active  bool
	saved   state
	updates int
	touched []int32 // the variables that have entered or left the basis
}

func (s *state) copyFrom(from *state) {
	s.cost, s.reduced = append(s.cost[:0], from.cost...), append(s.reduced[:0], from.reduced...)
	s.value, s.direction = append(s.value[:0], from.value...), append(s.direction[:0], from.direction...)
	s.place, s.basis = append(s.place[:0], from.place...), append(s.basis[:0], from.basis...)
	s.objective = from.objective
}

// MaxTrialPivots is the most pivots that a trial may make.
const MaxTrialPivots = 60

// Save remembers a solved LP for [LP.Try].
func (lp *LP) Save(effort lu.Spender) {
	if lp.factor.Room() <= MaxTrialPivots {
		lp.refactor(effort)
	}
	lp.trial.saved.copyFrom(&lp.state)
	lp.trial.updates = lp.factor.Updates()
}

// Try is strong branching: it gives column j a new range, makes a few pivots,
// lets look see the outcome, and returns to the saved state.
func (lp *LP) Try(j int32, lower, upper int64, cutoff float64, pivots int, effort lu.Spender, look func(Status)) {
	t := &lp.trial
	oldLower, oldUpper := lp.lower[j], lp.upper[j]
	t.active, t.touched = true, append(t.touched[:0], j)
	lp.SetBounds(j, lower, upper)
	lp.applyBounds()
	look(lp.run(cutoff, min(pivots, MaxTrialPivots), effort))

	t.active, lp.lower[j], lp.upper[j] = false, oldLower, oldUpper
	lp.copyFrom(&t.saved)
	lp.factor.Rewind(t.updates)
	for _, v := range t.touched {
		lp.sortPriced(v)
	}
	lp.relist()
	lp.ticks += len(lp.place) + len(lp.basis)
}
