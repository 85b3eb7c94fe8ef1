package presolve

import (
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
	for v := range int32(len(decided)) {
		if decided[v] != undecided {
			continue
		}
		var around int64
		ticks := 0
		for _, u := range g.Neighbours(v) {
			if decided[u] != undecided {
				continue
			}
			if ticks += 10; p.Profit[u] <= p.Profit[v] && covers(g, u, v, decided, &ticks) {
				decided[u] = 0
				count++
			} else {
				around += p.Profit[u]
			}
		}
		if p.Profit[v] >= around {
			decided[v] = 1
			count++
			for _, u := range g.Neighbours(v) {
				if decided[u] == undecided {
					decided[u] = 0
					count++
				}
			}
		}
		if !effort.Spend(ticks) {
			break
		}
	}
	return count
}

// covers reports whether u conflicts with every other undecided neighbour of v.
func covers(g *conflict.Graph, u, v int32, decided []int64, ticks *int) bool {
	for _, k := range g.Neighbours(v) {
		if *ticks += 2; k != u && decided[k] == undecided && !g.Adjacent(u, k) {
			return false
		}
	}
	return true
}
