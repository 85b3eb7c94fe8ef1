package reductions

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"

	"github.com/packip/packip/model"
)

// FromGraph returns a network, without requests, for a gonum graph. It is
// directed if g is a [graph.Directed].
//
// A node's name is its ID in decimal, and nodes and links are in the order of
// the IDs. Each edge becomes a link, or a link for each of its lines if g is a
// [graph.Multigraph]. A link's capacity is the weight of its edge or line where
// g is weighted, and else 1.
func FromGraph(g graph.Graph) (*model.Network, error) {
	if g == nil {
		return nil, errors.New("the graph is nil")
	}
	n, name := &model.Network{}, func(v graph.Node) string { return strconv.FormatInt(v.ID(), 10) }
	_, n.Directed = g.(graph.Directed)
	nodes := byID(graph.NodesOf(g.Nodes()))
	for _, v := range nodes {
		n.AddNode(name(v))
	}
	for _, u := range nodes {
		for _, v := range byID(graph.NodesOf(g.From(u.ID()))) {
			if !n.Directed && v.ID() < u.ID() {
				continue
			}
			for _, capacity := range capacities(g, u.ID(), v.ID()) {
				n.AddLink(name(u), name(v), capacity)
			}
		}
	}
	if err := n.Validate(); err != nil {
		return nil, err
	}
	return n, nil
}

func byID[T interface{ ID() int64 }](items []T) []T {
	return slices.SortedFunc(slices.Values(items), func(a, b T) int { return cmp.Compare(a.ID(), b.ID()) })
}

// capacities returns those of the links from u to v.
func capacities(g graph.Graph, u, v int64) []float64 {
	switch g := g.(type) {
	case graph.WeightedMultigraph:
		var weights []float64
		for _, line := range byID(graph.WeightedLinesOf(g.WeightedLines(u, v))) {
			weights = append(weights, line.Weight())
		}
		return weights
	case graph.Multigraph:
		return slices.Repeat([]float64{1}, len(graph.LinesOf(g.Lines(u, v))))
	case graph.Weighted:
		return []float64{g.WeightedEdge(u, v).Weight()}
	}
	return []float64{1}
}
