// Package colouring turns a fractional flow into rounds by the theorems in
// section 4 of Baveja and Srinivasan, "Approximation Algorithms for Disjoint
// Paths and Related Routing and Packing Problems".
//
// In the paper's symbols, y is the flow's congestion, d the most rows on one of
// its paths, m the number of rows and ρ a request's share of a row. Where a
// theorem splits the requests, each part is measured by itself and gets rounds
// of its own. No random numbers are involved.
package colouring

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/calendar"
	"github.com/packip/packip/reductions/internal/flow"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/program"
	"github.com/packip/packip/solvers"
)

const (
	// delta is the δ of Theorem 4.1 (i), which may be any number in (0, 1).
	delta = 0.5
	// maxCells bounds the table of loads by row and round to 512 MB.
	maxCells = 1 << 26
)

// ErrStopped tells that the budget ran out.
var ErrStopped = errors.New("the run was stopped")

// Input is a flow that serves every request.
type Input struct {
	In      *instance.Instance
	Strands [][]flow.Strand
	// Gamma is the factor by which peeling scales the flow down, or 0 for the proof's own.
	Gamma float64
}

// Theorem prepares its method for an input, or tells which hypothesis fails.
type Theorem func(b *budget.Budget, input Input) (Method, error)

// Method is a list of stages, each of which serves some requests in rounds of its own.
type Method []stage

type stage struct {
	// proven is the theorem's limit on the rounds, and requests the trivial one.
	proven   float64
	requests int
	gamma    float64 // 0 unless the stage peels
	// run fills in its requests, with rounds from base on, and returns how many it took.
	run func(b *budget.Budget, plan instance.Plan, base int) (int, error)
}

// Promise returns the most rounds that the method takes, empty ones aside.
func (m Method) Promise() float64 {
	promise := 0.0
	for _, stage := range m {
		promise += min(stage.proven, float64(stage.requests))
	}
	return promise
}

// Gamma returns the factor by which the method peels, or 0 if it does not.
func (m Method) Gamma() float64 {
	gamma := 0.0
	for _, stage := range m {
		gamma = max(gamma, stage.gamma)
	}
	return gamma
}

// Run carries the method out. Some of the plan's rounds may be empty.
func (m Method) Run(b *budget.Budget, in *instance.Instance) (instance.Plan, error) {
	plan, base := instance.Plan{Paths: make([]instance.Path, len(in.Requests)), Rounds: make([]int32, len(in.Requests))}, 0
	for _, stage := range m {
		rounds, err := stage.run(b, plan, base)
		if err != nil {
			return plan, err
		}
		base += rounds
	}
	return plan, nil
}

// Theorem41ii chooses paths with no load above L = (e−1)·y + ln m. With every ρ
// at least η a path then meets at most d·(⌊L/η⌋ − 1) others, and first fit needs
// at most one round more than that.
func Theorem41ii(_ *budget.Budget, input Input) (Method, error) {
	return whole(input).colour(), nil
}

// Lemma41 needs every ρ to be at most ½. It fits the smallest requests into
// R = ⌈2(e−1)·y⌉ rounds, and peels the others.
func Lemma41(b *budget.Budget, input Input) (Method, error) {
	small, large := whole(input).splitAt(0.5)
	if len(large.requests) > 0 {
		return nil, fmt.Errorf("the demand of request %d is more than half the capacity of a link on its path", slices.Min(large.requests)+1)
	}
	return small.lemma(b)
}

// Theorem41i gives the requests with every ρ at most δ/(1+δ) to [Lemma41], and
// the others to [Theorem41ii].
func Theorem41i(b *budget.Budget, input Input) (Method, error) {
	small, large := whole(input).splitAt(delta / (1 + delta))
	method, err := small.lemma(b)
	return append(method, large.colour()...), err
}

// Theorem42 gives the requests with every ρ at most ¼ to [Lemma41], and filters
// the paths of the others. One that still has a path longer than
// x = √(m·y/(y + ln m)) holds more than η·x/2 of the total load m·y, so at most
// 2m·y/(η·x) do, and each gets a round. The rest go to [Theorem41ii].
func Theorem42(b *budget.Budget, input Input) (Method, error) {
	small, large := whole(input).splitAt(0.25)
	method, err := small.lemma(b)
	if len(large.requests) == 0 {
		return method, err
	}
	s, m := large.shape(), large.rows()
	x := math.Sqrt(m * s.congestion / (s.congestion + math.Log(m)))
	large = large.filtered()
	long, short := large.split(func(r int) bool {
		return slices.ContainsFunc(large.strands[r], func(st flow.Strand) bool { return large.length(r, st.Path) > x })
	})
	return slices.Concat(method, long.alone(), short.colour()), err
}

// floor rounds down a promise that rounding errors may have left just short of a whole number.
func floor(v float64) float64 { return math.Floor(v * (1 + 1e-9)) }

func (p part) colour() Method {
	if len(p.requests) == 0 {
		return nil
	}
	s := p.shape()
	load := (math.E-1)*s.congestion + math.Log(p.rows())
	return Method{{s.longest*max(0, floor(load/s.least)-1) + 1, len(p.requests), 0, func(b *budget.Budget, plan instance.Plan, base int) (int, error) {
		if newChooser(p, 1, 1).run(b.Meter, plan, base) {
			if rounds, ok := calendar.FirstFit(b.Meter, p.in, plan, p.requests, base); ok {
				return rounds, nil
			}
		}
		return 0, ErrStopped
	}}}
}

// alone gives each request a round.
func (p part) alone() Method {
	if len(p.requests) == 0 {
		return nil
	}
	return Method{{float64(len(p.requests)), len(p.requests), 0, func(_ *budget.Budget, plan instance.Plan, base int) (int, error) {
		for k, r := range p.requests {
			plan.Paths[r], plan.Rounds[r] = p.strands[r][0].Path, int32(base+k)
		}
		return len(p.requests), nil
	}}}
}

// lemma spreads the requests with ρ ≤ 1/(2 ln(mR)) over R rounds. In units of
// their largest ρ no load passes (e−1)·y/(Rρ) + ln(mR), which is at most 1/ρ.
func (p part) lemma(b *budget.Budget) (Method, error) {
	rounds := max(1, math.Ceil(2*(math.E-1)*p.shape().congestion))
	tiny, others := p.splitAt(1 / (2 * math.Log(p.rows()*rounds)))
	method, err := others.peel(b)
	if len(tiny.requests) == 0 {
		return method, err
	}
	if p.rows()*rounds > maxCells {
		return nil, fmt.Errorf("its table of %.0f capacity constraints in %.0f rounds is too large", p.rows(), rounds)
	}
	return append(method, stage{rounds, len(tiny.requests), 0, func(b *budget.Budget, plan instance.Plan, base int) (int, error) {
		if !newChooser(tiny, int(rounds), cmp.Or(tiny.shape().largest, 1)).run(b.Meter, plan, base) {
			return 0, ErrStopped
		}
		return int(rounds), nil
	}}), err
}

// peel fills one round after another by the chernoff rounding of the flow scaled
// down by y. At ratio r each round serves at least r/y of the requests left, so
// k requests take at most ⌊y·ln k / r⌋ + 1 rounds. The ratio only grows as
// requests leave, so the first round's serves for the promise.
func (p part) peel(b *budget.Budget) (Method, error) {
	if len(p.requests) == 0 {
		return nil, nil
	}
	y := max(p.shape().congestion, 1)
	_, first, err := p.round(b, y, p.gamma)
	if err != nil {
		return nil, err
	}
	promise := math.Inf(1) // at a γ too small to promise anything, the greedy fill still serves a request a round
	if first.Theorem.Promise > 0 {
		promise = floor(y*math.Log(float64(len(p.requests)))*first.Relaxation/first.Theorem.Promise) + 1
	}
	return Method{{promise, len(p.requests), first.Theorem.Gamma, func(b *budget.Budget, plan instance.Plan, base int) (int, error) {
		rounds := 0
		for left := p; len(left.requests) > 0; rounds++ {
			chosen, _, err := left.round(b, y, first.Theorem.Gamma)
			if err != nil {
				return 0, err
			}
			for _, r := range left.requests {
				plan.Paths[r], plan.Rounds[r] = chosen[r], int32(base+rounds)
			}
			left, _ = left.split(func(r int) bool { return chosen[r] == nil })
		}
		return rounds, nil
	}}}, nil
}

// round returns the paths of one round of peeling.
func (p part) round(b *budget.Budget, y, gamma float64) ([]instance.Path, *solvers.Result, error) {
	ticks := program.Ticks(p.strands, p.requests)
	if b.Done() || !b.Affords(ticks) {
		return nil, nil, ErrStopped
	}
	b.Spend(ticks)
	support, shares := program.Support(p.in, p.strands, p.requests, y)
	support.CountRequests()
	options := solvers.RoundOptions{Options: b.InTime(), Method: solvers.Chernoff, Gamma: gamma, Fractional: shares, Groups: support.Groups()}
	result, err := solvers.Round(b.Context(), support.Program, options)
	if err != nil {
		return nil, nil, err
	}
	if result.Theorem == nil {
		return nil, nil, ErrStopped
	}
	return support.Plan(result.Solution).Paths, result, nil
}
