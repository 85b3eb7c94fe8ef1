package negotiate

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/load"
	"github.com/packip/packip/reductions/internal/paths"
)

// The constants were measured on the standard wavelength-assignment sets Y and Z.
const (
	// Each move raises one cell's weight, from 1. Once there has been a raise for
	// each cell, what they added decays.
	raise, decay = 0.05, 0.95
	// One move in explore looks beyond the request's corridor.
	explore = 64
	// costScale turns costs into the whole numbers of package paths.
	costScale = 1 << 16
)

// attempt tries to fit some requests into a fixed number of rounds. Every
// request has a path and a round at all times, but cells, each a row in a
// round, may be overloaded.
type attempt struct {
	*thread
	tables
	load.Table
	rounds int
	// plan's rounds are the attempt's own. It holds only the requests in it.
	plan     instance.Plan
	requests []int32
	// homeless are the requests of the emptied round that are yet to be placed.
	homeless []int32

	infinite []float32
	moves    int
	ticks    int
}

func newAttempt(p *thread, rounds int) *attempt {
	stride := (rounds + lanes - 1) / lanes * lanes
	cells := len(p.in.Room) * stride
	a := &attempt{thread: p, rounds: rounds, ticks: 10 * cells}
	a.tables = tables{room: make([]float32, cells), weight: make([]float32, cells), stride: stride}
	a.Table = load.NewTable(make([]int64, cells))
	a.plan = instance.Plan{Paths: make([]instance.Path, len(p.in.Requests)), Rounds: make([]int32, len(p.in.Requests))}
	for cell := range cells {
		a.Room[cell], a.weight[cell] = p.in.Room[cell/stride], 1
		a.room[cell] = float32(a.Room[cell]) * p.needUnit
	}
	return a
}

func (a *attempt) cell(arc, r int32) int32 {
	return a.in.Arcs[arc].Row*int32(a.stride) + a.plan.Rounds[r]
}

func (a *attempt) add(r int32) {
	for _, arc := range a.plan.Paths[r] {
		cell := a.cell(arc, r)
		a.Enter(cell, r, a.in.Requests[r].Need)
		a.room[cell], a.ticks = float32(a.Room[cell])*a.needUnit, a.ticks+30
	}
}

func (a *attempt) remove(r int32) {
	for _, arc := range a.plan.Paths[r] {
		cell := a.cell(arc, r)
		a.Leave(cell, r, a.in.Requests[r].Need)
		a.room[cell], a.ticks = float32(a.Room[cell])*a.needUnit, a.ticks+30+a.Users(cell)/2
	}
}

// run negotiates until no cell is overloaded, and reports whether it got there.
func (a *attempt) run(meter *work.Meter) bool {
	for ; meter.Spend(a.ticks); a.step() {
		if a.ticks = 0; len(a.homeless)+a.Overloaded.Len() == 0 {
			return true
		}
	}
	a.ticks = 0
	return false
}

// step makes an overloaded cell dearer, and lets one of its requests choose again.
func (a *attempt) step() {
	if n := len(a.homeless); n > 0 {
		a.settle(a.homeless[n-1])
		a.homeless = a.homeless[:n-1]
		return
	}
	cell := a.Overloaded.Draw(a.random)
	r := a.DrawUser(cell, a.random)
	a.weight[cell] += raise
	a.remove(r)
	a.settle(r)
	if a.moves++; a.moves%len(a.weight) == 0 {
		for cell, weight := range a.weight {
			a.weight[cell] = 1 + (weight-1)*decay
		}
		a.ticks += len(a.weight)
	}
}

// settle gives request r, which is out, its cheapest path over all rounds.
func (a *attempt) settle(r int32) {
	c, need := a.corridor(r), a.need(r)
	if !a.built[r] {
		a.built[r], a.ticks = true, a.ticks+4*len(a.in.Arcs)+200*len(c.steps)
	}
	size := int(c.nodes) * a.stride
	for len(a.infinite) < size {
		a.infinite, a.distance = append(a.infinite, float32(math.Inf(1))), append(a.distance, 0)
	}
	copy(a.distance, a.infinite[:size])
	clear(a.distance[:a.stride])
	a.relax(c.steps, need)
	a.ticks += 150 + 2*a.rounds + len(c.steps)*(2+a.stride/lanes)

	arrival, round := a.distance[int(c.target)*a.stride:][:a.rounds], a.random.IntN(a.rounds)
	for k, least, first := 0, arrival[round], round; k < a.rounds; k++ {
		if first++; first == a.rounds {
			first = 0
		}
		if arrival[first] < least {
			round, least = first, arrival[first]
		}
	}
	path := a.trace(r, c, round)
	if path == nil || a.in.MaxHops > 0 && a.in.Hops(path) > int(a.in.MaxHops) || a.random.IntN(explore) == 0 {
		path = a.search(r, round)
	}
	a.plan.Paths[r], a.plan.Rounds[r] = path, int32(round)
	a.add(r)
}

// trace follows the distances in one round back from the target. It returns
// nil if rounding errors hide the way.
func (a *attempt) trace(r int32, c *corridor, round int) instance.Path {
	path, need := a.plan.Paths[r][:0], a.need(r)
	for at, k, looked := c.target, len(c.steps), 0; at != 0; looked++ {
		if k == 0 {
			k = len(c.steps)
		}
		if k--; looked > 4*len(c.steps) {
			return nil
		}
		s := &c.steps[k]
		if s.to != at {
			continue
		}
		before, after := a.distance[int(s.from)*a.stride+round], a.distance[int(at)*a.stride+round]
		if before < after && before+s.cost+a.penalty(int(s.row)*a.stride+round, need) <= after {
			path, at = append(path, c.arcs[k]), s.from
		}
	}
	slices.Reverse(path)
	return path
}

// search returns request r's cheapest path in one round, among all that keep the hop limit.
func (a *attempt) search(r int32, round int) instance.Path {
	request, need := &a.in.Requests[r], a.need(r)
	a.finder.Start(paths.Query{Source: request.Source, Demand: request.Demand, Limit: paths.Far - 1, Cost: func(row int32) int64 {
		cost := float32(a.hopCost[row]*max(need, minNeed)) + a.penalty(int(row)*a.stride+round, need)
		return int64(min(cost*costScale, paths.Far>>12))
	}})
	_, ok := a.finder.Reach(request.Target, paths.Far-1)
	if a.ticks += a.finder.Ticks(); !ok {
		return slices.Clone(a.first[r])
	}
	return a.finder.Path(a.plan.Paths[r], request.Target)
}
