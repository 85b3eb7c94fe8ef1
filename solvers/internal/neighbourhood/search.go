// Package neighbourhood is adaptive large neighbourhood search on the integer
// form (Ropke and Pisinger, 2006; Hendel, 2022). It frees some columns of a
// solution, and has the exact engine find their best values.
package neighbourhood

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/engine"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/reduce"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// A neighbourhood gets minTicks, or 1/stallDivisor of the work since the last
	// improvement. Its size adapts so that most are solved in that.
	minTicks     = 1_000_000
	stallDivisor = 40
	firstSize    = 100
	minSize      = 12
	// poolSize is the number of earlier solutions that are kept for crossover.
	poolSize = 8
	// Once patience neighbourhoods in a row have failed, one in kickOdds is forced to change.
	patience = 12
	kickOdds = 3
	// One neighbourhood in otherOdds tries whether it would do better with cuts or without.
	otherOdds = 6
)

// arm is a kind of neighbourhood, and how it has fared.
type arm struct {
	kind kind
	size float64
	// success is a running mean of its improvements, and service its work divided by its weight at the time.
	success, service float64
}

// searcher is the state of [Search].
type searcher struct {
	*region
	host    task.SearchHost
	pool    [][]int64
	profit  int64 // of the present solution
	stalled int   // ticks since the last improvement, or so
	fails   int   // neighbourhoods since then
	// cuts tells whether larger neighbourhoods are solved with cuts than without,
	// and otherSize is what the other way manages, as a share of that.
	cuts      bool
	otherSize float64
}

// Search improves the host's solutions until it is stopped. x and y are the
// relaxation's point and duals, which may be rough or nil.
func Search(f *integer.Form, x, y []float64, random *rng.Source, host task.SearchHost) {
	s := &searcher{region: newRegion(f, x, y, random), host: host, profit: task.NoProfit, cuts: true, otherSize: 1}
	arms := make([]arm, kinds)
	for k := range arms {
		arms[k] = arm{kind: kind(k), size: firstSize}
	}
	for followed := int64(task.NoProfit); host.Spend(100); {
		if best := host.Best(); best > followed {
			followed = best
			s.follow(host.Incumbent())
		}
		if s.profit == task.NoProfit || len(s.x) == 0 {
			host.Spend(minTicks)
			continue
		}
		a := &arms[0]
		for k := range arms {
			if arms[k].service < a.service {
				a = &arms[k]
			}
		}
		s.pull(a)
	}
}

// follow moves to a better solution, if it is one of the form.
func (s *searcher) follow(x []int64) {
	s.ticks += 3 * len(x)
	if slices.Equal(x, s.x) && s.profit != task.NoProfit {
		return
	}
	before := slices.Clone(s.x)
	if s.moveTo(x); !s.feasible() {
		s.moveTo(before)
		return
	}
	if s.profit != task.NoProfit {
		s.remember(before)
	}
	s.profit, s.fails = s.Value(x), 0
}

func (s *searcher) remember(x []int64) {
	if len(s.pool) == poolSize {
		s.pool = slices.Delete(s.pool, 0, 1)
	}
	s.pool = append(s.pool, x)
}

// pull searches one neighbourhood of an arm's kind, and adapts the arm.
func (s *searcher) pull(a *arm) {
	budget := max(minTicks, s.stalled/stallDivisor)
	var mate []int64
	if a.kind == crossover {
		if mate = s.host.Incumbent(); s.profit >= s.host.Best() && len(s.pool) > 0 {
			mate = s.pool[s.random.IntN(len(s.pool))]
		}
	}
	size, factor, cuts := &a.size, 1.0, s.cuts
	if s.random.IntN(otherOdds) == 0 {
		size, factor, cuts = &s.otherSize, s.otherSize, !cuts
	}
	s.grow(a.kind, max(int(a.size*factor), minSize), mate)
	full := float64(len(s.open)) >= 0.9*a.size*factor
	kick, beat := s.fails > patience && a.kind != crossover && s.random.IntN(kickOdds) == 0, s.profit
	if kick {
		beat = min(s.profit, s.host.Best()-int64(s.threshold())) - 1
	}
	effort, best := task.Allow(s.host, budget), s.host.Best()
	solved := s.solve(beat, kick, cuts, effort)
	spent := budget - effort.Left + s.ticks
	s.host.Spend(s.ticks)
	s.ticks, s.stalled, s.fails, a.success = 0, s.stalled+spent, s.fails+1, 0.9*a.success
	if s.profit > best {
		s.host.Offer(s.x)
		s.stalled, s.fails, a.success = s.stalled/2, 0, a.success+0.1
	}
	switch a.service += float64(spent+minTicks/10) / (0.03 + a.success); {
	case !solved:
		*size /= 1.2
	case !full:
	case effort.Left > budget*3/4:
		*size *= 1.2
	default:
		*size *= 1.04
	}
	if a.size, s.otherSize = max(a.size, minSize), max(s.otherSize, 0.1); s.otherSize > 1.3 {
		s.cuts, s.otherSize = !s.cuts, 1/s.otherSize
	}
}

// threshold returns how far below the best solution a kick may lead (Dueck and
// Scheuer, 1990): a random part of what a column of the region loses by moving.
func (s *searcher) threshold() float64 {
	if len(s.open) == 0 {
		return 0
	}
	return math.Abs(s.reduced[s.open[s.random.IntN(len(s.open))].Column]) * s.random.Float64()
}

// solve moves to the best solution in the region that beats a profit, if it finds
// any, and reports whether it has searched all of it. A kick forces the region's
// first column to change.
func (s *searcher) solve(beat int64, kick, cuts bool, effort task.Spender) (solved bool) {
	part, columns, fixed := s.extract(kick)
	local := task.NewLocal(part, beat-s.profit+fixed, effort, math.MaxInt)
	engine.Solve(part, engine.Settings{Scope: reduce.KeepOptimumQuickly, Brief: true, NoCuts: !cuts}, s.random, local)
	if local.X != nil {
		if s.profit >= s.host.Best() && (kick || s.random.IntN(4) == 0) {
			s.ticks += len(s.x)
			s.remember(slices.Clone(s.x))
		}
		for k, r := range columns {
			s.set(r.Column, r.Lower+local.X[k])
		}
		s.profit += local.Profit - fixed
	}
	return local.Proven()
}
