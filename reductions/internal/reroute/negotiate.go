package reroute

import (
	"math"
	"slices"

	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
)

// The constants were measured on grids and random graphs of 100 to 625 nodes.
const (
	// Each run raises weights by a step between leastRaise and mostRaise. Once
	// there has been a raise for each row, what they added decays.
	leastRaise, mostRaise, decay = 0.06, 0.3, 0.9
	// rivals is the number of waiting requests that compete with one that is ripped up.
	rivals = 8
	// wander is the share of moves that rip up any request, in the way or not.
	wander = 0.1
	// negotiateNoise is the noise on the rows' costs, in 256ths.
	negotiateNoise = 24
)

// negotiator always routes more profit than the best solution has, and moves
// paths out of overloaded rows until none is left. A row that stays overloaded
// gets dearer, as in package negotiate.
type negotiator struct {
	*state
	// weight is the cost of overloading each row by a whole request, in hops.
	weight []float64
	step   float64
	raises int
	costOf func(row int32) int64
}

func newNegotiator(s *state) *negotiator {
	n := &negotiator{state: s, weight: slices.Repeat([]float64{1}, len(s.Room)), step: s.between(leastRaise, mostRaise)}
	n.costOf = n.rowCost
	return n
}

func (n *negotiator) rowCost(row int32) int64 {
	cost := n.noisy(row, negotiateNoise)
	if room := n.Room[row]; room < n.need && n.need > 0 {
		share := float64(n.need-max(room, 0)) / float64(n.need)
		cost += int64(min(n.weight[row]*n.hopCost*share, paths.Far>>8))
	}
	return cost
}

func (n *negotiator) move(float64) {
	out := n.release()
	for n.profit <= n.bestProfit && n.waiting.Len() > 0 && n.admit(out) {
		out = instance.None
	}
	if n.Overloaded.Len() == 0 && n.profit > n.bestProfit {
		n.record()
	}
}

// release takes the path from a request on an overloaded row, or now and then
// from any request, and returns that request.
func (n *negotiator) release() int32 {
	var r int32
	switch {
	case n.Overloaded.Len() == 0:
		return instance.None
	case n.random.Float64() < wander:
		r = n.requests[n.random.IntN(len(n.requests))]
	default:
		row := n.Overloaded.Draw(n.random)
		r = n.DrawUser(row, n.random)
		n.raise(row)
	}
	n.recycle(n.replace(r, nil))
	return r
}

func (n *negotiator) raise(row int32) {
	n.weight[row] += n.step
	if n.raises++; n.raises > len(n.weight) {
		for row, weight := range n.weight {
			n.weight[row] = 1 + (weight-1)*decay
		}
		n.raises = 0
	}
}

// admit routes whichever pays least for its profit: the request that is out, if
// any, or one of a few others that wait. It reports whether it found any path.
func (n *negotiator) admit(out int32) bool {
	var best instance.Path
	chosen, least := out, math.MaxFloat32
	for draw, searches := 0, 0; draw < 8*rivals && searches <= rivals; draw++ {
		r := out
		if draw > 0 || out == instance.None {
			r = n.waiting.Draw(n.random)
		}
		worth := max(n.worth[r], 1e-9)
		if n.ticks += 10; draw > 0 && r == out || n.distance[r] > least*worth {
			continue
		}
		searches++
		if path, cost := n.find(r, n.costOf, least*worth); path != nil {
			n.recycle(best)
			best, chosen, least = path, r, cost/worth
		}
	}
	if best != nil {
		n.replace(chosen, best)
	}
	return best != nil
}
