package solvers

import (
	"context"
	"errors"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/pdhg"
	"github.com/packip/packip/solvers/internal/reduce"
	"github.com/packip/packip/solvers/internal/relax"
	"github.com/packip/packip/solvers/internal/simplex"
	"github.com/packip/packip/solvers/internal/task"
	"github.com/packip/packip/solvers/internal/weighting"
)

// The searches wait for the simplex method for up to simplexShare of the run, and then
// for the first-order method for up to roughShare and roughPasses over the matrix.
const (
	simplexShare = 0.06
	roughShare   = 0.15
	roughPasses  = 3000
)

// integerForm returns the program's integer form. Where building that already
// settles the run, it records so and returns neither a form nor an error.
func (r *run) integerForm() (*integer.Mapping, error) {
	m, err := integer.New(r.meter.Context(), r.program)
	switch {
	case errors.Is(err, model.ErrInfeasible):
		r.result.Status, r.result.Reason = Infeasible, err.Error()
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
	default:
		return m, err
	}
	return nil, nil
}

// solveSideRows solves a program that has no packing form. It looks for a first
// solution while it presolves and relaxes, and then runs the portfolio.
func (r *run) solveSideRows() error {
	m, err := r.integerForm()
	if m == nil {
		return err
	}
	f := m.Form
	t := translation{
		problem: f, entries: len(f.Rows.Index), profits: f.Profit, rounded: m.ProfitsRounded,
		solution: m.Solution, objective: m.Objective, limit: m.Bound,
	}
	if !m.Exact {
		t.accepts = func(x []int64, meter *work.Meter) bool {
			meter.Charge(checkTicks * int64(t.entries))
			return m.Accepts(x)
		}
	}
	s := newSolver(r, t, f.Ceiling())
	if start := s.checkStart(); start != nil {
		s.offer(m.Project(start), "start")
	}
	if empty := m.Project(make([]float64, len(f.Profit))); f.Feasible(empty) && m.Accepts(empty) {
		s.offer(empty, "greedy")
	}
	if p := s.prepare(m); s.open() {
		s.improve(p, m)
	}
	return s.finish()
}

// improve runs the portfolio. Where presolve has substituted the side rows away,
// that is the one for a packing.
func (s *solver) improve(p *portfolio, m *integer.Mapping) {
	if packing := p.reduced.Packing(); packing != nil && m.Exact && p.y != nil {
		lp := relax.New(packing, 1)
		lp.WarmStart(p.x, p.y)
		p.inner, p.outer, p.x, p.y = packing, packing, lp.X(), lp.Y()
		s.solveAsPacking(p)
		return
	}
	searched, start := p.reduced.Form, s.x
	if start != nil {
		if start = reduce.Project(p.reduced, start); !searched.Feasible(start) {
			start = nil
		}
	}
	if !m.Exact {
		searched = m.Inner
	}
	p.addSideRowTechniques(searched)
	s.runTeam(p, start)
}

// prepare returns a portfolio on the presolved form with its relaxation. Local
// search runs beside that, on the whole form.
func (s *solver) prepare(m *integer.Mapping) *portfolio {
	first, next := s.newPortfolio(reduce.Identity(m.Form)), s.newPortfolio(reduce.Identity(m.Form))
	first.search("weighting", 1, func(random *rng.Source, host *task.Member) {
		if host.Incumbent() == nil {
			weighting.First(m.Inner, random, host)
		}
		weighting.Search(m.Inner, nil, nil, random, host)
	})
	first.add(task.Technique{Weight: 1, Role: task.Prepares}, func(_ *rng.Source, host *task.Member) {
		reduced := s.presolve(m.Form, host)
		if reduced == nil {
			host.Limit(task.NoProfit)
			return
		}
		next.reduced = reduced
		host.Limit(max(next.relax(host), -integer.MaxProfit) + reduced.Offset)
	})
	s.runTeam(first, s.x)
	return next
}

// relax solves the relaxation by the simplex method if that is quick, and else
// roughly by the first-order method. It returns the bound.
func (p *portfolio) relax(host *task.Member) int64 {
	f, bound := p.reduced.Form, p.reduced.Ceiling()
	if len(f.Rows.Index) <= maxEngineEntries {
		lp := simplex.New(f)
		status := lp.Solve(simplex.NoCutoff, until{host, host.Elapsed() + simplexShare})
		p.basis, p.x, p.y = lp.Basis(), make([]float64, len(f.Profit)), make([]float64, len(f.RowLower))
		lp.Point(p.x)
		lp.Duals(p.y)
		var proof domain.Proof
		proof.Prove(f, make([]int64, len(p.x)), f.Upper, p.y)
		if bound = min(bound, proof.Floor()); status != simplex.Stopped {
			return bound
		}
	}
	x, y, rough := pdhg.Solve(f, task.Allow(until{host, host.Elapsed() + roughShare}, roughPasses*len(f.Rows.Index)))
	if p.x = x; rough <= bound {
		p.y, bound = y, rough
	}
	return bound
}

// until is a member's effort up to a share of the run.
type until struct {
	host  *task.Member
	share float64
}

func (u until) Spend(ticks int) bool { return u.host.Spend(ticks) && u.host.Elapsed() < u.share }
