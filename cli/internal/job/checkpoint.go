package job

import (
	"sync/atomic"
	"time"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/solvers"
)

const (
	// firstCheckpoint spares a quick run from writing its file twice.
	firstCheckpoint = time.Second
	// checkpointInterval is the least time between two checkpoints. It grows so
	// that writing takes at most one part in checkpointShare of a core.
	checkpointInterval = 2 * time.Second
	checkpointShare    = 50
)

// checkpoints keeps the file of --out up to date while the solver runs, so that
// a job that is killed leaves its incumbent behind.
type checkpoints struct {
	out *files.Output
	// latest is the incumbent that is not yet saved, or nil.
	latest atomic.Pointer[Answer]
}

// FollowsIncumbents reports whether the job has a use for Incumbent: a log, or
// a file to refresh. If not, the solver need not build each solution.
func (j *Job) FollowsIncumbents() bool { return j.log != nil || j.checkpoints.out != nil }

// Incumbent takes a new best solution from a solver under Watch. It logs it at
// once, and saves it within seconds, so a's functions must stay valid. Of the
// outcome it reads only the point.
func (j *Job) Incumbent(technique string, a Answer) {
	if j.log != nil {
		j.log(j.solverStart+a.Elapsed, a.Point, technique)
	}
	// Whoever finds this answer in the file finds it because the run was cut off.
	a.Status, a.Stopped = solvers.Feasible, solvers.StopInterrupt
	j.checkpoints.latest.Store(&a)
}

// keepCheckpoints saves incumbents until stop is called, which waits for a write
// in progress.
func (j *Job) keepCheckpoints() (stop func()) {
	if j.checkpoints.out == nil {
		return func() {}
	}
	quit, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		for pause := firstCheckpoint; ; pause = j.checkpoint() {
			select {
			case <-quit:
				return
			case <-time.After(pause):
			}
		}
	}()
	return func() {
		close(quit)
		<-done
	}
}

// checkpoint saves the latest incumbent, and returns how long to wait for the next.
func (j *Job) checkpoint() time.Duration {
	a := j.checkpoints.latest.Swap(nil)
	if a == nil {
		return checkpointInterval / 10
	}
	began := time.Now()
	a.Elapsed = began.Sub(ProcessStart)
	if err := j.save(*a, j.checkpoints.out); err != nil {
		j.Progress.Print("warning: " + err.Error() + "; the run goes on and will try again")
		j.checkpoints.latest.CompareAndSwap(nil, a)
		return 30 * checkpointInterval
	}
	return max(checkpointInterval, checkpointShare*time.Since(began))
}
