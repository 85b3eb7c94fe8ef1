package solvers

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/presolve"
	"github.com/packip/packip/solvers/internal/relax"
	"github.com/packip/packip/solvers/internal/search"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// The relaxation is solved to solveRelaxGap, in at most solveRelaxShare of the run.
	solveRelaxGap   = 2e-4
	solveRelaxShare = 0.15
	// presolveShare is the most of the run that presolve may take.
	presolveShare = 0.2
	// closingTime is kept back for each entry, to map the answer back and check it.
	closingTime = 30 * time.Nanosecond
)

// Solve returns the best solution of p that it can find within the limits, with
// a bound. It rounds the relaxation by the theorem that promises most, and then
// searches and branches on all threads until the time is up or the gap closes.
//
// Reaching a limit, or the end of ctx, is no error: the result then has the
// best so far. A program that is not a packing program is handed to lp_solve
// with a warning, and that is an error only where lp_solve is not installed.
func Solve(ctx context.Context, p *model.Program, o Options) (*Result, error) {
	if o.Solutions > 0 {
		return alternatives(ctx, p, o)
	}
	r, err := begin(ctx, p, o)
	if err != nil {
		return nil, err
	}
	defer r.cancel()
	form, err := r.pack()
	switch {
	case errors.Is(err, model.ErrNotPacking):
		return r.delegate(err)
	case form != nil:
		err = newSolver(r, form).solve()
	}
	if err != nil {
		return nil, err
	}
	return r.end(), nil
}

// solver is a run of [Solve] on a packing form.
type solver struct {
	*run
	form  *model.Form
	clock task.Clock
	// x is the best solution of the form, and no solution's profit is above bound.
	x             []int64
	profit, bound int64
}

func newSolver(r *run, form *model.Form) *solver {
	s := &solver{run: r, form: form, clock: task.Clock{Work: r.options.Work, Began: time.Now()}}
	if deadline, ok := r.meter.Context().Deadline(); ok {
		s.clock.Length = time.Until(deadline) - closingTime*time.Duration(len(form.Inner.Columns.Index))
		r.meter.Within(s.clock.Length)
	}
	s.x, s.bound = make([]int64, len(form.ColumnOrigin)), form.Outer.Value(form.Outer.Upper)
	return s
}

func (s *solver) solve() error {
	inner := s.form.Inner
	s.takeStart()
	// Even with no time left: the pass is short, and without it the answer is empty.
	s.offer(search.Filled(inner, nil, search.Order(inner, nil, nil)))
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

// takeStart makes Options.Start the best solution if it is feasible.
func (s *solver) takeStart() {
	if start := s.checkStart(); start != nil {
		x := make([]int64, len(s.x))
		for j, value := range s.form.Project(start) {
			x[j] = int64(value)
		}
		s.offer(x)
	}
}

// relaxAndRound takes the prices and their bound from the relaxation, and
// solutions from the theorem and from following the relaxation greedily.
func (s *solver) relaxAndRound() (*relax.Solver, error) {
	inner, meter := s.form.Inner, s.clock.Share(s.meter, solveRelaxShare)
	lp, err := s.relax(s.form.Outer, meter, solveRelaxGap)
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
	s.offer(rounded)
	if !s.meter.Done() {
		order := search.Order(inner, x, lp.Y())
		s.offer(search.Filled(inner, rounded, order))
		s.offer(search.Rounded(inner, x, order))
	}
	s.announce()
	return lp, nil
}

// improve presolves, and runs the portfolio on what is left. It starts from the
// relaxation's solution x and prices y.
func (s *solver) improve(x, y []float64) {
	reduced, inner := s.presolve()
	team := task.Team{
		Packing: reduced.Packing, Threads: s.options.Threads, Meter: s.meter, Clock: s.clock,
		Accept: s.accepts, Bound: s.bound - reduced.Offset,
	}
	p := portfolio{
		inner: inner, outer: reduced.Packing, graph: reduced.Graph,
		x: presolve.Select(reduced.Part, x), y: reduced.Prices(y), seed: s.options.Seed, threads: s.options.Threads, span: s.clock.Span(),
	}
	team.X = presolve.Select(reduced.Part, s.x)
	if inner == reduced.Packing {
		team.X = search.Fitted(inner, team.X, p.y)
	}
	team.Profit, team.Bound = inner.Value(team.X), min(team.Bound, task.Floor(p.outer.Bound(p.y)))
	share := func() bool {
		s.bound = team.Bound + reduced.Offset
		if team.Profit+reduced.Offset > s.profit {
			s.offer(reduced.Lift(team.X))
		}
		s.announce()
		return s.open()
	}
	if share() {
		team.Run(p.assemble(), share)
	}
}

// presolve returns the reduced outer form, and the packing to search, which has
// the same columns. Presolve is skipped where rows were rounded, because it keeps
// only one optimum, and that of the outer form may not be the program's.
func (s *solver) presolve() (*presolve.Reduction, *model.Packing) {
	if s.form.Inner != s.form.Outer {
		return presolve.Unreduced(s.form.Outer), s.form.Inner
	}
	meter := s.clock.Share(s.meter, presolveShare)
	reduced := presolve.Reduce(s.form.Inner, solveSmall, meter)
	s.meter.Charge(meter.Used())
	return reduced, reduced.Packing
}

// accepts reports whether a solution of the outer form is one of the program.
func (s *solver) accepts(x []int64, meter *work.Meter) bool {
	const checkTicks = 1000 // for each entry, in rational arithmetic
	entries := int64(len(s.form.Inner.Columns.Index))
	if s.form.Inner == s.form.Outer {
		return true
	}
	if meter.Charge(entries); search.Fits(s.form.Inner, x) {
		return true
	}
	meter.Charge(checkTicks * entries)
	verdict, err := s.program.Check(model.Solution(s.form, x))
	return err == nil && verdict.Feasible()
}

// offer takes over the solution x, which may be nil, if it is the best so far.
func (s *solver) offer(x []int64) {
	if profit := s.form.Inner.Value(x); profit > s.profit {
		s.x, s.profit = x, profit
	}
}

// point returns the objective and the bound in the program's terms.
func (s *solver) point() Point {
	objective := s.form.Objective(float64(s.profit))
	if s.bound <= s.profit && !s.form.ProfitsRounded {
		return Point{Objective: objective, Bound: objective}
	}
	return Point{Objective: objective, Bound: s.objectiveBound(s.form, s.bound)}
}

// announce reports the objective and the bound if either has changed.
func (s *solver) announce() {
	if now := s.point(); now.Objective != s.result.Objective || now.Bound != s.result.Bound {
		s.report(now.Objective, now.Bound)
	}
}

// open reports whether there is reason and time to go on.
func (s *solver) open() bool {
	return s.profit < s.bound && !(s.options.Gap > 0 && s.point().Gap() <= s.options.Gap) && !s.meter.Done()
}

// finish checks the best solution on the program as written, and sets the status.
func (s *solver) finish() error {
	result := s.result
	if err := s.accept(model.Solution(s.form, s.x)); err != nil {
		return err
	}
	s.settle(s.form, s.profit, s.bound)
	last := &result.Trace[len(result.Trace)-1]
	last.Objective, last.Bound = result.Objective, result.Bound
	return nil
}
