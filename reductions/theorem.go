package reductions

import (
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/program"
	"github.com/packip/packip/solvers"
)

// round rounds the flow by a theorem, and records what it promised and achieved.
// It returns the theorem's own paths, or nil if there was no time, and offers
// the best of them and of smaller γ, filled up.
func (s *selection) round(method solvers.Method, gamma float64) (own []instance.Path, err error) {
	if s.result.Theorem = nil; s.flow == nil {
		return nil, nil
	}
	s.result.Relaxation = s.flow.Value * s.in.Weight(1)
	s.budget.Share(roundShare, func(b *budget.Budget) {
		requests := instance.Served(s.shortest)
		if !b.Affords(program.Ticks(s.flow.Strands, requests)) {
			return
		}
		support, shares := program.Support(s.in, s.flow.Strands, requests, 1)
		options := solvers.RoundOptions{Options: b.InTime(), Method: method, Gamma: gamma, Fractional: shares, Groups: support.Groups()}
		options.Seed = s.options.Seed
		var result *solvers.Result
		if result, err = solvers.Round(b.Context(), support.Program, options); err != nil {
			return
		}
		if theorem := result.Theorem; theorem != nil {
			own, theorem.Solution = support.Plan(theorem.Solution).Paths, nil
			s.result.Relaxation, s.result.Theorem = result.Relaxation, theorem
			own = s.orHeaviest(own)
			defer s.offer("rounding", own)
		}
		s.offer("rounding", support.Plan(result.Solution).Paths)
	})
	return own, err
}

// orHeaviest completes the recorded theorem as Corollary 3.1 does: its result is
// the heaviest request alone if that is worth more than own, so it never promises
// less. The baseline that promises nothing stays as it is.
func (s *selection) orHeaviest(own []instance.Path) []instance.Path {
	theorem, heaviest, weight := s.result.Theorem, 0, 0.0
	if theorem.Method == solvers.Random {
		return own
	}
	for _, r := range instance.Served(s.shortest) {
		if w := s.network.Requests[r].Weight; w > weight {
			heaviest, weight = r, w
		}
	}
	if theorem.Promise = max(theorem.Promise, weight); theorem.Objective < weight {
		own, theorem.Objective = make([]instance.Path, len(own)), weight
		own[heaviest] = s.shortest[heaviest]
	}
	return own
}

// improveOn searches for better paths or, under Options.TheoremOnly, makes the
// theorem's own the answer.
func (s *selection) improveOn(own []instance.Path) error {
	if own == nil {
		s.warnOfNoTheorem()
	}
	if !s.options.TheoremOnly {
		return s.search()
	}
	technique := "greedy"
	if s.muted = false; own != nil {
		technique, s.best, s.profit = "rounding", own, s.in.Profit(own)
	}
	s.offer(technique, s.best)
	return nil
}

func (r *run) warnOfNoTheorem() {
	r.warn("the run ended before a theorem had rounded the relaxation, so there is no guarantee; allow more time")
}
