package solvers

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/lpsolve"
)

var (
	// ErrNoLPSolve is wrapped by the error of a run that needs the lp_solve
	// library where it cannot be loaded. That error says how to install it.
	ErrNoLPSolve = lpsolve.ErrMissing
	// ErrWrongAnswer is wrapped by the error of a run in which every solution
	// from lp_solve failed the exact check.
	ErrWrongAnswer = errors.New("lp_solve's answer is wrong")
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
	return r.exact(library)
}

// delegate ends the run of a program that is not a packing program, for the
// given cause, with lp_solve's branch and bound.
func (r *run) delegate(cause error) (*Result, error) {
	library, err := r.handOver(cause)
	if err != nil {
		return nil, err
	}
	return r.exact(library)
}

// handOver returns the library that takes on a program with no packing form,
// and warns of it.
func (r *run) handOver(cause error) (*lpsolve.Library, error) {
	library, err := lpsolve.Load()
	if err != nil {
		return nil, fmt.Errorf("%w; such a model needs lp_solve, but %w", cause, err)
	}
	r.warn("%v; it is handed to lp_solve", cause)
	return library, nil
}

// exact takes the start, if there is one, and leaves the rest to a delegation.
func (r *run) exact(library *lpsolve.Library) (*Result, error) {
	r.result.Delegated = true
	if start := r.checkStart(); start != nil {
		if err := r.offer(slices.Clone(start)); err != nil {
			return nil, err
		}
	}
	err := (&delegation{run: r, library: library}).solve()
	if isFault(err) && r.result.Solution != nil {
		r.warn("%v; the best solution that passed the check is returned instead", err)
	} else if err != nil {
		return nil, err
	}
	return r.end(), nil
}

// offer makes x the solution if it is better. The error is for one that fails
// the exact check.
func (r *run) offer(x []float64) error {
	solution, objective, caveat := r.result.Solution, r.result.Objective, r.caveat
	if err := r.accept(x); err != nil {
		return err
	}
	if solution != nil && r.gain(objective, r.result.Objective) <= 0 {
		r.result.Solution, r.result.Objective, r.caveat = solution, objective, caveat
		return nil
	}
	if r.gain(r.result.Bound, r.result.Objective) > 0 {
		r.result.Bound = r.result.Objective
	}
	r.report(r.result.Objective, r.result.Bound)
	return nil
}
