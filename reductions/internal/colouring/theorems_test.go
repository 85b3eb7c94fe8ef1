package colouring

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/flow"
	"github.com/packip/packip/reductions/internal/instance"
)

// ring returns requests on a ring, each split at random between the two ways round.
func ring(t *testing.T, seed uint64, largest float64) part {
	t.Helper()
	random := rng.New(seed, 0)
	nodes := 3 + random.IntN(20)
	n := &model.Network{Nodes: make([]model.Node, nodes)}
	for v := range nodes {
		n.Links = append(n.Links, model.Link{Source: v, Target: (v + 1) % nodes, Capacity: float64(100 + 20*random.IntN(3))})
	}
	var ways [2][]model.Route
	for r := range 5 + random.IntN(60) {
		source, length := random.IntN(nodes), 1+random.IntN(nodes-1)
		demand := math.Ceil(100 * largest * math.Pow(random.Float64(), float64(seed%3)))
		n.Requests = append(n.Requests, model.Request{Source: source, Target: (source + length) % nodes, Demand: demand})
		var links []int
		for k := range nodes {
			links = append(links, (source+k)%nodes)
		}
		slices.Reverse(links[length:])
		ways[0], ways[1] = append(ways[0], model.Route{Request: r, Links: links[:length]}), append(ways[1], model.Route{Request: r, Links: links[length:]})
	}
	in, err := instance.New(t.Context(), n, instance.Edges, 1)
	if err != nil {
		t.Fatal(err)
	}
	one, other, strands := in.Paths(ways[0]), in.Paths(ways[1]), make([][]flow.Strand, len(n.Requests))
	for r := range strands {
		share := 0.01 + 0.98*random.Float64()
		strands[r] = []flow.Strand{{Path: one[r], Share: share}, {Path: other[r], Share: 1 - share}}
	}
	return whole(Input{In: in, Strands: strands})
}

// estimator computes the chooser's Φ from its definition.
func estimator(c *chooser, unfixed []int) float64 {
	sum := 0.0
	for row := range int32(len(c.in.Room)) {
		product := 1.0
		for _, r := range unfixed {
			share := 0.0
			for _, strand := range c.strands[r] {
				if slices.Contains(c.in.Rows(nil, strand.Path), row) {
					share += strand.Share
				}
			}
			product *= 1 + share*math.Expm1(c.load(r, row))/float64(c.rounds)
		}
		for _, fixed := range c.line(row) {
			sum += math.Exp(fixed) * product
		}
	}
	return sum
}

func TestEstimatorNeverRises(t *testing.T) {
	for seed := range uint64(40) {
		p, rounds := ring(t, seed, 1), 1+int(seed%4)
		c := newChooser(p, rounds, 1)
		limit := (math.E-1)*p.shape().congestion/float64(rounds) + math.Log(p.rows()*float64(rounds))
		before := math.Exp(limit)
		for k, r := range p.requests {
			c.fix(r)
			after := estimator(c, p.requests[k+1:])
			if after > before*(1+1e-9) {
				t.Fatalf("seed %d, step %d: the estimator rose from %v to %v", seed, k, before, after)
			}
			before = after
		}
		if most := slices.Max(c.fixed); most > limit {
			t.Errorf("seed %d: a load of %v passes %v", seed, most, limit)
		}
	}
}

func TestTheoremsKeepTheirPromises(t *testing.T) {
	for seed := range uint64(45) {
		largest := []float64{1, 0.5, 0.3, 0.06, 0.6}[seed%5]
		p, theorems := ring(t, seed, largest), []Theorem{Theorem41ii, Theorem41i, Theorem42, Lemma41}
		if largest > 0.5 {
			theorems = theorems[:3]
		}
		for k, theorem := range theorems {
			b := budget.New(t.Context(), 1e12, 1)
			method, err := theorem(b, Input{In: p.in, Strands: p.strands})
			if err != nil {
				t.Fatal(err)
			}
			plan, err := method.Run(b, p.in)
			plan.Compact()
			verdict, _ := p.in.Network.Check(p.in.Routes(plan), model.Rules{Rounds: true})
			if err != nil || !verdict.Feasible() || float64(plan.RoundCount()) > method.Promise() {
				t.Errorf("seed %d, theorem %d: %d rounds for a promise of %v; %v, %v", seed, k, plan.RoundCount(), method.Promise(), verdict.Violations, err)
			}
			if s := p.shape(); k == 3 && largest < 0.07 && method.Promise() != min(math.Ceil(2*(math.E-1)*s.congestion), float64(len(p.requests))) {
				t.Errorf("seed %d: the lemma promises %v rounds at a congestion of %v", seed, method.Promise(), s.congestion)
			}
		}
	}
}

func TestFilterAtMostDoublesCongestion(t *testing.T) {
	for seed := range uint64(40) {
		p := ring(t, seed, 1)
		filtered := p.filtered()
		if before, after := p.shape().congestion, filtered.shape().congestion; after > 2*before {
			t.Errorf("seed %d: the congestion went from %v to %v", seed, before, after)
		}
		for r, strands := range filtered.strands {
			if len(strands) == 1 && math.Abs(strands[0].Share-1) > 1e-9 {
				t.Errorf("seed %d: request %d keeps a share of %v", seed, r, strands[0].Share)
			}
		}
	}
}
