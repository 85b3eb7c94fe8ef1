package rounding

import (
	"cmp"
	"fmt"
	"math"
)

const (
	// fkgGamma is the c₄ of Theorem 3.1: the least whole number at which
	// (1 − 8/γ²)^m exceeds the lower tail. It yields 1/fkgDivisor of min(y, y²/(mW)).
	fkgGamma   = 203
	fkgDivisor = 1285
	// tailShare times y/γ is the threshold of Lemma 3.2 at ψ = ½.
	tailShare = (1 - 1/math.E) / 2
	// almostOne caps probabilities, whose complements are kept as logarithms.
	almostOne = 1 - 0x1p-40
)

// fkgRatio is the worst case over y of the better of the threshold and the best
// single column (Corollary 3.1).
func fkgRatio(p *Program) (float64, error) {
	if p.Imbalance == nil {
		return p.halved(1 / (fkgDivisor * math.Sqrt(float64(p.RowCount)))), nil
	}
	if err := p.needWidth(); err != nil {
		return 0, fmt.Errorf("%w, and %w", p.needBalance(), err)
	}
	// The two are equal where the threshold is W.
	gamma, ok := leastGamma(func(gamma float64) bool { return p.startsPositive(gamma, p.topProfit) })
	if !ok {
		return 0, nil
	}
	return p.halved(tailShare / gamma), nil
}

// planFKG is Theorem 3.1 in the setting of Theorem 5.1, with Corollary 3.1. An
// unbalanced program takes λ = B in Lemma 3.1 (ii) for all its columns, and the
// least γ that works, which gives the y·(y/m)^(1/(B−1)) of (37).
func planFKG(f *Fraction, gamma float64) *Plan {
	p := f.program
	low, high := f.splitAtOne()
	s, large, lambda := low, false, p.Width
	threshold := func(gamma float64) float64 { return tailShare * s.value / gamma }
	positive := func(gamma float64) bool { return p.startsPositive(gamma, threshold(gamma)) }
	if p.Imbalance == nil {
		s, large = f.heavierSize(low)
		lambda = 2
		gamma = cmp.Or(gamma, p.balancedGamma(low.value))
	} else if gamma == 0 {
		gamma, _ = leastGamma(positive)
	}
	plan := &Plan{
		Gamma: gamma, fraction: f, columns: s.columns, ticks: 2 * exponentialTicks,
		estimator: func([]int64) estimator { return newFKG(p, gamma, lambda, large, threshold(gamma)) },
	}
	if positive(gamma) {
		plan.Promise = threshold(gamma)
	}
	return plan.OrBestColumn().orFloors(high)
}

// balancedGamma returns the γ of Theorem 3.1 for a fraction of value y.
func (p *Program) balancedGamma(y float64) float64 {
	if y == 0 {
		return fkgGamma
	}
	return min(fkgGamma*max(1, float64(p.RowCount)*p.topProfit/y), math.Exp(maxLog))
}

// startsPositive reports whether (14) holds by the bounds of Lemmas 3.1 and 3.2.
func (p *Program) startsPositive(gamma, threshold float64) bool {
	overload := 8 / (gamma * gamma)
	if p.Imbalance != nil {
		overload = math.Exp(p.Width * (1 - 1/gamma - math.Log(gamma)))
	}
	return overload < 1 && float64(p.RowCount)*math.Log1p(-overload) > -threshold/(4*p.topProfit)
}

// leastGamma bisects for the least γ that works, and reports whether any does.
func leastGamma(works func(gamma float64) bool) (float64, bool) {
	low, high := 0.0, float64(maxLog)
	for high-low > minLog {
		if middle := (low + high) / 2; works(math.Exp(middle)) {
			high = middle
		} else {
			low = middle
		}
	}
	return math.Exp(high), works(math.Exp(high))
}

// fkg is the estimator of Theorem 2.3,
//
//	Π_i (1 − min(g_i, 1)) − E[2^((threshold − profit)/W)],
//
// where g_i bounds the chance that row i overflows. While it is positive, some
// completion fits every row and earns more than the threshold, and by (15) one
// value of each variable does not lower it. Both terms underflow on real
// programs, so their logarithms are kept. The bases γ and ½ are those that are
// best in the worst case, in place of the paper's δ for each event.
type fkg struct {
	*Program
	rows            []fkgRow
	logFit, logTail float64
	exponent        []float64 // scale·A_ij for each entry of the column at hand
}

// fkgRow holds g_i. By Lemma 3.1 (ii) it is exp(sum), with the term
// ln E[exp(scale·A_ik z_k)] for each column. By (iii) it is pairs, which is
// Σ q_j q_k, and sum is Σ q_k. In a group's row, sum is the logarithm of the
// chance that none of its columns is chosen.
type fkgRow struct {
	scale, sum, pairs float64
	byPairs           bool
	logFit            float64 // ln(1 − g_i)
}

func newFKG(p *Program, gamma, lambda float64, large bool, threshold float64) *fkg {
	h := &fkg{Program: p, rows: make([]fkgRow, len(p.roles)), logTail: math.Ln2 * threshold / p.topProfit}
	for i, role := range p.roles {
		switch row := &h.rows[i]; {
		case role != counted:
		case large && p.writtenCapacity(int32(i)) < 2*p.writtenCapacity(p.least):
			row.byPairs = true
		default:
			row.sum = -lambda * math.Log(gamma)
			row.scale = -row.sum / float64(p.Capacity[i])
			row.logFit = logComplement(row.overload())
			h.logFit += row.logFit
		}
	}
	return h
}

func (r *fkgRow) overload() float64 {
	if r.byPairs {
		return r.pairs
	}
	return math.Exp(r.sum)
}

// shift adds an entry at probability q to the row's sums, or with sign −1 takes
// it out. The exponent is the entry times the row's scale.
func (r *fkgRow) shift(exponent, q, sign float64) {
	switch {
	case !r.byPairs:
		r.sum += sign * log1p(q*expm1(exponent))
	case sign > 0:
		r.pairs += q * r.sum
		r.sum += q
	default:
		r.sum -= q
		r.pairs -= q * r.sum
	}
}

func logComplement(chance float64) float64 { return log1p(-min(chance, almostOne)) }

func (h *fkg) open(j int32, q float64) { h.shift(j, min(q, almostOne), 1) }

// shift adds column j at probability q, or with sign −1 takes it out.
func (h *fkg) shift(j int32, q, sign float64) {
	rows, values := h.Columns.Line(int(j))
	h.exponent = h.exponent[:0]
	for e, i := range rows { // a loop of its own lets the cache misses overlap
		h.exponent = append(h.exponent, h.rows[i].scale*float64(values[e]))
	}
	for e, i := range rows {
		if h.roles[i] == counted {
			h.rows[i].shift(h.exponent[e], q, sign)
		}
	}
	for _, i := range rows {
		if row := &h.rows[i]; h.roles[i] == counted {
			logFit := logComplement(row.overload())
			h.logFit += logFit - row.logFit
			row.logFit = logFit
		}
	}
	logMissed := math.Log1p(-q)
	i := h.choiceOf(j)
	if i < 0 {
		h.logTail += sign * h.logTailFactor(j, logMissed)
		return
	}
	h.logTail -= h.logTailFactor(j, h.rows[i].sum)
	h.rows[i].sum += sign * logMissed
	h.logTail += h.logTailFactor(j, h.rows[i].sum)
}

// logMissed returns the logarithm of the chance that none of the columns now in
// j's group is chosen.
func (h *fkg) logMissed(j int32) float64 {
	if i := h.choiceOf(j); i >= 0 {
		return h.rows[i].sum
	}
	return 0
}

// logTailFactor returns ln E[2^(−w Z/W)] for the indicator Z of j's group.
func (h *fkg) logTailFactor(j int32, logMissed float64) float64 {
	return math.Log1p(-math.Expm1(logMissed) * math.Expm1(-math.Ln2*float64(h.Profit[j])/h.topProfit))
}

func (h *fkg) fix(j int32, q float64, fits bool) bool {
	h.shift(j, min(q, almostOne), -1)
	if !fits {
		return false
	}
	fitStep := 0.0
	rows, _ := h.Columns.Line(int(j))
	for e, i := range rows {
		if row := h.rows[i]; h.roles[i] == counted {
			if row.shift(h.exponent[e], 1, 1); row.overload() >= 1 {
				return false
			}
			fitStep += logComplement(row.overload()) - row.logFit
		}
	}
	tailStep := h.logTailFactor(j, math.Inf(-1)) - h.logTailFactor(j, h.logMissed(j))
	// Choosing j lowers both terms. It pays if the tail loses more.
	if h.logTail+logDrop(tailStep) <= h.logFit+logDrop(fitStep) {
		return false
	}
	h.shift(j, 1, 1)
	return true
}

// logDrop returns the logarithm of the share that a term loses when its own
// logarithm moves by step ≤ 0.
func logDrop(step float64) float64 { return math.Log(-math.Expm1(min(step, 0))) }
