package calendar

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/instance"
)

// patience is the number of timetables, none better than the best, that ends [Shortest].
const patience = 400

// LeastFinish returns a step before which no schedule delivers all packets on
// these paths. It is at least their dilation, the longest path, and their
// congestion, the most steps for which a link is busy. To those steps it adds
// the least that any of the link's packets travels before it, and after it.
func LeastFinish(in *instance.Instance, paths []instance.Path) int {
	type link struct {
		busy          float64
		before, after int
	}
	links, least := slices.Repeat([]link{{0, math.MaxInt32, math.MaxInt32}}, len(in.Room)), 0
	for r, path := range paths {
		least = max(least, len(path))
		for k, a := range path {
			row := in.Arcs[a].Row
			l := &links[row]
			l.busy, l.before, l.after = l.busy+in.Ratio(r, row), min(l.before, k), min(l.after, len(path)-1-k)
		}
	}
	for _, l := range links {
		if l.busy > 0 {
			least = max(least, l.before+int(math.Ceil(l.busy*(1-1e-8)))+l.after)
		}
	}
	return least
}

// Shortest delivers all packets on their paths, with queues of at most the given
// length, as early as it can find. It is squeaky wheel optimisation (Joslin and
// Clements, 1999): packets are sent in order of priority, at first the longest
// path first, and those that arrive last gain priority for the next timetable.
// The first timetable is completed even if the meter runs out.
func Shortest(meter *work.Meter, in *instance.Instance, paths []instance.Path, queue int, seed uint64) *Timetable {
	order, priority, random := instance.Served(paths), make([]float64, len(paths)), rng.New(seed, 0)
	for _, r := range order {
		priority[r] = float64(len(paths[r]))
	}
	var best *Timetable
	least, bestLate := LeastFinish(in, paths), 0
	for idle := 0; best == nil || idle < patience && best.Finish > least; idle++ {
		slices.SortStableFunc(order, func(r, q int) int { return cmp.Compare(priority[q], priority[r]) })
		t := NewTimetable(meter, in, 0, queue)
		for _, r := range order {
			if !meter.Spend(10*lookupTicks*len(paths[r])) && best != nil {
				return best
			}
			t.Send(r, paths[r])
		}
		if late := len(t.after(t.Finish - 1)); best == nil || t.Finish < best.Finish || t.Finish == best.Finish && late < bestLate {
			best, bestLate, idle = t, late, 0
		}
		for _, r := range t.after(best.Finish - 1) {
			priority[r] += random.Float64()
		}
	}
	return best
}

// after returns the requests whose packets arrive after the given step.
func (t *Timetable) after(step int) []int {
	var late []int
	for _, route := range t.Routes {
		if n := len(route.Times); n > 0 && route.Times[n-1] > step {
			late = append(late, route.Request)
		}
	}
	return late
}
