package weighting

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/task"
)

// The first trials last leastLength ticks, or lengthPerEntry for each entry of the matrix.
const leastLength, lengthPerEntry = 4e6, 200

// searcher holds what the trials of one search share.
type searcher struct {
	whole *structure
	// relaxation is nil if there are no dual values.
	relaxation *relaxation
	random     *rng.Source
	host       task.SearchHost
	stopped    bool
}

// Search improves on the host's best solution, if it has one, until the host
// says stop. x and y are the point and the dual values of the linear relaxation,
// with y > 0 where an upper limit binds. They may be rough, or nil.
//
// No one setting suits all models, so it races several plans (Jamieson and
// Talwalkar's successive halving, 2016). After each round, the better half go on
// to trials of twice the length, joined by a variant of the best.
func Search(f *integer.Form, x, y []float64, random *rng.Source, host task.SearchHost) {
	s := &searcher{whole: recognise(f), random: random, host: host}
	if x != nil && y != nil {
		s.relaxation = newRelaxation(f, x, y)
	}
	plans := s.openingPlans()
	for length := max(leastLength, lengthPerEntry*len(f.Rows.Index)); !s.stopped; length = min(2*length, 1<<30) {
		for k := range plans {
			plans[k].result = s.try(plans[k], nil, length)
		}
		slices.SortStableFunc(plans, func(a, b plan) int { return cmp.Compare(b.result, a.result) })
		plans = append(plans[:max(2, len(plans)/2)], s.vary(plans[0]))
		if incumbent := host.Incumbent(); incumbent != nil {
			polish := plans[0]
			polish.heat *= math.Sqrt(cooling)
			s.try(polish, incumbent, length/2)
		}
	}
}

// try runs a plan from a solution, or if that is nil from the relaxation, and
// returns the best profit that it reaches.
func (s *searcher) try(p plan, start []int64, length int) int64 {
	if s.stopped {
		return task.NoProfit
	}
	st, host, fixed := s.whole, task.Host(s.host), int64(0)
	near := s.near(start)
	if p.core > 0 {
		c := s.relaxation.core(st.Form, p.core, start, host)
		st, host, fixed, near = recognise(c.form), c, c.fixed, c.project(near)
	}
	t := newTrial(st, s.random, host, length)
	t.ticks += 4 * len(s.whole.Profit)
	if p.share > 0 {
		t.discount(s.relaxation.y, p.share)
	}
	switch p.method {
	case walking:
		if w := newWalker(t); t.build(near) {
			w.run()
		}
	case annealing:
		s.weigh(t.state, p)
		if t.build(near) {
			anneal(t, p)
		}
	}
	t.length = 0
	t.report()
	if s.stopped = t.stopped; t.best == task.NoProfit {
		return task.NoProfit
	}
	return t.best + fixed
}

// near returns a copy of start, or else the rounded relaxation, or else 0.
func (s *searcher) near(start []int64) []int64 {
	near := make([]int64, len(s.whole.Upper))
	if copy(near, start) == 0 && s.relaxation != nil {
		for j, value := range s.relaxation.x {
			near[j] = min(max(int64(value+0.5), 0), s.whole.Upper[j])
		}
	}
	return near
}

// weigh sets the first weights for annealing: what the dual values that the
// gains leave out suggest, or else an average profit for an average entry.
func (s *searcher) weigh(t *state, p plan) {
	for _, i := range t.weighted {
		if p.share > 0 {
			t.rows[i].weight = (1.4-p.share)*math.Abs(s.relaxation.y[i]) + p.heat*t.unit[i]
		} else {
			t.rows[i].weight = t.unit[i] / t.unit[t.objective]
		}
	}
}
