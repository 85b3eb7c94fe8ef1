package reductions_test

import (
	"fmt"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

// inflated replaces each node by a grid of ample links. That keeps the optimum,
// and makes the paths far too many to list.
func inflated(n *model.Network) *model.Network {
	large, cell := &model.Network{Directed: n.Directed}, grid(6, 0, 99)
	name := func(v, k int) string { return fmt.Sprint(v, " ", k) }
	for v := range n.Nodes {
		for _, link := range cell.Links {
			large.AddLink(name(v, link.Source), name(v, link.Target), link.Capacity)
			large.AddLink(name(v, link.Target), name(v, link.Source), link.Capacity)
		}
	}
	for _, link := range n.Links {
		large.AddLink(name(link.Source, 0), name(link.Target, 35), link.Capacity)
	}
	for _, r := range n.Requests {
		large.AddRequest(name(r.Source, 5), name(r.Target, 30), r.Demand, r.Weight)
	}
	return large
}

// On a star whose requests join its leaves in an odd cycle, half of each fits.
func TestContractionProvesWhatHasTooManyPaths(t *testing.T) {
	for seed := range uint64(6) {
		n, random, leaves := &model.Network{}, rng.New(seed, 0), 3+2*int(seed%2)
		for k := range leaves {
			n.AddLink("hub", fmt.Sprint(k), 1)
			n.AddRequest(fmt.Sprint(k), fmt.Sprint((k+1)%leaves), 1, float64(20+random.IntN(5))/2)
		}
		large, want := inflated(n), heaviest(n, allRequests(n), model.Rules{}, false)
		result := checked(t, large)(reductions.Route(t.Context(), large, reductions.Options{Work: 1e8, Threads: 1}))
		if result.Objective != want || result.Status != solvers.Optimal || result.Relaxation < want+1 {
			t.Errorf("seed %d: %+v, %s, on a relaxation of %v; want %v", seed, result.Point, result.Status, result.Relaxation, want)
		}
	}
}
