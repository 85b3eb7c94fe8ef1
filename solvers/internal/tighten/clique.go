package tighten

import (
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// cliqueTries is how often a clique is grown from each vertex in a round.
	cliqueTries = 3
)

// addCliques grows greedy cliques from each vertex that x uses, and adds the
// broken ones: a solution holds at most one column of a clique (Padberg, 1973).
// It returns false if effort runs out.
func (p *pool) addCliques(g *conflict.Graph, x []float64, random *rng.Source, effort task.Spender) bool {
	var clique, candidates []int32
	for v := range int32(len(x)) {
		if x[v] < minViolation/16 || len(g.Neighbours(v)) == 0 {
			continue // a column with no conflict need not even be 0/1
		}
		for try := 0; try < cliqueTries && !p.full(); try++ {
			clique, candidates = append(clique[:0], v), append(candidates[:0], g.Neighbours(v)...)
			weight, ticks := x[v], 0
			for len(candidates) > 0 {
				next, reach := mostPromising(g, candidates, x, random)
				if ticks += 8 * len(candidates); weight+reach < 1+minViolation {
					break
				}
				clique, weight = append(clique, next), weight+x[next]
				candidates = slices.DeleteFunc(candidates, func(u int32) bool { return !g.Adjacent(next, u) })
			}
			found := weight > 1 && p.addCut(row{columns: slices.Clone(clique), values: slices.Repeat([]int64{1}, len(clique)), capacity: 1}, x)
			if !effort.Spend(ticks) {
				return false
			}
			if found {
				break
			}
		}
	}
	return true
}

// mostPromising returns the candidate to add next, and the weight of them all.
// It takes the heaviest, give or take some noise. Among few candidates it counts
// the weight of the others that could follow as well.
func mostPromising(g *conflict.Graph, candidates []int32, x []float64, random *rng.Source) (next int32, total float64) {
	const few = 48
	best := -1.0
	for _, u := range candidates {
		merit := x[u]
		if len(candidates) <= few && merit > 0 {
			for _, k := range candidates {
				if g.Adjacent(u, k) {
					merit += x[k] / 2
				}
			}
			merit *= 1 + random.Float64()/8
		} else {
			merit *= 1 + random.Float64()
		}
		if total += x[u]; merit > best {
			next, best = u, merit
		}
	}
	return next, total
}
