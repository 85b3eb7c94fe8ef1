package reductions

import (
	"math"
	"slices"

	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
	"github.com/packip/packip/reductions/internal/program"
	"github.com/packip/packip/solvers"
)

const (
	// maxColumns is the size of the largest complete program that is handed to solvers.Solve.
	maxColumns = 5000
	// listTicks is the most work spent on listing paths, for each column allowed.
	listTicks = 2000
	// patience is the number of steps without a round emptied after which a proof is tried.
	patience = 3
)

// proveShares are the most of the budget that a first and a later such call take.
var proveShares = [...]float64{0.03, 0.15}

// list returns every simple path of the servable requests that costs at most
// the request's limit, or false if there are more than most.
func list(b *budget.Budget, in *instance.Instance, requests []int, cost []int64, limit func(r int, distance int64) int64, most int) ([]program.Column, bool) {
	if len(requests) > most || float64(len(requests))*float64(len(in.Arcs)) > float64(most)*listTicks {
		return nil, false
	}
	var goals []int32
	for _, r := range requests {
		goals = append(goals, in.Requests[r].Target)
	}
	limits, guides := make([]int64, len(in.Requests)), paths.Guides(b, in, cost, goals)
	priced := paths.NewSweep(in, requests).Run(b, cost, func(int) int64 { return paths.Far }, func(r int, _ instance.Path, distance int64) {
		limits[r] = min(limit(r, distance), paths.Far-1)
	})
	meter := b.Part(int64(most) * listTicks)
	defer func() { b.Charge(meter.Used()) }()
	enumerator := paths.NewEnumerator(meter, in, cost, guides, most)
	var columns []program.Column
	for _, r := range requests {
		all, ok := enumerator.All(r, limits[r])
		if !ok || !priced {
			return nil, false
		}
		for _, path := range all {
			columns = append(columns, program.Column{Request: r, Path: path})
		}
	}
	return columns, true
}

// useful returns every path that can be part of a solution better than the
// best, or false if there are too many. By duality a solution falls short of the
// flow's dual value by at least what each of its paths forgoes, at the flow's
// prices, against its request's best choice.
func (s *selection) useful(b *budget.Budget, most int) ([]program.Column, bool) {
	if slices.Contains(s.reasons, NotReached) {
		return nil, false
	}
	if s.flow == nil {
		return allPaths(b, s.in, s.shortest, most)
	}
	cost, unit := paths.Quantize(s.flow.Prices)
	// Quantizing lowers a path's cost by less than a unit a row; the margin covers that.
	margin := float64(s.in.Nodes()) + 1
	slack := s.flow.Dual*(1+1e-9) - float64(s.profit)
	if s.in.ExactProfits {
		slack--
	}
	return list(b, s.in, instance.Served(s.shortest), cost, func(r int, distance int64) int64 {
		request := &s.in.Requests[r]
		price := max(request.Size*unit, 1e-300)
		return int64(max(-1, min(min(float64(distance), float64(request.Profit)/price)+slack/price+margin, paths.Far)))
	}, most)
}

// withPaths adds the given paths to columns, and returns the solution that takes them.
func withPaths(columns []program.Column, given []instance.Path) ([]program.Column, []float64) {
	start, missing := make([]float64, 0, len(columns)), slices.Clone(given)
	for j, column := range columns {
		start = append(start, 0)
		if path := missing[column.Request]; path != nil && slices.Equal(path, column.Path) {
			start[j], missing[column.Request] = 1, nil
		}
	}
	for _, r := range instance.Served(missing) {
		columns, start = append(columns, program.Column{Request: r, Path: missing[r]}), append(start, 1)
	}
	return columns, start
}

// prove hands all useful paths, if they are few, to the packing search, whose
// bound then holds for all paths. It reports whether they were.
func (s *selection) prove(share float64) (complete bool, err error) {
	s.budget.Phase(share, func(b *budget.Budget) {
		var columns []program.Column
		if columns, complete = s.useful(b, maxColumns); !complete {
			return
		}
		columns, start := withPaths(columns, s.best)
		p, options := program.New(s.in, columns), b.Delegate()
		options.Start, options.Seed, options.Gap = start, s.options.Seed, s.options.Gap
		var result *solvers.Result
		if result, err = solvers.Solve(b.Context(), p.Program, options); err != nil || result.Solution == nil {
			return
		}
		s.offer("exact search", p.Plan(result.Solution).Paths)
		if result.Status == solvers.Optimal && s.in.ExactProfits {
			s.tighten(float64(s.profit))
		} else if s.in.ExactProfits && !math.IsNaN(result.Bound) {
			s.tighten(result.Bound / s.in.Weight(1) * (1 + 1e-12))
		}
	})
	return complete, err
}

// allPaths returns every simple path of the requests that have a shortest one,
// or false if there are more than most.
func allPaths(b *budget.Budget, in *instance.Instance, shortest []instance.Path, most int) ([]program.Column, bool) {
	return list(b, in, instance.Served(shortest), paths.Uniform(in), func(int, int64) int64 { return paths.Far }, most)
}

// prove asks the packing search, if the paths are few, whether every request
// can be served with a round less.
func (c *colouration) prove() (err error) {
	c.budget.Phase(proveShares[1], func(b *budget.Budget) {
		rounds := c.best.RoundCount() - 1
		columns, complete := allPaths(b, c.in, c.shortest, maxColumns/rounds)
		if !complete {
			return
		}
		var spread []program.Column
		for _, column := range columns {
			// Rounds are alike, so they can be numbered in the order of their first requests.
			for column.Round = 1; column.Round <= min(rounds, column.Request+1); column.Round++ {
				spread = append(spread, column)
			}
		}
		p, options := program.New(c.in, spread), b.Delegate()
		p.CountRequests()
		options.Seed = c.options.Seed
		var result *solvers.Result
		if result, err = solvers.Solve(b.Context(), p.Program, options); err != nil {
			return
		}
		if all := float64(len(c.in.Requests)); result.Objective == all {
			plan := p.Plan(result.Solution)
			plan.Compact()
			c.offer("exact search", plan)
		} else if result.Bound < all {
			c.tighten(rounds + 1)
		}
	})
	return err
}
