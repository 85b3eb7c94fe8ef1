package solvers

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/reduce"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// presolveShare is the most of the run that presolve may take, and
	// maxPresolveEntries keeps its copies of the matrix within some 100 MB.
	presolveShare      = 0.2
	maxPresolveEntries = 2 << 20
	// Within presolveTicks for each entry, presolve has done nearly all that it can.
	presolveTicks = 1500
	// closingTime is kept back for each entry, to map the answer back and check it.
	closingTime = 30 * time.Nanosecond
	// Where profits were rounded, a solution has to be better by this share of the
	// objective to be sought. Floating-point bounds cannot tell closer ones apart.
	profitPrecision = 0x1p-43
)

// Solve returns the best solution of p that it can find within the limits, with
// a bound. It runs local searches and branch-and-cut on all threads until the time
// is up or the gap closes. A packing program is first rounded by the theorem that
// guarantees most.
//
// Reaching a limit, or the end of ctx, is no error: the result then has the best
// so far. A program with a continuous variable, or an integer one for which no
// bound can be derived, is handed to lp_solve with a warning. That is an error
// only where lp_solve is not installed.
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
		if err = r.solveSideRows(); errors.Is(err, integer.ErrUnsupported) {
			return r.delegate(err)
		}
	case form != nil:
		err = r.solvePacking(form)
	}
	if err != nil {
		return nil, err
	}
	if r.result.Status == Infeasible && !o.inner {
		r.explain()
	}
	return r.end(), nil
}

// translation is the way from a form in whole numbers back to the program.
type translation struct {
	problem  task.Problem
	entries  int
	solution func(x []int64) []float64
	// objective converts a profit, and limit a bound on it.
	objective, limit func(profit int64) float64
	// accepts is nil if the form's solutions are the program's. Otherwise the form
	// has more, and this tells them apart. It is called concurrently.
	accepts func(x []int64, meter *work.Meter) bool
	// profits are the form's, and rounded tells that they were rounded up.
	profits []int64
	rounded bool
}

// solver is a run of [Solve] on a form.
type solver struct {
	*run
	translation
	clock task.Clock
	// x is the best solution of the form or nil, and no solution's profit is above bound.
	x             []int64
	profit, bound int64
	// finder names the technique that found x, until that is announced.
	finder string
	// tolerance is by how much a profit has to be beaten, or nil for 0.
	tolerance func(profit int64) int64
}

func newSolver(r *run, t translation, bound int64) *solver {
	s := &solver{
		run: r, translation: t, profit: task.NoProfit, bound: bound,
		clock: task.Clock{Work: r.options.Work, Began: time.Now(), Stall: r.options.Stall},
	}
	if deadline, ok := r.meter.Context().Deadline(); ok {
		s.clock.Length = time.Until(deadline) - closingTime*time.Duration(t.entries)
		r.meter.Within(s.clock.Length)
	}
	if t.rounded {
		s.tolerance = t.roundingTolerance()
	}
	return s
}

// roundingTolerance returns profitPrecision of the objective as a profit, but
// far less than any one column earns.
func (t translation) roundingTolerance() func(profit int64) int64 {
	const far = 1 << 60
	zero, most := t.objective(0)/(t.objective(far)-t.objective(0))*far, math.MaxFloat64
	for _, profit := range t.profits {
		if profit != 0 {
			most = min(most, math.Abs(float64(profit))/1024)
		}
	}
	return func(profit int64) int64 {
		if tolerance := profitPrecision * math.Abs(zero+float64(profit)); tolerance < most {
			return int64(tolerance)
		}
		return int64(min(most, far))
	}
}

// presolve returns the reduction of f, or nil if that shows it to be infeasible.
// A form with more solutions than the program stays as it is, since the one
// optimum that presolve keeps may not be the program's.
func (s *solver) presolve(f *integer.Form, effort task.Spender) *reduce.Reduction {
	if s.accepts != nil || s.entries > maxPresolveEntries {
		return reduce.Identity(f)
	}
	return reduce.Reduce(f, nil, nil, reduce.KeepOptimum, task.Allow(effort, int(min(presolveShare*s.clock.Span()/2, presolveTicks*float64(s.entries+10_000)))))
}

// runTeam runs the portfolio's techniques on its reduction, from a solution of that or nil.
func (s *solver) runTeam(p *portfolio, start []int64) {
	reduced := p.reduced
	team := task.Team{
		Problem: reduced.Form, Entries: len(reduced.Rows.Index), Threads: s.options.Threads, Meter: s.meter, Clock: s.clock,
		Accept: s.accepts, Exchange: p.crew.Exchange, X: start, Profit: task.NoProfit, Finder: "presolve",
		Bound: min(s.bound-reduced.Offset, reduced.Ceiling()),
	}
	if start != nil {
		team.Profit = reduced.Value(start)
	}
	share := func() bool {
		if team.Profit != task.NoProfit && team.Profit+reduced.Offset > s.profit {
			s.offer(reduce.Lift(reduced, team.X), team.Finder)
		}
		if team.Bound < -integer.MaxProfit {
			s.bound = s.profit
		}
		s.bound = min(s.bound, max(team.Bound+reduced.Offset, s.profit))
		s.announce()
		team.Gap = s.result.Gap()
		return s.open()
	}
	if share() {
		team.Run(p.techniques, share)
	}
}

// offer takes over the solution x, which may be nil, if it is the best so far.
func (s *solver) offer(x []int64, finder string) {
	if profit := s.problem.Value(x); x != nil && profit > s.profit {
		s.x, s.profit, s.finder = x, profit, finder
	}
}

// closed reports whether no solution is worth seeking.
func (s *solver) closed() bool {
	return s.bound <= s.profit || s.x != nil && s.tolerance != nil && s.bound <= s.profit+s.tolerance(s.profit)
}

// point returns the objective and the bound in the program's terms.
func (s *solver) point() Point {
	switch {
	case s.x == nil && s.closed():
		return Point{Objective: math.NaN(), Bound: math.NaN()}
	case s.x == nil:
		return Point{Objective: math.NaN(), Bound: s.limit(s.bound)}
	case s.closed() && !s.rounded:
		return Point{Objective: s.objective(s.profit), Bound: s.objective(s.profit)}
	}
	return Point{Objective: s.objective(s.profit), Bound: s.limit(s.bound)}
}

// announce reports a new solution or a new bound.
func (s *solver) announce() {
	switch now := s.point(); {
	case s.finder != "":
		s.incumbent(now.Objective, now.Bound, s.finder, func() []float64 { return s.solution(s.x) })
		s.finder = ""
	case now.Bound != s.result.Bound && !math.IsNaN(now.Bound):
		s.report(now.Objective, now.Bound)
	}
}

// open reports whether there is reason and time to go on.
func (s *solver) open() bool { return !s.closed() && !s.withinGap() && !s.meter.Done() }

// finish checks the best solution on the program as written, and sets the status.
func (s *solver) finish() error {
	result := s.result
	if s.announce(); s.x == nil {
		if s.closed() {
			result.Status, result.Bound = Infeasible, math.NaN()
		}
		return nil
	}
	if err := s.accept(s.solution(s.x)); err != nil {
		return err
	}
	if result.Bound = s.limit(s.bound); s.closed() && (!s.rounded || result.Gap() <= roundedGap) {
		result.Status, result.Stopped, result.Bound = Optimal, StopProven, result.Objective
	}
	last := &result.Trace[len(result.Trace)-1]
	last.Objective, last.Bound = result.Objective, result.Bound
	return nil
}
