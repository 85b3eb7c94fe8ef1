package branch

import (
	"math/bits"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/task"
)

// MaxOrder is the largest graph that [Colour] takes on.
const MaxOrder = 4096

// colouring is the state of [Colour]. Its vertices are the columns, renumbered.
type colouring struct {
	host      task.ProofHost
	column    []int32
	profit    []int64
	conflicts []conflict.Set
	x         []int64
	levels    []*level

	// Scratch space for cover.
	residue           []int64
	uncovered, extend conflict.Set
	clique            []int32
}

// level is one node on the path from the root.
type level struct {
	candidates conflict.Set
	branches   []covered
}

// covered is a vertex, with a bound on the candidates up to and including it.
type covered struct {
	vertex int32
	bound  int64
}

// Colour solves a packing whose conflict graph g is complete, by branch and
// bound on bit sets. A solution takes at most one vertex of a clique, so a cover
// of the candidates by cliques, the colour classes of the complement graph,
// bounds what they can add. A vertex may spread its profit over several cliques
// (Tavares, 2016; San Segundo and others, 2011, for the bit sets).
func Colour(p *model.Packing, g *conflict.Graph, host task.ProofHost) {
	n := g.Order()
	scratch := conflict.NewSets(2, n)
	c := &colouring{
		host: host, column: vertexOrder(p, g), conflicts: conflict.NewSets(n, n), x: make([]int64, n),
		residue: make([]int64, n), uncovered: scratch[0], extend: scratch[1],
	}
	vertex := make([]int32, n)
	for v, j := range c.column {
		vertex[j], c.profit = int32(v), append(c.profit, p.Profit[j])
	}
	root := c.level(0)
	for v, j := range c.column {
		root.candidates.Add(int32(v))
		for _, k := range g.Neighbours(j) {
			c.conflicts[v].Add(vertex[k])
		}
	}
	if host.Spend(4*g.Arcs()) && c.explore(0, 0, 0, 1) {
		host.Limit(0)
	}
}

// vertexOrder is a degeneracy order: each vertex has the most profit in conflict
// with it among those that come before.
func vertexOrder(p *model.Packing, g *conflict.Graph) []int32 {
	n := g.Order()
	order, blocked := make([]int32, n), make([]int64, n)
	for v := range int32(n) {
		order[v] = v
		for _, u := range g.Neighbours(v) {
			blocked[v] += p.Profit[u]
		}
	}
	for last := n - 1; last > 0; last-- {
		for k, v := range order[:last] {
			if blocked[v] > blocked[order[last]] {
				order[k], order[last] = order[last], v
			}
		}
		for _, u := range g.Neighbours(order[last]) {
			blocked[u] -= p.Profit[order[last]]
		}
	}
	return order
}

func (c *colouring) level(depth int) *level {
	if depth == len(c.levels) {
		c.levels = append(c.levels, &level{candidates: make(conflict.Set, len(c.extend))})
	}
	return c.levels[depth]
}

// explore extends the chosen vertices, worth profit, by the candidates at depth.
// The node is the given share of the tree, and starts where done ends. It
// returns false if the host stops it.
func (c *colouring) explore(depth int, profit int64, done, share float64) bool {
	if profit > c.host.Best() {
		c.host.Offer(c.x)
	}
	node, child := c.level(depth), c.level(depth+1)
	if !c.host.Spend(c.cover(node, c.host.Best()-profit)) {
		return false
	}
	share /= float64(len(node.branches))
	for _, branch := range slices.Backward(node.branches) {
		if profit+branch.bound <= c.host.Best() {
			break
		}
		if depth == 0 {
			c.host.Limit(branch.bound)
		}
		if depth < 4 {
			c.host.Explored(done)
		}
		v := branch.vertex
		node.candidates.Remove(v)
		for w, word := range c.conflicts[v] {
			child.candidates[w] = node.candidates[w] &^ word
		}
		c.x[c.column[v]] = 1
		if !c.explore(depth+1, profit+c.profit[v], done, share) {
			return false
		}
		c.x[c.column[v]] = 0
		done += share
	}
	return true
}

// cover lays greedy cliques over the node's candidates, each as thick as the
// least profit left in it. The vertices that are covered only once the cliques
// add up to more than allowance become the node's branches. It returns its ticks.
func (c *colouring) cover(node *level, allowance int64) (ticks int) {
	uncovered, extend, residue := c.uncovered, c.extend, c.residue
	left := 0
	for w, word := range node.candidates {
		uncovered[w] = word
		for ; word != 0; word &= word - 1 {
			v := w<<6 | bits.TrailingZeros64(word)
			residue[v] = c.profit[v]
			left++
		}
	}
	node.branches = node.branches[:0]
	for bound := int64(0); left > 0; {
		copy(extend, uncovered)
		clique, thickness := c.clique[:0], int64(1<<62)
		for w := range extend {
			for extend[w] != 0 {
				v := w<<6 | bits.TrailingZeros64(extend[w])
				clique, thickness = append(clique, int32(v)), min(thickness, residue[v])
				rest := extend[w:]
				for k, word := range c.conflicts[v][w:][:len(rest)] {
					rest[k] &= word
				}
			}
		}
		bound += thickness
		for _, v := range clique {
			if residue[v] -= thickness; residue[v] == 0 {
				uncovered.Remove(v)
				left--
				if bound > allowance {
					node.branches = append(node.branches, covered{v, bound})
				}
			}
		}
		c.clique = clique
		ticks += (len(clique) + 2) * (8 + len(extend)/2)
	}
	return ticks + 20
}
