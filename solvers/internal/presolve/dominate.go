package presolve

import (
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/task"
)

// dominate decides vertices of a complete conflict graph by two rules, each of
// which keeps an optimum (Lamm and others, 2019), and returns how many:
//
//   - A vertex that earns as much as all its neighbours together is taken.
//   - A vertex is dropped if a neighbour earns as much and has no other conflicts.
func dominate(p *model.Packing, g *conflict.Graph, decided []int64, effort task.Spender) (count int) {
	var open []int32
	drop := func(u int32) {
		decided[u] = 0
		count++
	}
	for v := range int32(len(decided)) {
		if decided[v] != undecided {
			continue
		}
		open = slices.DeleteFunc(append(open[:0], g.Neighbours(v)...), func(u int32) bool { return decided[u] != undecided })
		var around int64
		for _, u := range open {
			// u is dominated unless some other neighbour of v is free of it.
			free := 0
			if p.Profit[u] <= p.Profit[v] {
				free = slices.IndexFunc(open, func(k int32) bool { return k != u && decided[k] == undecided && !g.Adjacent(u, k) })
			}
			if free < 0 {
				drop(u)
				free = len(open)
			} else {
				around += p.Profit[u]
			}
			if !effort.Spend(10 + 2*free) {
				return count
			}
		}
		if p.Profit[v] < around {
			continue
		}
		decided[v] = 1
		count++
		for _, u := range open {
			if decided[u] == undecided {
				drop(u)
			}
		}
	}
	return count
}
