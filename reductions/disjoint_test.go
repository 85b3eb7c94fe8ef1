package reductions_test

import (
	"fmt"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

// menger returns the most internally disjoint paths from node 0 to node 1, by
// augmenting paths in the graph that splits node v into 2v and 2v + 1.
func menger(n *model.Network) int {
	room := map[[2]int]int{}
	for v := range n.Nodes {
		room[[2]int{2 * v, 2*v + 1}] = 1
	}
	for _, link := range n.Links {
		if room[[2]int{2*link.Source + 1, 2 * link.Target}]++; !n.Directed {
			room[[2]int{2*link.Target + 1, 2 * link.Source}]++
		}
	}
	var augment func(v int, seen []bool) bool
	augment = func(v int, seen []bool) bool {
		seen[v] = true
		for w := range seen {
			if !seen[w] && room[[2]int{v, w}] > 0 && (w == 2 || augment(w, seen)) {
				room[[2]int{v, w}]--
				room[[2]int{w, v}]++
				return true
			}
		}
		return false
	}
	count := 0
	for augment(1, make([]bool, 2*len(n.Nodes))) {
		count++
	}
	return count
}

func TestInnerDisjointAgreesWithMaximumFlow(t *testing.T) {
	for seed := range uint64(60) {
		random := rng.New(seed, 0)
		n := &model.Network{Nodes: make([]model.Node, 4+random.IntN(25)), Directed: seed%3 == 0}
		for range 4 * len(n.Nodes) {
			n.Links = append(n.Links, model.Link{Source: random.IntN(len(n.Nodes)), Target: random.IntN(len(n.Nodes)), Capacity: 5})
		}
		for range 20 {
			n.Requests = append(n.Requests, model.Request{Source: 0, Target: 1, Demand: 1, Weight: 1})
		}
		result := checked(t, n)(reductions.Route(t.Context(), n, reductions.Options{Work: 1e9, Threads: 1, InnerDisjoint: true}))
		if want := menger(n); result.Objective != float64(want) || result.Status != solvers.Optimal {
			t.Errorf("seed %d: %v paths, %s; want %d", seed, result.Objective, result.Status, want)
		}
	}
}

func TestInnerDisjointPathsShareOnlyCommonEnds(t *testing.T) {
	for requests, want := range map[string]float64{"ab cb": 2, "ab bc": 2, "ac bd": 1, "ac bb": 1, "ab ab": 1, "bb bb ab": 3} {
		n := &model.Network{}
		for _, leaf := range []string{"a", "c", "d"} {
			n.AddLink(leaf, "b", 9)
		}
		for k := 0; k < len(requests); k += 3 {
			n.AddRequest(requests[k:k+1], requests[k+1:k+2], 1, 1)
		}
		o := reductions.Options{Work: 1e8, InnerDisjoint: true}
		result := checked(t, n)(reductions.Route(t.Context(), n, o))
		o.Start, o.Work = result.Routes, 1
		again := checked(t, n)(reductions.Route(t.Context(), n, o))
		if got := fmt.Sprint(result.Objective, again.Objective, heaviest(n, allRequests(n), result.Rules, false)); got != fmt.Sprint(want, want, want) {
			t.Errorf("%s: the search, its restart and the check give %s; want %v", requests, got, want)
		}
	}
}
