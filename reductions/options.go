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
// one's hypothesis and promise.
const (
	// Lemma41 needs every demand to be at most half of the capacities it meets.
	Lemma41 solvers.Method = "lemma-4.1"
	// Theorem41i splits the requests between [Lemma41] and [Theorem41ii].
	Theorem41i solvers.Method = "theorem-4.1i"
	// Theorem41ii chooses paths and colours them. It suits large demands.
	Theorem41ii solvers.Method = "theorem-4.1ii"
	// Theorem42 sets long paths apart, so its promise does not grow with their length.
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

	// VertexDisjoint lets no two paths of one round share a node, ends included.
	// [Schedule] does not take it.
	VertexDisjoint bool
	// MaxHops is the most links in a path: 0 for no limit, or [AutoHops].
	MaxHops int
	// Method is the theorem to run: one of package solvers for [Route] and
	// [Schedule], one of this package for [Rounds]. A method whose hypothesis
	// fails is an error. The empty string takes the one that promises most.
	Method solvers.Method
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
	return solvers.Options{Time: o.Time, Work: o.Work, Gap: o.Gap, Threads: o.Threads}.Validate()
}
