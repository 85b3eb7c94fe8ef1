package solvers

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/lpsolve"
)

// lpSolveTolerance is the relative error that lp_solve's values are allowed.
const lpSolveTolerance = 1e-9

var errLPSolveFailed = errors.New("lp_solve gave up on the model for numerical reasons")

// delegation is one attempt to solve a run's program with lp_solve.
type delegation struct {
	*run
	library *lpsolve.Library
	strict  bool
	// fault tells how lp_solve was seen to go wrong, if it was.
	fault error
}

// solve starts with the relaxation, because lp_solve has no bound to give when
// its search is stopped, and cannot tell whether an integer program is unbounded.
func (d *delegation) solve() error {
	root, err := d.library.Solve(d.meter, d.program, lpsolve.Settings{Relax: true, Strict: d.strict})
	switch {
	case err != nil:
		return err
	case root.Status == lpsolve.Unbounded:
		return d.findAny()
	case root.Status != lpsolve.Optimal:
		d.settle(root.Status)
		return nil
	}
	verdict, err := d.program.Check(root.X)
	if err != nil {
		d.fault = errLPSolveFailed
		return nil //nolint:nilerr // values that are no numbers are lp_solve's fault, and worth another attempt
	}
	d.report(d.result.Objective, d.loosen(verdict.Objective, lpSolveTolerance))
	return d.branch()
}

// loosen moves an objective towards the better by a share of its size.
func (d *delegation) loosen(objective, share float64) float64 {
	return objective + d.gain(0, share*max(math.Abs(objective), math.Abs(objective-d.program.Constant)))
}

func (d *delegation) branch() error {
	search, stop := d.meter.Part(d.meter.Left()), d.options.Gap
	settings := lpsolve.Settings{Strict: d.strict, Improved: func(x []float64) {
		// An incumbent that is wrong matters only if it is the last.
		if d.offer(snap(d.program, x)) == nil && stop > 0 && d.result.Gap() <= stop {
			search.Within(0).Done()
		}
	}}
	if d.result.Solution != nil && !d.strict {
		// Just short of the start, so that a sound search still finds a solution.
		cutoff := d.loosen(d.result.Objective, -1e-4) - d.gain(0, 1e-4)
		settings.Cutoff = &cutoff
	}
	answer, err := d.library.Solve(search, d.program, settings)
	d.meter.Charge(search.Used())
	switch {
	case err != nil:
		return err
	case answer.Status == lpsolve.Optimal:
		d.conclude(snap(d.program, answer.X))
	default:
		d.settle(answer.Status)
	}
	return nil
}

// conclude takes x, which lp_solve calls optimal.
func (d *delegation) conclude(x []float64) {
	if err := d.offer(x); err != nil {
		d.fault = fmt.Errorf("%w: %w", ErrWrongAnswer, err)
		return
	}
	verdict, _ := d.program.Check(x) // offer has seen it succeed
	if best := d.result.Objective; d.gain(d.loosen(verdict.Objective, lpSolveTolerance), best) > 0 {
		d.fault = fmt.Errorf("%w: it calls %v optimal, but a solution has the objective %v", ErrWrongAnswer, verdict.Objective, best)
		return
	}
	d.result.Status = Optimal
	d.report(d.result.Objective, d.result.Objective)
}

// findAny settles a program whose relaxation is unbounded. With rational data
// it is then unbounded if it has any solution (Meyer, 1974).
func (d *delegation) findAny() error {
	if d.result.Solution == nil {
		aimless := withColumns(d.program, func(c *model.Column) { c.Objective = 0 })
		answer, err := d.library.Solve(d.meter, aimless, lpsolve.Settings{Strict: d.strict})
		if err != nil {
			return err
		}
		if answer.Status != lpsolve.Optimal {
			d.settle(answer.Status)
			return nil
		}
		if err := d.accept(snap(d.program, answer.X)); err != nil {
			d.fault = fmt.Errorf("%w: %w", ErrWrongAnswer, err)
			return nil
		}
	}
	d.result.Status, d.result.Solution, d.result.Objective = Unbounded, nil, math.NaN()
	return nil
}

// settle takes an answer that has no solution.
func (d *delegation) settle(status lpsolve.Status) {
	switch {
	case status == lpsolve.Stopped:
	case status != lpsolve.Infeasible:
		d.fault = errLPSolveFailed
	case d.result.Solution != nil:
		d.fault = fmt.Errorf("%w: it calls the model infeasible, but there is a solution", ErrWrongAnswer)
	default:
		d.result.Status, d.result.Bound = Infeasible, math.NaN()
	}
}

// snap rounds the integer columns of x, moves the others into their bounds, and
// returns x.
func snap(p *model.Program, x []float64) []float64 {
	for j, column := range p.Columns {
		if whole := math.Round(x[j]); column.Integer {
			x[j] = whole + 0 // which turns −0 into 0
		} else {
			x[j] = min(max(x[j], column.Lower), column.Upper)
		}
	}
	return x
}

// withColumns returns a copy of p in which each column has been changed.
func withColumns(p *model.Program, change func(*model.Column)) *model.Program {
	q := *p
	q.Columns = slices.Clone(p.Columns)
	for j := range q.Columns {
		change(&q.Columns[j])
	}
	return &q
}
