package report

import (
	"cmp"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
)

const (
	// routeBytes and leftOutBytes are about the most that the served requests,
	// and those left out, add to a page.
	routeBytes   = 700_000
	leftOutBytes = 100_000
	// requestBytes is the size of a request, nodeBytes that of a node without its
	// name, and stepBytes that of a link or a time.
	requestBytes = 45
	nodeBytes    = 25
	stepBytes    = 6
)

// picker is the data of map.js. Its JSON keys are short because they repeat.
type picker struct {
	Nodes    []pickNode    `json:"nodes"`
	Requests []pickRequest `json:"requests"`
}

type pickNode struct {
	Name string `json:"n"`
	X    int    `json:"x"`
	Y    int    `json:"y"`
}

type pickRequest struct {
	Number int `json:"i"`
	// Source and Target index picker.Nodes.
	Source int     `json:"s"`
	Target int     `json:"t"`
	Demand float64 `json:"d"`
	// Links count the drawing's subpaths, and are −1 for a link that is not drawn.
	Links   []int             `json:"l,omitempty"`
	Round   int               `json:"r,omitempty"`
	Times   []int             `json:"at,omitempty"`
	LeftOut reductions.Reason `json:"why,omitempty"`
}

// newPicker lists as many requests as there is room for: those of the earliest
// rounds, and within a round the heaviest.
func newPicker(n *model.Network, r *reductions.Result, drawn []int, places []point) picker {
	p, listed, room := picker{Requests: []pickRequest{}}, map[int]int{}, 0
	node := func(v int) int {
		if _, ok := listed[v]; !ok {
			listed[v] = len(p.Nodes)
			p.Nodes = append(p.Nodes, pickNode{nodeName(n, v), int(real(places[v])), int(imag(places[v]))})
			room -= nodeBytes + len(p.Nodes[listed[v]].Name)
		}
		return listed[v]
	}
	add := func(index int, item pickRequest) bool {
		request := n.Requests[index]
		item.Number, item.Source, item.Target, item.Demand = index+1, node(request.Source), node(request.Target), request.Demand
		if room -= requestBytes + stepBytes*(len(item.Links)+len(item.Times)) + len(item.LeftOut); room >= 0 {
			p.Requests = append(p.Requests, item)
		}
		return room >= 0
	}
	heavier := func(a, b int) int { return cmp.Compare(n.Requests[b].Weight, n.Requests[a].Weight) }

	subpath := slices.Repeat([]int{-1}, len(n.Links))
	for k, l := range drawn {
		subpath[l] = k
	}
	room = routeBytes
	for _, k := range top(len(r.Routes), routeBytes/requestBytes, func(a, b int) int {
		return cmp.Or(cmp.Compare(r.Routes[a].Round, r.Routes[b].Round), heavier(r.Routes[a].Request, r.Routes[b].Request))
	}) {
		route := r.Routes[k]
		item := pickRequest{Round: route.Round, Times: route.Times}
		for _, l := range route.Links {
			item.Links = append(item.Links, subpath[l])
		}
		if !add(route.Request, item) {
			break
		}
	}
	room = leftOutBytes
	for _, k := range top(len(r.LeftOut), leftOutBytes/requestBytes, func(a, b int) int { return heavier(r.LeftOut[a].Request, r.LeftOut[b].Request) }) {
		if !add(r.LeftOut[k].Request, pickRequest{LeftOut: r.LeftOut[k].Reason}) {
			break
		}
	}
	slices.SortFunc(p.Requests, func(a, b pickRequest) int { return cmp.Compare(a.Number, b.Number) })
	return p
}
