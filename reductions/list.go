package reductions

import (
	"slices"

	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
	"github.com/packip/packip/reductions/internal/program"
)

// listTicks is the most work spent on listing paths, for each column allowed.
const listTicks = 2000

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

// allPaths returns every simple path of the requests that have a shortest one,
// or false if there are more than most.
func allPaths(b *budget.Budget, in *instance.Instance, shortest []instance.Path, most int) ([]program.Column, bool) {
	return list(b, in, instance.Served(shortest), paths.Uniform(in), func(int, int64) int64 { return paths.Far }, most)
}

// useful returns every path that can be part of a solution with at least the
// profit goal, or false if there are more than most. This is reduced-cost fixing:
// a solution falls short of the dual value by at least what each of its paths
// forgoes, at the dual values, against its request's best choice.
func (s *selection) useful(b *budget.Budget, goal int64, most int) ([]program.Column, bool) {
	switch {
	case slices.Contains(s.reasons, NotReached):
		return nil, false
	case s.flow == nil:
		return allPaths(b, s.in, s.shortest, most)
	case s.certificate != nil:
		return s.usefulByHulls(b, goal, most)
	}
	cost, unit := paths.Quantize(s.flow.Prices)
	// Quantizing lowers a path's cost by less than a unit a row; the margin covers that.
	margin := float64(s.in.Nodes()) + 1
	slack := s.flow.Dual*(1+1e-9) - float64(goal)
	return list(b, s.in, instance.Served(s.shortest), cost, func(r int, distance int64) int64 {
		request := &s.in.Requests[r]
		price := max(request.Size*unit, 1e-300)
		return int64(max(-1, min(min(float64(distance), float64(request.Profit)/price)+slack/price+margin, paths.Far)))
	}, most)
}

// usefulByHulls is useful at the multipliers of the hull bound.
func (s *selection) usefulByHulls(b *budget.Budget, goal int64, most int) ([]program.Column, bool) {
	var columns []program.Column
	slack := min(s.certificate.Slack(goal), paths.Far)
	for _, class := range s.certificate.Classes {
		some, ok := list(b, s.in, class.Requests, class.Costs, func(r int, _ int64) int64 { return class.Least[r] + slack }, most)
		if columns = append(columns, some...); !ok || len(columns) > most {
			return nil, false
		}
	}
	slices.SortStableFunc(columns, func(a, b program.Column) int { return a.Request - b.Request })
	return columns, true
}

// goal returns the least profit of a solution that may be better than the best.
// Where weights were rounded, that is the same profit.
func (s *selection) goal() int64 {
	if s.in.ExactProfits {
		return s.profit + 1
	}
	return s.profit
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
