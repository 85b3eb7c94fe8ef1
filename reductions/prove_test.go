package reductions_test

import (
	"fmt"
	"math"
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

// With demands this large the relaxation is loose, so the links' knapsacks and
// the paths that they leave decide. The oracle is the program over all paths.
func TestUnsplittableFlowAgreesWithTheWholeProgram(t *testing.T) {
	for seed := range uint64(12) {
		n, random := grid(3, 14, 100), rng.New(seed, 0)
		p := &model.Program{Maximize: true}
		for range n.Links {
			p.AddRow("", 100)
		}
		for r := range n.Requests {
			request, choice := &n.Requests[r], p.AddRow("", 1)
			request.Demand, request.Weight = float64(30+random.IntN(50)), float64(20+random.IntN(80))
			for _, route := range allRoutes(n, r, model.Rules{}) {
				entries := []model.Entry{{Row: choice, Value: 1}}
				for _, l := range route.Links {
					entries = append(entries, model.Entry{Row: l, Value: request.Demand})
				}
				p.AddColumn("", request.Weight, 1, entries...)
			}
		}
		want, err := solvers.Solve(t.Context(), p, solvers.Options{Work: 1e8, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		result := checked(t, n)(reductions.Route(t.Context(), n, reductions.Options{Work: 1e9, Threads: 1}))
		if result.Status != solvers.Optimal || result.Objective < want.Objective || result.Objective > want.Bound {
			t.Errorf("seed %d: %+v, %s; the whole program gives %+v", seed, result.Point, result.Status, want.Point)
		}
	}
}

// These networks have too many paths for one proof, so their bounds come from cores.
func TestNoBoundFromACoreCutsOffAnotherRun(t *testing.T) {
	for seed := range uint64(2) {
		n, random := grid(4, 30, 100), rng.New(seed, 0)
		for r := range n.Requests {
			n.Requests[r].Demand, n.Requests[r].Weight = float64(25+random.IntN(50)), float64(200+random.IntN(800))
		}
		best, bound := 0.0, math.Inf(1)
		for threads := 1; threads <= 2; threads++ {
			result := checked(t, n)(reductions.Route(t.Context(), n, reductions.Options{Work: 5e8, Threads: threads}))
			best, bound = max(best, result.Objective), min(bound, result.Bound)
			if bound < best || bound >= math.Floor(result.Relaxation) {
				t.Errorf("seed %d: the bound is %v, for routes of %v and a relaxation of %v", seed, bound, best, result.Relaxation)
			}
		}
	}
}
