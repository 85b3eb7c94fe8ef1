package reductions_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

func TestScheduleAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(seeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			n, o := randomCase(seed)
			o.VertexDisjoint, o.InnerDisjoint = false, false
			deadline := 1 + int(seed%3)
			result := checked(t, n)(reductions.Schedule(t.Context(), n, deadline, o))
			want := heaviest(n, allRequests(n), result.Rules, false)
			if result.Objective != want || result.Bound < want || provable(n) && result.Status != solvers.Optimal || result.Rules.Deadline != deadline || result.Relaxation < 0.99*want {
				t.Errorf("%v, %s with the bound %v and relaxation %v; want %v", result.Objective, result.Status, result.Bound, result.Relaxation, want)
			}
			o.Stretch = true
			stretched := checked(t, n)(reductions.Schedule(t.Context(), n, deadline, o))
			if stretched.Objective < want || stretched.Finish < stretched.FinishBound {
				t.Errorf("stretched, %v of %v arrives by step %d, for a bound of %d", stretched.Objective, want, stretched.Finish, stretched.FinishBound)
			}
			o.Stretch = false
			later := checked(t, n)(reductions.Schedule(t.Context(), n, stretched.Rules.Deadline, o))
			for _, point := range append(stretched.Trace, stretched.Point) {
				if point.Bound < later.Objective {
					t.Errorf("stretched, the bound is %v, but %v arrives under the rules stated", point.Bound, later.Objective)
				}
			}
		})
	}
}

func TestStretchTakesASmallMultipleWithShortQueues(t *testing.T) {
	n := grid(8, 1500, 1)
	for _, deadline := range []int{2, 6, 20} {
		result := checked(t, n)(reductions.Schedule(t.Context(), n, deadline, reductions.Options{Work: 1e8, Threads: 1, Stretch: true}))
		if th := result.Theorem; th.Method != solvers.Chernoff || th.Objective < th.Promise || th.Promise < result.Relaxation/50 {
			t.Errorf("deadline %d: the theorem gives %+v on a relaxation of %v", deadline, th, result.Relaxation)
		}
		if 2*result.Finish > 3*result.FinishBound || result.FinishBound < deadline || result.LongestQueue > 2 || result.Objective < 0.9*result.Relaxation {
			t.Errorf("deadline %d: %v of %v by step %d, with queues of %d", deadline, result.Objective, result.Relaxation, result.Finish, result.LongestQueue)
		}
	}
}

func TestScheduleWithALongDeadline(t *testing.T) {
	n := grid(8, 1500, 1)
	result := checked(t, n)(reductions.Schedule(t.Context(), n, reductions.MaxDeadline, reductions.Options{Work: 1e9}))
	if result.Status != solvers.Optimal || len(result.LeftOut) > 0 || len(result.Reduction().Columns) < len(n.Requests) {
		t.Errorf("%s with %d left out", result.Status, len(result.LeftOut))
	}
}

func TestStretchBoundHoldsForTheDeadlineItStates(t *testing.T) {
	n := &model.Network{}
	for _, link := range []string{"ab", "bc", "xy"} {
		n.AddLink(link[:1], link[1:], 1)
	}
	for _, request := range []string{"ac", "ac", "xy", "xy", "xy"} {
		n.AddRequest(request[:1], request[1:], 1, 1)
	}
	result := checked(t, n)(reductions.Schedule(t.Context(), n, 2, reductions.Options{Work: 1e8, Stretch: true}))
	if result.Objective != 4 || result.Bound != 5 || result.Status != solvers.Feasible || result.Rules.Deadline != 3 || result.FinishBound != 3 {
		t.Errorf("%+v, %s, by step %d with a bound of %d", result.Point, result.Status, result.Rules.Deadline, result.FinishBound)
	}
}

func TestPacketsWaitRatherThanBounce(t *testing.T) {
	for seed := range uint64(40) {
		n, _ := randomCase(seed)
		for range 2 {
			n.Requests = append(n.Requests, n.Requests...)
		}
		o := reductions.Options{Work: 2e7, Threads: 1, MaxHops: len(n.Nodes) - 1}
		for _, route := range checked(t, n)(reductions.Schedule(t.Context(), n, 6, o)).Routes {
			if len(slices.Compact(slices.Sorted(slices.Values(route.Nodes)))) < len(route.Nodes) {
				t.Errorf("seed %d: %+v visits a node twice", seed, route)
			}
		}
	}
}
