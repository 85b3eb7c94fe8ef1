package instance

import (
	"slices"

	"github.com/packip/packip/model"
)

// Plan is a solution, or a part of one.
type Plan struct {
	// Paths has a path, or nil, for each request.
	Paths []Path
	// Rounds has each request's round, from 0, where there are rounds.
	Rounds []int32
}

// Clone returns a plan that can be changed apart from p. The two share their
// paths, which nobody writes to.
func (p Plan) Clone() Plan { return Plan{slices.Clone(p.Paths), slices.Clone(p.Rounds)} }

// RoundCount returns the number of rounds, up to the last one in use.
func (p Plan) RoundCount() int {
	if len(p.Rounds) == 0 {
		return 0
	}
	return int(slices.Max(p.Rounds)) + 1
}

// Compact renumbers the rounds so that none is empty.
func (p Plan) Compact() {
	used := slices.Compact(slices.Sorted(slices.Values(p.Rounds)))
	for r, round := range p.Rounds {
		k, _ := slices.BinarySearch(used, round)
		p.Rounds[r] = int32(k)
	}
}

// Served returns the requests that have paths.
func Served(paths []Path) []int {
	var served []int
	for r, path := range paths {
		if path != nil {
			served = append(served, r)
		}
	}
	return served
}

// Profit returns the profit of the requests that have paths.
func (in *Instance) Profit(paths []Path) int64 {
	var profit int64
	for r, path := range paths {
		if path != nil {
			profit += in.Requests[r].Profit
		}
	}
	return profit
}

// Hops returns the number of links in a path.
func (in *Instance) Hops(path Path) int {
	hops := 0
	for _, a := range path {
		if in.Arcs[a].Link != None {
			hops++
		}
	}
	return hops
}

// Rows appends the rows of a path to rows.
func (in *Instance) Rows(rows []int32, path Path) []int32 {
	for _, a := range path {
		if row := in.Arcs[a].Row; row != None {
			rows = append(rows, row)
		}
	}
	return rows
}

// Route returns a request's path in the network's terms. A packet that would
// come back to a node waits there instead.
func (in *Instance) Route(r int, path Path) model.Route {
	hops := in.Hops(path)
	route := model.Route{Request: r, Links: make([]int, 0, hops), Nodes: append(make([]int, 0, hops+1), in.Network.Requests[r].Source)}
	if in.Steps > 0 {
		route.Times = make([]int, 0, hops)
	}
	for step, a := range path {
		if l := int(in.Arcs[a].Link); l != None {
			route.Links, route.Nodes = append(route.Links, l), append(route.Nodes, in.Across(l, route.Nodes[len(route.Nodes)-1]))
			if in.Steps > 0 {
				route.Times = append(route.Times, step+1)
			}
		}
	}
	if in.Steps > 0 {
		return in.Simple(route)
	}
	return route
}

// Across returns the network's node at the other end of link l from node v.
func (in *Instance) Across(l, v int) int {
	return in.Network.Links[l].Source + in.Network.Links[l].Target - v
}

// Simple returns a copy of a route that has passed the check, with its nodes but
// without its round and any cycles. The remaining links keep their times.
func (in *Instance) Simple(route model.Route) model.Route {
	at, timed := in.Network.Requests[route.Request].Source, len(route.Times) == len(route.Links)
	simple, place := model.Route{Request: route.Request, Links: []int{}, Nodes: []int{at}}, map[int]int{at: 0}
	times := []int{}
	for k, l := range route.Links {
		at = in.Across(l, at)
		if n, seen := place[at]; seen && n < len(simple.Nodes) && simple.Nodes[n] == at {
			simple.Links, simple.Nodes, times = simple.Links[:n], simple.Nodes[:n+1], times[:min(n, len(times))]
			continue
		}
		place[at] = len(simple.Nodes)
		if simple.Links, simple.Nodes = append(simple.Links, l), append(simple.Nodes, at); timed {
			times = append(times, route.Times[k])
		}
	}
	simple.Times = times
	return simple
}

// Routes returns a plan in the network's terms.
func (in *Instance) Routes(plan Plan) []model.Route {
	routes := []model.Route{}
	for r, path := range plan.Paths {
		if path != nil {
			routes = append(routes, in.Route(r, path))
			if plan.Rounds != nil {
				routes[len(routes)-1].Round = int(plan.Rounds[r]) + 1
			}
		}
	}
	return routes
}

// Paths is the inverse of [Instance.Routes], for routes that have passed the check.
func (in *Instance) Paths(routes []model.Route) []Path {
	paths := make([]Path, len(in.Requests))
	for _, route := range routes {
		request, simple := &in.Requests[route.Request], in.Simple(route)
		paths[route.Request] = in.follow(Path{}, request.Source, request.Target, simple)
	}
	return paths
}

// follow extends a path from node at to the target, over the links of a simple
// route that it has yet to cross. It returns nil if that leads nowhere.
func (in *Instance) follow(path Path, at, target int32, rest model.Route) Path {
	if at == target && len(rest.Links) == 0 {
		return path
	}
	// The arc that waits comes first among a node's, and is tried last.
	for a := in.First[at+1] - 1; a >= in.First[at]; a-- {
		arc, after := in.Arcs[a], rest
		if arc.Link != None {
			if len(rest.Links) == 0 || rest.Links[0] != int(arc.Link) || in.Steps > 0 && rest.Times[0] != len(path)+1 {
				continue
			}
			after.Links, after.Times = rest.Links[1:], rest.Times[min(1, len(rest.Times)):]
		}
		if whole := in.follow(append(path, a), arc.Head, target, after); whole != nil {
			return whole
		}
	}
	return nil
}
