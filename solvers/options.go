package solvers

import (
	"fmt"
	"math"
	"runtime"
	"time"
)

// LP names a way to solve the linear relaxation.
type LP string

// The ways to solve the relaxation. The empty string means [LPAuto].
const (
	// LPAuto takes [LPSimplex] for a small model, and else [LPBuiltin].
	LPAuto LP = "auto"
	// LPBuiltin is packip's own first-order method.
	LPBuiltin LP = "builtin"
	// LPSolve is lp_solve's simplex method.
	LPSolve LP = "lpsolve"
	// LPSimplex is packip's own sparse dual simplex method.
	LPSimplex LP = "simplex"
)

const (
	defaultTime = 10 * time.Second
	maxThreads  = 1024
)

// Options limit and steer a run. The zero value runs on all cores for 10 seconds.
type Options struct {
	// Time limits the run, as does the context's deadline. Zero means 10
	// seconds, or no limit if Work is set.
	Time time.Duration
	// Work limits the run in counted steps of about a nanosecond each, summed
	// over the threads. Runs that it stops give the same answer for the same
	// Seed and Threads. Zero means no limit.
	Work int64
	// Gap ends the run once [Result.Gap] is at most this. Zero means 0, except
	// for the relaxation in [Relax] and [Round], where it means 1e-4.
	Gap float64
	// AbsGap ends the run once the objective is within this of the bound.
	AbsGap float64
	// Target, if set, ends the run at a solution whose objective is as good.
	Target *float64
	// Stall ends the run once its best solution has stood for this long. Zero
	// means no limit.
	Stall time.Duration
	// Solutions asks [Solve] for so many best solutions, in [Result.Solutions].
	// They share the limits.
	Solutions int
	// Differ is the least number of integer variables in which each of those differs from
	// every earlier one. Zero means 1.
	Differ int
	// Threads is the number of goroutines that solve at once. Zero means one a
	// core. Packing and checking a large program follow GOMAXPROCS instead.
	Threads int
	// Seed is the source of every random choice.
	Seed uint64
	// LP is the way to solve the relaxation.
	LP LP
	// Start is a solution to begin from, with a value for each column. One that
	// is infeasible is ignored, with a warning in the result.
	// For [Relax] it may be fractional, and need not be feasible.
	Start []float64
	// StartPrices are dual values for [Relax] to begin from, one for each row, such
	// as the [Result.Prices] of a similar program.
	StartPrices []float64
	// Progress, if set, is called at each improvement, never concurrently. The
	// run waits for it.
	Progress func(Point)
	// OnIncumbent, if set, is called with each new best solution, never
	// concurrently. The run waits for it.
	OnIncumbent func(Incumbent)

	// inner marks a solve within another run, which needs no [Result.Conflict].
	inner bool
}

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	switch {
	case o.Time < 0:
		return fmt.Errorf("the time limit is %v; it must not be negative", o.Time)
	case o.Work < 0:
		return fmt.Errorf("the work limit is %d; it must not be negative", o.Work)
	case !(o.Gap >= 0):
		return fmt.Errorf("the gap is %v; it must be 0 or more", o.Gap)
	case !(o.AbsGap >= 0):
		return fmt.Errorf("the absolute gap is %v; it must be 0 or more", o.AbsGap)
	case o.Target != nil && (math.IsNaN(*o.Target) || math.IsInf(*o.Target, 0)):
		return fmt.Errorf("the target is %v; it must be a finite number", *o.Target)
	case o.Stall < 0:
		return fmt.Errorf("the stall time is %v; it must not be negative", o.Stall)
	case o.Solutions < 0:
		return fmt.Errorf("the number of solutions is %d; it must not be negative", o.Solutions)
	case o.Differ < 0:
		return fmt.Errorf("the number of variables in which solutions differ is %d; it must not be negative", o.Differ)
	case o.Threads < 0 || o.Threads > maxThreads:
		return fmt.Errorf("the thread count is %d; it must be from 0 to %d", o.Threads, maxThreads)
	case o.LP != "" && o.LP != LPAuto && o.LP != LPBuiltin && o.LP != LPSimplex && o.LP != LPSolve:
		return fmt.Errorf("the LP method is %q; it must be %s, %s, %s or %s", o.LP, LPSimplex, LPAuto, LPBuiltin, LPSolve)
	}
	return nil
}

// withDefaults spells out what the zero Time and Threads mean.
func (o Options) withDefaults() Options {
	if o.Time == 0 && o.Work == 0 {
		o.Time = defaultTime
	}
	if o.Threads == 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	return o
}
