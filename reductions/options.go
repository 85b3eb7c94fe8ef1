package reductions

import (
	"fmt"
	"time"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

const (
	// AutoHops as Options.MaxHops asks for the least hop limit that keeps half
	// of the relaxation's value or, in [Rounds], at most doubles its congestion.
	AutoHops = -1
	// MaxDeadline is the latest deadline that [Schedule] takes.
	MaxDeadline = 1_000_000
)

// The theorems of [Rounds], named as in the paper. docs/routing.md gives each
// one's hypothesis and guarantee.
const (
	// Lemma41 needs every demand to be at most half of the capacities it meets.
	Lemma41 solvers.Method = "lemma-4.1"
	// Theorem41i splits the requests between [Lemma41] and [Theorem41ii].
	Theorem41i solvers.Method = "theorem-4.1i"
	// Theorem41ii chooses paths and colours them. It suits large demands.
	Theorem41ii solvers.Method = "theorem-4.1ii"
	// Theorem42 sets long paths apart, so its guarantee does not grow with their length.
	Theorem42 solvers.Method = "theorem-4.2"
)

// Options limit and steer a run. The zero value runs on all cores for 10 seconds.
type Options struct {
	// Time, Work, Gap, Threads, Seed and Progress are as in [solvers.Options].
	Time     time.Duration
	Work     int64
	Gap      float64
	Threads  int
	Seed     uint64
	Progress func(solvers.Point)
	// Stall, Target and AbsGap are the further stopping rules of [solvers.Options].
	Stall  time.Duration
	Target *float64
	AbsGap float64
	// OnIncumbent, if set, is called with each better solution, never
	// concurrently. The run waits for it.
	OnIncumbent func(Incumbent)

	// VertexDisjoint lets no two paths of one round share a node, ends included.
	// [Schedule] does not take it.
	VertexDisjoint bool
	// InnerDisjoint lets two paths of one round share no link, and no node but
	// one that is an end of both. [Schedule] does not take it.
	InnerDisjoint bool
	// MaxHops is the most links in a path: 0 for no limit, or [AutoHops].
	MaxHops int
	// Method is the theorem to run: one of package solvers for [Route] and
	// [Schedule], one of this package for [Rounds]. A method whose hypothesis
	// fails is an error. The empty string takes the best guarantee.
	Method solvers.Method
	// Gamma is as in [solvers.RoundOptions]. Of the theorems of [Rounds], only
	// the peeling in Lemma 4.1 has such a factor.
	Gamma float64
	// TheoremOnly answers with the theorem's own routes: nothing is added to
	// them, there is no search, and Start is not used.
	TheoremOnly bool
	// Stretch makes [Schedule] deliver the packets whose paths it selected, with
	// at most the deadline's worth of load on each link, however many steps that takes.
	Stretch bool
	// Start holds routes to begin from. If they break the rules they are
	// ignored, with a warning in the result.
	Start []model.Route
}

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	if o.MaxHops < AutoHops {
		return fmt.Errorf("the hop limit is %d; it must not be negative", o.MaxHops)
	}
	limits := solvers.Options{Time: o.Time, Work: o.Work, Gap: o.Gap, Threads: o.Threads, Stall: o.Stall, Target: o.Target, AbsGap: o.AbsGap}
	return solvers.RoundOptions{Options: limits, Gamma: o.Gamma}.Validate()
}
