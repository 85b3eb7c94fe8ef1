// Package instance puts every kind of routing problem into one form: a directed
// graph whose arcs each take from one row, in whole numbers.
//
// A row is a link, whose two directions are two arcs; or a node, for
// vertex-disjoint paths; or a link at one step, for packets.
package instance

import (
	"context"
	"math"
	"math/big"

	"github.com/packip/packip/model"
)

// None is the link of an arc that crosses none, and the row of one that takes nothing.
const None = -1

// Arc is one way to move.
type Arc struct {
	Tail, Head int32
	// Link is None for an arc that waits a step, or that stays within a
	// node to take its row. Such an arc is no hop.
	Link int32
	// Row is None for an arc that waits.
	Row int32
	// Width is the largest Request.Demand that may use the arc.
	Width int64
}

// Request is a request of the network, with the same index.
type Request struct {
	Source, Target int32
	// Demand is compared with the arcs' widths, and Need is taken from each row's
	// Room. They differ only for vertex-disjoint paths.
	Demand, Need int64
	// Size is Need in the units of Instance.Capacity.
	Size float64
	// Profit is the weight as a whole number, rounded up; see [Instance.Weight].
	Profit int64
}

// Path lists arcs by index. It is nil for a request that has none; a request
// from a node to itself has an empty one.
type Path []int32

// Instance is a routing problem. It does not change once built.
type Instance struct {
	Network *model.Network
	// Arcs[First[v]:First[v+1]] leave node v.
	Arcs  []Arc
	First []int32
	// Room is each row's capacity in the units of Request.Need. Paths that fit it
	// are feasible. Capacity is the same in the network's units, and may be infinite.
	Room     []int64
	Capacity []float64
	// ExactCapacity has the capacities that float64 does not hold.
	ExactCapacity map[int]*big.Rat
	// Usable is Capacity cut to a load that the requests can really reach.
	Usable   []float64
	Requests []Request
	// ExactProfits tells that no profit was rounded. ExactNeeds tells the same
	// of the needs, so that all feasible paths fit Room.
	ExactProfits, ExactNeeds bool
	profitUnit               *big.Rat
	// MaxHops is 0 for no limit.
	MaxHops  int32
	Disjoint Disjoint
	// RowNode has the node, or None, to which each row belongs. It is nil for [Edges].
	RowNode []int32
	// Steps is the deadline of an instance from [Instance.Expand], and else 0.
	Steps int
}

// New returns the instance of a valid network. Each link has room for its
// capacity the given number of times, though no one demand may pass it. The
// error is the context's.
func New(ctx context.Context, n *model.Network, disjoint Disjoint, times int) (*Instance, error) {
	in := &Instance{Network: n, Disjoint: disjoint, Requests: make([]Request, len(n.Requests))}
	for r, request := range n.Requests {
		in.Requests[r] = Request{Source: int32(request.Source), Target: int32(request.Target), Size: request.Demand}
	}
	widths, err := in.scaleDemands(ctx, times)
	if err != nil {
		return nil, err
	}
	if err := in.scaleWeights(ctx); err != nil {
		return nil, err
	}
	var arcs []Arc
	for l, link := range n.Links {
		if u, v := int32(link.Source), int32(link.Target); u != v {
			arcs = append(arcs, Arc{u, v, int32(l), int32(l), widths[l]})
			if !n.Directed {
				arcs = append(arcs, Arc{v, u, int32(l), int32(l), widths[l]})
			}
		}
	}
	switch disjoint {
	case Edges:
		in.setArcs(len(n.Nodes), arcs)
	case Vertices:
		in.useNodeRows(arcs)
	case Inner:
		in.usePortRows(arcs)
	}
	return in, nil
}

// setArcs sorts arcs by their tails.
func (in *Instance) setArcs(nodes int, arcs []Arc) {
	next := make([]int32, nodes+2)
	for _, arc := range arcs {
		next[arc.Tail+2]++
	}
	for v := range nodes {
		next[v+2] += next[v+1]
	}
	in.Arcs = make([]Arc, len(arcs))
	for _, arc := range arcs {
		in.Arcs[next[arc.Tail+1]] = arc
		next[arc.Tail+1]++
	}
	in.First = next[:nodes+1]
}

// Nodes returns the number of nodes.
func (in *Instance) Nodes() int { return len(in.First) - 1 }

// WithHops returns in under another hop limit, 0 being none. It drops a limit
// that no simple path exceeds. A walk in time may, but [Instance.Route] turns
// its cycles into waits.
func (in *Instance) WithHops(limit int) *Instance {
	limited := *in
	if limited.MaxHops = 0; limit < len(in.Network.Nodes)-1 && (in.Steps == 0 || limit < in.Steps) {
		limited.MaxHops = int32(limit)
	}
	return &limited
}

// Reversed returns in with its arcs, which it numbers anew, turned round.
func (in *Instance) Reversed() *Instance {
	reversed, arcs := *in, make([]Arc, len(in.Arcs))
	for a, arc := range in.Arcs {
		arc.Tail, arc.Head = arc.Head, arc.Tail
		arcs[a] = arc
	}
	reversed.setArcs(in.Nodes(), arcs)
	return &reversed
}

// Expand returns the time-expanded form of in, whose rows must be links with
// room for their capacities once: a copy of each node after each of the steps,
// and a row for each link at each step.
func (in *Instance) Expand(steps int) *Instance {
	timed, nodes, links := *in, int32(in.Nodes()), int32(len(in.Room))
	timed.Steps, timed.Room, timed.Capacity, timed.Usable, timed.ExactCapacity = steps, nil, nil, nil, map[int]*big.Rat{}
	arcs := make([]Arc, 0, steps*(len(in.Arcs)+int(nodes)))
	for t := range int32(steps) {
		for v := range nodes {
			arcs = append(arcs, Arc{t*nodes + v, (t+1)*nodes + v, None, None, math.MaxInt64})
		}
		for _, arc := range in.Arcs {
			arcs = append(arcs, Arc{t*nodes + arc.Tail, (t+1)*nodes + arc.Head, arc.Link, t*links + arc.Link, arc.Width})
		}
		for l, capacity := range in.ExactCapacity {
			timed.ExactCapacity[int(t*links)+l] = capacity
		}
		timed.Room, timed.Capacity = append(timed.Room, in.Room...), append(timed.Capacity, in.Capacity...)
		timed.Usable = append(timed.Usable, in.Usable...)
	}
	timed.setArcs((steps+1)*int(nodes), arcs)
	timed.Requests = make([]Request, len(in.Requests))
	for r, request := range in.Requests {
		request.Target += int32(steps) * nodes
		timed.Requests[r] = request
	}
	return &timed
}

// Ratio returns the paper's ρ, the share of a row's capacity that a request takes.
func (in *Instance) Ratio(r int, row int32) float64 {
	if in.Requests[r].Size == 0 {
		return 0
	}
	return in.Requests[r].Size / in.Capacity[row]
}
