package weighting

import (
	"math"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// batch is the work between reports to the host.
	batch = 20000
	// cooling is the last temperature of a trial over its first.
	cooling = 0.2
	// A weight stays within these multiples of the temperature.
	lightest, heaviest = 1e-2, 1e9
)

// trial is a search of limited length, which keeps its own best solution.
type trial struct {
	*state
	host          task.Host
	spent, length int
	// warmth falls from 1 to cooling on the way.
	warmth float64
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
	t := &trial{
		state: newState(st, random), host: host, length: length, warmth: 1,
		best: task.NoProfit, offered: task.NoProfit, solution: make([]int64, len(st.Profit)),
	}
	// Setting up is no part of its length.
	t.stopped = !host.Spend(t.ticks + 40*(len(t.entries)+len(t.rows)))
	t.ticks = 0
	return t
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
func (t *trial) going() bool { return !t.stopped && (t.ticks < batch || t.report()) }

func (t *trial) report() bool {
	ticks := t.ticks
	t.spent, t.ticks = t.spent+ticks, 0
	t.stopped = !t.host.Spend(ticks)
	t.warmth = math.Pow(cooling, float64(t.spent)/float64(t.length))
	over := t.stopped || t.spent >= t.length
	if t.best > max(t.offered, t.host.Best()) && (over || t.spent >= t.offerAt) {
		t.host.Offer(t.solution)
		t.offered, t.offerAt = t.best, t.spent+20*len(t.Rows.Index)
	}
	return !over && (!t.hasty || t.host.Best() == task.NoProfit)
}

// finish ends the trial, and reports what is left to report.
func (t *trial) finish() {
	if !t.stopped {
		t.length = 1
		t.report()
	}
}

// cooled returns the temperature now, in a trial that began at heat.
func (t *trial) cooled(heat float64) float64 { return heat * t.warmth }

// exponential returns a positive number from the exponential distribution with mean 1.
func (t *trial) exponential() float64 { return -math.Log(t.random.Float64()*(1-0x1p-52) + 0x1p-53) }

// adapt raises the weights of the violated rows by a factor, or lowers all if
// there are none, which keeps a search at the edge of the feasible region.
func (t *trial) adapt(factor, temperature float64) {
	for _, i := range t.violated.items {
		if r := &t.rows[i]; r.weight < heaviest*temperature {
			r.weight *= factor
		}
	}
	t.ticks += 5 + 2*len(t.violated.items)
	if !t.feasible() {
		return
	}
	factor = 1 / factor
	for _, i := range t.adaptive {
		if r := &t.rows[i]; r.weight > lightest*temperature*t.unit[i] {
			r.weight *= factor
		}
	}
	t.ticks += 2 * len(t.adaptive)
}
