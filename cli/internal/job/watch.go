package job

import (
	"context"
	"time"

	"github.com/packip/packip/cli/internal/gcpace"
)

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

// wait returns the call's result, or the context's error if that ends first.
func (b *background[T]) wait(ctx context.Context) (none T, _ error) {
	select {
	case <-b.done:
		return b.value, b.err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// lastMoment is the latest time at which a job can give up and still end on time.
func (j *Job) lastMoment() time.Time { return ProcessStart.Add(j.Limit + j.Slack()*2/3) }

// Watch runs a solver that was given j.Options. One that has reported no
// solution by the last moment is left behind, with an error that passes
// StoppedEarly. Any other is waited for, since a late answer beats a lost one.
func Watch[T any](j *Job, solve func() (T, error)) (T, error) {
	j.Progress.Enter("solving")
	gcpace.Tighten()
	defer j.keepCheckpoints()()
	if j.Limit == 0 {
		return solve()
	}
	ctx, cancel := context.WithDeadline(context.Background(), j.lastMoment())
	defer cancel()
	solver := inBackground(solve)
	if result, err := solver.wait(ctx); !StoppedEarly(err) || !j.Progress.HasSolution() {
		return result, err
	}
	return solver.wait(context.Background())
}
