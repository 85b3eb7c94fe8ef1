package task

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
)

// number is the problem whose solution is its own profit.
type number struct{}

func (number) Value(x []int64) int64 { return x[0] }

const runTicks = 3e9

func newTeam(ctx context.Context, threads int) *Team {
	return &Team{
		Problem: number{}, Threads: threads, Meter: work.New(ctx, runTicks), Clock: Clock{Work: runTicks},
		Profit: NoProfit, Bound: math.MaxInt32, Gap: math.NaN(),
	}
}

func always() bool { return true }

// looping returns a technique that takes a step whenever it has spent some ticks.
func looping(role Role, weight float64, step func(*Member)) Technique {
	return Technique{Role: role, Weight: weight, Run: func(m *Member) {
		for m.Spend(100_000) {
			step(m)
		}
	}}
}

// counting returns a technique that only counts its steps.
func counting(role Role, weight float64, steps *int) Technique {
	return looping(role, weight, func(*Member) { *steps++ })
}

// Each member can only build on what the other has found.
func TestMembersShareSolutionsUntilTheBoundIsMet(t *testing.T) {
	relay := func(parity int64) Technique {
		return looping(Searches, 1, func(m *Member) {
			if x := m.Incumbent(); x[0]%2 == parity && x[0] < 20 {
				offered := []int64{x[0] + 1}
				m.Offer(offered)
				offered[0] = -1 // the host has its own copy
			}
		})
	}
	for threads := 1; threads <= 3; threads++ {
		team := newTeam(t.Context(), threads)
		team.X, team.Profit = []int64{0}, 0
		team.Run([]Technique{relay(0), relay(1), {Weight: 1, Role: Proves, Run: func(m *Member) { m.Limit(20) }}}, always)
		if team.X[0] != 20 || team.Profit != 20 || team.Bound != 20 || team.Meter.Done() {
			t.Errorf("%d threads: solution %v, profit %d and bound %d after %d ticks", threads, team.X, team.Profit, team.Bound, team.Meter.Used())
		}
	}
}

func TestARunRepeats(t *testing.T) {
	run := func() (trace []int64) {
		team := newTeam(t.Context(), 3)
		var techniques []Technique
		for k := range 5 {
			random := rng.New(0, k)
			techniques = append(techniques, looping(Searches, float64(1+k), func(m *Member) {
				m.Offer([]int64{max(m.Best(), 0) + int64(random.IntN(1000)) - 990 + int64(10*m.Elapsed())})
			}))
		}
		team.Run(techniques, func() bool {
			trace = append(trace, team.Profit, team.Meter.Used())
			return true
		})
		return trace
	}
	if first, second := run(), run(); len(first) < 20 || !slices.Equal(first, second) {
		t.Errorf("the run %v was repeated as %v", first, second)
	}
}

func TestABoundCountsOnlyBesideTheBestAccepted(t *testing.T) {
	team := newTeam(t.Context(), 1)
	team.Accept = func(x []int64, _ *work.Meter) bool { return x[0] != 9 }
	team.Run([]Technique{{Name: "finder", Weight: 1, Run: func(m *Member) {
		m.Offer([]int64{7})
		m.Offer([]int64{9})
		m.Limit(NoProfit)
	}}}, always)
	if team.Profit != 7 || team.Bound != 7 || team.Finder != "finder" {
		t.Errorf("%q found %d, with the bound %d", team.Finder, team.Profit, team.Bound)
	}
}

func TestEachEndCollectsTheLastOffers(t *testing.T) {
	late := Technique{Weight: 1, Run: func(m *Member) {
		for m.Spend(100_000) {
			m.Offer([]int64{1})
		}
		m.Offer([]int64{2})
	}}
	for _, end := range []string{"work", "callback", "context", "preparation", "leader"} {
		ctx, cancel := context.WithCancel(t.Context())
		team, techniques := newTeam(ctx, 2), []Technique{late}
		if role, ends := map[string]Role{"preparation": Prepares, "leader": Leads}[end]; ends {
			techniques = append(techniques, Technique{Weight: 1, Role: role, Run: func(*Member) {}})
		}
		team.Run(techniques, func() bool {
			if end == "context" {
				cancel()
			}
			return end != "callback"
		})
		if used := team.Meter.Used(); team.Profit != 2 || (used >= runTicks) != (end == "work") || used > 1.001*runTicks {
			t.Errorf("ended by %s: profit %d after %d ticks", end, team.Profit, used)
		}
		cancel()
	}
}

func TestThreadsAreSharedByWeight(t *testing.T) {
	var light, heavy, free int
	team := newTeam(t.Context(), 2)
	team.Run([]Technique{counting(Searches, 1, &light), counting(Searches, 3, &heavy), counting(Searches, math.Inf(1), &free)}, always)
	if math.Abs(float64(heavy)/float64(light)-3) > 0.5 || math.Abs(float64(free)/float64(light+heavy)-1) > 0.1 {
		t.Errorf("the weights 1, 3 and ∞ got %d, %d and %d steps", light, heavy, free)
	}
}

func TestAnImproverWaitsForASolution(t *testing.T) {
	var early, late int
	finder := looping(Searches, 1, func(m *Member) {
		if m.Elapsed() > 0.5 {
			m.Offer([]int64{1})
		}
	})
	improver := looping(Improves, 1, func(m *Member) {
		if m.Incumbent() == nil {
			early++
		} else {
			late++
		}
	})
	if newTeam(t.Context(), 2).Run([]Technique{finder, improver}, always); early > 0 || late == 0 {
		t.Errorf("it took %d steps before the first solution, and %d after", early, late)
	}
}

func TestOnlyAProofWithinReachIsHelped(t *testing.T) {
	for _, pace := range []float64{1e-9, 1} {
		var helping, searching int
		team := newTeam(t.Context(), 2)
		team.Exchange = func(bool) bool { return true }
		leader := looping(Leads, 1, func(m *Member) { m.Explored(pace * m.Elapsed()) })
		team.Run([]Technique{leader, counting(Helps, 1, &helping), counting(Searches, 1, &searching)}, always)
		if near := pace == 1; searching == 0 || near && helping < searching || !near && helping > 0 {
			t.Errorf("at a pace of %v, the helper got %d steps and the search %d", pace, helping, searching)
		}
	}
}

func TestLocalAndAllowanceSpendOnTheirParent(t *testing.T) {
	meter := work.New(t.Context(), 1000)
	local := NewLocal(number{}, 5, Allow(meter, 500), 200)
	if !local.Spend(150) || local.Elapsed() != 0.75 || local.Spend(50) || meter.Used() != 200 {
		t.Errorf("after all its ticks, %v has elapsed and the meter shows %d", local.Elapsed(), meter.Used())
	}
	if Allow(meter, 100).Spend(100) || Allow(meter, 5000).Spend(700) {
		t.Error("an allowance outlasts its ticks or its parent")
	}
	local.Offer([]int64{5})
	if local.Limit(6); local.Incumbent() != nil || local.Proven() {
		t.Errorf("a tie is taken as %v, or the bound 6 as a proof of 5", local.X)
	}
	if local.Offer([]int64{6}); local.Best() != 6 || !local.Proven() {
		t.Errorf("the profit %d does not meet the bound %d", local.Best(), local.Bound)
	}
}
