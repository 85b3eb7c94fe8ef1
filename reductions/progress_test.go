package reductions_test

import (
	"context"
	"maps"
	"math"
	"testing"
	"time"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

func TestIncumbentsAreCheckedAndImprove(t *testing.T) {
	runs := maps.Clone(entryPoints)
	runs["stretch"] = func(ctx context.Context, n *model.Network, o reductions.Options) (*reductions.Result, error) {
		o.Stretch = true
		return reductions.Schedule(ctx, n, 4, o)
	}
	n := grid(7, 400, 1)
	for name, run := range runs {
		var seen []reductions.Incumbent
		last := checked(t, n)(run(t.Context(), n, reductions.Options{Work: 1e8, OnIncumbent: func(i reductions.Incumbent) { seen = append(seen, i) }}))
		if len(seen) < 2 || seen[0].Technique != "greedy" || seen[len(seen)-1].Objective != last.Objective {
			t.Fatalf("%s ended at %v after %+v", name, last.Objective, seen)
		}
		for k, incumbent := range seen {
			then := checked(t, n)(incumbent.Result())
			if then.Objective != incumbent.Objective || then.Status != solvers.Feasible || k > 0 && (incumbent.Objective > seen[k-1].Objective) == last.Rules.Rounds {
				t.Errorf("%s: incumbent %d is %+v, and its result %v, %s", name, k, incumbent, then.Objective, then.Status)
			}
		}
	}
}

func TestTargetAndAbsGapEndTheRun(t *testing.T) {
	n := grid(8, 500, 1)
	for name, run := range entryPoints {
		var path []solvers.Point
		checked(t, n)(run(t.Context(), n, reductions.Options{Work: 1e8, Threads: 1, OnIncumbent: func(i reductions.Incumbent) { path = append(path, i.Point) }}))
		second := path[1]
		hit := checked(t, n)(run(t.Context(), n, reductions.Options{Work: 1e11, Threads: 1, Target: &second.Objective}))
		if hit.Stopped != solvers.StopTarget || hit.Objective != second.Objective && (hit.Objective > second.Objective) == hit.Rules.Rounds {
			t.Errorf("%s stopped by %s at %v, for a target of %v", name, hit.Stopped, hit.Objective, second.Objective)
		}
		gap := math.Abs(second.Bound - second.Objective)
		near := checked(t, n)(run(t.Context(), n, reductions.Options{Work: 1e11, Threads: 1, AbsGap: gap}))
		if near.Stopped != solvers.StopGap || math.Abs(near.Bound-near.Objective) > gap {
			t.Errorf("%s stopped by %s at %+v, for a gap of %v", name, near.Stopped, near.Point, gap)
		}
	}
}

func TestStallEndsTheRun(t *testing.T) {
	n := grid(10, 900, 1)
	for name, run := range entryPoints {
		result := checked(t, n)(run(t.Context(), n, reductions.Options{Time: time.Hour, Stall: time.Microsecond}))
		if result.Stopped != solvers.StopStall {
			t.Errorf("%s stopped by %s", name, result.Stopped)
		}
	}
}
