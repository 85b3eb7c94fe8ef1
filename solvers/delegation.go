package solvers

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/lpsolve"
)

const (
	// lpSolveTolerance is the relative difference of objectives that lp_solve may miss.
	lpSolveTolerance = 1e-9
	// cutoffSlack puts the cutoff short of the incumbent, so that a sound search
	// still finds a solution.
	cutoffSlack = 1e-4
	// A strict search may take strictRatio times the work so far, plus strictTicks.
	strictRatio, strictTicks = 10, 100e6
)

var errLPSolveFailed = errors.New("lp_solve gave up on the model for numerical reasons")

// isFault reports whether err says that lp_solve was seen to go wrong.
func isFault(err error) bool {
	return errors.Is(err, ErrWrongAnswer) || errors.Is(err, errLPSolveFailed)
}

// delegation solves a run's program with lp_solve.
type delegation struct {
	*run
	library *lpsolve.Library
	// searched is the program with the bounds that lp_solve's search needs.
	searched *model.Program
}

// solve starts with the relaxation, because lp_solve has no bound to give when
// its search is stopped, and cannot tell whether an integer program is unbounded.
func (d *delegation) solve() error {
	root, err := d.library.Solve(d.meter, d.program, lpsolve.Settings{Relax: true})
	if err != nil {
		return err
	}
	if isRisky(d.program, root.X) {
		d.warn("lp_solve's status and bound are not reliable with integer columns that have entries of %g or values of %g", riskyEntry, riskyValue)
	}
	switch {
	case root.Status == lpsolve.Unbounded:
		return d.findAny()
	case root.Status != lpsolve.Optimal:
		return d.settle(root.Status)
	}
	bound := d.loosen(d.objective(root.X), lpSolveTolerance)
	if d.gain(bound, d.result.Objective) > 0 {
		return fmt.Errorf("%w: the start beats its optimum of the relaxation", ErrWrongAnswer)
	}
	d.report(d.result.Objective, bound)
	if d.withinGap() {
		return nil
	}
	if d.searched, err = d.confined(d.program, root.X); err != nil {
		return err
	}
	answer, err := d.branch(d.searched, false, d.meter.Left())
	if err == nil {
		err = d.conclude(answer)
	}
	if isFault(err) {
		return d.retry(err)
	}
	return err
}

// retry follows a search that ended with a fault. A stricter one may still prove
// an optimum. Failing that, a search in narrower rows may find a true solution.
func (d *delegation) retry(fault error) error {
	answer, err := d.branch(d.searched, true, strictRatio*d.meter.Used()+strictTicks)
	if err != nil {
		return err
	}
	if answer.Status == lpsolve.Optimal && d.conclude(answer) == nil {
		return nil
	}
	if _, err := d.branch(narrowed(d.searched), false, d.meter.Left()); err != nil {
		return err
	}
	return fault
}

// branch searches p, which is the run's program or a part of it, for at most
// ticks, and offers each solution on the way.
func (d *delegation) branch(p *model.Program, strict bool, ticks int64) (lpsolve.Answer, error) {
	search := d.meter.Part(ticks)
	defer func() { d.meter.Charge(search.Used()) }()
	settings := lpsolve.Settings{Strict: strict, Improved: func(x []float64) bool {
		// An incumbent that is wrong matters only if it is the last.
		return d.offer(snap(p, x)) != nil || !d.withinGap()
	}}
	if d.result.Solution != nil {
		settings.Cutoff = new(d.loosen(d.result.Objective, -cutoffSlack) - d.gain(0, cutoffSlack))
	}
	return d.library.Solve(search, p, settings)
}

// conclude takes the answer of a search.
func (d *delegation) conclude(answer lpsolve.Answer) error {
	if answer.Status != lpsolve.Optimal {
		return d.settle(answer.Status)
	}
	if err := d.offer(snap(d.program, answer.X)); err != nil {
		return fmt.Errorf("%w: %w", ErrWrongAnswer, err)
	}
	claimed, best := d.objective(answer.X), d.result.Objective
	bound := d.loosen(claimed, lpSolveTolerance)
	switch step := objectiveStep(d.program); {
	case d.gain(bound, best) > 0:
		return fmt.Errorf("%w: it calls %v optimal, but a solution has the objective %v", ErrWrongAnswer, claimed, best)
	case step > 0 && d.gain(best, bound) >= step:
		d.warn("lp_solve cannot tell objectives of this size apart, so its optimum is proven only to within %g of itself", lpSolveTolerance)
		d.report(best, bound)
	default:
		d.result.Status = Optimal
		d.report(best, best)
	}
	return nil
}

// findAny settles a program whose relaxation is unbounded. With rational data
// it is then unbounded if it has any solution.
func (d *delegation) findAny() error {
	open := func(c model.Column) bool {
		return math.IsInf(c.Upper, 1) && d.gain(0, c.Objective) > 0 || math.IsInf(c.Lower, -1) && d.gain(0, c.Objective) < 0
	}
	if !slices.ContainsFunc(d.program.Columns, open) {
		return fmt.Errorf("%w: it calls the model unbounded, but the columns' bounds limit the objective", ErrWrongAnswer)
	}
	if d.result.Solution == nil {
		aimless, err := d.confined(withoutObjective(d.program), make([]float64, len(d.program.Columns)))
		if err != nil {
			return err
		}
		answer, err := d.library.Solve(d.meter, aimless, lpsolve.Settings{})
		if err != nil {
			return err
		}
		if answer.Status != lpsolve.Optimal {
			return d.settle(answer.Status)
		}
		if err := d.accept(snap(d.program, answer.X)); err != nil {
			return fmt.Errorf("%w: %w", ErrWrongAnswer, err)
		}
	}
	d.result.Status, d.result.Solution, d.result.Objective = Unbounded, nil, math.NaN()
	return nil
}

// settle takes an answer that has no solution.
func (d *delegation) settle(status lpsolve.Status) error {
	switch {
	case status == lpsolve.Stopped:
	case status != lpsolve.Infeasible:
		return errLPSolveFailed
	case d.result.Solution != nil:
		return fmt.Errorf("%w: it calls the model infeasible, but there is a solution", ErrWrongAnswer)
	default:
		d.result.Status, d.result.Bound = Infeasible, math.NaN()
	}
	return nil
}

// objective returns the objective of x, feasible or not.
func (d *delegation) objective(x []float64) float64 {
	verdict, err := d.program.Check(x)
	if err != nil {
		return math.NaN()
	}
	return verdict.Objective
}

// loosen moves an objective towards the better by a share of its size.
func (d *delegation) loosen(objective, share float64) float64 {
	return objective + d.gain(0, share*max(math.Abs(objective), math.Abs(objective-d.program.Constant)))
}
