package reductions_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
)

func TestFromGraph(t *testing.T) {
	plain, weighted, lines := simple.NewUndirectedGraph(), simple.NewWeightedDirectedGraph(0, 0), multi.NewWeightedUndirectedGraph()
	plain.SetEdge(simple.Edge{F: simple.Node(7), T: simple.Node(3)})
	weighted.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(7), T: simple.Node(3), W: 2.5})
	for _, weight := range []float64{4, 6} {
		lines.SetWeightedLine(lines.NewWeightedLine(multi.Node(7), multi.Node(3), weight))
	}
	for g, want := range map[graph.Graph][]model.Link{
		plain:    {{Source: 0, Target: 1, Capacity: 1}},
		weighted: {{Source: 1, Target: 0, Capacity: 2.5}},
		lines:    {{Source: 0, Target: 1, Capacity: 4}, {Source: 0, Target: 1, Capacity: 6}},
	} {
		n, err := reductions.FromGraph(g)
		if err != nil || !slices.Equal(n.Links, want) || n.Nodes[1].Name != "7" || n.Directed != (g == weighted) {
			t.Errorf("%T gives %+v, %v", g, n, err)
		}
	}
	weighted.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(3), T: simple.Node(7), W: -1})
	if _, err := reductions.FromGraph(weighted); err == nil {
		t.Error("a negative weight became a capacity")
	}
}
