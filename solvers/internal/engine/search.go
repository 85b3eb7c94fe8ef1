package engine

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/simplex"
	"github.com/packip/packip/solvers/internal/task"
)

// wholeTolerance is how near to an integer a value counts as one.
const wholeTolerance = 1e-6

// outcome is what became of a box.
type outcome int

const (
	open    outcome = iota // it may hold a better solution
	pruned                 // it is proven not to
	stopped                // the host stopped the work
)

// search is a box of a problem and its relaxation. It stands in for its host, to count its ticks.
type search struct {
	task.ProofHost
	*problem
	settings Settings
	random   *rng.Source
	spent    int

	rows   *integer.Form // the form's rows, and then the cuts in the relaxation
	domain *domain.Domain
	lp     *simplex.LP
	told   int // the mark of the domain that the relaxation's bounds reflect

	// The last relaxation: its point and the fractional columns of that, its
	// duals and what they prove.
	x, y       []float64
	fractional []int32
	proof      domain.Proof
	// atRoot is the proof for the root's box, and rootRanges the open ranges of that.
	atRoot     domain.Proof
	rootRanges []domain.Range

	candidate []int64
	heuristics
}

func newSearch(p *problem, settings Settings, random *rng.Source, host task.ProofHost) *search {
	n := len(p.form.Profit)
	if p.history.columns == nil {
		p.history.columns = make([][2]record, n)
	}
	return &search{
		ProofHost: host, problem: p, settings: settings, random: random, rows: p.form, domain: domain.New(p.form), lp: simplex.New(p.form),
		x: make([]float64, n), y: make([]float64, len(p.form.RowLower)), candidate: make([]int64, n),
	}
}

// Spend implements [task.Spender].
func (s *search) Spend(ticks int) bool {
	ticks, s.domain.Ticks = ticks+s.domain.Ticks, 0
	s.spent += ticks
	return s.ProofHost.Spend(ticks)
}

func (s *search) rangeOf(j int32) domain.Range {
	return domain.Range{Column: j, Lower: s.domain.Lower[j], Upper: s.domain.Upper[j]}
}

// tell gives the relaxation the box's ranges, and reports whether they exclude its last point.
func (s *search) tell() (moved bool) {
	for _, r := range s.domain.Since(s.told) {
		j := r.Column
		lower, upper := s.domain.Lower[j], s.domain.Upper[j]
		s.lp.SetBounds(j, lower, upper)
		moved = moved || s.x[j] < float64(lower)-wholeTolerance || s.x[j] > float64(upper)+wholeTolerance
	}
	s.told = s.domain.Mark()
	return moved
}

// undo returns to the box at a mark.
func (s *search) undo(mark int) {
	if mark < s.told {
		for _, r := range slices.Backward(s.domain.Since(mark)[:s.told-mark]) {
			s.lp.SetBounds(r.Column, r.Lower, r.Upper)
		}
		s.told = mark
	}
	s.domain.Undo(mark)
}

// cutoff returns the objective below which the relaxation need not be solved further.
func (s *search) cutoff() float64 {
	if s.Best() == task.NoProfit {
		return simplex.NoCutoff
	}
	return float64(s.Best()) + 0.99
}

// settle propagates the box, solves its relaxation, and cuts each column's range
// to what a better solution can afford, until the point lies in the box.
func (s *search) settle() (result outcome) {
	check := s.guard("a node")
	defer func() { check(result == pruned) }()
	if !s.domain.Propagate() {
		return pruned
	}
	s.tell()
	for {
		if result := s.relax(); result != open {
			return result
		}
		if !s.fixByReducedCost() || !s.domain.Propagate() {
			return pruned
		}
		if !s.tell() {
			return open
		}
	}
}

// relax solves the relaxation as far as it takes to prune the box or to see that it cannot be.
func (s *search) relax() outcome {
	status := s.lp.Solve(s.cutoff(), s)
	if status == simplex.CutOff {
		if s.prunes(status, &s.proof) {
			return pruned
		}
		status = s.lp.Solve(simplex.NoCutoff, s)
	}
	for polished := false; status != simplex.Stopped; polished = true {
		if s.prunes(status, &s.proof) {
			return pruned
		}
		value := s.readPoint()
		if len(s.fractional) == 0 {
			if s.offerPoint(); s.proof.Floor() <= s.Best() {
				return pruned
			}
		}
		// The true costs can prune only where the point does not beat the best solution.
		if polished || status == simplex.Optimal && value > float64(s.Best())+0.999 {
			return open
		}
		status = s.lp.Polish(simplex.NoCutoff, s)
	}
	return stopped
}

// prunes reports whether the relaxation, which has ended with the given status,
// proves that the box holds nothing better. If not, proof holds the box's bound.
func (s *search) prunes(status simplex.Status, proof *domain.Proof) bool {
	if status == simplex.Infeasible {
		s.lp.Ray(s.y)
		refuted, ticks := proof.Refutes(s.rows, s.domain.Lower, s.domain.Upper, s.y)
		if s.Spend(ticks); refuted {
			return true
		}
	}
	s.lp.Duals(s.y)
	s.Spend(proof.Prove(s.rows, s.domain.Lower, s.domain.Upper, s.y))
	return proof.Floor() <= s.Best()
}

// readPoint takes the relaxation's point, and returns its profit.
func (s *search) readPoint() (value float64) {
	s.lp.Point(s.x)
	s.fractional = s.fractional[:0]
	for j, x := range s.x {
		if x == 0 {
			continue
		}
		value += x * float64(s.form.Profit[j])
		if math.Abs(x-math.RoundToEven(x)) > wholeTolerance && x > float64(s.domain.Lower[j]) && x < float64(s.domain.Upper[j]) {
			s.fractional = append(s.fractional, int32(j))
		}
	}
	s.Spend(3*len(s.x) + 200)
	return value
}

// nearest returns the value in column j's range that is nearest to the point's.
func (s *search) nearest(j int32) int64 {
	if value := s.x[j]; value > float64(s.domain.Lower[j]) {
		return int64(min(value+0.5, float64(s.domain.Upper[j])))
	}
	return s.domain.Lower[j]
}

// offerPoint offers the point, rounded to the nearest integers, if that is feasible.
func (s *search) offerPoint() {
	for j := range s.candidate {
		s.candidate[j] = s.nearest(int32(j))
	}
	s.offer(s.candidate)
}

func (s *search) offer(x []int64) {
	if s.form.Value(x) > s.Best() && s.form.Feasible(x) {
		s.Offer(x)
	}
	s.Spend(2*len(x) + len(s.form.Rows.Index))
}

// fixByReducedCost narrows the box by the last proof, and reports whether anything is left of it.
func (s *search) fixByReducedCost() bool {
	if s.Best() == task.NoProfit {
		return true
	}
	surplus := s.proof.Surplus(s.Best() + 1)
	if surplus < 0 {
		return false
	}
	lower, upper := s.domain.Lower, s.domain.Upper
	for j, reduced := range s.proof.Reduced {
		if math.Abs(reduced)*float64(upper[j]-lower[j]) > surplus {
			s.domain.Narrow(s.proof.Affordable(s.rangeOf(int32(j)), surplus))
		}
	}
	return true
}
