package weighting

import "slices"

// method is a way of choosing moves.
type method uint8

const (
	walking method = iota
	annealing
)

// plan is the setting of a trial.
type plan struct {
	method method
	// core is the number of columns with a reduced profit other than 0 that stay
	// free, or 0 for all.
	core int
	// share is the part of its dual value at which a row's slack counts as profit.
	// That smooths the ground, since a move then pays for what it uses.
	share float64
	// heat is the first temperature, in units of profit.
	heat float64
	// depth is the most links of an ejection chain.
	depth int
	// force lets a chain start with a dependent column.
	force bool

	// result is the profit of its last trial.
	result int64
}

// openingPlans returns the plans of the first round.
func (s *searcher) openingPlans() []plan {
	profit := meanProfit(s.whole.Profit)
	plans := []plan{
		{method: walking},
		{method: annealing, heat: profit / 4, depth: 1},
		{method: annealing, heat: profit / 20, depth: 3},
	}
	if slices.Contains(s.whole.dependent, true) {
		plans = append(plans, plan{method: annealing, heat: profit, depth: 1, force: true})
	}
	r := s.relaxation
	if r == nil || len(r.sizes) == 0 {
		return plans
	}
	core := max(1, min(len(s.whole.roles), len(r.sizes)/4))
	heat := r.size(core) / 3
	return append(plans,
		plan{method: walking, share: 0.9, core: 2 * core},
		plan{method: annealing, share: 0.9, core: core, heat: heat, depth: 3},
		plan{method: annealing, share: 0.9, core: 3 * core, heat: heat / 3, depth: 3},
		plan{method: annealing, share: 0.9, heat: profit / 20, depth: 1},
		plan{method: annealing, share: 0.5, heat: profit / 4, depth: 1},
	)
}

// vary returns a plan that differs from p in one respect, if it can.
func (s *searcher) vary(p plan) plan {
	factor := []float64{0.4, 2.5}[s.random.IntN(2)]
	for range 10 {
		switch choice := s.random.IntN(5); {
		case choice == 0 && p.core > 0:
			p.core = min(int(float64(p.core)*factor)+1, len(s.whole.Profit))
		case choice == 1 && s.relaxation != nil:
			p.share = max(0, 1-(1-p.share)*factor)
		case choice == 2 && p.method != walking:
			p.depth = 4 - p.depth
		case choice > 2 && p.method != walking:
			p.heat *= factor
		default:
			continue
		}
		break
	}
	return p
}

// meanProfit returns the mean magnitude of the profits that are not 0, or 1.
func meanProfit(profits []int64) float64 {
	var sum, count float64
	for _, profit := range profits {
		sum, count = sum+float64(abs(profit)), count+float64(abs(sign(profit)))
	}
	return max(sum, 1) / max(count, 1)
}
