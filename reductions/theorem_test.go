package reductions_test

import (
	"testing"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

func TestTheoremOnlyAnswersWithTheTheorem(t *testing.T) {
	for name, run := range entryPoints {
		for seed := range uint64(seeds / 5) {
			n, o := randomCase(seed)
			o.VertexDisjoint, o.InnerDisjoint = false, false
			full, err := run(t.Context(), n, o)
			if err == nil && full.Status == solvers.Infeasible {
				continue
			}
			checked(t, n)(full, err)
			o.TheoremOnly = true
			own := checked(t, n)(run(t.Context(), n, o))
			if own.Objective != own.Theorem.Objective || own.Objective != full.Theorem.Objective || len(own.Trace) != 1 {
				t.Errorf("%s, seed %d: %v by %+v, with the trace %v; the full run has %+v", name, seed, own.Objective, own.Theorem, own.Trace, full.Theorem)
			}
			if own.Status == solvers.Optimal && own.Objective != full.Objective {
				t.Errorf("%s, seed %d: %v is called optimal, but there is %v", name, seed, own.Objective, full.Objective)
			}
		}
	}
}

func TestGammaSteersTheTheorem(t *testing.T) {
	n := grid(5, 120, 4)
	for name, run := range entryPoints {
		o := reductions.Options{Work: 1e9, Threads: 1, TheoremOnly: true, Method: solvers.Chernoff}
		if name == "rounds" {
			o.Method = reductions.Lemma41
		}
		proof := checked(t, n)(run(t.Context(), n, o))
		o.Gamma = 1.25
		given := checked(t, n)(run(t.Context(), n, o))
		if given.Theorem.Gamma != 1.25 || proof.Theorem.Gamma < 2 || given.Stopped != solvers.StopDone && given.Status != solvers.Optimal {
			t.Errorf("%s gives %+v by itself, and %+v stopped by %s", name, proof.Theorem, given.Theorem, given.Stopped)
		}
	}
}

func TestNoPromiseIsWeakerThanTheTrivialOne(t *testing.T) {
	for seed := range uint64(seeds / 3) {
		n, o := randomCase(seed)
		o.VertexDisjoint, o.InnerDisjoint = false, false
		if rounds, err := reductions.Rounds(t.Context(), n, o); err != nil || rounds.Theorem != nil && rounds.Theorem.Promise > float64(len(n.Requests)) {
			t.Errorf("seed %d: %d requests give %+v, %v", seed, len(n.Requests), rounds, err)
		}
		o.Method = solvers.Alteration
		for _, name := range []string{"route", "schedule"} {
			result := checked(t, n)(entryPoints[name](t.Context(), n, o))
			for r, request := range n.Requests {
				if th := result.Theorem; th.Objective < th.Promise || th.Promise < request.Weight && len(allRoutes(n, r, result.Rules)) > 0 {
					t.Errorf("%s, seed %d: %+v, but request %d alone earns %v", name, seed, th, r, request.Weight)
				}
			}
		}
	}
}

func TestSchedulePromisesPacketsThatArrive(t *testing.T) {
	wide := grid(5, 900, 8)
	for _, c := range []struct {
		n        *model.Network
		deadline int
		least    float64
	}{{wide, 3, 100}, {grid(5, 100, 1), 3, 1}, {grid(8, 100, 1), reductions.MaxDeadline, 1}} {
		result := checked(t, c.n)(reductions.Schedule(t.Context(), c.n, c.deadline, reductions.Options{Work: 1e9, Threads: 1, TheoremOnly: true}))
		if th := result.Theorem; th.Promise < c.least || th.Promise > result.Objective || th.Objective != result.Objective || result.Finish > c.deadline {
			t.Errorf("deadline %d: %v arrive by step %d, with %+v", c.deadline, result.Objective, result.Finish, th)
		}
	}
}

// The program of a run's Reduction carries no groups, so Round has to find them.
func TestReductionRoundsByEveryMethod(t *testing.T) {
	n := grid(3, 20, 7)
	for r := range n.Requests {
		n.Requests[r].Demand, n.Requests[r].Weight = float64(1+r%3), float64(1+r%4)
	}
	program := checked(t, n)(reductions.Route(t.Context(), n, reductions.Options{Work: 1e7})).Reduction().Program
	for _, method := range []solvers.Method{solvers.FKG, solvers.Markov, solvers.Chernoff, solvers.Alteration} {
		result, err := solvers.Round(t.Context(), program, solvers.RoundOptions{Method: method})
		if err != nil || !(result.Theorem.Promise > 0) {
			t.Errorf("%s gives %+v, %v", method, result, err)
		}
	}
}
