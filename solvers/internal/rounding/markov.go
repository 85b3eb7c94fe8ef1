package rounding

import "cmp"

// markovRatio is the constant of Theorem 3.2: S holds half of y, γ is at most
// 8d, and the estimator starts at y_S/(4γ) or more.
func markovRatio(p *Program) (float64, error) {
	return p.halved(1 / (64 * float64(p.Sparsity))), p.needBalance()
}

// planMarkov is Theorem 3.2 in the setting of Theorem 5.1. By Markov's inequality
// (28) the other columns shut one out of a row with a probability of at most
// their mean load times 2/capacity, or 4/capacity among the large columns. A
// column that no longer fits is charged more than it earns, so dropping it does
// not lower the estimator (30).
func planMarkov(f *Fraction, gamma float64) *Plan {
	p := f.program
	low, high := f.splitAtOne()
	s, large := f.heavierSize(low)
	charge := 2.0
	if large {
		charge = 4
	}
	d := float64(p.Sparsity)
	gamma = cmp.Or(gamma, 2*charge*d)
	// The pair terms take at most 1/(2γ) ≤ ¼ wherever anything is promised.
	plan := &Plan{
		Gamma: gamma, Promise: s.value / gamma * max(0, 0.75-charge*d/gamma),
		fraction: f, columns: s.columns, ticks: arithmeticTicks,
		estimator: func([]int64) estimator { return newQuadratic(p, charge, pairCharge) },
	}
	return plan.orFloors(high)
}
