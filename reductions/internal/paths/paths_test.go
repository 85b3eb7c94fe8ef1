package paths

import (
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/instance"
)

// bellmanFord returns the cost of a request's cheapest path, or Far.
func bellmanFord(in *instance.Instance, cost []int64, request instance.Request, hops int) int64 {
	distance := slices.Repeat([]int64{Far}, in.Nodes())
	distance[request.Source] = 0
	for range hops {
		before := slices.Clone(distance)
		for _, arc := range in.Arcs {
			if arc.Width >= request.Demand {
				distance[arc.Head] = min(distance[arc.Head], before[arc.Tail]+cost[arc.Row])
			}
		}
	}
	return distance[request.Target]
}

// Every bound rests on the sweep's distances being exact.
func TestSweepAndGuidesAgreeWithBellmanFord(t *testing.T) {
	const nodes = 30
	for seed := range uint64(200) {
		random, hops := rng.New(seed, 0), []int{nodes, 3, 6}[seed%3]
		n, cost, all := &model.Network{Directed: seed%2 == 0, Nodes: make([]model.Node, nodes)}, []int64{}, []int{}
		for k := range 70 {
			n.Links = append(n.Links, model.Link{Source: random.IntN(nodes), Target: random.IntN(nodes), Capacity: float64(1 + random.IntN(5))})
			n.Requests = append(n.Requests, model.Request{Source: random.IntN(5), Target: random.IntN(nodes), Demand: float64(1 + random.IntN(3))})
			cost, all = append(cost, int64(random.IntN(1<<random.IntN(1+int(seed%30))))), append(all, k)
		}
		in, err := instance.New(t.Context(), n, instance.Edges, 1)
		if err != nil {
			t.Fatal(err)
		}
		in = in.WithHops(hops)
		b, limit := budget.New(t.Context(), 1e12, 2), func(r int) int64 { return []int64{Far - 1, 2 * cost[r]}[r%2] }
		guides := Guides(b, in, cost, []int32{0, 7, 9})
		NewSweep(in, all).Run(b, cost, limit, func(r int, path instance.Path, got int64) {
			request, paid := in.Requests[r], int64(0)
			for _, row := range in.Rows(nil, path) {
				paid += cost[row]
			}
			want := bellmanFord(in, cost, request, hops)
			if (path != nil) != (want <= limit(r)) || path != nil && (got != want || paid != want || len(path) > hops) {
				t.Errorf("seed %d, request %d: the path %v costs %d, want %d", seed, r, path, got, want)
			}
			if lower := guides[request.Target].From(request.Source); lower > want {
				t.Errorf("seed %d, request %d: the guide says %d, above %d", seed, r, lower, want)
			}
		})
	}
}
