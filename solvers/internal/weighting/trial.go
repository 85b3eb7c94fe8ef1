package weighting

import (
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/task"
)

// batch is the work between reports to the host.
const batch = 20000

// trial is a search of limited length, which keeps its own best solution.
type trial struct {
	*state
	host          task.Host
	spent, length int
	// hasty ends the trial as soon as the host has any solution.
	hasty bool
	// stopped says that the host has ended it.
	stopped bool

	// best is the profit of solution, which differs from the current point in
	// the columns of state.changed at most.
	best     int64
	solution []int64
	// An offer costs the host a pass over the matrix, so the next one waits until
	// offerAt ticks are spent. offered is the profit of the last.
	offerAt int
	offered int64
}

func newTrial(st *structure, random *rng.Source, host task.Host, length int) *trial {
	return &trial{
		state: newState(st, random), host: host, length: length,
		best: task.NoProfit, offered: task.NoProfit, solution: make([]int64, len(st.Profit)),
	}
}

// record keeps the current point if it is the best solution so far.
func (t *trial) record() {
	if !t.feasible() || t.profit() <= t.best {
		return
	}
	t.best = t.profit()
	for len(t.changed.items) > 0 {
		j := t.changed.items[0]
		t.solution[j] = t.columns[j].x
		t.changed.remove(j)
	}
}

// going reports the work done to the host now and then, and returns whether to
// go on. The best solution has been offered when it returns false.
func (t *trial) going() bool { return t.ticks < batch || t.report() }

func (t *trial) report() bool {
	ticks := t.ticks
	t.spent, t.ticks = t.spent+ticks, 0
	t.stopped = !t.host.Spend(ticks)
	over := t.stopped || t.spent >= t.length
	if t.best > max(t.offered, t.host.Best()) && (over || t.spent >= t.offerAt) {
		t.host.Offer(t.solution)
		t.offered, t.offerAt = t.best, t.spent+20*len(t.Rows.Index)
	}
	return !over && (!t.hasty || t.host.Best() == task.NoProfit)
}

// progress returns the share of the trial that has passed.
func (t *trial) progress() float64 { return float64(t.spent) / float64(t.length) }
