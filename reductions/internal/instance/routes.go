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

// Route returns a request's path in the network's terms.
func (in *Instance) Route(r int, path Path) model.Route {
	nodes, hops := len(in.Network.Nodes), in.Hops(path)
	route := model.Route{Request: r, Links: make([]int, 0, hops), Nodes: append(make([]int, 0, hops+1), in.Network.Requests[r].Source)}
	if in.Steps > 0 {
		route.Times = make([]int, 0, hops)
	}
	for _, a := range path {
		if arc := in.Arcs[a]; arc.Link != None {
			route.Links, route.Nodes = append(route.Links, int(arc.Link)), append(route.Nodes, int(arc.Head)%nodes)
			if in.Steps > 0 {
				route.Times = append(route.Times, int(arc.Head)/nodes)
			}
		}
	}
	return route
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
		paths[route.Request] = in.path(route)
	}
	return paths
}

// path returns a route's arcs, without any cycles that it has.
func (in *Instance) path(route model.Route) Path {
	request, path := in.Requests[route.Request], Path{}
	at, reached := request.Source, map[int32]int{request.Source: 0}
	take := func(link int) {
		a := slices.IndexFunc(in.Arcs[in.First[at]:in.First[at+1]], func(arc Arc) bool { return int(arc.Link) == link })
		if a < 0 {
			return // a link from a node to itself
		}
		path = append(path, in.First[at]+int32(a))
		at = in.Arcs[path[len(path)-1]].Head
		if k, seen := reached[at]; seen && (k == 0 || k < len(path) && in.Arcs[path[k-1]].Head == at) {
			path = path[:k]
		}
		reached[at] = len(path)
	}
	if in.VertexDisjoint {
		take(None)
	}
	for k, link := range route.Links {
		for in.Steps > 0 && len(path)+1 < route.Times[k] {
			take(None)
		}
		take(link)
	}
	for len(path) < in.Steps {
		take(None)
	}
	return path
}
