package weighting

import (
	"cmp"
	"math"
	"slices"
)

// An assignment of more than largeAssignment columns is searched only in cores: a
// trial on the whole gains nothing, and takes some 200 bytes a column.
const largeAssignment = 50000

// method is a way of choosing moves. Where the structure does not allow one of the
// last two, the one before it stands in.
type method uint8

const (
	walking    method = iota // [walker]
	annealing                // [annealer]
	tabulating               // [tabuSearch]
	chaining                 // [chainer]
)

// plan is the setting of a trial.
type plan struct {
	method method
	// core is the number of columns with a reduced profit other than 0 that stay
	// free, or 0 for all.
	core int
	// A row's slack counts as profit at share times its dual value, and in a table
	// also at rebate times its weight. That smooths the ground, since a move then
	// pays for what it uses wherever it stands.
	share, rebate float64
	// heat is the first temperature, in units of profit.
	heat float64
	// pace is the share by which a weight changes at a time.
	pace float64
	// depth limits the chains of walking and annealing, and force lets annealing
	// start one with a dependent column.
	depth int
	force bool
	// tenure is the most steps for which a move in a table stays tabu.
	tenure int

	// result is the profit of its last trial.
	result int64
}

// openingPlans returns the plans worth a first trial. Their settings come from
// knapsacks with choices, precedences or coverage, assignments, timetables, rosters
// and facility location.
func (s *searcher) openingPlans() []plan {
	profit := meanProfit(s.whole.Profit)
	var plans []plan
	if r := s.relaxation; r != nil && len(r.sizes) > 0 {
		core := max(1, min(len(s.whole.roles), len(r.sizes)/4))
		heat := r.size(core)
		plans = append(plans,
			plan{method: chaining, share: 0.9, core: core, heat: heat / 4, pace: 0.01},
			plan{method: chaining, share: 0.9, core: core/3 + 1, heat: heat / 16, pace: 0.01},
			plan{method: walking, share: 0.9, core: 3 * core, pace: 0.003, depth: 2},
			plan{method: walking, share: 0.9, pace: 0.01, depth: 1},
			plan{method: chaining, share: 0.8, core: 4 * core, heat: heat / 4, pace: 0.005},
			plan{method: annealing, share: 0.9, heat: profit / 20, pace: 0.005, depth: 1},
		)
	}
	switch {
	case s.whole.assigns():
		plans = append(plans,
			plan{method: chaining, heat: profit / 100, pace: 0.005},
			plan{method: tabulating, heat: profit / 100, rebate: 0.5, pace: 0.01},
		)
	case s.layout != nil:
		plans = append(plans,
			plan{method: tabulating, heat: profit / 3, rebate: 0.5, pace: 0.03},
			plan{method: tabulating, heat: profit / 3, pace: 0.08},
			plan{method: tabulating, heat: profit / 6, rebate: 0.7, pace: 0.003},
			plan{method: tabulating, heat: profit * 2, rebate: 0.5, pace: 0.03},
			plan{method: tabulating, heat: profit / 100, rebate: 0.5, pace: 0.01},
		)
	case slices.Contains(s.whole.dependent, true):
		plans = append(plans, plan{method: annealing, heat: profit, pace: 0.005, depth: 1, force: true})
		fallthrough
	default:
		plans = append(plans, plan{method: annealing, heat: profit / 20, pace: 0.005, depth: 3})
	}
	plans = append(plans, plan{method: walking, pace: 0.003, depth: 1}, plan{method: annealing, heat: profit / 4, pace: 0.005, depth: 1})
	if plans[0].core > 0 && len(s.whole.Profit) > largeAssignment && s.whole.assigns() {
		plans = slices.DeleteFunc(plans, func(p plan) bool { return p.core == 0 })
	}
	for k := range plans {
		plans[k].depth, plans[k].tenure = cmp.Or(plans[k].depth, 3), 8
	}
	return plans
}

// vary returns p with some of its settings scaled at random.
func (s *searcher) vary(p plan) plan {
	// factor is 1 half of the time, and otherwise from 1/most to most.
	factor := func(most float64) float64 {
		return math.Pow(most, float64(s.random.IntN(2))*(2*s.random.Float64()-1))
	}
	if p.core > 0 {
		p.core = int(min(math.Ceil(float64(p.core)*factor(3)), float64(len(s.whole.Profit))))
	}
	if s.relaxation != nil {
		p.share = min(max(0, 1-(1-p.share)*factor(2.5)), 0.99)
	}
	p.rebate = min(max(0, 1-(1-p.rebate)*factor(1.6)), 0.9)
	p.heat *= factor(3)
	p.pace = min(p.pace*factor(4), 0.3)
	p.depth = min(max(int(float64(p.depth)*factor(3)+0.5), 1), 8)
	p.tenure = min(max(int(float64(p.tenure)*factor(2.5)+0.5), 2), 100)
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
