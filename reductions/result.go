package reductions

import (
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// Result is what [Route], [Rounds] and [Schedule] find. The objective is the
// weight served or, for [Rounds], the number of rounds. The bound holds for all
// paths that Rules allow, not only for those that the run looked at.
type Result struct {
	solvers.Outcome
	// Routes are in the order of their requests, and have passed
	// [model.Network.Check] under Rules.
	Routes []model.Route
	// Rules are those that the routes obey. They hold the hop limit that
	// [AutoHops] found and, under Options.Stretch, the deadline that was met.
	Rules model.Rules
	// LeftOut lists the requests that have no route, in order.
	LeftOut []LeftOut
	// Links has an entry for each link.
	Links []LinkUse
	// NodePrices are the nodes' dual values where paths are vertex-disjoint or
	// inner-disjoint. They are nil otherwise.
	NodePrices []float64
	// Relaxation is the value of the fractional solution that the theorem
	// rounded: its weight or, for [Rounds], its congestion. It is NaN if there is none.
	Relaxation float64
	// Theorem is the theorem's own result, before any fill or search, or nil if
	// none ran. Its Solution is nil, but Options.TheoremOnly gives its routes.
	// For [Rounds] the promise is an upper limit, and at most a round a request.
	// Otherwise it is at least the heaviest request that has a path.
	Theorem *solvers.Theorem
	// Finish and LongestQueue are those of [model.RouteVerdict], for [Schedule].
	Finish, LongestQueue int
	// FinishBound, under Options.Stretch, is a step before which no schedule
	// delivers these packets on these paths, by their congestion and dilation.
	FinishBound int
	// StartAccepted tells whether Options.Start obeyed the rules and was used.
	StartAccepted bool

	reduce func() *Reduction
}

// LinkUse tells how much of a bottleneck a link is.
type LinkUse struct {
	// Load is the demand of the routes over the link, in all rounds or steps together.
	Load float64
	// Utilization is Load as a share of what the link can carry in those rounds
	// or steps, from 0 to 1.
	Utilization float64
	// Price is the relaxation's estimate of what one more unit of capacity would
	// gain, in weight or in rounds. Only bottlenecks have one above 0.
	Price float64
}

// LeftOut is a request that has no route.
type LeftOut struct {
	Request int
	Reason  Reason
}

// Reason tells why a request has no route.
type Reason string

// The reasons. The first three hold even in an empty network, and make the
// status of [Rounds] infeasible.
const (
	NoPath     Reason = "no path joins its ends"
	TooLarge   Reason = "every path has a link too small for its demand"
	TooFar     Reason = "every path that fits it has too many hops"
	NoRoom     Reason = "other requests took the capacity"
	NotReached Reason = "the run stopped before it was tried"
)

// Reduction returns the problem as a packing program, over the paths that the
// run generated, those of Routes among them. It is nil if there are no Routes
// because the status is infeasible or unknown.
//
// For [Schedule] its routes have times, except under Options.Stretch and where
// the time-expanded network would be too large. It is then the selection of paths.
func (r *Result) Reduction() *Reduction {
	if r.reduce == nil {
		return nil
	}
	return r.reduce()
}
