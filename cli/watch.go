package cli

import (
	"context"
	"time"
)

// solverGrace is how long a solver without a solution may take to notice that
// the time is up. It is well within the 0.3 s by which --time may be passed.
const solverGrace = 100 * time.Millisecond

// background is a call that runs on a goroutine of its own, so that the process
// can end on time even if the call blocks.
type background[T any] struct {
	done  chan struct{}
	value T
	err   error
}

func inBackground[T any](call func() (T, error)) *background[T] {
	b := &background[T]{done: make(chan struct{})}
	go func() {
		defer close(b.done)
		b.value, b.err = call()
	}()
	return b
}

// wait returns the call's result, or the context's error if that ends more than
// grace before the call does.
func (b *background[T]) wait(ctx context.Context, grace time.Duration) (none T, _ error) {
	select {
	case <-b.done:
		return b.value, b.err
	case <-ctx.Done():
	}
	select {
	case <-b.done:
		return b.value, b.err
	case <-time.After(grace):
		return none, ctx.Err()
	}
}

// watch runs a solver that was given j.options. One that overruns before it has
// found a solution is left behind, with an error that passes stoppedEarly. One
// that has a solution is waited for, since a late answer beats a lost one.
func watch[T any](j *job, solve func() (T, error)) (T, error) {
	ctx, cancel := j.timed()
	defer cancel()
	j.progress.enter("solving")
	solver := inBackground(solve)
	if result, err := solver.wait(ctx, solverGrace); !stoppedEarly(err) || !j.progress.hasSolution() {
		return result, err
	}
	return solver.wait(context.Background(), 0)
}
