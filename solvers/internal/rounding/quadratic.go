package rounding

// quadratic is the estimator of markov and alteration,
//
//	Σ_j w_j q_j (1 − Σ_i weight_i Σ_{k≠j} A_ik q_k),
//
// with i over column j's rows. It is linear in each probability q_j, so one end
// of q_j's range is at least as good as where it stands.
type quadratic struct {
	*Program
	rows []quadraticRow
}

type quadraticRow struct {
	weight float64
	load   float64 // weight · Σ A_ik q_k
	profit float64 // Σ w_k q_k
}

// pairCharge is the charge on a group's row that makes its terms the pair terms
// of (30), since the row meets each pair twice.
const pairCharge = 0.5

// newQuadratic weighs the load of each counted row, and of each group's row, by
// the given charge over its capacity.
func newQuadratic(p *Program, rowCharge, groupCharge float64) *quadratic {
	h := &quadratic{p, make([]quadraticRow, len(p.roles))}
	for i, role := range p.roles {
		switch role {
		case counted:
			h.rows[i].weight = rowCharge / float64(p.Capacity[i])
		case choice:
			h.rows[i].weight = groupCharge / float64(p.Capacity[i])
		case implied:
		}
	}
	return h
}

func (h *quadratic) open(j int32, q float64) {
	rows, values := h.Columns.Line(int(j))
	profit := float64(h.Profit[j]) * q
	for e, i := range rows {
		row := &h.rows[i]
		row.load += row.weight * float64(values[e]) * q
		row.profit += profit
	}
}

func (h *quadratic) fix(j int32, q float64, fits bool) bool {
	rows, values := h.Columns.Line(int(j))
	w := float64(h.Profit[j])
	gradient := w
	for e, i := range rows {
		row := &h.rows[i]
		share := row.weight * float64(values[e])
		row.load -= share * q
		row.profit -= w * q
		gradient -= w*row.load + share*row.profit
	}
	if fits && gradient > 0 {
		h.open(j, 1)
		return true
	}
	return false
}
