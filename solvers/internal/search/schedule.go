package search

import (
	"math"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// firstSweeps is the length of the first run.
	firstSweeps = 16
	// ShortRuns stop growing at shortSweeps. From then on each run lasts up to
	// shortSpread times that.
	shortSweeps = 256.0
	shortSpread = 8.0
	// In the last share quench of a run the temperature falls to 0.
	quench = 0.06
	// lastCall is the elapsed share at which the last run is cold.
	lastCall = 0.985
)

// Schedule tells an annealer how to use a long time. Neither way suits all models.
type Schedule bool

// The schedules.
const (
	// LongRuns grow for as long as there is time.
	LongRuns Schedule = false
	// ShortRuns stop growing early, and then try other temperatures.
	ShortRuns Schedule = true
)

// pace tells how runs lengthen: each lasts growth times as many sweeps as the one
// before, and one that would take more than the share allIn of the time left
// takes all of it.
type pace struct{ growth, allIn float64 }

// annealingPace soon goes all in, since annealing gains from every doubling.
var annealingPace = pace{growth: 2, allIn: 1.0 / 30}

// heat is a range of temperatures, as shares of the mean profit of a chosen copy.
type heat struct {
	hot, cold float64
	// hotter is the largest factor by which a short run raises or lowers both.
	hotter float64
}

// cooling plans the runs of an annealer. Each is longer than the one before, so
// that there is a good answer at any time. A run that would take much of the
// time left takes all of it, and is cold just before the end.
type cooling struct {
	heat
	pace
	schedule Schedule
	random   *rng.Source
	host     task.SearchHost

	// The present run lasts planned sweeps, or from the elapsed share began to the end.
	sweeps, planned float64
	began           float64
	factor          float64 // on its temperatures
}

func newCooling(h heat, schedule Schedule, random *rng.Source, host task.SearchHost) *cooling {
	return &cooling{heat: h, pace: annealingPace, schedule: schedule, random: random, host: host, planned: firstSweeps, began: host.Elapsed(), factor: 1}
}

// sweep counts a sweep, and returns how far the run has come, from 0 to 1 or more.
func (c *cooling) sweep() float64 {
	c.sweeps++
	progress := c.sweeps / c.planned
	if c.began < lastCall {
		progress = max(progress, (c.host.Elapsed()-c.began)/(lastCall-c.began))
	}
	return progress
}

// stretch goes all in if the run's first sweep shows that it should.
func (c *cooling) stretch() {
	if c.sweeps == 0 && (c.host.Elapsed()-c.began)*c.planned > c.allIn*(lastCall-c.began) {
		c.planned = math.Inf(1)
	}
}

// late reports whether the time for runs is over.
func (c *cooling) late() bool { return c.host.Elapsed() >= lastCall }

// temperature returns the run's temperature at the given progress.
func (c *cooling) temperature(progress float64) float64 {
	return c.factor * c.hot * math.Pow(c.cold/c.hot, progress) * min(1, (1-progress)/quench)
}

// restart begins the next run.
func (c *cooling) restart() {
	now := c.host.Elapsed()
	switch next := (now - c.began) * c.growth; {
	case now >= lastCall:
		c.planned = firstSweeps
	case c.schedule == ShortRuns && c.planned >= shortSweeps:
		c.planned = shortSweeps * math.Pow(shortSpread, c.random.Float64())
		c.factor = math.Pow(c.hotter, 2*c.random.Float64()-1)
	case next > (lastCall-now)*c.allIn:
		c.planned = math.Inf(1)
	default:
		c.planned *= c.growth
	}
	c.sweeps, c.began = 0, now
}
