package paths

import (
	"slices"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/instance"
)

// Enumerator lists, by depth-first search, the paths that visit no node of the
// network twice.
type Enumerator struct {
	in      *instance.Instance
	cost    []int64
	guides  []*Guide
	meter   *work.Meter
	room    int    // for more paths
	visited []bool // by node of the network

	request *instance.Request
	goal    int // the request's target in the network
	path    instance.Path
	found   []instance.Path
}

// NewEnumerator returns an enumerator that gives up after most paths in all, or
// when the meter runs out. The guides, by node, go with cost.
func NewEnumerator(meter *work.Meter, in *instance.Instance, cost []int64, guides []*Guide, most int) *Enumerator {
	return &Enumerator{in: in, cost: cost, guides: guides, meter: meter, room: most, visited: make([]bool, len(in.Network.Nodes))}
}

// All returns every simple path of request r that costs at most limit, which
// must be below [Far], or false if it gave up.
func (e *Enumerator) All(r int, limit int64) ([]instance.Path, bool) {
	e.request, e.path, e.found = &e.in.Requests[r], instance.Path{}, nil
	ends := e.in.Network.Requests[r]
	e.goal, e.visited[ends.Source] = ends.Target, true
	ok := limit < 0 || e.extend(e.request.Source, ends.Source, 0, limit)
	e.visited[ends.Source] = false
	return e.found, ok
}

// extend goes on from node v of the instance, which lies at the network's node at.
func (e *Enumerator) extend(v int32, at int, hops int32, limit int64) bool {
	if v == e.request.Target {
		e.found = append(e.found, slices.Clone(e.path))
		e.room--
		return e.room >= 0
	}
	guide, ok := e.guides[e.request.Target], true
	for a := e.in.First[v]; ok && a < e.in.First[v+1]; a++ {
		arc, left, next, after := &e.in.Arcs[a], limit, at, hops
		if arc.Row != instance.None {
			left -= e.cost[arc.Row]
		}
		if arc.Link != instance.None {
			if next, after = e.in.Across(int(arc.Link), at), hops+1; at == e.goal || e.visited[next] {
				continue
			}
		}
		if arc.Width < e.request.Demand || guide.From(arc.Head) > left || e.in.MaxHops > 0 && after+guide.hopsFrom(arc.Head) > e.in.MaxHops {
			continue
		}
		e.path, e.visited[next] = append(e.path, a), true
		ok = e.meter.Spend(2*scanTicks) && e.extend(arc.Head, next, after, left)
		e.path, e.visited[next] = e.path[:len(e.path)-1], next == at
	}
	return ok
}
