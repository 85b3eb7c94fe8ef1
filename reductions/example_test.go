package reductions_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

func ExampleRoute() {
	var n model.Network
	n.AddLink("Oslo", "Bergen", 10)
	n.AddLink("Oslo", "Trondheim", 6)
	n.AddLink("Trondheim", "Bergen", 6)
	n.AddRequest("Oslo", "Bergen", 8, 80) // demand and weight
	n.AddRequest("Oslo", "Bergen", 5, 60)
	n.AddRequest("Oslo", "Trondheim", 4, 30)

	result, err := reductions.Route(context.Background(), &n, reductions.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)
	for _, route := range result.Routes {
		fmt.Println("request", route.Request, "takes links", route.Links)
	}
	fmt.Println(result.LeftOut)
	// Output:
	// optimal 140
	// request 0 takes links [0]
	// request 1 takes links [1 2]
	// [{2 other requests took the capacity}]
}

// star returns three leaves around a hub, with a request between each two.
func star() *model.Network {
	n := &model.Network{}
	leaves := []string{"a", "b", "c"}
	for k, leaf := range leaves {
		n.AddLink("hub", leaf, 1)
		n.AddRequest(leaf, leaves[(k+1)%3], 1, 1)
	}
	return n
}

func ExampleRounds() {
	result, err := reductions.Rounds(context.Background(), star(), reductions.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %v rounds at a congestion of %.0f\n", result.Status, result.Objective, result.Relaxation)
	// Output: optimal: 3 rounds at a congestion of 2
}

func ExampleSchedule() {
	result, err := reductions.Schedule(context.Background(), star(), 2, reductions.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(result.Routes), "packets arrive by step", result.Finish)
	// Output: 3 packets arrive by step 2
}

func ExampleResult_Reduction() {
	ctx := context.Background()
	result, err := reductions.Route(ctx, star(), reductions.Options{})
	if err != nil {
		log.Fatal(err)
	}
	reduction := result.Reduction()
	solved, err := solvers.Solve(ctx, reduction.Program, solvers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	routes, err := reduction.Routes(solved.Solution)
	fmt.Println(reduction.Complete, len(routes), err)
	// Output: true 1 <nil>
}

func ExampleFromGraph() {
	g := simple.NewUndirectedGraph()
	for v := range 4 {
		g.SetEdge(simple.Edge{F: simple.Node(v), T: simple.Node((v + 1) % 4)})
	}
	n, err := reductions.FromGraph(g)
	if err != nil {
		log.Fatal(err)
	}
	for range 3 {
		n.AddRequest("0", "2", 1, 1)
	}
	result, err := reductions.Route(context.Background(), n, reductions.Options{})
	fmt.Println(result.Objective, err)
	// Output: 2 <nil>
}

func ExampleIncumbent() {
	var n model.Network
	n.AddLink("Oslo", "Bergen", 10)
	n.AddRequest("Oslo", "Bergen", 6, 70)
	n.AddRequest("Oslo", "Bergen", 5, 50)
	n.AddRequest("Oslo", "Bergen", 5, 50)

	enough := 60.0
	result, err := reductions.Route(context.Background(), &n, reductions.Options{
		Target: &enough,
		OnIncumbent: func(found reductions.Incumbent) {
			if so, err := found.Result(); err == nil {
				fmt.Println(found.Technique, "routes", len(so.Routes), "for", found.Objective)
			}
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("stopped by the", result.Stopped)
	// Output:
	// greedy routes 1 for 70
	// stopped by the target
}
