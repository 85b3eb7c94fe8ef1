package delegate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/lpsolve"
)

const (
	// tolerance is the relative difference of objectives that lp_solve may miss.
	tolerance = 1e-9
	// cutoffSlack puts the cutoff short of the incumbent, so that a sound search
	// still finds a solution.
	cutoffSlack = 1e-4
	// A strict search may take strictRatio times the work so far, plus strictTicks.
	strictRatio, strictTicks = 10, 100e6
)

// Solve runs lp_solve's branch and bound. The outcome is never nil, and holds the
// best solution that passed the check even if there is an error.
func Solve(job Job) (*Outcome, error) {
	d, err := newDelegation(job)
	if err != nil {
		return &Outcome{}, err
	}
	if job.Start != nil {
		err = d.offer(job.Start)
	}
	if err == nil {
		err = d.solve()
	}
	if (IsFault(err) || d.Status == lpsolve.Infeasible) && d.Solution == nil && hasWideCosts(d.meant) {
		// The costs may be what misled it.
		fault := err
		if err = d.findAny(); d.Solution != nil {
			err = cmp.Or(fault, d.settle(lpsolve.Infeasible))
		}
	}
	return &d.Outcome, err
}

// solve starts with the relaxation, because lp_solve has no bound to give when
// its search is stopped, and cannot tell whether an integer program is unbounded.
func (d *delegation) solve() error {
	root, err := d.Library.Solve(d.Meter, d.meant, lpsolve.Settings{Relax: true})
	if err != nil {
		return err
	}
	d.warnOfRisks(root.X)
	switch {
	case root.Status == lpsolve.Unbounded:
		return d.confirmUnbounded()
	case root.Status != lpsolve.Optimal:
		return d.settle(root.Status)
	}
	bound := d.loosen(d.objective(root.X), tolerance)
	if d.gain(bound, d.Objective) > 0 {
		return fmt.Errorf("%w: the start beats its optimum of the relaxation", ErrWrongAnswer)
	}
	if !slices.ContainsFunc(d.meant.Columns, func(c model.Column) bool { return c.Integer }) && d.conclude(root) == nil {
		d.setDuals(root)
		return nil
	}
	if d.report(bound); d.enough {
		return nil
	}
	if d.searched, err = d.confined(d.meant, root.X); err != nil {
		return err
	}
	answer, err := d.branch(d.searched, false, d.Meter.Left())
	if err == nil {
		err = d.conclude(answer)
	}
	if IsFault(err) {
		return d.retry(err)
	}
	return err
}

// retry follows a search that ended with a fault. A stricter one may still prove
// an optimum. Failing that, a search in narrower rows may find a true solution.
func (d *delegation) retry(fault error) error {
	answer, err := d.branch(d.searched, true, strictRatio*d.Meter.Used()+strictTicks)
	if err != nil {
		return err
	}
	if answer.Status == lpsolve.Optimal && d.conclude(answer) == nil {
		return nil
	}
	if _, err := d.branch(narrowed(d.searched), false, d.Meter.Left()); err != nil {
		return err
	}
	return fault
}

// branch searches p, which is the job's program or a part of it, for at most
// ticks, and offers each solution on the way.
func (d *delegation) branch(p *model.Program, strict bool, ticks int64) (lpsolve.Answer, error) {
	search := d.Meter.Part(ticks)
	defer func() { d.Meter.Charge(search.Used()) }()
	settings := lpsolve.Settings{Strict: strict, Improved: func(x []float64) bool {
		// An incumbent that is wrong matters only if it is the last.
		return d.offer(snap(p, x)) != nil || !d.enough
	}}
	if d.Solution != nil {
		settings.Cutoff = new(d.loosen(d.Objective, -cutoffSlack) - d.gain(0, cutoffSlack))
	}
	return d.Library.Solve(search, p, settings)
}

// conclude takes the answer of a search.
func (d *delegation) conclude(answer lpsolve.Answer) error {
	if answer.Status != lpsolve.Optimal {
		return d.settle(answer.Status)
	}
	if err := d.offer(snap(d.meant, answer.X)); err != nil {
		return err
	}
	claimed, best := d.objective(answer.X), d.Objective
	bound := d.loosen(claimed, tolerance)
	switch step := objectiveStep(d.meant); {
	case d.gain(bound, best) > 0:
		return fmt.Errorf("%w: it calls %v optimal, but a solution has the objective %v", ErrWrongAnswer, claimed, best)
	case step > 0 && d.gain(best, bound) >= step:
		d.warn("lp_solve cannot tell objectives of this size apart, so its optimum is proven only to a relative gap of %g; scale the objective down", tolerance)
		d.report(bound)
	default:
		d.Status = lpsolve.Optimal
		d.report(best)
	}
	return nil
}

// confirmUnbounded settles a program whose relaxation is unbounded. With rational data
// it is then unbounded if it has any solution.
func (d *delegation) confirmUnbounded() error {
	open := func(c model.Column) bool {
		return math.IsInf(c.Upper, 1) && d.gain(0, c.Objective) > 0 || math.IsInf(c.Lower, -1) && d.gain(0, c.Objective) < 0
	}
	if !slices.ContainsFunc(d.meant.Columns, open) {
		return fmt.Errorf("%w: it calls the model unbounded, but the variables' bounds limit the objective", ErrWrongAnswer)
	}
	if d.Solution == nil {
		if err := d.findAny(); d.Solution == nil {
			return err
		}
	}
	d.Status, d.Solution, d.Objective = lpsolve.Unbounded, nil, math.NaN()
	return nil
}

// findAny looks for a solution without regard to the objective.
func (d *delegation) findAny() error {
	aimless, err := d.confined(withoutObjective(d.meant), make([]float64, len(d.meant.Columns)))
	if err != nil {
		return err
	}
	d.Status = lpsolve.Stopped
	answer, err := d.Library.Solve(d.Meter, aimless, lpsolve.Settings{})
	if err != nil {
		return err
	}
	if answer.Status != lpsolve.Optimal {
		return d.settle(answer.Status)
	}
	return d.offer(snap(d.meant, answer.X))
}

// settle takes an answer that has no solution.
func (d *delegation) settle(status lpsolve.Status) error {
	switch {
	case status == lpsolve.Stopped:
	case status != lpsolve.Infeasible:
		return errFailed
	case d.Solution != nil:
		return fmt.Errorf("%w: it calls the model infeasible, but there is a solution", ErrWrongAnswer)
	default:
		d.Status, d.Bound = lpsolve.Infeasible, math.NaN()
	}
	return nil
}

// objective returns the objective of x, feasible or not.
func (d *delegation) objective(x []float64) float64 {
	verdict, err := d.Program.Check(x)
	if err != nil {
		return math.NaN()
	}
	return verdict.Objective
}

// loosen moves an objective towards the better by a share of its size.
func (d *delegation) loosen(objective, share float64) float64 {
	return objective + d.gain(0, share*max(math.Abs(objective), math.Abs(objective-d.meant.Constant)))
}
