package reroute

import (
	"cmp"
	"slices"

	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/flow"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/paths"
)

// hopShare is what a hop costs beside its price, as a share of what the flow earns for one.
const hopShare = 0.2

// problem is what the threads share. It does not change.
type problem struct {
	in *instance.Instance
	// cost is each row's price, plus a little for the hop, in whole units.
	cost   []int64
	unit   float64
	guides []*paths.Guide
	// servable are the requests that have any path, by falling merit: worth over distance.
	servable []int32
	// By request: the cost of its cheapest path, and the cost at which it breaks even.
	distance, worth []float64
	// served is the number of requests that the flow serves, and typical their mean profit.
	served, typical float64
	// hopCost is the mean cost of a hop of the flow.
	hopCost float64
}

func newProblem(b *budget.Budget, in *instance.Instance, shortest []instance.Path, f *flow.Flow) *problem {
	p := &problem{in: in}
	var volume, paid float64
	for r, strands := range f.Strands {
		for _, strand := range strands {
			p.served += strand.Share
			for _, row := range in.Rows(nil, strand.Path) {
				volume, paid = volume+strand.Share*in.Requests[r].Size, paid+strand.Share*in.Requests[r].Size*f.Prices[row]
			}
		}
	}
	volume, p.typical = cmp.Or(volume, 1), max(f.Value, 1)/max(p.served, 1)
	prices, hop := slices.Clone(f.Prices), hopShare*max(f.Value, 1)/volume
	for row := range prices {
		prices[row] += hop
	}
	p.cost, p.unit = paths.Quantize(prices)
	p.hopCost = (paid/volume + hop) / p.unit
	var goals []int32
	for _, r := range instance.Served(shortest) {
		p.servable, goals = append(p.servable, int32(r)), append(goals, in.Requests[r].Target)
	}
	b.Share(0.4, func(b *budget.Budget) { p.guides = paths.Guides(b, in, p.cost, goals) })
	p.rank(shortest)
	return p
}

func (p *problem) rank(shortest []instance.Path) {
	p.distance, p.worth = make([]float64, len(shortest)), make([]float64, len(shortest))
	var rows []int32
	for _, r := range p.servable {
		request := &p.in.Requests[r]
		if guide := p.guides[request.Target]; guide != nil {
			p.distance[r] = float64(guide.From(request.Source))
		} else {
			rows = p.in.Rows(rows[:0], shortest[r])
			for _, row := range rows {
				p.distance[r] += float64(p.cost[row])
			}
		}
		p.worth[r] = min(float64(request.Profit)/max(request.Size*p.unit, 1e-300), 1e100)
	}
	slices.SortFunc(p.servable, func(r, s int32) int { return cmp.Or(cmp.Compare(p.merit(s), p.merit(r)), int(r-s)) })
}

func (p *problem) merit(r int32) float64 { return p.worth[r] / (p.distance[r] + 1) }

// candidates returns the requests that the search tries: those that have paths,
// and by merit about twice as many as can be served.
func (p *problem) candidates(current []instance.Path) []int32 {
	var chosen []int32
	count := 2*max(int(p.served), len(instance.Served(current))) + 100
	for k, r := range p.servable {
		if current[r] != nil || p.worth[r] > 0 && k < count {
			chosen = append(chosen, r)
		}
	}
	return chosen
}

// Greedy returns those of the paths that fit when taken in the order of [ByDensity].
func Greedy(in *instance.Instance, offered []instance.Path) []instance.Path {
	room, taken := slices.Clone(in.Room), make([]instance.Path, len(offered))
	var rows []int32
	for _, r := range ByDensity(in, offered) {
		need := in.Requests[r].Need
		if rows = in.Rows(rows[:0], offered[r]); !slices.ContainsFunc(rows, func(row int32) bool { return room[row] < need }) {
			for _, row := range rows {
				room[row] -= need
			}
			taken[r] = offered[r]
		}
	}
	return taken
}

// ByDensity returns the requests that have paths, by falling profit over the
// capacity that they use.
func ByDensity(in *instance.Instance, offered []instance.Path) []int {
	order, density := instance.Served(offered), make([]float64, len(offered))
	for _, r := range order {
		density[r] = float64(in.Requests[r].Profit) / max(in.Requests[r].Size*float64(len(offered[r])), 1e-200)
	}
	slices.SortFunc(order, func(r, s int) int { return cmp.Or(cmp.Compare(density[s], density[r]), r-s) })
	return order
}
