package weighting

import (
	"math"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/simplex"
)

func TestEstimatedDualsNearlyGiveTheRelaxationsBound(t *testing.T) {
	const jobs, agents = 300, 5
	for seed := range uint64(5) {
		s := sketch{Source: rng.New(seed, 0)}
		s.Maximize = true
		for range agents {
			s.atMost(8 * jobs / agents)
		}
		for range jobs {
			x := s.columns(agents, -100, -1)
			s.exactlyOne(x...)
			for agent, j := range x {
				s.put(agent, 1+s.IntN(20), j)
			}
		}
		f := s.form(t)
		host := newJudge(t, f, math.MaxInt64, math.MaxInt)
		lp, x, want := simplex.New(f), make([]float64, len(f.Profit)), 0.0
		lp.Solve(simplex.NoCutoff, host)
		lp.Point(x)
		for j, value := range x {
			want += float64(f.Profit[j]) * value
		}
		if !solved(f, x) || solved(f, make([]float64, len(x))) {
			t.Errorf("seed %d: solved does not tell the relaxation's point from 0", seed)
		}
		l := newLagrangian(recognise(f))
		_, l.y = estimateDuals(l.structure, l.y, host)
		if got := l.solve(); got < want-1e-6 || got > want+1e-3*math.Abs(want) {
			t.Errorf("seed %d: bound %v, want just above %v", seed, got, want)
		}
	}
}

func TestCoreHasTheSolutionsThatAgreeWithIt(t *testing.T) {
	eachModel(t, 10, func(t *testing.T, _ family, f *integer.Form, random *rng.Source) {
		whole := newJudge(t, f, optimum(f), 1e8)
		Search(f, nil, nil, random, whole)
		x, y := wildRelaxation(f, random)
		host := newJudge(t, f, 0, 0)
		c := newRelaxation(recognise(f), x, y).core(f, 2, whole.x, host)
		if got := optimum(c.form) + c.fixed; got != whole.best {
			t.Errorf("the core's optimum is %d, want %d", got, whole.best)
		}
		if c.Offer(c.project(whole.x)); host.best != whole.best || c.Best() != whole.best-c.fixed {
			t.Errorf("the host has %d and the core %d, want %d", host.best, c.Best()+c.fixed, whole.best)
		}
	})
}
