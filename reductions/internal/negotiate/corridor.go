package negotiate

import (
	"cmp"
	"slices"

	"github.com/packip/packip/reductions/internal/paths"
)

// A corridor has corridorBase arcs, and corridorPerHop more for each of its
// request's first path, up to maxCorridor. Twice as many gained nothing on sets Y and Z.
const corridorBase, corridorPerHop, maxCorridor = 24, 10, 512

// corridor is the part of the network in which a request looks for paths: the
// arcs that are the least detour, and those of its first path. Its source is
// node 0.
type corridor struct {
	// steps are sorted so that one pass follows every path that keeps nearing the target.
	steps         []step
	arcs          []int32 // of the steps
	nodes, target int32
}

// corridor returns request r's, which it builds on first use. Threads that
// build one at the same time build the same.
func (p *problem) corridor(r int32) *corridor {
	c := p.corridors[r].Load()
	if c == nil {
		c = p.newCorridor(r)
		p.corridors[r].Store(c)
	}
	return c
}

func (p *problem) newCorridor(r int32) *corridor {
	request, first := &p.in.Requests[r], p.first[r]
	local := map[int32]int32{request.Source: 0}
	number := func(v int32) int32 {
		if _, ok := local[v]; !ok {
			local[v] = int32(len(local))
		}
		return local[v]
	}
	c := &corridor{arcs: p.nearArcs(r), target: number(request.Target)}
	if !subsequence(first, c.arcs) {
		c.arcs = append(c.arcs, first...)
	}
	c.steps = make([]step, len(c.arcs))
	for k, a := range c.arcs {
		arc := &p.in.Arcs[a]
		c.steps[k] = step{number(arc.Tail), number(arc.Head), arc.Row, p.hopCost[arc.Row] * max(p.need(r), minNeed)}
	}
	c.nodes = int32(len(local))
	return c
}

// nearArcs returns the arcs of least detour, from the source's end to the target's.
func (p *problem) nearArcs(r int32) []int32 {
	request := &p.in.Requests[r]
	from, to := p.fromSource[request.Source], p.toTarget[request.Target]
	if from == nil || to == nil {
		return nil
	}
	type entry struct {
		detour int64
		arc    int32
	}
	byDetour := func(a, b entry) int { return cmp.Or(cmp.Compare(a.detour, b.detour), cmp.Compare(a.arc, b.arc)) }
	count, limit := min(corridorBase+corridorPerHop*len(p.first[r]), maxCorridor), int64(paths.Far)
	entries := make([]entry, 0, 2*count)
	for a := range p.in.Arcs {
		arc := &p.in.Arcs[a]
		detour := from.From(arc.Tail) + p.cost[arc.Row] + to.From(arc.Head)
		if detour >= limit || arc.Width < request.Demand || arc.Head == request.Source || arc.Tail == request.Target {
			continue
		}
		if entries = append(entries, entry{detour, int32(a)}); len(entries) == cap(entries) {
			slices.SortFunc(entries, byDetour)
			entries, limit = entries[:count], entries[count-1].detour
		}
	}
	slices.SortFunc(entries, byDetour)
	entries = entries[:min(count, len(entries))]
	for k := range entries {
		arc := &p.in.Arcs[entries[k].arc]
		entries[k].detour = from.From(arc.Tail) - to.From(arc.Head)
	}
	slices.SortFunc(entries, byDetour)
	arcs := make([]int32, len(entries))
	for k, e := range entries {
		arcs[k] = e.arc
	}
	return arcs
}

// subsequence reports whether all holds the items of some, in their order.
func subsequence(some, all []int32) bool {
	for _, item := range all {
		if len(some) > 0 && some[0] == item {
			some = some[1:]
		}
	}
	return len(some) == 0
}
