package paths

import (
	"slices"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/instance"
)

// Enumerator lists simple paths by depth-first search.
type Enumerator struct {
	in      *instance.Instance
	cost    []int64
	guides  []*Guide
	meter   *work.Meter
	room    int // for more paths
	visited []bool

	request *instance.Request
	path    instance.Path
	found   []instance.Path
}

// NewEnumerator returns an enumerator that gives up after most paths in all, or
// when the meter runs out. The guides, by node, go with cost.
func NewEnumerator(meter *work.Meter, in *instance.Instance, cost []int64, guides []*Guide, most int) *Enumerator {
	return &Enumerator{in: in, cost: cost, guides: guides, meter: meter, room: most, visited: make([]bool, in.Nodes())}
}

// All returns every simple path of request r that costs at most limit, which
// must be below [Far], or false if it gave up.
func (e *Enumerator) All(r int, limit int64) ([]instance.Path, bool) {
	e.request, e.path, e.found = &e.in.Requests[r], instance.Path{}, nil
	ok := limit < 0 || e.extend(e.request.Source, 0, limit)
	return e.found, ok
}

func (e *Enumerator) extend(v, hops int32, limit int64) bool {
	if v == e.request.Target {
		e.found = append(e.found, slices.Clone(e.path))
		e.room--
		return e.room >= 0
	}
	e.visited[v] = true
	guide, ok := e.guides[e.request.Target], true
	for a := e.in.First[v]; ok && a < e.in.First[v+1]; a++ {
		arc, left, after := &e.in.Arcs[a], limit, hops
		if arc.Row != instance.None {
			left -= e.cost[arc.Row]
		}
		if arc.Link != instance.None {
			after++
		}
		if e.visited[arc.Head] || arc.Width < e.request.Demand || guide.From(arc.Head) > left || e.in.MaxHops > 0 && after > e.in.MaxHops {
			continue
		}
		e.path = append(e.path, a)
		ok = e.meter.Spend(2*scanTicks) && e.extend(arc.Head, after, left)
		e.path = e.path[:len(e.path)-1]
	}
	e.visited[v] = false
	return ok
}
