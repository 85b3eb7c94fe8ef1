package reductions_test

import (
	"fmt"
	"testing"

	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

func TestScheduleAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(seeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			n, o := randomCase(seed)
			o.VertexDisjoint = false
			deadline := 1 + int(seed%3)
			result := checked(t, n)(reductions.Schedule(t.Context(), n, deadline, o))
			want := heaviest(n, allRequests(n), result.Rules, false)
			if result.Objective != want || result.Bound < want || provable(n) && result.Status != solvers.Optimal || result.Rules.Deadline != deadline || result.Relaxation < 0.99*want {
				t.Errorf("%v, %s with the bound %v and relaxation %v; want %v", result.Objective, result.Status, result.Bound, result.Relaxation, want)
			}
			o.Stretch = true
			if stretched := checked(t, n)(reductions.Schedule(t.Context(), n, deadline, o)); stretched.Objective < want {
				t.Errorf("stretched, only %v of %v arrives", stretched.Objective, want)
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
		if result.Finish > 2*deadline || result.LongestQueue > 2 || result.Objective < 0.9*result.Relaxation {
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
