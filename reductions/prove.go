package reductions

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/hull"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/program"
	"github.com/packip/packip/reductions/internal/reroute"
	"github.com/packip/packip/solvers"
)

const (
	// A turn at the hull bound takes hullTurn of the budget left, and hullTurns
	// come before each proof. For rounds the bound has one turn, of roundsHullShare.
	hullTurn, hullTurns, roundsHullShare = 0.03, 5, 0.2
	// shortProofShare is the most of the budget left that a short proof takes.
	shortProofShare = 0.03
	// Cores double in size from leastCore paths, and each takes at most coreShare.
	leastCore, coreShare = 300, 0.2
	// maxColumns is the size of the largest program that is handed to solvers.Solve.
	maxColumns = 5000
	// patience is the number of steps without a round emptied after which a proof is tried.
	patience = 3
	// roundsProofShare is the most of the budget left that such a proof takes.
	roundsProofShare = 0.15
)

// longProof says after what share of the search's budget the long proof begins,
// and what share of the rest it may take.
type longProof struct{ after, share float64 }

// likelyProof is for a tenth of maxColumns, where the exact search also finds
// better routes than rerouting does.
var usualProof, likelyProof = longProof{0.35, 0.6}, longProof{0.05, 0.9}

// boundByHulls takes turns at the bound from the links' knapsacks, where there
// is one. That needs only one thread, so the others go on searching.
func (s *selection) boundByHulls(search *reroute.Search, turns int) {
	for ; turns > 0 && s.searching() && hull.Useful(s.in) && (s.hull == nil || !s.hull.Settled()); turns-- {
		incumbent := s.profit
		s.budget.Phase(hullTurn, func(b *budget.Budget) {
			b.Beside(func(meter *work.Meter) {
				if s.hull == nil {
					s.hull = hull.New(meter, s.in, instance.Served(s.shortest), s.flow.Prices, false)
				}
				s.hull.Improve(meter, incumbent)
			}, func(b *budget.Budget) {
				for s.wanted() && !b.Done() {
					search.Cycle(b, s.best, s.offer, s.wanted)
				}
			})
		})
		if bound := s.hull.Proven; bound < s.bound && !slices.Contains(s.reasons, NotReached) {
			s.bound = bound
			s.publish()
		}
	}
	if s.hull != nil && s.searching() && s.hull.Proven < int64(s.flow.Dual) {
		s.budget.Phase(hullTurn, func(b *budget.Budget) { s.certificate = cmp.Or(s.hull.Certificate(b.Meter), s.certificate) })
	}
}

// proveAtLength takes the long turn at the bound. Unless the paths are very few
// it first searches cores of them, which are quick and often hold better routes.
func (s *selection) proveAtLength(search *reroute.Search, share float64) error {
	s.boundByHulls(search, hullTurns)
	for most := leastCore; s.certificate != nil && most < maxColumns/2 && s.searching(); most *= 2 {
		if _, few := s.useful(s.budget, s.goal(), 2*leastCore); few {
			break
		}
		if err := s.searchCore(most); err != nil {
			return err
		}
	}
	columns, err := s.prove(share)
	if err != nil || columns > 0 || !s.searching() {
		return err
	}
	return s.boundByContraction(share / 2)
}

// prove hands solvers.Solve all paths that a better solution can use, so that
// its bound holds for the network. It returns their number, or 0 if they are too many.
func (s *selection) prove(share float64) (count int, err error) {
	if !s.searching() {
		return 0, nil
	}
	s.budget.Phase(share, func(b *budget.Budget) {
		if columns, ok := s.useful(b, s.goal(), maxColumns); ok {
			count, err = max(1, len(columns)), s.solveOver(b, columns, s.goal())
		}
	})
	return count, err
}

// searchCore hands solvers.Solve the paths of the least reduced costs, up to
// most. They are all that some higher profit can use, which no other routing reaches.
func (s *selection) searchCore(most int) (err error) {
	s.budget.Phase(coreShare, func(b *budget.Budget) {
		var core []program.Column
		goal := s.bound + 1
		// The bisection needs no more than a few digits.
		for tooLow, steps := s.profit, 0; goal-tooLow > 1 && steps < 10; steps++ {
			middle := tooLow + (goal-tooLow)/2
			if columns, ok := s.useful(b, middle, most); ok {
				core, goal = columns, middle
			} else {
				tooLow = middle
			}
		}
		if core != nil {
			err = s.solveOver(b, core, goal)
		}
	})
	return err
}

// solveOver searches the given paths, which are all that a profit of goal can use.
func (s *selection) solveOver(b *budget.Budget, columns []program.Column, goal int64) error {
	columns, start := withPaths(columns, s.best)
	p, options := program.New(s.in, columns), b.Delegate()
	if s.certificate != nil {
		p.AddHullCuts(s.certificate)
	}
	options.Start, options.Seed = start, s.options.Seed
	options.Gap, options.AbsGap, options.Target, options.Stall = s.options.Gap, s.options.AbsGap, s.options.Target, s.options.Stall
	options.OnIncumbent = func(found solvers.Incumbent) { s.offer("exact search", p.Plan(found.Solution).Paths) }
	result, err := solvers.Solve(b.Context(), p.Program, options)
	if err != nil || result.Solution == nil {
		return err
	}
	s.offer("exact search", p.Plan(result.Solution).Paths)
	if result.Status == solvers.Optimal && s.in.ExactProfits {
		s.tighten(float64(max(s.profit, goal-1)))
	} else if s.in.ExactProfits && !math.IsNaN(result.Bound) {
		s.tighten(max(result.Bound/s.in.Weight(1), float64(goal-1)) * (1 + 1e-12))
	}
	return nil
}

// boundByHulls raises the bound by the links' knapsacks, where they can.
func (c *colouration) boundByHulls() {
	if !hull.Useful(c.in) {
		return
	}
	c.budget.Phase(roundsHullShare, func(b *budget.Budget) {
		bound := hull.New(b.Meter, c.in, instance.Served(c.shortest), c.flow.Prices, true)
		c.tighten(int(bound.Proven))
		bound.Improve(b.Meter, int64(c.best.RoundCount()))
		c.tighten(int(bound.Proven))
	})
}

// prove asks solvers.Solve, if the paths are few, whether every request
// can be served with a round less.
func (c *colouration) prove() (err error) {
	c.budget.Phase(roundsProofShare, func(b *budget.Budget) {
		rounds := c.best.RoundCount() - 1
		columns, complete := allPaths(b, c.in, c.shortest, maxColumns/rounds)
		if !complete {
			return
		}
		var spread []program.Column
		for _, column := range columns {
			// Rounds are alike, so they can be numbered in the order of their first requests.
			for column.Round = 1; column.Round <= min(rounds, column.Request+1); column.Round++ {
				spread = append(spread, column)
			}
		}
		p, options := program.New(c.in, spread), b.Delegate()
		p.CountRequests()
		options.Seed = c.options.Seed
		var result *solvers.Result
		if result, err = solvers.Solve(b.Context(), p.Program, options); err != nil {
			return
		}
		if all := float64(len(c.in.Requests)); result.Objective == all {
			plan := p.Plan(result.Solution)
			plan.Compact()
			c.offer("exact search", plan)
		} else if result.Bound < all {
			c.tighten(rounds + 1)
		}
	})
	return err
}
