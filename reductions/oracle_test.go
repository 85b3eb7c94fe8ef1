package reductions_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
)

// seeds is the number of random cases in a test.
const seeds = 300

// amountSets are the numbers from which a random network draws its capacities
// and demands. They range from disjoint paths to ones that no integer scale holds.
var amountSets = []struct{ capacities, demands []float64 }{
	{[]float64{1}, []float64{1}},
	{[]float64{1, 2}, []float64{1}},
	{[]float64{3, 5, 8}, []float64{1, 2, 3, 4, 6}},
	{[]float64{0.3, 0.6, 0, math.Inf(1)}, []float64{0.1, 0.2, 0.3, 0}},
	{[]float64{1.5, 1e15}, []float64{1, 0.6, 1e15, 1e-9}},
}

// randomCase returns a small network, with loops and parallel links, and options for it.
func randomCase(seed uint64) (*model.Network, reductions.Options) {
	random := rng.New(seed, 0)
	amounts, nodes := amountSets[random.IntN(len(amountSets))], 3+random.IntN(3)
	draw := func(from []float64) float64 { return from[random.IntN(len(from))] }
	node := func() string { return strconv.Itoa(random.IntN(nodes)) }
	n := &model.Network{Directed: random.IntN(3) == 0}
	for v := range nodes {
		n.AddLink(strconv.Itoa(v), strconv.Itoa((v+1)%nodes), draw(amounts.capacities))
	}
	for range random.IntN(4) {
		n.AddLink(node(), node(), draw(amounts.capacities))
	}
	for range 2 + random.IntN(5) {
		n.AddRequest(node(), node(), draw(amounts.demands), draw([]float64{0, 1, 1, 2, 3.5}))
	}
	o := reductions.Options{Work: 2e8, Threads: 1 + random.IntN(2), Seed: seed, VertexDisjoint: random.IntN(4) == 0}
	if random.IntN(3) == 0 {
		o.MaxHops = 1 + random.IntN(3)
	}
	o.InnerDisjoint = !o.VertexDisjoint && random.IntN(3) == 0
	return n, o
}

// provable reports whether a small network's optimum must be proven. Amounts
// that differ by 1e24 are rounded, which can leave a gap.
func provable(n *model.Network) bool {
	return !slices.ContainsFunc(n.Requests, func(r model.Request) bool { return r.Demand == 1e15 })
}

// grid returns a square grid with random unit requests.
func grid(side, requests int, capacity float64) *model.Network {
	n, random := &model.Network{Nodes: make([]model.Node, side*side)}, rng.New(1, 0)
	for v := range n.Nodes {
		if v%side+1 < side {
			n.Links = append(n.Links, model.Link{Source: v, Target: v + 1, Capacity: capacity})
		}
		if v+side < len(n.Nodes) {
			n.Links = append(n.Links, model.Link{Source: v, Target: v + side, Capacity: capacity})
		}
	}
	for range requests {
		n.Requests = append(n.Requests, model.Request{Source: random.IntN(side * side), Target: random.IntN(side * side), Demand: 1, Weight: 1})
	}
	return n
}

// allRoutes returns every route of a request, on a simple path, that obeys the rules by itself.
func allRoutes(n *model.Network, r int, rules model.Rules) []model.Route {
	var found []model.Route
	rules.Rounds = false
	var extend func(route model.Route)
	extend = func(route model.Route) {
		at := route.Nodes[len(route.Nodes)-1]
		if at == n.Requests[r].Target {
			if verdict, _ := n.Check([]model.Route{route}, rules); verdict.Feasible() {
				found = append(found, route)
			}
			return
		}
		for l, link := range n.Links {
			next := link.Source + link.Target - at
			if link.Source != at && (link.Target != at || n.Directed) || slices.Contains(route.Nodes, next) {
				continue
			}
			longer := model.Route{Request: r, Links: append(slices.Clip(route.Links), l), Nodes: append(slices.Clip(route.Nodes), next)}
			if rules.Deadline == 0 {
				extend(longer)
			}
			for step := slices.Max(append(slices.Clip(route.Times), 0)) + 1; step <= rules.Deadline; step++ {
				longer.Times = append(slices.Clip(route.Times), step)
				extend(longer)
			}
		}
	}
	extend(model.Route{Request: r, Nodes: []int{n.Requests[r].Source}})
	return found
}

// heaviest returns the most weight that obeys the rules, by enumeration. If all
// is set, it is −1 unless every one of the requests can be served.
func heaviest(n *model.Network, requests []int, rules model.Rules, all bool) float64 {
	options := make([][]model.Route, len(requests))
	left := make([]float64, len(requests)+1)
	for k, r := range slices.Backward(requests) {
		options[k], left[k] = allRoutes(n, r, rules), left[k+1]+n.Requests[r].Weight
	}
	best := -1.0
	var choose func(k int, routes []model.Route)
	choose = func(k int, routes []model.Route) {
		verdict, _ := n.Check(routes, rules)
		if !verdict.Feasible() || verdict.Objective+left[k] <= best {
			return
		}
		if k == len(requests) {
			best = verdict.Objective
			return
		}
		for _, route := range options[k] {
			choose(k+1, append(routes, route))
		}
		if !all {
			choose(k+1, routes)
		}
	}
	choose(0, nil)
	return best
}

// subset returns the requests whose bits are set.
func subset(set int) []int {
	var requests []int
	for r := 0; set>>r > 0; r++ {
		if set>>r&1 == 1 {
			requests = append(requests, r)
		}
	}
	return requests
}

func allRequests(n *model.Network) []int { return subset(1<<len(n.Requests) - 1) }

// fewestRounds returns the fewest rounds, or +Inf, by dynamic programming over sets of requests.
func fewestRounds(n *model.Network, rules model.Rules) float64 {
	rules.Rounds = false
	rounds := make([]float64, 1<<len(n.Requests))
	for set := 1; set < len(rounds); set++ {
		if rounds[set] = math.Inf(1); heaviest(n, subset(set), rules, true) >= 0 {
			rounds[set] = 1
		}
		for part := (set - 1) & set; part > 0; part = (part - 1) & set {
			rounds[set] = min(rounds[set], rounds[part]+rounds[set&^part])
		}
	}
	return rounds[len(rounds)-1]
}

// checked returns a function that fails the test unless a run's result is consistent.
func checked(t testing.TB, n *model.Network) func(*reductions.Result, error) *reductions.Result {
	return func(result *reductions.Result, err error) *reductions.Result {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		verdict, err := n.Check(result.Routes, result.Rules)
		if err != nil || !verdict.Feasible() || verdict.Objective != result.Objective {
			t.Fatalf("the %s result of objective %v checks as %+v, %v", result.Status, result.Objective, verdict, err)
		}
		if len(result.Routes)+len(result.LeftOut) != len(n.Requests) {
			t.Fatalf("%d routes and %d left out, of %d requests", len(result.Routes), len(result.LeftOut), len(n.Requests))
		}
		return result
	}
}
