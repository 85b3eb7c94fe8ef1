package reductions_test

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

// pathRelaxation returns the optimum of the relaxation, written out over all paths.
func pathRelaxation(t *testing.T, n *model.Network, rules model.Rules) float64 {
	t.Helper()
	p := &model.Program{Maximize: true}
	for _, link := range n.Links {
		p.AddRow("", link.Capacity)
	}
	for range n.Nodes {
		p.AddRow("", 1)
	}
	for r, request := range n.Requests {
		choice := p.AddRow("", 1)
		for _, route := range allRoutes(n, r, rules) {
			entries := []model.Entry{{Row: choice, Value: 1}}
			for k, v := range route.Nodes {
				if rules.VertexDisjoint {
					entries = append(entries, model.Entry{Row: len(n.Links) + v, Value: 1})
				} else if k > 0 {
					entries = append(entries, model.Entry{Row: route.Links[k-1], Value: request.Demand})
				}
			}
			p.AddColumn("", request.Weight, 1, entries...)
		}
	}
	result, err := solvers.Relax(t.Context(), p, solvers.Options{LP: solvers.LPBuiltin, Threads: 1, Work: 1e9})
	if err != nil {
		t.Fatal(err)
	}
	return result.Objective
}

func TestRouteAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(seeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			n, o := randomCase(seed)
			result := checked(t, n)(reductions.Route(t.Context(), n, o))
			if want := heaviest(n, allRequests(n), result.Rules, false); result.Objective != want || provable(n) && result.Status != solvers.Optimal {
				t.Errorf("%v, %s with the bound %v; want %v", result.Objective, result.Status, result.Bound, want)
			}
			if want := pathRelaxation(t, n, result.Rules); !o.InnerDisjoint && math.Abs(result.Relaxation-want) > 0.01*want {
				t.Errorf("the relaxation is %v, want %v", result.Relaxation, want)
			}
			if th := result.Theorem; th.Objective < th.Promise || th.Objective > result.Objective || th.Promise <= 0 && result.Objective > 0 {
				t.Errorf("the theorem gives %+v", th)
			}
			for _, point := range result.Trace {
				if point.Bound < result.Objective {
					t.Errorf("the bound %v cut off %v", point.Bound, result.Objective)
				}
			}
		})
	}
}

// brickWall returns Garg, Vazirani and Yannakakis's grid, which section 6 of the
// paper cites from Kleinberg. Request i comes in on row i and leaves by column
// i. Each crossing is a link, so no two paths are disjoint, yet half of every
// request fits.
func brickWall(k int) *model.Network {
	n := &model.Network{}
	for i := range k {
		at := fmt.Sprint("source", i)
		cross := func(row, column int) {
			n.AddLink(at, fmt.Sprint("in", row, column), 1)
			at = fmt.Sprint("out", row, column)
		}
		for column := range i {
			cross(i, column)
			n.AddLink(fmt.Sprint("in", i, column), at, 1)
		}
		for row := i + 1; row < k; row++ {
			cross(row, i)
		}
		n.AddLink(at, fmt.Sprint("target", i), 1)
		n.AddRequest(fmt.Sprint("source", i), fmt.Sprint("target", i), 1, 1)
	}
	return n
}

func TestGapOnBrickWallGrowsAsRootOfLinks(t *testing.T) {
	for _, k := range []int{4, 8, 16} {
		n := brickWall(k)
		result := checked(t, n)(reductions.Route(t.Context(), n, reductions.Options{Work: 1e8, Threads: 1}))
		if result.Objective != 1 || result.Relaxation < 0.99*float64(k)/2 || result.Relaxation < 0.35*math.Sqrt(float64(len(n.Links))) {
			t.Errorf("%d requests, %d links: routed %v, against a relaxation of %v", k, len(n.Links), result.Objective, result.Relaxation)
		}
	}
	if n := brickWall(4); heaviest(n, allRequests(n), model.Rules{}, false) != 1 {
		t.Error("two requests do not have to cross")
	}
}

func TestRouteByEachTheorem(t *testing.T) {
	n := grid(6, 150, 3)
	for _, method := range []solvers.Method{solvers.FKG, solvers.Markov, solvers.Chernoff, solvers.Alteration} {
		th := checked(t, n)(reductions.Route(t.Context(), n, reductions.Options{Work: 1e7, Method: method})).Theorem
		if th.Method != method || th.Promise <= 0 || th.Objective < th.Promise {
			t.Errorf("%s gives %+v", method, th)
		}
	}
	_, err := reductions.Route(t.Context(), grid(6, 50, 1), reductions.Options{Work: 1e7, Method: solvers.Chernoff})
	if err == nil || !strings.Contains(err.Error(), "does not apply") {
		t.Errorf("chernoff on disjoint paths gives the error %v", err)
	}
}

func TestRouteExplainsWhatIsLeftOut(t *testing.T) {
	n := &model.Network{}
	n.AddLink("a", "b", 2)
	n.AddLink("b", "c", 9)
	n.AddRequest("a", "b", 2, 10)
	n.AddRequest("a", "b", 1, 3)
	n.AddRequest("a", "b", 3, 1)
	n.AddRequest("a", "c", 1, 1)
	n.AddRequest("a", "island", 1, 1)
	result := checked(t, n)(reductions.Route(t.Context(), n, reductions.Options{Work: 1e8, MaxHops: 1}))
	var reasons []reductions.Reason
	for _, out := range result.LeftOut {
		reasons = append(reasons, out.Reason)
	}
	if want := []reductions.Reason{reductions.NoRoom, reductions.TooLarge, reductions.TooFar, reductions.NoPath}; !slices.Equal(reasons, want) {
		t.Errorf("the reasons are %q, want %q", reasons, want)
	}
	if full, idle := result.Links[0], result.Links[1]; full.Load != 2 || full.Utilization != 1 || full.Price < 2.9 || full.Price > 5.1 || idle != (reductions.LinkUse{}) {
		t.Errorf("the links are used as %+v", result.Links)
	}
}

func TestRouteServesWhatEarnsNothingIfItFits(t *testing.T) {
	n := grid(2, 0, 1)
	n.Requests = []model.Request{{Source: 0, Target: 1, Demand: 1, Weight: 1}, {Source: 0, Target: 1, Demand: 1}}
	if result := checked(t, n)(reductions.Route(t.Context(), n, reductions.Options{Work: 1e8})); len(result.LeftOut) > 0 {
		t.Errorf("left out %v", result.LeftOut)
	}
}

func TestAutoHopsIsTheLeastThatKeepsHalf(t *testing.T) {
	for seed := range uint64(seeds / 3) {
		n, o := randomCase(seed)
		o.MaxHops, o.InnerDisjoint = reductions.AutoHops, false
		rules := checked(t, n)(reductions.Route(t.Context(), n, o)).Rules
		at := func(hops int) float64 {
			return pathRelaxation(t, n, model.Rules{VertexDisjoint: o.VertexDisjoint, MaxHops: hops})
		}
		if half := at(0) / 2; at(rules.MaxHops) < 0.99*half || rules.MaxHops > 1 && at(rules.MaxHops-1) > 1.01*half {
			t.Errorf("seed %d: the limit %d is not the least that keeps %v", seed, rules.MaxHops, half)
		}
	}
}

// entryPoints run the three problems alike.
var entryPoints = map[string]func(context.Context, *model.Network, reductions.Options) (*reductions.Result, error){
	"route":  reductions.Route,
	"rounds": reductions.Rounds,
	"schedule": func(ctx context.Context, n *model.Network, o reductions.Options) (*reductions.Result, error) {
		return reductions.Schedule(ctx, n, 4, o)
	},
}

func TestWorkLimitRepeats(t *testing.T) {
	n := grid(7, 250, 2)
	for r := range n.Requests {
		n.Requests[r].Demand = float64(2+r%3) / 2
	}
	for name, run := range entryPoints {
		o := reductions.Options{Work: 1e8, Threads: 3, Seed: 5}
		first, second := checked(t, n)(run(t.Context(), n, o)), checked(t, n)(run(t.Context(), n, o))
		if !reflect.DeepEqual(first.Routes, second.Routes) || first.Bound != second.Bound || first.Stopped != solvers.StopWork {
			t.Errorf("%s gave %v and then %v, stopped by %s", name, first.Point, second.Point, first.Stopped)
		}
	}
}

func TestEveryStopGivesAValidAnswer(t *testing.T) {
	n := grid(5, 60, 1)
	for name, run := range entryPoints {
		best := checked(t, n)(run(t.Context(), n, reductions.Options{Work: 3e7}))
		for work := int64(1); work < 1e7; work *= 3 {
			result, err := run(t.Context(), n, reductions.Options{Work: work, Threads: 2})
			if err == nil && result.Status == solvers.Unknown && name == "rounds" && work < 1e5 {
				continue
			}
			checked(t, n)(result, err)
			if (result.Bound-best.Objective)*(best.Bound-best.Objective+result.Bound-result.Objective) < 0 {
				t.Errorf("%s with work %d: the bound %v cuts off %v", name, work, result.Bound, best.Objective)
			}
		}
	}
}

func TestCancelReturnsTheBestSoFar(t *testing.T) {
	n := grid(10, 400, 1)
	for name, run := range entryPoints {
		ctx, cancel := context.WithCancel(t.Context())
		var last solvers.Point
		result := checked(t, n)(run(ctx, n, reductions.Options{Time: time.Hour, Progress: func(p solvers.Point) {
			if last = p; p.Objective > 0 {
				cancel()
			}
		}}))
		cancel()
		if result.Stopped != solvers.StopInterrupt || result.Objective != last.Objective || result.Objective == 0 {
			t.Errorf("%s stopped by %s at %v, after reporting %v", name, result.Stopped, result.Objective, last.Objective)
		}
	}
}

func TestGapEndsTheRun(t *testing.T) {
	n := grid(10, 400, 1)
	result := checked(t, n)(reductions.Route(t.Context(), n, reductions.Options{Time: time.Hour, Gap: 0.2}))
	if result.Stopped != solvers.StopGap || result.Gap() > 0.2 {
		t.Errorf("stopped by %s at the gap %v", result.Stopped, result.Gap())
	}
}

func TestStart(t *testing.T) {
	n := grid(6, 80, 1)
	for name, run := range entryPoints {
		good := checked(t, n)(run(t.Context(), n, reductions.Options{Work: 5e7}))
		start := slices.Clone(good.Routes)
		slices.Reverse(start)
		if again := checked(t, n)(run(t.Context(), n, reductions.Options{Work: 1, Start: start})); !again.StartAccepted || again.Objective != good.Objective {
			t.Errorf("%s went from a start of %v to %v", name, good.Objective, again.Objective)
		}
		bad := checked(t, n)(run(t.Context(), n, reductions.Options{Work: 1e7, Start: append(start, start[0])}))
		if bad.StartAccepted || len(bad.Warnings) == 0 || !strings.Contains(bad.Warnings[0], "routed twice") {
			t.Errorf("%s took a bad start with the warnings %q", name, bad.Warnings)
		}
	}
}

func TestStartMayHoldCycles(t *testing.T) {
	n := &model.Network{}
	n.AddLink("a", "b", 9)
	n.AddLink("b", "b", 9)
	n.AddLink("b", "c", 9)
	n.AddRequest("a", "c", 1, 1)
	start := []model.Route{{Links: []int{0, 1, 0, 0, 2, 2, 2}}}
	result := checked(t, n)(reductions.Route(t.Context(), n, reductions.Options{Work: 1, Start: start}))
	if !slices.Equal(result.Routes[0].Links, []int{0, 2}) {
		t.Errorf("the route is %v", result.Routes[0])
	}
}

func TestEmptyNetworks(t *testing.T) {
	lone := &model.Network{}
	lone.AddRequest("a", "a", 1, 1)
	for name, run := range entryPoints {
		for want, n := range []*model.Network{{}, lone} {
			result := checked(t, n)(run(t.Context(), n, reductions.Options{MaxHops: reductions.AutoHops}))
			if result.Objective != float64(want) || result.Status != solvers.Optimal || result.Reduction().Program.Validate() != nil {
				t.Errorf("%s gives %v, %s; want %d", name, result.Objective, result.Status, want)
			}
		}
	}
}

func TestBadInputIsAnError(t *testing.T) {
	for name, run := range entryPoints {
		for _, o := range []reductions.Options{{MaxHops: -2}, {Time: -1}, {Threads: -1}, {Method: "luck"}} {
			if _, err := run(t.Context(), grid(2, 1, 1), o); err == nil {
				t.Errorf("%s took %+v", name, o)
			}
		}
		if _, err := run(t.Context(), nil, reductions.Options{}); err == nil {
			t.Errorf("%s took a nil network", name)
		}
	}
	for _, deadline := range []int{0, reductions.MaxDeadline + 1} {
		if _, err := reductions.Schedule(t.Context(), grid(2, 1, 1), deadline, reductions.Options{}); err == nil || !strings.Contains(err.Error(), strconv.Itoa(deadline)) {
			t.Errorf("the deadline %d gives the error %v", deadline, err)
		}
	}
}

func TestReductionHasTheSameOptimum(t *testing.T) {
	for name, run := range entryPoints {
		for seed := range uint64(seeds / 6) {
			n, o := randomCase(seed)
			if name == "schedule" {
				o.VertexDisjoint, o.InnerDisjoint = false, false
			}
			result, err := run(t.Context(), n, o)
			if err == nil && result.Status == solvers.Infeasible {
				continue
			}
			reduction := checked(t, n)(result, err).Reduction()
			solved, err := solvers.Solve(t.Context(), reduction.Program, solvers.Options{Work: 1e8, Threads: 1})
			if err != nil {
				t.Fatal(err)
			}
			routes, err := reduction.Routes(solved.Solution)
			verdict, _ := n.Check(routes, result.Rules)
			if err != nil || !reduction.Complete || !verdict.Feasible() || solved.Objective != result.Objective || verdict.Objective != result.Objective {
				t.Errorf("%s, seed %d: %v, but the program gives %v and its routes %+v, %v", name, seed, result.Objective, solved.Objective, verdict, err)
			}
		}
	}
}

// BenchmarkLarge routes 100,000 requests on 10,000 nodes in a minute, with
// capacities of 20 times the demands.
func BenchmarkLarge(b *testing.B) {
	mesh, tangle, random := grid(100, 100_000, 20), grid(100, 100_000, 20), rng.New(2, 0)
	tangle.Links = nil
	for v := range tangle.Nodes {
		tangle.Links = append(tangle.Links,
			model.Link{Source: v, Target: (v + 1) % len(tangle.Nodes), Capacity: 20},
			model.Link{Source: v, Target: random.IntN(len(tangle.Nodes)), Capacity: 20})
	}
	for k, n := range []*model.Network{mesh, tangle} {
		b.Run([]string{"grid", "random"}[k], func(b *testing.B) {
			for b.Loop() {
				result, err := reductions.Route(b.Context(), n, reductions.Options{Time: time.Minute})
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(result.Objective, "served")
				b.ReportMetric(result.Bound, "bound")
				b.ReportMetric(100*result.Gap(), "gap-%")
			}
		})
	}
}
