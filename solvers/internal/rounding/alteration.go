package rounding

import "cmp"

// alterationCharge makes the estimator Markov's bound on the chance that the
// other columns take more than half of a row.
const alterationCharge = 2

func alterationRatio(p *Program) (float64, error) {
	return p.halved(1 / (8 * p.sparsityWithGroups())), nil
}

// planAlteration gives every packing program a promise. It follows Bansal,
// Korula, Nagarajan and Srinivasan's idea of sampling first and deleting after:
// columns are chosen with no regard to capacity, and one stays only if the other
// chosen ones take at most half of each of its rows. The estimator never counts
// a column that goes, and starts at y/γ·(1 − 2d/γ). A group is one more row.
func planAlteration(f *Fraction, gamma float64) *Plan {
	p := f.program
	low, high := f.splitAtOne()
	d := p.sparsityWithGroups()
	gamma = cmp.Or(gamma, 2*alterationCharge*d)
	plan := &Plan{
		Gamma: gamma, Promise: low.value / gamma * max(0, 1-alterationCharge*d/gamma),
		fraction: f, columns: low.columns, ticks: arithmeticTicks,
		estimator: func([]int64) estimator { return newQuadratic(p, alterationCharge, alterationCharge) },
		alter:     dropCrowded,
	}
	return plan.orFloors(high)
}

func (p *Program) sparsityWithGroups() float64 {
	if p.grouped() {
		return float64(p.Sparsity + 1)
	}
	return float64(p.Sparsity)
}

// dropCrowded removes each column that shares a row with more than half a
// capacity of others, all judged on the loads before any removal. If two columns
// stay in a row then each is at most half, as is the rest beside it, so the row holds.
func dropCrowded(s *selection) {
	for j, count := range s.x {
		if count == 0 {
			continue
		}
		rows, values := s.Columns.Line(j)
		for e, i := range rows {
			if others := s.Capacity[i] - s.room[i] - values[e]; 2*others > s.Capacity[i] {
				s.x[j] = 0
			}
		}
	}
}
