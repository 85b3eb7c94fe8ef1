package search

import (
	"math"

	"github.com/packip/packip/solvers/internal/task"
)

const (
	// The first run lasts firstSweeps, and each further one growth times as many.
	firstSweeps = 16
	growth      = 2.0
	// A run that would take more than 1/allIn of the time left takes all of it.
	allIn = 8.0
	// lastCall is the elapsed share at which the last run is cold.
	lastCall = 0.985
)

// cooling plans the runs of an annealer. Each is longer than the one before, so
// that there is a good answer at any time. A run that would take much of the
// time left takes all of it, and is cold just before the end.
type cooling struct {
	host task.SearchHost
	// The present run lasts planned sweeps, or from the elapsed share began to the end.
	sweeps, planned float64
	began           float64
}

func newCooling(host task.SearchHost) cooling {
	return cooling{host: host, planned: firstSweeps, began: host.Elapsed()}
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

// between returns the temperature at the given progress from hot to cold.
func between(hot, cold, progress float64) float64 { return hot * math.Pow(cold/hot, progress) }

// restart begins the next run.
func (c *cooling) restart() {
	now := c.host.Elapsed()
	c.planned *= growth
	switch next := (now - c.began) * growth; {
	case now >= lastCall:
		c.planned = firstSweeps
	case next > (lastCall-now)/allIn:
		c.planned *= 1e6
	}
	c.sweeps, c.began = 0, now
}
