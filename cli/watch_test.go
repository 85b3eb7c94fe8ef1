package cli

import (
	"context"
	"testing"
	"time"

	"github.com/packip/packip/solvers"
)

func TestWatchLeavesASolverWithNothingToLose(t *testing.T) {
	t.Parallel()
	late := &job{ctx: t.Context(), limit: time.Nanosecond, progress: startProgress(true)}
	_, err := watch(late, func() (int, error) {
		<-t.Context().Done()
		return 1, nil
	})
	if !stoppedEarly(err) {
		t.Errorf("the error is %v", err)
	}
}

func TestWatchWaitsForASolution(t *testing.T) {
	t.Parallel()
	j := &job{ctx: t.Context(), limit: time.Since(processStart) + time.Second, progress: startProgress(true)}
	got, err := watch(j, func() (int, error) {
		j.progress.update(solvers.Point{Objective: 7, Bound: 9})
		time.Sleep(time.Until(j.lastMoment()) + 50*time.Millisecond)
		return 7, nil
	})
	if got != 7 || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestWatchWaitsAfterASignal(t *testing.T) {
	t.Parallel()
	ctx, interrupt := context.WithCancel(t.Context())
	got, err := watch(&job{ctx: ctx, limit: time.Hour, progress: startProgress(true)}, func() (int, error) {
		interrupt()
		time.Sleep(300 * time.Millisecond)
		return 7, nil
	})
	if got != 7 || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
}
