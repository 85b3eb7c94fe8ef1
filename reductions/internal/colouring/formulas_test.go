package colouring

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/flow"
	"github.com/packip/packip/reductions/internal/instance"
)

// loopLinks is the m of these tests, whose networks are rings of unit links.
const loopLinks = 300

// traffic is a request from every step-th node to the one that is hops further
// on, copies times. The share detour of each goes the other way round.
type traffic struct {
	step, hops, copies int
	demand, detour     float64
}

func loop(t *testing.T, kinds ...traffic) Input {
	t.Helper()
	n := &model.Network{Nodes: make([]model.Node, loopLinks)}
	var round []int
	for v := range loopLinks {
		n.Links, round = append(n.Links, model.Link{Source: v, Target: (v + 1) % loopLinks, Capacity: 1}), append(round, v)
	}
	var direct, around []model.Route
	var detours []float64
	for _, kind := range kinds {
		for k := range kind.copies * loopLinks / kind.step {
			r, v := len(n.Requests), k*kind.step%loopLinks
			links := slices.Concat(round[v:], round[:v])
			slices.Reverse(links[kind.hops:])
			n.Requests = append(n.Requests, model.Request{Source: v, Target: (v + kind.hops) % loopLinks, Demand: kind.demand})
			direct, detours = append(direct, model.Route{Request: r, Links: links[:kind.hops]}), append(detours, kind.detour)
			if kind.detour > 0 {
				around = append(around, model.Route{Request: r, Links: links[kind.hops:]})
			}
		}
	}
	in, err := instance.New(t.Context(), n, instance.Edges, 1)
	if err != nil {
		t.Fatal(err)
	}
	input, long := Input{In: in}, in.Paths(around)
	for r, path := range in.Paths(direct) {
		strands := []flow.Strand{{Path: path, Share: 1 - detours[r]}}
		if long[r] != nil {
			strands = append(strands, flow.Strand{Path: long[r], Share: detours[r]})
		}
		input.Strands = append(input.Strands, strands)
	}
	return input
}

// colouringRounds is the formula of Theorem 4.1 (ii).
func colouringRounds(d, y, eta float64) float64 {
	return d*(math.Floor(((math.E-1)*y+math.Log(loopLinks))/eta)-1) + 1
}

// peelingRounds is the formula of peeling k requests, with the ratio of the
// Chernoff rounding found by a scan over γ.
func peelingRounds(d, y, width, k float64) float64 {
	ratio := 0.0
	for gamma := 1.0; gamma < 100; gamma *= 1.0001 {
		if base := gamma * (width - 1) / width; base > 1 {
			ratio = max(ratio, (1-d*math.Exp((base-1)*width/gamma)/math.Pow(base, width-1))/gamma)
		}
	}
	return math.Floor(y*math.Log(k)/ratio) + 1
}

// Each flow has far more requests than its promise has rounds, so that the
// trivial limit of a round a request hides nothing.
func TestPromisesEqualTheirFormulas(t *testing.T) {
	var (
		threeHops = traffic{step: 1, hops: 3, copies: 1, demand: 0.6}               // y = 1.8
		eighths   = traffic{step: 1, hops: 2, copies: 6, demand: 0.125}             // y = 1.5, k = 1800
		thirds    = traffic{step: 1, hops: 1, copies: 5, demand: 0.3}               // y = 1.5, k = 1500
		tiny      = traffic{step: 1, hops: 8, copies: 4, demand: 0.05}              // y = 1.6
		wandering = traffic{step: 1, hops: 1, copies: 1, demand: 1, detour: 0.0005} // y = 1 once filtered
		long      = traffic{step: 100, hops: 100, copies: 1, demand: 1}             // 3 requests
	)
	tinyRounds := math.Ceil(2 * (math.E - 1) * 1.6)
	for name, c := range map[string]struct {
		theorem Theorem
		kinds   []traffic
		want    float64
	}{
		"4.1 (ii) grows with d":     {Theorem41ii, []traffic{threeHops}, colouringRounds(3, 1.8, 0.6)},
		"the lemma spreads":         {Lemma41, []traffic{tiny}, tinyRounds},
		"the lemma peels":           {Lemma41, []traffic{eighths}, peelingRounds(2, 1.5, 8, 1800)},
		"4.1 (i) splits at a third": {Theorem41i, []traffic{thirds, threeHops}, peelingRounds(1, 1.5, 1/0.3, 1500) + colouringRounds(3, 1.8, 0.6)},
		"4.2 splits at a quarter":   {Theorem42, []traffic{thirds, eighths}, colouringRounds(1, 1.5, 0.3) + peelingRounds(2, 1.5, 8, 1800)},
		"4.2 filters":               {Theorem42, []traffic{wandering}, colouringRounds(1, 1, 1)},
		"4.2 sets long paths apart": {Theorem42, []traffic{threeHops, long}, colouringRounds(3, 1.8, 0.6) + 3},
		"a round each is the most":  {Theorem41ii, []traffic{long}, 3},
	} {
		input, b := loop(t, c.kinds...), budget.New(t.Context(), 1e12, 1)
		method, err := c.theorem(b, input)
		if err != nil {
			t.Fatal(err)
		}
		plan, err := method.Run(b, input.In)
		if err != nil {
			t.Fatal(err)
		}
		verdict, _ := input.In.Network.Check(input.In.Routes(plan), model.Rules{Rounds: true})
		if method.Promise() != c.want || !verdict.Feasible() || verdict.Objective > c.want {
			t.Errorf("%s: promised %v and took %v, with %v; want %v", name, method.Promise(), verdict.Objective, verdict.Violations, c.want)
		}
	}
}
