package instance

import (
	"math"
	"slices"
)

// Disjoint says what the paths of one round may not share.
type Disjoint int

const (
	// Edges lets paths share a link as far as its capacity goes.
	Edges Disjoint = iota
	// Vertices lets them share no node.
	Vertices
	// Inner lets them share no link, and no node that is not an end of both.
	Inner
)

// useUnitRows makes every request take the whole of each row on its path. The
// rows belong to the given nodes.
func (in *Instance) useUnitRows(owners []int32) {
	in.RowNode, in.ExactCapacity, in.ExactNeeds = owners, nil, true
	in.Room, in.Capacity = slices.Repeat([]int64{1}, len(owners)), slices.Repeat([]float64{1}, len(owners))
	in.Usable = in.Capacity
	for r := range in.Requests {
		in.Requests[r].Need, in.Requests[r].Size = 1, 1
	}
}

// useNodeRows charges each arc to its head. So that a path pays for its first
// node too, it starts from a twin of that node, which has one arc into it.
func (in *Instance) useNodeRows(arcs []Arc) {
	nodes, owners := int32(len(in.Network.Nodes)), []int32{}
	for a := range arcs {
		arcs[a].Row = arcs[a].Head
	}
	for v := range nodes {
		arcs, owners = append(arcs, Arc{nodes + v, v, None, v, math.MaxInt64}), append(owners, v)
	}
	for r := range in.Requests {
		in.Requests[r].Source += nodes
	}
	in.useUnitRows(owners)
	in.setArcs(2*int(nodes), arcs)
}

// ports builds the graph for internally disjoint paths. Each link is a row. A
// node at which requests end has a further row, a port, for each of its links. A
// path that ends there takes only its own link's port, while one that passes
// through takes them all, by a chain of arcs. Any other node has one row.
//
// With n nodes, a path passes through v from the graph's node v, starts from
// n + v and ends at 2n + v.
type ports struct {
	arcs   []Arc
	nodes  int32
	owners []int32
	// of has each node's rows.
	of [][]int32
}

func (p *ports) node() int32 {
	p.nodes++
	return p.nodes - 1
}

func (p *ports) row(v int32) int32 {
	row := int32(len(p.owners))
	p.owners, p.of[v] = append(p.owners, v), append(p.of[v], row)
	return row
}

func (p *ports) join(tail, head, row int32) {
	p.arcs = append(p.arcs, Arc{tail, head, None, row, math.MaxInt64})
}

func (in *Instance) usePortRows(hops []Arc) {
	n := int32(len(in.Network.Nodes))
	p := &ports{nodes: 3 * n, owners: slices.Repeat([]int32{None}, len(in.Network.Links)), of: make([][]int32, n)}
	isEnd := make([]bool, n)
	for r := range in.Requests {
		request := &in.Requests[r]
		u, v := request.Source, request.Target
		isEnd[u], isEnd[v], request.Source, request.Target = true, true, n+u, 2*n+v
		if u == v { // it has no link, and so gets a port of its own
			request.Source, request.Target = p.node(), p.node()
			p.join(request.Source, request.Target, p.row(v))
		}
	}
	port := map[[2]int32]int32{}
	for _, hop := range hops {
		for _, v := range []int32{hop.Tail, hop.Head} {
			if _, made := port[[2]int32{v, hop.Link}]; isEnd[v] && !made {
				port[[2]int32{v, hop.Link}] = p.row(v)
			}
		}
	}
	// The chain leaves a node's first row to the arcs that fan out from its end.
	chainEnd := make([]int32, n)
	for v := range n {
		if chainEnd[v] = v; p.of[v] == nil {
			p.row(v)
		}
		for _, row := range p.of[v][1:] {
			p.join(chainEnd[v], p.node(), row)
			chainEnd[v] = p.nodes - 1
		}
	}
	for _, hop := range hops {
		u, v := hop.Tail, hop.Head
		hop.Tail = p.node()
		if p.join(chainEnd[u], hop.Tail, p.of[u][0]); isEnd[u] {
			p.join(n+u, hop.Tail, port[[2]int32{u, hop.Link}])
		}
		if p.arcs = append(p.arcs, hop); isEnd[v] {
			hop.Head = p.node()
			p.arcs = append(p.arcs, hop)
			p.join(hop.Head, 2*n+v, port[[2]int32{v, hop.Link}])
		}
	}
	in.useUnitRows(p.owners)
	in.setArcs(int(p.nodes), p.arcs)
}

// Measures reports whether a row counts towards a path's length. The path with
// the fewest such rows has the fewest hops.
func (in *Instance) Measures(row int) bool { return in.Disjoint != Inner || in.RowNode[row] == None }
