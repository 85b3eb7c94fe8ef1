package weighting

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// The first trials last leastLength ticks, or lengthPerEntry for each entry of
	// the matrix. Those of each round are longer by the factor growth, up to mostLength.
	leastLength, lengthPerEntry, growth, mostLength = 3e6, 100, 1.4, 2e9
)

// searcher holds what the trials of one search share.
type searcher struct {
	whole *structure
	// layout is nil if the whole form has no table.
	layout *layout
	// relaxation is nil if there is none, and y is then 0.
	relaxation *relaxation
	y          []float64
	random     *rng.Source
	host       task.SearchHost
	stopped    bool
}

// Search looks for better solutions of f until the host says stop. x and y are the
// point and the dual values of the linear relaxation, with y > 0 where an upper
// limit binds. They may be rough or nil, and where it can it then estimates its own.
//
// No one setting suits all models, so it races several plans, as in successive
// halving (Jamieson and Talwalkar, 2016). After each round the winner runs once from
// the host's best solution, and then goes on to a longer trial, against a variant of
// itself, one of a rival, and one of the opening plans.
func Search(f *integer.Form, x, y []float64, random *rng.Source, host task.SearchHost) {
	s := newSearcher(f, x, y, random, host)
	opening := s.openingPlans()
	plans := slices.Clone(opening)
	length := max(leastLength, lengthPerEntry*float64(len(f.Rows.Index)))
	for round := 0; !s.stopped; round++ {
		for k := range plans {
			plans[k].result = s.try(plans[k], nil, int(length))
		}
		// Of equal plans the newer wins, so that the settings keep moving.
		slices.Reverse(plans)
		slices.SortStableFunc(plans, func(a, b plan) int { return cmp.Compare(b.result, a.result) })
		if incumbent := host.Incumbent(); incumbent != nil {
			polish := plans[0]
			polish.heat /= 2
			s.try(polish, incumbent, int(length))
		}
		plans = s.successors(plans, opening[len(opening)-1-round%len(opening)])
		length = min(length*growth, mostLength)
	}
}

// successors returns the plans that follow a round, given its plans with the best
// first. A method that needs long trials loses the short ones, so the best plan of
// a second method stays in the race.
func (s *searcher) successors(ranked []plan, newcomer plan) []plan {
	best, rival := ranked[0], ranked[1]
	if k := slices.IndexFunc(ranked, func(p plan) bool { return p.method != best.method }); k >= 0 && s.random.IntN(2) == 0 {
		rival = ranked[k]
	}
	return []plan{best, s.vary(best), s.vary(rival), newcomer}
}

func newSearcher(f *integer.Form, x, y []float64, random *rng.Source, host task.SearchHost) *searcher {
	s := &searcher{whole: recognise(f), y: make([]float64, len(f.RowLower)), random: random, host: host}
	s.layout = newLayout(s.whole)
	if y == nil || slices.ContainsFunc(y, func(v float64) bool { return !(math.Abs(v) < 1e30) }) {
		x = nil
	} else {
		copy(s.y, y)
	}
	if s.whole.choosesFromGroups() && (x == nil || !solved(f, x)) {
		x, s.y = estimateDuals(s.whole, s.y, host)
	}
	if x != nil {
		s.relaxation = newRelaxation(s.whole, x, s.y)
	}
	s.stopped = !host.Spend(20 * len(f.Columns.Index))
	return s
}

// try runs a plan from a solution, or if that is nil from scratch, and returns the
// best profit that it reaches.
func (s *searcher) try(p plan, start []int64, length int) int64 {
	if s.stopped {
		return task.NoProfit
	}
	near := s.near(start, p)
	st, host, fixed := s.whole, task.Host(s.host), int64(0)
	if p.core > 0 {
		c := s.relaxation.core(st.Form, p.core, start, host)
		st, host, fixed, near = recognise(c.form), c, c.fixed, c.project(near)
	}
	t := newTrial(st, s.random, host, length)
	t.ticks += 4 * len(s.whole.Profit)
	t.discount(s.y, p.share)
	s.run(t, p, near)
	t.finish()
	if s.stopped = t.stopped; t.best == task.NoProfit {
		return task.NoProfit
	}
	return t.best + fixed
}

// run carries out a trial by the plan's method, from a point close to near.
func (s *searcher) run(t *trial, p plan, near []int64) {
	if p.method == walking {
		walk(t, p, near)
		return
	}
	for _, i := range t.adaptive {
		// The first weight makes up for the dual value, or else charges an average
		// profit for an average entry.
		t.rows[i].weight = t.unit[i] / t.unit[t.objective]
		if p.share > 0 {
			t.rows[i].weight = (1.4-p.share)*math.Abs(s.y[i]) + p.heat*t.unit[i]
		}
	}
	if !t.build(near) {
		return
	}
	if p.method == chaining && t.assigns() {
		ejectChains(t, p, s.y)
		return
	}
	l := s.layout
	if p.method >= tabulating && t.structure != s.whole {
		l = newLayout(t.structure)
		t.ticks += 20 * len(t.entries)
	}
	if p.method >= tabulating && l != nil {
		tabuSearch(newTable(t, l), p)
	} else {
		anneal(t, p)
	}
}

// near returns a copy of start, or else the rounded relaxation if the plan trusts
// it, or else 0.
func (s *searcher) near(start []int64, p plan) []int64 {
	near := make([]int64, len(s.whole.Upper))
	if copy(near, start) == 0 && p.share > 0.5 {
		for j, value := range s.relaxation.x {
			near[j] = min(max(int64(value+0.5), 0), s.whole.Upper[j])
		}
	}
	return near
}
