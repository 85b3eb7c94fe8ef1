// Package work counts effort, so that a computation stops on time and a run
// with a limit on work repeats exactly.
package work

import (
	"context"
	"math"
	"time"
)

// pollTicks is the work between two looks at the clock and the context.
const pollTicks = 1 << 15

// Meter counts the work of one goroutine in ticks. A tick is about one visit to
// a matrix entry, a nanosecond or so. Every long loop spends ticks, and returns
// with the best that it has once the meter has run out.
type Meter struct {
	ctx      context.Context
	deadline time.Time // zero if only the context limits time
	limit    int64
	used     int64
	nextPoll int64
	done     bool
}

// New returns a meter that runs out when ctx ends or limit ticks are spent. A
// limit of 0 or less is no limit.
func New(ctx context.Context, limit int64) *Meter {
	if limit <= 0 {
		limit = math.MaxInt64
	}
	return &Meter{ctx: ctx, limit: limit}
}

// Part returns a meter for one phase or one goroutine, which runs out with m or
// after ticks. Hand its [Meter.Used] to m's [Meter.Charge] when the phase ends.
func (m *Meter) Part(ticks int64) *Meter {
	return &Meter{ctx: m.ctx, deadline: m.deadline, limit: min(ticks, m.Left())}
}

// Within makes m run out after d at the latest, and returns m. A computation
// under such a meter does not repeat exactly.
func (m *Meter) Within(d time.Duration) *Meter {
	if end := time.Now().Add(d); m.deadline.IsZero() || end.Before(m.deadline) {
		m.deadline = end
	}
	return m
}

// Spend counts ticks and reports whether work may go on. It is cheap enough for
// an inner loop.
func (m *Meter) Spend(ticks int) bool {
	m.used += int64(ticks)
	return m.used < m.nextPoll || !m.Done()
}

// Charge counts the ticks that a part has used.
func (m *Meter) Charge(ticks int64) { m.used += ticks }

// Done reports whether the meter has run out. It then stays so.
func (m *Meter) Done() bool {
	m.done = m.done || m.used >= m.limit || m.ctx.Err() != nil || !m.deadline.IsZero() && time.Now().After(m.deadline)
	if m.nextPoll = 0; !m.done {
		m.nextPoll = m.used + min(pollTicks, m.Left())
	}
	return m.done
}

// Used returns the ticks spent so far.
func (m *Meter) Used() int64 { return m.used }

// Left returns the ticks that may still be spent.
func (m *Meter) Left() int64 { return max(0, m.limit-m.used) }

// Context returns the context that stops the meter.
func (m *Meter) Context() context.Context { return m.ctx }
