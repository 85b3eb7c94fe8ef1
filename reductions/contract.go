package reductions

import (
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/solvers"
)

const (
	// freeShare is the share of a typical dual value below which a link is contracted.
	freeShare = 0.02
	// maxContracted is the most nodes of a contracted network that is worth solving.
	maxContracted = 100
)

// boundByContraction solves the network in which the links without a dual value
// have no limit. That relaxation has the same LP bound, but few nodes and paths
// where the bottlenecks are few, so that an exact search can close its gap.
func (s *selection) boundByContraction(share float64) (err error) {
	small := s.contracted()
	if small == nil {
		return nil
	}
	s.budget.Phase(share, func(b *budget.Budget) {
		limits, hopeless := b.Delegate(), s.in.Weight(s.bound)
		_, err = Route(b.Context(), small, Options{
			Time: limits.Time, Work: limits.Work, Threads: limits.Threads, Seed: s.options.Seed, MaxHops: int(s.in.MaxHops), Target: &hopeless,
			Progress: func(p solvers.Point) { s.tighten(p.Bound / s.in.Weight(1) * (1 + 1e-12)) },
		})
	})
	return err
}

// contracted returns that network, with parallel links merged, or nil unless it
// is much smaller. It is for equal demands, which merged links lose nothing of.
func (s *selection) contracted() *model.Network {
	in := s.in
	if in.Disjoint != instance.Edges || in.Steps > 0 || !in.ExactNeeds || !in.ExactProfits ||
		slices.ContainsFunc(in.Requests, func(r instance.Request) bool { return r.Need != 1 }) {
		return nil
	}
	arcs := slices.DeleteFunc(slices.Clone(in.Arcs), func(arc instance.Arc) bool { return arc.Width < 1 })
	part, parts := freeParts(in.Nodes(), arcs, s.flow.Prices)
	if parts > min(maxContracted, in.Nodes()/2) {
		return nil
	}
	small, merged := &model.Network{Directed: s.network.Directed, Nodes: make([]model.Node, parts)}, map[[2]int]int{}
	for _, arc := range arcs {
		ends := [2]int{part[arc.Tail], part[arc.Head]}
		if ends[0] == ends[1] || !small.Directed && ends[0] > ends[1] {
			continue
		}
		if _, ok := merged[ends]; !ok {
			merged[ends], small.Links = len(small.Links), append(small.Links, model.Link{Source: ends[0], Target: ends[1]})
		}
		small.Links[merged[ends]].Capacity += float64(min(in.Room[arc.Row], int64(len(in.Requests))))
	}
	for _, r := range instance.Served(s.shortest) {
		request := s.network.Requests[r]
		small.Requests = append(small.Requests, model.Request{Source: part[request.Source], Target: part[request.Target], Demand: 1, Weight: request.Weight})
	}
	return small
}

// freeParts numbers the sets of nodes that are joined, both ways, by arcs of next to no dual value.
func freeParts(nodes int, arcs []instance.Arc, prices []float64) (part []int, parts int) {
	var sum, squares float64
	for _, price := range prices {
		sum, squares = sum+price, squares+price*price
	}
	free, neighbours := map[[2]int32]bool{}, make([][]int32, nodes)
	for _, arc := range arcs {
		if prices[arc.Row]*sum > freeShare*squares {
			continue
		}
		if free[[2]int32{arc.Tail, arc.Head}] = true; free[[2]int32{arc.Head, arc.Tail}] {
			neighbours[arc.Tail], neighbours[arc.Head] = append(neighbours[arc.Tail], arc.Head), append(neighbours[arc.Head], arc.Tail)
		}
	}
	part = slices.Repeat([]int{-1}, nodes)
	for first := range int32(nodes) {
		if part[first] >= 0 {
			continue
		}
		for open := []int32{first}; len(open) > 0; open = open[1:] {
			if v := open[0]; part[v] < 0 {
				part[v], open = parts, append(open, neighbours[v]...)
			}
		}
		parts++
	}
	return part, parts
}
