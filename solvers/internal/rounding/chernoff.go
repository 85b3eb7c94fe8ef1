package rounding

import "math"

// The range searched for the logarithm of a base or of γ. Beyond it a promise
// is below 1e-130 of y, and products of such numbers still do not overflow.
const (
	minLog = 1e-9
	maxLog = 300
)

func chernoffRatio(p *Program) (float64, error) {
	if err := p.needWidth(); err != nil {
		return 0, err
	}
	return max(0, p.chernoffRatioAt(p.chernoffGamma())), nil
}

// planChernoff is Theorems 3.3 and 5.2, which are two values of γ in one
// estimator. Unlike the paper it takes one base t = γ(B−1)/B for all rows and
// columns, the one that is best in the worst case, so that a row needs only a
// running product and a running sum.
func planChernoff(f *Fraction, gamma float64) *Plan {
	p := f.program
	if gamma == 0 {
		gamma = p.chernoffGamma()
	}
	return &Plan{
		Gamma: gamma, Promise: f.Value * max(0, p.chernoffRatioAt(gamma)),
		fraction: f, columns: f.support, floors: true, ticks: exponentialTicks,
		estimator: func(room []int64) estimator { return newChernoff(p, p.logBase(gamma), room) },
	}
}

// logBase returns ln t. Where γ is too small for a base above 1, t is 1, and
// nothing is promised.
func (p *Program) logBase(gamma float64) float64 {
	return max(0, math.Log(gamma)+math.Log1p(-1/p.Width))
}

// chernoffRatioAt returns (1 − d·exp((t−1)B/γ) / t^(B−1)) / γ, less the pair terms of groups.
func (p *Program) chernoffRatioAt(gamma float64) float64 {
	u := p.logBase(gamma)
	kept := -math.Expm1(math.Log(float64(p.Sparsity)) - (p.Width-1)*(math.Expm1(-u)+u))
	if p.grouped() {
		kept -= 1 / (2 * gamma)
	}
	return kept / gamma
}

// chernoffGamma returns the γ of the best ratio, by ternary search on ln ln t.
// The ratio rises while it is negative, and has one peak.
func (p *Program) chernoffGamma() float64 {
	gamma := func(v float64) float64 { return math.Exp(math.Exp(v)) / (1 - 1/p.Width) }
	low, high := math.Log(minLog), math.Log(maxLog)
	for high-low > 1e-9 {
		third := (high - low) / 3
		if p.chernoffRatioAt(gamma(low+third)) > p.chernoffRatioAt(gamma(high-third)) {
			high -= third
		} else {
			low += third
		}
	}
	return gamma(low)
}

// chernoff is the estimator
//
//	Σ_j w_j q_j (1 − Σ_i Π_{k≠j} E[t^(a_ik z_k)] / t^(B − s_i − a_ij)) − Σ_pairs w q_j q_k,
//
// where a is A with each row scaled to capacity B, and s the load of the floors.
// Row i's terms add up to exp(logProduct)·sum. A column that no longer fits is
// charged more than it earns, so dropping it does not lower the estimate.
type chernoff struct {
	*Program
	rows  []chernoffRow
	power []float64 // t^a_ij − 1 for each entry of the column at hand
}

type chernoffRow struct {
	scale      float64 // t^a_ik is exp(scale·A_ik); 0 unless the row counts
	logProduct float64 // ln(Π_k E[t^(a_ik z_k)] / t^(B − s_i))
	sum        float64 // Σ_k w_k q_k t^a_ik / E[t^(a_ik z_k)]; Σ_k w_k q_k in a group's row
}

func newChernoff(p *Program, logBase float64, room []int64) *chernoff {
	h := &chernoff{Program: p, rows: make([]chernoffRow, len(p.roles))}
	for i, role := range p.roles {
		if role == counted {
			scale := logBase * p.Width / float64(p.Capacity[i])
			h.rows[i] = chernoffRow{scale: scale, logProduct: -scale * float64(room[i])}
		}
	}
	return h
}

func (h *chernoff) open(j int32, q float64) {
	h.shift(j, q, 1)
}

// shift adds column j at probability q to its rows, or with sign −1 takes it out.
func (h *chernoff) shift(j int32, q, sign float64) {
	rows, values := h.Columns.Line(int(j))
	profit := sign * float64(h.Profit[j]) * q
	h.power = h.power[:0]
	for e, i := range rows { // a loop of its own lets the cache misses overlap
		h.power = append(h.power, h.rows[i].scale*float64(values[e]))
	}
	for e, i := range rows {
		row, power := &h.rows[i], expm1(h.power[e])
		row.logProduct += sign * log1p(q*power)
		row.sum += profit * (1 + power) / (1 + q*power)
		h.power[e] = power
	}
}

func (h *chernoff) fix(j int32, q float64, fits bool) bool {
	h.shift(j, q, -1)
	if !fits {
		return false
	}
	rows, _ := h.Columns.Line(int(j))
	w := float64(h.Profit[j])
	gradient := w
	for e, i := range rows {
		switch row := &h.rows[i]; h.roles[i] {
		case counted:
			gradient -= math.Exp(row.logProduct) * (max(row.sum, 0)*h.power[e] + w*(1+h.power[e]))
		case choice:
			gradient -= row.sum
		case implied:
		}
	}
	if gradient > 0 {
		h.open(j, 1)
	}
	return gradient > 0
}
