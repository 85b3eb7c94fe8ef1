package task

import (
	"time"

	"github.com/packip/packip/internal/work"
)

// Clock measures a run against its limit. With a limit on work it never looks at
// the time, so the run repeats exactly. Otherwise it measures in time, which
// keeps all threads equally busy.
type Clock struct {
	// Work is the run's limit in ticks, or 0 if it lasts from Began for Length.
	Work   int64
	Began  time.Time
	Length time.Duration
	// Stall, if not 0, is the time without a better solution that ends the run sooner.
	Stall time.Duration
}

// Elapsed returns the share of the run that has passed after the given ticks.
func (c Clock) Elapsed(ticks int64) float64 {
	if c.Work > 0 {
		return float64(ticks) / float64(c.Work)
	}
	return float64(time.Since(c.Began)) / float64(max(c.Length, 1))
}

// Planned is Elapsed for a run that ends as it would if no solution beat the one
// found at the elapsed share improved. It falls when that end moves away.
func (c Clock) Planned(ticks int64, improved float64) float64 {
	if c.Stall == 0 || c.Work > 0 {
		return c.Elapsed(ticks)
	}
	return c.Elapsed(ticks) / min(1, improved+float64(c.Stall)/float64(max(c.Length, 1)))
}

// Share returns a part of the meter for the given share of the run.
func (c Clock) Share(meter *work.Meter, share float64) *work.Meter {
	return c.part(meter, int64(share*c.Span()))
}

// Span returns the length that the run can count on, in ticks or nanoseconds, which are alike.
func (c Clock) Span() float64 {
	if c.Work > 0 {
		return float64(c.Work)
	}
	if c.Stall > 0 {
		return float64(min(c.Length, 2*c.Stall))
	}
	return float64(c.Length)
}

// part returns a part of the meter for a length in the units of Span.
func (c Clock) part(meter *work.Meter, length int64) *work.Meter {
	if c.Work > 0 {
		return meter.Part(length)
	}
	return meter.Part(meter.Left()).Within(time.Duration(length))
}
