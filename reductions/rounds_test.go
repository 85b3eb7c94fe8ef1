package reductions_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

func TestRoundsAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(seeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			n, o := randomCase(seed)
			result, err := reductions.Rounds(t.Context(), n, o)
			want := fewestRounds(n, model.Rules{VertexDisjoint: o.VertexDisjoint, InnerDisjoint: o.InnerDisjoint, MaxHops: o.MaxHops})
			if math.IsInf(want, 1) {
				if err != nil || result.Status != solvers.Infeasible || len(result.LeftOut) == 0 || result.Reduction() != nil {
					t.Fatalf("got %+v, %v; want infeasible", result, err)
				}
				return
			}
			checked(t, n)(result, err)
			if result.Objective != want || result.Bound > want || provable(n) && result.Status != solvers.Optimal || result.Relaxation > 1.01*want {
				t.Errorf("%v, %s with the bound %v and congestion %v; want %v", result.Objective, result.Status, result.Bound, result.Relaxation, want)
			}
			if th := result.Theorem; th.Objective > th.Promise || th.Objective < want {
				t.Errorf("the theorem gives %+v", th)
			}
		})
	}
}

func TestRoundsByEachTheorem(t *testing.T) {
	for _, demands := range [][]float64{{1}, {0.5}, {0.01, 0.04}, {0.02, 0.2, 0.45}, {0.02, 0.2, 0.3, 0.6, 1}} {
		n := grid(5, 150, 1)
		for r := range n.Requests {
			n.Requests[r].Demand = demands[r%len(demands)]
		}
		for _, method := range []solvers.Method{reductions.Lemma41, reductions.Theorem41i, reductions.Theorem41ii, reductions.Theorem42} {
			result, err := reductions.Rounds(t.Context(), n, reductions.Options{Work: 1e9, Gap: 1, Threads: 1, Method: method})
			if method == reductions.Lemma41 && demands[len(demands)-1] > 0.5 {
				if err == nil || !strings.Contains(err.Error(), "more than half") {
					t.Errorf("%s on the demands %v gives the error %v", method, demands, err)
				}
				continue
			}
			th := checked(t, n)(result, err).Theorem
			if th.Method != method || th.Objective > th.Promise || th.Objective < result.Objective || math.IsInf(th.Promise, 0) {
				t.Errorf("%s on the demands %v gives %+v", method, demands, th)
			}
		}
	}
}

func TestRoundsReachesTheCongestion(t *testing.T) {
	for _, hops := range []int{0, 12, reductions.AutoHops} {
		n := grid(7, 600, 1)
		result := checked(t, n)(reductions.Rounds(t.Context(), n, reductions.Options{Work: 4e9, Threads: 1, MaxHops: hops}))
		if result.Status != solvers.Optimal || result.Objective != math.Ceil(result.Relaxation/1.003) || result.Objective >= result.Theorem.Objective {
			t.Errorf("%d hops: %v rounds, %s, from %+v; the congestion is %v", hops, result.Objective, result.Status, result.Theorem, result.Relaxation)
		}
	}
}

func TestAutoHopsAtMostDoublesCongestion(t *testing.T) {
	// Twelve requests have one link, one path of 2 hops, one of 3 and three of 4.
	n := &model.Network{}
	for k, hops := range []int{1, 2, 3, 4, 4, 4} {
		at := "s"
		for hop := 1; hop < hops; hop++ {
			n.AddLink(at, fmt.Sprint(k, hop), 1)
			at = fmt.Sprint(k, hop)
		}
		n.AddLink(at, "t", 1)
		n.AddRequest("s", "t", 1, 1)
		n.AddRequest("t", "s", 1, 1)
	}
	result := checked(t, n)(reductions.Rounds(t.Context(), n, reductions.Options{Work: 1e9, MaxHops: reductions.AutoHops}))
	if result.Rules.MaxHops != 3 || result.Objective != 4 {
		t.Errorf("%v rounds within %d hops, want 4 within 3", result.Objective, result.Rules.MaxHops)
	}
}

// Two demands of over half the capacity never share a link, which the congestion ignores.
func TestRoundsBoundKnowsThatLargeDemandsPackBadly(t *testing.T) {
	unit, large := grid(5, 200, 1), grid(5, 200, 100)
	for r := range large.Requests {
		large.Requests[r].Demand = float64(51 + r%9)
	}
	o := reductions.Options{Work: 1e9, Threads: 1}
	want, result := checked(t, unit)(reductions.Rounds(t.Context(), unit, o)), checked(t, large)(reductions.Rounds(t.Context(), large, o))
	if result.Bound != want.Bound || result.Relaxation > 0.6*result.Bound {
		t.Errorf("the bound is %v at a congestion of %v; want %v", result.Bound, result.Relaxation, want.Bound)
	}
}
