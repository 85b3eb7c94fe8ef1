package solvers

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/reduce"
	"github.com/packip/packip/solvers/internal/relax"
	"github.com/packip/packip/solvers/internal/search"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// The relaxation is solved to solveRelaxGap, in at most solveRelaxShare of the
	// run, and again in a third of that after presolve.
	solveRelaxGap   = 2e-4
	solveRelaxShare = 0.15
	// graphShare is the most of the run that building the conflict graph may take.
	graphShare = 0.4
	// checkTicks is the cost of the exact check for each entry, in rational arithmetic.
	checkTicks = 1000
)

// packingSolver is a run of [Solve] on a packing form.
type packingSolver struct {
	*solver
	form *model.Form
}

// solvePacking fills greedily, relaxes and rounds, and then runs the portfolio.
func (r *run) solvePacking(form *model.Form) error {
	inner := form.Inner
	t := translation{
		problem: inner, entries: len(inner.Columns.Index), profits: inner.Profit, rounded: form.ProfitsRounded,
		solution:  func(x []int64) []float64 { return model.Solution(form, x) },
		objective: func(profit int64) float64 { return form.Objective(float64(profit)) },
		limit:     func(profit int64) float64 { return r.objectiveBound(form, profit) },
	}
	if inner != form.Outer {
		t.accepts = func(x []int64, meter *work.Meter) bool {
			if meter.Charge(int64(t.entries)); search.Fits(inner, x) {
				return true
			}
			meter.Charge(checkTicks * int64(t.entries))
			verdict, err := r.program.Check(model.Solution(form, x))
			return err == nil && verdict.Feasible()
		}
	}
	s := packingSolver{newSolver(r, t, form.Outer.Value(form.Outer.Upper)), form}
	if start := s.checkStart(); start != nil {
		x := make([]int64, len(inner.Profit))
		for j, value := range form.Project(start) {
			x[j] = int64(value)
		}
		s.offer(x, "start")
	}
	// Even with no time left: the pass is short, and without it the answer is empty.
	s.offer(search.Filled(inner, nil, search.Order(inner, nil, nil)), "greedy")
	s.offer(make([]int64, len(inner.Profit)), "greedy")
	s.announce()
	lp, err := s.relaxAndRound()
	if err != nil {
		return err
	}
	if s.open() {
		s.improve(lp.X(), lp.Y())
	}
	return s.finish()
}

// relaxAndRound takes the prices and their bound from the relaxation, and
// solutions from the theorem and from following the relaxation greedily.
func (s packingSolver) relaxAndRound() (*relax.Solver, error) {
	inner, meter := s.form.Inner, s.clock.Share(s.meter, solveRelaxShare)
	lp, err := s.relax(s.form.Outer, meter, s.relaxGap())
	if err != nil {
		return nil, err
	}
	s.meter.Charge(meter.Used())
	if err := s.setPrices(s.form, lp.Y()); err != nil {
		return nil, err
	}
	s.bound = min(s.bound, task.Floor(lp.Bound()))
	x := lp.X()
	if inner != s.form.Outer {
		x = slices.Clone(x)
		relax.Fit(inner, x)
	}
	rounded, err := s.promise(s.form, x, s.meter)
	if err != nil {
		return nil, err
	}
	s.offer(rounded, "rounding")
	if !s.meter.Done() {
		order := search.Order(inner, x, lp.Y())
		s.offer(search.Filled(inner, rounded, order), "rounding")
		s.offer(search.Rounded(inner, x, order), "rounding")
	}
	s.announce()
	return lp, nil
}

// relaxGap returns the gap to which the form's relaxation is solved. In a
// covering the form's profit is many times the objective, so there it is finer.
func (s packingSolver) relaxGap() float64 {
	const objectiveGap = 0.01
	earned := math.Abs(s.objective(s.profit) - s.objective(0))
	if gap := objectiveGap * math.Abs(s.objective(s.profit)) / earned; gap < solveRelaxGap {
		return max(gap, solveRelaxGap/100)
	}
	return solveRelaxGap
}

// improve presolves, and runs the portfolio on what is left. It starts from the
// relaxation's solution x and prices y.
func (s packingSolver) improve(x, y []float64) {
	whole, exact := integer.FromPacking(s.form.Outer)
	p := s.newPortfolio(reduce.Identity(whole))
	p.inner, p.outer, p.x, p.y, p.beyondReach = s.form.Inner, s.form.Outer, x, y, !exact
	if exact {
		s.shrink(p)
	}
	s.solveAsPacking(p)
}

// solveAsPacking runs the techniques for a packing, which the portfolio holds.
func (s *solver) solveAsPacking(p *portfolio) {
	start := make([]int64, len(p.inner.Profit))
	if s.x != nil {
		start = reduce.Project(p.reduced, s.x)
	}
	if p.inner == p.outer {
		meter := s.clock.Share(s.meter, graphShare)
		p.graph, start = conflict.Complete(p.inner, meter), search.Fitted(p.inner, start, p.y)
		s.meter.Charge(meter.Used())
	}
	p.addPackingTechniques()
	s.runTeam(p, start)
}

// shrink moves the portfolio to the presolved packing, if that is much smaller,
// and solves its relaxation.
func (s packingSolver) shrink(p *portfolio) {
	const minShrink = 0.03
	reduced := s.presolve(p.reduced.Form, s.meter)
	size := func(f *integer.Form) float64 { return float64(len(f.Profit) + len(f.RowLower)) }
	packing := reduced.Packing()
	if packing == nil || size(reduced.Form) > (1-minShrink)*size(p.reduced.Form) {
		return
	}
	lp, meter := relax.New(packing, s.options.Threads), s.clock.Share(s.meter, solveRelaxShare/3)
	lp.WarmStart(reduce.Project(reduced, p.x), nil)
	lp.Run(meter, s.relaxGap())
	s.meter.Charge(meter.Used())
	s.bound = min(s.bound, task.Floor(lp.Bound())+reduced.Offset)
	p.reduced, p.inner, p.outer, p.x, p.y = reduced, packing, packing, lp.X(), lp.Y()
}
