package solvers

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/delegate"
	"github.com/packip/packip/solvers/internal/lpsolve"
	"github.com/packip/packip/solvers/internal/relax"
)

const (
	// lpSolveGap is the relative distance to a checked value from which an optimum
	// of lp_solve is suspect.
	lpSolveGap = 1e-6

	handedOver = "the model is handed to lp_solve"
)

var (
	// ErrNoLPSolve is wrapped by the error of a run that needs the lp_solve
	// library where it cannot be loaded. That error says how to install it.
	ErrNoLPSolve = lpsolve.ErrMissing
	// ErrWrongAnswer is wrapped by the error of a run in which every solution
	// from lp_solve failed the exact check.
	ErrWrongAnswer = delegate.ErrWrongAnswer
)

// LPSolveVersion returns the version and the file of the lp_solve library that
// packip uses: the one that the environment variable PACKIP_LPSOLVE names, or
// else the first found in the system's usual places. The error wraps
// [ErrNoLPSolve].
func LPSolveVersion() (version, file string, err error) {
	library, err := lpsolve.Load()
	if err != nil {
		return "", "", err
	}
	return library.Version, library.File, nil
}

// Exact solves any program, packing or not, by lp_solve's branch and bound on
// one thread. The solution has passed the exact check, but the status and the
// bound are lp_solve's word, as [Result.Delegated] records. Where lp_solve is
// seen to be wrong the result claims no more than was checked, with a warning;
// if that is nothing, the error wraps [ErrWrongAnswer].
func Exact(ctx context.Context, p *model.Program, o Options) (*Result, error) {
	r, err := begin(ctx, p, o)
	if err != nil {
		return nil, err
	}
	defer r.cancel()
	if err := p.Validate(); err != nil {
		return nil, err
	}
	library, err := lpsolve.Load()
	if err != nil {
		return nil, err
	}
	return r.branchAndBound(library, nil)
}

// delegate ends the run of a program that packip's own methods do not take, for
// the given cause, with lp_solve's branch and bound.
func (r *run) delegate(cause error) (*Result, error) {
	library, err := r.handOver(cause)
	if err != nil {
		return nil, err
	}
	return r.branchAndBound(library, delegate.Guesses(r.program))
}

// handOver returns the library that takes on such a program, and warns of it.
func (r *run) handOver(cause error) (*lpsolve.Library, error) {
	library, err := lpsolve.Load()
	if err != nil {
		return nil, fmt.Errorf("%w; such a model needs lp_solve, but %w", cause, err)
	}
	r.warn("%v; %s", cause, handedOver)
	return library, nil
}

// branchAndBound ends the run with the best of the start, the guesses and
// lp_solve's solutions.
func (r *run) branchAndBound(library *lpsolve.Library, guesses [][]float64) (*Result, error) {
	r.result.Delegated = true
	start := slices.Clone(r.checkStart())
	r.offer(start, "start")
	for _, guess := range guesses {
		r.offer(guess, "greedy")
	}
	outcome, err := delegate.Solve(delegate.Job{
		Library: library, Program: r.program, Meter: r.meter, Start: start,
		Improved: func(o *delegate.Outcome) bool {
			if r.result.Solution == nil || r.gain(r.result.Objective, o.Objective) > 0 {
				r.offer(o.Solution, "lp_solve")
			}
			if r.gain(o.Bound, r.result.Objective) <= 0 || r.result.Solution == nil {
				r.tighten(o.Bound)
			}
			return !r.withinGap()
		},
	})
	r.result.Warnings = append(r.result.Warnings, outcome.Warnings...)
	if err == nil {
		err = r.believe(outcome)
	}
	if delegate.IsFault(err) && r.result.Solution != nil {
		r.warn("%v; the best solution that passed the check is returned instead", err)
	} else if err != nil {
		return nil, err
	}
	return r.end(), nil
}

// offer makes x, which may be nil, the solution if it is feasible and better.
func (r *run) offer(x []float64, technique string) {
	if x == nil {
		return
	}
	verdict, err := r.check(x)
	if err != nil || r.result.Solution != nil && r.gain(r.result.Objective, verdict.Objective) <= 0 {
		return
	}
	r.result.Solution, r.result.Status, r.caveat = x, Feasible, verdict.Warning
	if r.gain(r.result.Bound, verdict.Objective) > 0 {
		r.result.Bound = verdict.Objective
	}
	r.incumbent(verdict.Objective, r.result.Bound, technique, func() []float64 { return slices.Clone(x) })
}

// tighten reports a bound, if it is one and is new.
func (r *run) tighten(bound float64) {
	if !math.IsNaN(bound) && bound != r.result.Bound {
		r.report(r.result.Objective, bound)
	}
}

// believe takes what lp_solve has proven, unless the run's solution refutes it.
func (r *run) believe(o *delegate.Outcome) error {
	result := r.result
	switch {
	case o.Status == lpsolve.Unbounded:
		result.Status, result.Solution, result.Objective = Unbounded, nil, math.NaN()
	case o.Status == lpsolve.Infeasible && result.Solution != nil:
		return fmt.Errorf("%w: it calls the model infeasible, but there is a solution", ErrWrongAnswer)
	case o.Status == lpsolve.Infeasible:
		result.Status, result.Bound = Infeasible, math.NaN()
	case r.gain(o.Bound, result.Objective) > lpSolveGap*max(1, math.Abs(o.Bound)):
		return fmt.Errorf("%w: it gives the bound %v, but a solution has the objective %v", ErrWrongAnswer, o.Bound, result.Objective)
	case o.Status == lpsolve.Optimal:
		result.Status, result.Duals = Optimal, o.Duals
		r.tighten(result.Objective)
	}
	return nil
}

// delegateRelaxation has lp_solve relax a program that, for the given cause, is
// not a packing program.
func (r *run) delegateRelaxation(cause error) error {
	library, err := r.handOver(cause)
	if err != nil {
		return err
	}
	outcome, err := delegate.Relax(delegate.Job{Library: library, Program: r.program, Meter: r.meter})
	if err != nil {
		return err
	}
	r.result.Delegated, r.result.Warnings = true, append(r.result.Warnings, outcome.Warnings...)
	if outcome.Solution != nil {
		r.result.Solution, r.result.Relaxation = outcome.Solution, outcome.Objective
		r.report(outcome.Objective, outcome.Objective)
	}
	return r.believe(outcome)
}

// consultLPSolve solves the relaxation of p with lp_solve, and hands the answer to
// lp as a start. That checks it: lp keeps only a feasible point and the bound that
// the dual values prove, and when run it makes up what lp_solve left undone.
func (r *run) consultLPSolve(lp *relax.Solver, p *model.Packing, meter *work.Meter) error {
	library, err := lpsolve.Load()
	if err != nil || lp.Within(0) {
		return err
	}
	x, y, status := delegate.RelaxPacking(library, p, meter)
	if status == lpsolve.Optimal {
		lp.WarmStart(x, y)
	}
	switch {
	case lp.Within(lpSolveGap):
	case status == lpsolve.Stopped:
		r.warn("lp_solve did not finish the relaxation within the limit; the built-in method (--lp builtin) is much faster on large models")
	default:
		r.warn("lp_solve's answer to the relaxation was inaccurate, so the built-in method took over")
	}
	return nil
}
