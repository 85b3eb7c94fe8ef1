package solvers

import (
	"math"
	"time"
)

// Status tells what is known about a problem at the end of a run.
type Status string

// The statuses.
const (
	// Optimal: the solution is proven best, and the bound equals its objective.
	Optimal Status = "optimal"
	// Feasible: there is a solution, and a better one may exist.
	Feasible Status = "feasible"
	// Infeasible: no solution exists.
	Infeasible Status = "infeasible"
	// Unbounded: solutions exist that are as good as one likes.
	Unbounded Status = "unbounded"
	// Unknown: the run stopped before it had a solution.
	Unknown Status = "unknown"
)

// Stop tells why a run ended.
type Stop string

// The reasons to stop.
const (
	StopProven    Stop = "proven"    // the status is proven
	StopGap       Stop = "gap"       // Options.Gap or Options.AbsGap was reached
	StopTarget    Stop = "target"    // Options.Target was reached
	StopStall     Stop = "stall"     // Options.Stall passed without a better solution
	StopTime      Stop = "time"      // Options.Time or the context's deadline passed
	StopWork      Stop = "work"      // Options.Work was spent
	StopInterrupt Stop = "interrupt" // the context was cancelled
	StopDone      Stop = "done"      // the method had nothing more to do
)

// Point is the state of a run at one moment. What is not yet known is NaN.
type Point struct {
	Elapsed          time.Duration
	Objective, Bound float64
}

// Gap returns |Bound − Objective| divided by the larger of the two magnitudes,
// or NaN if either is missing.
func (p Point) Gap() float64 {
	if p.Objective == p.Bound {
		return 0
	}
	return math.Abs(p.Bound-p.Objective) / max(math.Abs(p.Bound), math.Abs(p.Objective))
}

// Incumbent is a new best solution, as [Options.OnIncumbent] receives it.
type Incumbent struct {
	Point
	// Solution has a value for each column. The receiver may keep it.
	Solution []float64
	// Technique names what found it, for a log. The names may change.
	Technique string
}

// Alternative is one of the solutions that [Options.Solutions] asks for.
type Alternative struct {
	Objective float64
	Solution  []float64
}

// Outcome is the part of a result that every kind of run has. Values are in the
// problem's own sense and units, with the objective's constant, and NaN where
// there is none.
type Outcome struct {
	// Point holds the solution's objective, a bound that no solution beats, and
	// the length of the run.
	Point
	Status  Status
	Stopped Stop
	// Trace has a point for each improvement.
	Trace []Point
	// Warnings are things that a user should be told, a sentence each.
	Warnings []string
}

// Result is what [Solve], [Relax], [Round] and [Exact] find.
type Result struct {
	Outcome
	// Solution has a value for each column. It is nil unless the status is
	// [Optimal] or [Feasible]. Except from [Relax], it has passed the exact check.
	Solution []float64
	// Reason names the row or column behind [Infeasible] or [Unbounded], if known.
	Reason string
	// Conflict lists rows that cannot hold together within the columns' bounds,
	// where [Solve] proves a program [Infeasible].
	Conflict []int
	// Solutions are those that [Options.Solutions] asks for, best first. Each has
	// passed the exact check, and the first is Solution. SolutionsProven tells that
	// each is the best that differs enough from the earlier ones, and that there
	// are no more if they are fewer than asked for.
	Solutions       []Alternative
	SolutionsProven bool
	// Prices has a dual value (shadow price) ≥ 0 for each row, and PriceBound is the
	// bound that they prove (see [model.Form.PriceBound]). Bound may be tighter. They
	// are nil and NaN unless the program is a packing or covering program.
	Prices     []float64
	PriceBound float64
	// Duals has a signed dual value for each row: the change of the objective for
	// each unit by which the row's binding limit rises. It is set where lp_solve
	// solves a program without integer columns, and by [Relax] for one that is not
	// a packing program.
	Duals []float64
	// Fractional is the fractional solution that [Round] rounded, and Relaxation
	// the objective of the one that [Relax] found or [Round] or [Solve] rounded.
	Fractional []float64
	Relaxation float64
	// Theorem is the rounding theorem's own result, or nil if none ran.
	Theorem *Theorem
	// Delegated is set where lp_solve's branch and bound did the work. The
	// solution is checked all the same, but the status and bound are its word.
	Delegated bool
	// StartAccepted tells whether Options.Start was feasible and used.
	StartAccepted bool

	work int64 // the ticks spent
}

// Method names a rounding theorem.
type Method string

// The rounding methods. docs/theorems.md gives each one's hypothesis and guarantee.
const (
	FKG        Method = "fkg"
	Markov     Method = "markov"
	Chernoff   Method = "chernoff"
	Alteration Method = "alteration"
	Random     Method = "random"
)

// Theorem is the result of a rounding theorem before any repair, fill or search.
type Theorem struct {
	Method Method
	// Gamma is the factor by which the fractional solution was scaled down.
	Gamma float64
	// Ratio is the share of any fractional solution's profit that the method
	// guarantees on this program, at the proof's own Gamma.
	Ratio float64
	// Promise is the objective that the theorem guarantees, and Objective that
	// of Solution, which is at least as good.
	Promise, Objective float64
	Solution           []float64
}
