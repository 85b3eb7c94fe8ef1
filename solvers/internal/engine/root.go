package engine

import (
	"math"
	"slices"

	"github.com/packip/packip/solvers/internal/cuts"
	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/simplex"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// The search starts again from presolve once this share of the columns is
	// fixed: between rounds of cuts, at the end of the root, or in the tree.
	earlyRestartShare = 0.5
	rootRestartShare  = 0.15
	treeRestartShare  = 0.3
	// minRestartColumns is the size below which a restart costs more than it saves.
	minRestartColumns = 60

	// Cutting ends after patience rounds in a row that each close less than
	// minProgress of the gap.
	patience    = 3
	minProgress = 0.01
	maxRounds   = 200
	briefRounds = 6
	// A cut leaves the relaxation after idleRounds rounds in which it had slack.
	idleRounds = 2
)

// root solves the relaxation, tightens it with cuts, and looks for solutions.
func (s *search) root() outcome {
	if s.settings.Basis != nil {
		s.lp.SetBasis(s.settings.Basis)
	} else if s.settings.Duals != nil && s.lp.Sift(s.settings.Duals, s) == simplex.Stopped {
		return stopped
	}
	result := s.settleRoot()
	if result != open {
		return result
	}
	s.orient()
	s.round()
	if result = s.cut(); result != open || s.worthRestarting(earlyRestartShare) {
		return result
	}
	if !s.settings.Brief {
		result = s.searchRoot()
	}
	return result
}

// settleRoot settles the root's box, reports its bound, and keeps its proof.
func (s *search) settleRoot() outcome {
	result := s.settle()
	if result != open {
		return result
	}
	s.Limit(s.proof.Floor())
	// The proof is made anew, since the box has shrunk since the last one.
	s.Spend(s.atRoot.Prove(s.rows, s.domain.Lower, s.domain.Upper, s.y))
	s.rootRanges = s.rootRanges[:0]
	for j := range int32(len(s.x)) {
		if !s.domain.Fixed(j) {
			s.rootRanges = append(s.rootRanges, s.rangeOf(j))
		}
	}
	return open
}

// cut adds rounds of cuts for as long as they pay, and then drops those with slack.
func (s *search) cut() outcome {
	if s.settings.NoCuts {
		return open
	}
	separator := cuts.NewSeparator(s.form, s.random)
	for _, cut := range s.cuts {
		separator.Add(cut)
	}
	rounds, first := maxRounds, s.lp.Objective()
	if s.settings.Brief {
		rounds = briefRounds
	}
	var idle []int // for each cut in the relaxation
	for round, stalls := 0, 0; round < rounds && stalls < patience && !s.worthRestarting(earlyRestartShare); round++ {
		separator.Separate(s.rows, s.domain.Lower, s.domain.Upper, s.lp, s.x, s)
		chosen, ticks := separator.Choose(s.x, 50+2*len(s.fractional), 2000+len(s.form.Rows.Index)/2)
		if s.Spend(ticks); len(chosen) == 0 {
			break
		}
		s.guardCuts(chosen)
		before := s.lp.Objective()
		idle = s.replaceCuts(idle, idleRounds, chosen, separator)
		if result := s.settleRoot(); result != open {
			return result
		}
		gap := min(before-float64(s.Best()), 10*(first-s.lp.Objective())+0.01*math.Abs(first))
		if stalls++; before-s.lp.Objective() > minProgress*gap {
			stalls = 0
		}
		if round%4 == 3 && !s.settings.Brief {
			s.round()
		}
	}
	if len(idle) > 0 {
		s.replaceCuts(idle, 1, nil, separator)
	}
	return s.settleRoot()
}

// replaceCuts returns to the pool the cuts that have now been idle for the given
// rounds, and adds fresh ones. It returns the new counts of idle rounds.
func (s *search) replaceCuts(idle []int, rounds int, fresh []integer.Row, pool *cuts.Separator) []int {
	own := len(s.form.RowLower)
	b := integer.NewBuilder(s.form.Profit, s.form.Upper, len(s.rows.RowLower)+len(fresh), len(s.rows.Rows.Index)*9/8)
	kept, counts := make([]int32, 0, len(s.rows.RowLower)), idle[:0]
	for i := range s.rows.RowLower {
		row := s.rows.Row(i)
		if i >= own {
			count := 0
			if s.lp.Slack(i) {
				count = idle[i-own] + 1
			}
			if count >= rounds {
				row.Index, row.Value = slices.Clone(row.Index), slices.Clone(row.Value)
				pool.Add(row)
				continue
			}
			counts = append(counts, count)
		}
		b.Add(row)
		kept = append(kept, int32(i))
	}
	for _, cut := range fresh {
		b.Add(cut)
		counts = append(counts, 0)
	}
	s.rows = b.Form()
	s.lp.SetRows(s.rows, kept)
	s.y = make([]float64, len(s.rows.RowLower))
	s.Spend(8 * len(s.rows.Rows.Index))
	return counts
}

// affordable calls visit with the range that the root's proof leaves each column that was open there.
func (s *search) affordable(visit func(domain.Range)) {
	surplus := math.Inf(1)
	if s.Best() != task.NoProfit {
		surplus = max(s.atRoot.Surplus(s.Best()+1), 0)
	}
	for _, r := range s.rootRanges {
		visit(s.atRoot.Affordable(r, surplus))
	}
	s.Spend(4 * len(s.rootRanges))
}

// worthRestarting reports whether the given share of the columns can be fixed for good.
func (s *search) worthRestarting(share float64) bool {
	left := len(s.x)
	if left >= minRestartColumns {
		left = 0
		s.affordable(func(r domain.Range) {
			if r.Lower < r.Upper {
				left++
			}
		})
	}
	return float64(left) < (1-share)*float64(len(s.x))
}

// remainder returns the problem within the root's box, which must be the present one.
func (s *search) remainder() *problem {
	check := s.guard("a restart")
	s.affordable(func(r domain.Range) { s.domain.Narrow(r) })
	check(false)
	p := *s.problem
	p.lower, p.upper, p.cuts = s.domain.Lower, s.domain.Upper, nil
	for i := len(s.form.RowLower); i < len(s.rows.RowLower); i++ {
		p.cuts = append(p.cuts, s.rows.Row(i))
	}
	return &p
}
