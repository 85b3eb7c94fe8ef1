// Package budget shares a run's effort between its phases and threads. It
// divides counted work where that is limited, so that the run repeats exactly,
// and time otherwise.
package budget

import (
	"context"
	"math"
	"sync"
	"time"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/solvers"
)

// Budget is the effort left to one phase. It belongs to one goroutine.
type Budget struct {
	*work.Meter
	Threads int
	// Horizon, unless 0, is the most time that [Budget.Phase] divides.
	Horizon time.Duration

	counted    bool
	began, end time.Time // end is zero if only work is limited
}

// New returns a budget that ends with ctx, or after limit ticks unless that is
// 0. One of the two must be limited.
func New(ctx context.Context, limit int64, threads int) *Budget {
	end, _ := ctx.Deadline()
	return &Budget{Meter: work.New(ctx, limit), Threads: threads, counted: limit > 0, began: time.Now(), end: end}
}

// Share runs a phase on a fraction of what is left.
func (b *Budget) Share(fraction float64, phase func(*Budget)) {
	part := &Budget{Threads: b.Threads, Horizon: b.Horizon, counted: b.counted, began: time.Now(), end: b.end}
	if b.counted {
		part.Meter = b.Part(int64(min(fraction*float64(b.Left()), math.MaxInt64/2)))
	} else {
		length := time.Duration(fraction * float64(time.Until(b.end)))
		part.Meter, part.end = b.Part(math.MaxInt64).Within(length), part.began.Add(length)
	}
	phase(part)
	b.Charge(part.Used())
}

// Phase is [Budget.Share] for a phase that may bring no better solution. It takes
// no more than that fraction of the horizon, after which such a run would end.
func (b *Budget) Phase(fraction float64, phase func(*Budget)) {
	b.Share(fraction, func(part *Budget) {
		if length := time.Duration(fraction * float64(b.Horizon)); b.Horizon > 0 && (part.end.IsZero() || length < time.Until(part.end)) {
			part.end = part.began.Add(length)
			part.Within(length)
		}
		phase(part)
	})
}

// Reserve ends the budget d sooner, but keeps at least half of the time left.
func (b *Budget) Reserve(d time.Duration) {
	if left := time.Until(b.end); !b.end.IsZero() && left > 0 {
		b.end = b.end.Add(-min(d, left/2))
		b.Within(time.Until(b.end))
	}
}

// Spent returns the share of the budget that is used up.
func (b *Budget) Spent() float64 {
	if b.counted {
		return float64(b.Used()) / max(1, float64(b.Used())+float64(b.Left()))
	}
	return min(1, float64(time.Since(b.began))/float64(max(1, b.end.Sub(b.began))))
}

// Ticks estimates the work that is left to each thread.
func (b *Budget) Ticks() float64 {
	if b.counted {
		return float64(b.Left()) / float64(b.Threads)
	}
	return float64(max(0, time.Until(b.end)))
}

// Affords reports whether there is time for work that cannot be interrupted.
func (b *Budget) Affords(ticks int) bool {
	return b.Context().Err() == nil && (b.end.IsZero() || time.Until(b.end) > time.Duration(ticks))
}

// Parallel runs task once on each thread and waits for all. It reports whether
// every task ended before its meter ran out.
func (b *Budget) Parallel(task func(thread int, meter *work.Meter)) bool {
	return b.fork(b.Left(), task)
}

// Beside runs a task that cannot be split on one thread, and the rest of the
// work on the others, if there are any. Both have the whole time.
func (b *Budget) Beside(task func(*work.Meter), rest func(*Budget)) {
	if b.Threads == 1 {
		task(b.Meter)
		return
	}
	var group sync.WaitGroup
	own, others := b.Part(b.Left()/int64(b.Threads)), *b
	others.Meter, others.Threads = b.Part(b.Left()-own.Left()), b.Threads-1
	group.Go(func() { task(own) })
	rest(&others)
	group.Wait()
	b.Charge(own.Used() + others.Used())
}

// Slice is [Budget.Parallel] for tasks that run until they are stopped, which
// they are after about the given ticks, or as many nanoseconds.
func (b *Budget) Slice(ticks int64, task func(thread int, meter *work.Meter)) {
	if b.counted {
		b.fork(ticks, task)
		return
	}
	b.fork(math.MaxInt64, func(thread int, meter *work.Meter) { task(thread, meter.Within(time.Duration(ticks))) })
}

func (b *Budget) fork(ticks int64, task func(int, *work.Meter)) bool {
	var group sync.WaitGroup
	// The padding keeps each thread's count on a cache line of its own.
	parts := make([]struct {
		work.Meter
		_ [64]byte
	}, b.Threads)
	for thread := range parts {
		parts[thread].Meter = *b.Part(min(ticks, max(1, b.Left()/int64(b.Threads))))
		group.Go(func() { task(thread, &parts[thread].Meter) })
	}
	group.Wait()
	finished := true
	for thread := range parts {
		b.Charge(parts[thread].Used())
		finished = finished && !parts[thread].Done()
	}
	return finished
}

// InTime returns options that hold a call to package solvers to the time left,
// but not to the work. The call must be one that ends by itself.
func (b *Budget) InTime() solvers.Options {
	options := solvers.Options{Threads: b.Threads, LP: solvers.LPBuiltin, Work: math.MaxInt64 / 2}
	if !b.end.IsZero() {
		options.Time = max(1, time.Until(b.end))
	}
	return options
}

// Delegate returns options that give a call to package solvers all that is
// left, and counts that as spent.
func (b *Budget) Delegate() solvers.Options {
	options := b.InTime()
	if options.Work = 0; b.counted {
		options.Work = max(1, b.Left())
		b.Charge(options.Work)
	}
	return options
}
