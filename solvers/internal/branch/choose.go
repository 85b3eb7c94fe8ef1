package branch

import (
	"math"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/tableau"
)

// decision is one side of a branch.
type decision struct {
	span
	position int
	// distance is how far the column has to rise, and objective is the
	// relaxation's before it does.
	distance, objective float64
}

// choose returns the two sides of the node's branch, the more promising first.
// It finds none if every column is fixed.
func (t *tree) choose(lp *tableau.Tableau) (first, second decision, found bool) {
	position, best := -1, 0.0
	for basic := range lp.Basics() {
		j := lp.Column(basic)
		if j < 0 {
			continue
		}
		value := lp.Value(basic)
		fraction := value - math.Floor(value)
		if !(fraction > wholeTolerance && fraction < 1-wholeTolerance && value > float64(t.lower[j]) && value < float64(t.upper[j])) {
			continue
		}
		if score := t.history.score(j, fraction); score > best {
			position, best = basic, score
		}
	}
	if position < 0 {
		// The relaxation's solution is whole. Branching on is needed only if the
		// host turns it down, or rounding errors keep the node from being pruned.
		t.offerRounded(lp)
		return t.halve(lp)
	}
	j, value := lp.Column(position), lp.Value(position)
	floor := int64(value)
	down := decision{span{j, t.lower[j], floor}, position, float64(floor) - value, lp.Objective()}
	up := decision{span{j, floor + 1, t.upper[j]}, position, float64(floor+1) - value, lp.Objective()}
	if up.distance < 0.5 {
		return up, down, true
	}
	return down, up, true
}

// halve splits the range of the first open column in the middle.
func (t *tree) halve(lp *tableau.Tableau) (first, second decision, found bool) {
	for position := range lp.Positions() {
		if j := lp.Column(position); j >= 0 && j != t.count() && t.lower[j] < t.upper[j] {
			middle := t.lower[j] + (t.upper[j]-t.lower[j])/2
			first = decision{span: span{j, t.lower[j], middle}, position: position}
			second = decision{span: span{j, middle + 1, t.upper[j]}, position: position}
			if t.nearest(j, lp.Value(position)) > middle {
				first, second = second, first
			}
			return first, second, true
		}
	}
	return first, second, false
}

// pseudocosts remember how much the bound fell, for each unit that a branch
// moved a column down or up (Bénichou and others, 1971).
type pseudocosts [][2]average

type average struct{ sum, count float64 }

// newPseudocosts starts each column at its profit, so that each is tried.
func newPseudocosts(p *model.Packing) pseudocosts {
	history := make(pseudocosts, len(p.Profit)+1)
	const trust = 0.1
	for j, profit := range p.Profit {
		guess := average{sum: trust * float64(profit), count: trust}
		history[j] = [2]average{guess, guess}
	}
	return history
}

// learn records the objective that a decision led to. A fall past cutoff was
// not followed to its end, and counts as far as that.
func (h pseudocosts) learn(d decision, objective, cutoff float64) {
	if d.distance == 0 {
		return
	}
	a := &h[d.column][0]
	if d.distance > 0 {
		a = &h[d.column][1]
	}
	a.sum += max(0, d.objective-max(objective, cutoff))
	a.count += math.Abs(d.distance)
}

// score rates a branch on column j by the product of the two expected falls.
// The count comes before any column.
func (h pseudocosts) score(j int, fraction float64) float64 {
	if j == len(h)-1 {
		return math.Inf(1)
	}
	down, up := h[j][0], h[j][1]
	return down.sum / down.count * fraction * up.sum / up.count * (1 - fraction)
}
