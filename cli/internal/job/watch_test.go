package job

import (
	"context"
	"testing"
	"time"

	"github.com/packip/packip/cli/internal/progress"
	"github.com/packip/packip/solvers"
)

func TestWatchLeavesASolverWithNothingToLose(t *testing.T) {
	t.Parallel()
	late := &Job{Ctx: t.Context(), Limit: time.Nanosecond, Progress: progress.Start(ProcessStart, true)}
	_, err := Watch(late, func() (int, error) {
		<-t.Context().Done()
		return 1, nil
	})
	if !StoppedEarly(err) {
		t.Errorf("the error is %v", err)
	}
}

func TestWatchWaitsForASolution(t *testing.T) {
	t.Parallel()
	j := &Job{Ctx: t.Context(), Limit: time.Since(ProcessStart) + time.Second, Progress: progress.Start(ProcessStart, true)}
	got, err := Watch(j, func() (int, error) {
		j.Progress.Update(solvers.Point{Objective: 7, Bound: 9})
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
	got, err := Watch(&Job{Ctx: ctx, Limit: time.Hour, Progress: progress.Start(ProcessStart, true)}, func() (int, error) {
		interrupt()
		time.Sleep(300 * time.Millisecond)
		return 7, nil
	})
	if got != 7 || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
}
