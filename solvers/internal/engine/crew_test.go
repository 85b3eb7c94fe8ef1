package engine

import (
	"context"
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/solvers/internal/task"
)

// hurried overstates its work, so that turns end within a node or two.
type hurried struct{ task.ProofHost }

func (h hurried) Spend(ticks int) bool { return h.ProofHost.Spend(min(1000*ticks, 30_000_000)) }

// crewRun is what a team with a crew has done.
type crewRun struct {
	x                    []int64
	profit, bound, ticks int64
	// helped counts the exchanges at which a helper had explored a node.
	helped int
}

// runCrew solves the referee's form on three threads. The helpers are called off at random.
func runCrew(ctx context.Context, seed uint64, r referee, settings Settings) (run crewRun) {
	const limit = 1 << 42
	crew, whim := new(Crew), rng.New(seed, 9)
	settings.Crew = crew
	team := task.Team{
		Problem: r.form, Threads: 3, Meter: work.New(ctx, limit), Clock: task.Clock{Work: limit},
		Profit: task.NoProfit, Bound: r.form.Ceiling(),
		Exchange: func(wanted bool) bool {
			if slices.ContainsFunc(crew.helpers, func(h *helper) bool { return h.tree != nil && h.tree.nodes > 0 }) {
				run.helped++
			}
			wanted = wanted && whim.IntN(8) > 0
			return crew.Exchange(wanted) && wanted
		},
	}
	var techniques []task.Technique
	add := func(role task.Role, body func(*rng.Source, task.ProofHost)) {
		random, r := rng.New(seed, len(techniques)), r
		techniques = append(techniques, task.Technique{Weight: 1, Role: role, Run: func(m *task.Member) {
			r.ProofHost = hurried{m}
			body(random, r)
		}})
	}
	add(task.Leads, func(random *rng.Source, host task.ProofHost) { Solve(r.form, settings, random, host) })
	add(task.Helps, crew.Helper())
	add(task.Helps, crew.Helper())
	team.Run(techniques, func() bool { return true })
	run.x, run.profit, run.bound, run.ticks = team.X, team.Profit, team.Bound, team.Meter.Used()
	return run
}

func TestCrew(t *testing.T) {
	helped := 0
	eachMedium(t, 4, func(t *testing.T, seed uint64, r referee, best []int64) {
		settings := Settings{Presolved: seed%2 == 0, Brief: true, NoCuts: seed > 0, Witness: best}
		run, again := runCrew(t.Context(), seed, r, settings), runCrew(t.Context(), seed, r, settings)
		if run.profit != r.optimum || run.bound != r.optimum {
			t.Errorf("seed %d: profit %d and bound %d, want %d", seed, run.profit, run.bound, r.optimum)
		}
		if !slices.Equal(run.x, again.x) || run.ticks != again.ticks {
			t.Errorf("seed %d: the run %v was repeated as %v", seed, run, again)
		}
		helped += run.helped
	})
	if helped < 100 {
		t.Errorf("the helpers took part in only %d exchanges", helped)
	}
}
