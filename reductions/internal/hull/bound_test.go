package hull

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
)

// crowded returns a ring with a chord and large demands, each request's paths,
// and dual values that are drawn at random. Odd seeds have numbers that need scaling down.
func crowded(t *testing.T, seed uint64) (*instance.Instance, [][]instance.Path, []float64) {
	t.Helper()
	random, scale := rng.New(seed, 0), float64(1+seed%2*1e9)
	draw := func(low, high float64) float64 { return math.Floor(scale * (low + (high-low)*random.Float64())) }
	n, prices := &model.Network{Nodes: make([]model.Node, 4)}, []float64{}
	for _, ends := range [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}} {
		n.Links = append(n.Links, model.Link{Source: ends[0], Target: ends[1], Capacity: draw(10, 16)})
		prices = append(prices, random.Float64())
	}
	for range 7 {
		n.Requests = append(n.Requests, model.Request{Source: random.IntN(2), Target: 2 + random.IntN(2), Demand: draw(3, 11), Weight: draw(5, 30)})
	}
	in, err := instance.New(t.Context(), n, instance.Edges, 1)
	if err != nil {
		t.Fatal(err)
	}
	all, enumerator := [][]instance.Path{}, paths.NewEnumerator(work.New(t.Context(), 0), in, paths.Uniform(in), make([]*paths.Guide, 4), 1000)
	for r := range in.Requests {
		own, _ := enumerator.All(r, 9)
		all = append(all, own)
	}
	return in, all, prices
}

// eachRouting visits every feasible routing of the requests from len(chosen) on.
func eachRouting(in *instance.Instance, all [][]instance.Path, room []int64, chosen []instance.Path, visit func([]instance.Path)) {
	r := len(chosen)
	if r == len(all) {
		visit(chosen)
		return
	}
	for _, path := range append(slices.Clip(all[r]), nil) {
		left := slices.Clone(room)
		for _, row := range in.Rows(nil, path) {
			left[row] -= in.Requests[r].Need
		}
		if slices.Min(left) >= 0 {
			eachRouting(in, all, left, append(chosen, path), visit)
		}
	}
}

func TestBoundAndCertificateLoseNoRouting(t *testing.T) {
	var bounds, optima float64
	for seed := range uint64(40) {
		in, all, prices := crowded(t, seed)
		meter := work.New(t.Context(), 0)
		b := New(meter, in, []int{0, 1, 2, 3, 4, 5, 6}, prices, false)
		b.Improve(meter.Part(int64(1e4*math.Pow(10, float64(seed/2%4)))), 0)
		c, optimum := b.Certificate(meter), int64(0)
		eachRouting(in, all, in.Room, nil, func(chosen []instance.Path) {
			profit, paid := in.Profit(chosen), make([]int64, len(in.Room))
			optimum = max(optimum, profit)
			for _, class := range c.Classes {
				r, cost := class.Requests[0], int64(0)
				for _, row := range in.Rows(nil, chosen[r]) {
					if cost, paid[row] = cost+class.Costs[row], paid[row]+class.Multipliers[row]; paid[row] > c.Worth[row] {
						t.Fatalf("seed %d: the cut of row %d excludes %v", seed, row, chosen)
					}
				}
				if chosen[r] != nil && cost > class.Least[r]+c.Slack(profit) {
					t.Fatalf("seed %d: the path of request %d in %v would not be listed", seed, r, chosen)
				}
			}
		})
		if b.Proven < optimum {
			t.Errorf("seed %d: the bound %d cuts off %d", seed, b.Proven, optimum)
		}
		if seed/2%4 == 3 {
			bounds, optima = bounds+float64(b.Proven)/float64(optimum), optima+1
		}
	}
	if bounds > 1.03*optima {
		t.Errorf("given time, the bounds are %v times the optima", bounds/optima)
	}
}

func TestBoundOnRoundsAgreesWithEnumeration(t *testing.T) {
	met := 0
	for seed := range uint64(40) {
		in, all, prices := crowded(t, seed)
		fewest := slices.Repeat([]int64{7}, 1<<len(all))
		eachRouting(in, all, in.Room, nil, func(chosen []instance.Path) {
			set := 0
			for _, r := range instance.Served(chosen) {
				set |= 1 << r
			}
			fewest[set] = 1
		})
		for set := range fewest {
			for part := (set - 1) & set; part > 0; part = (part - 1) & set {
				fewest[set] = min(fewest[set], fewest[part]+fewest[set&^part])
			}
		}
		meter, want := work.New(t.Context(), 5e6), fewest[len(fewest)-1]
		b := New(meter, in, []int{0, 1, 2, 3, 4, 5, 6}, prices, true)
		if b.Improve(meter, 8); b.Proven > want {
			t.Errorf("seed %d: the bound %d cuts off %d rounds", seed, b.Proven, want)
		} else if b.Proven == want {
			met++
		}
	}
	if met < 35 {
		t.Errorf("only %d bounds meet the optimum", met)
	}
}
