package calendar

import (
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/instance"
)

// Timetable sends packets one after another, each as early as the ones before
// it allow. The instance's rows are links with their room for one step.
type Timetable struct {
	*calendar
	// deadline and queue are limits, or 0.
	deadline, queue int
	waiting         map[cell]int
	rows            []int32

	// Routes are those of the packets sent, and Finish the last step in use.
	Routes []model.Route
	Finish int
}

// NewTimetable returns an empty timetable. It refuses packets that would arrive
// after the deadline, and holds a packet at its source until it can travel
// without making any link's queue longer than queue. 0 is no limit.
func NewTimetable(meter *work.Meter, in *instance.Instance, deadline, queue int) *Timetable {
	return &Timetable{calendar: newCalendar(meter, in), deadline: deadline, queue: queue, waiting: map[cell]int{}, Routes: []model.Route{}}
}

// Send schedules request r on a path, and reports whether it arrives in time.
func (t *Timetable) Send(r int, path instance.Path) bool {
	t.rows = t.in.Rows(t.rows[:0], path)
	need, times := t.in.Requests[r].Need, make([]int, len(t.rows))
	for delay := 0; ; {
		later, late := t.travel(times, need, delay)
		if late {
			return false
		}
		if later == 0 {
			break
		}
		delay = later
	}
	for k, row := range t.rows {
		t.book(row, need, times[k]-1)
		for step := times[max(k-1, 0)] + 1; t.queue > 0 && step < times[k]; step++ {
			t.waiting[cell{row, int32(step)}]++
		}
		t.Finish = max(t.Finish, times[k])
	}
	route := t.in.Route(r, path)
	route.Times = times
	t.Routes = append(t.Routes, route)
	return true
}

// travel fills in the earliest steps for a packet that lets delay steps pass.
// If it meets a full queue, it returns a longer delay to try.
func (t *Timetable) travel(times []int, need int64, delay int) (later int, late bool) {
	now := delay
	for k := range t.rows {
		times[k] = t.earliest(t.rows[k:k+1], need, now) + 1
		if t.deadline > 0 && times[k]+len(times)-1-k > t.deadline {
			return 0, true
		}
		for step := times[k] - 1; t.queue > 0 && k > 0 && step > now; step-- {
			t.meter.Spend(lookupTicks)
			if t.waiting[cell{t.rows[k], int32(step)}] >= t.queue {
				return times[0] + step - now - 1, false
			}
		}
		now = times[k]
	}
	return 0, false
}
