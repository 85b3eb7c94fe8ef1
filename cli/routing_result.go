package cli

import (
	"io"
	"math"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/reductions"
)

// routingResult is the result of route, rounds or schedule with the network that names its parts.
type routingResult struct {
	*reductions.Result
	// network is nil if the job was stopped before it had an answer.
	network *model.Network
	// setting is the one that the routes obey, and asked the rules that the flags gave.
	setting parser.RouteSetting
	asked   model.Rules
	started bool
	// exported describes the program that --export wrote, if it did.
	exported string
}

func (r routingResult) answer(j *job) answer {
	return answer{
		Outcome:  r.Outcome,
		lines:    r.lines,
		sections: r.sections,
		members: func(o *object) {
			r.members(o)
			j.setTrace(o, r.Trace)
		},
		save: func(w io.Writer) error { return parser.WriteRoutes(w, r.network, r.Routes, r.setting) },
	}
}

func (r routingResult) members(o *object) {
	o.set("relaxation", r.Relaxation)
	if t := r.Theorem; t == nil {
		o.set("theorem", nil)
	} else {
		o.nest("theorem", func(theorem *object) { setPromise(theorem, t) })
	}
	if r.network != nil {
		setRules(o, r.setting)
	}
	if r.started {
		o.set("start_accepted", r.StartAccepted)
	}
	if r.Rules.Deadline > 0 {
		o.set("finish", r.Finish)
		o.set("longest_queue", r.LongestQueue)
	}
	o.list("routes", len(r.Routes), r.setRoute)
	o.list("left_out", len(r.LeftOut), func(i int, item *object) {
		k := r.LeftOut[i].Request
		item.set("request", k+1)
		r.setEnds(item, r.network.Requests[k].Source, r.network.Requests[k].Target)
		item.set("reason", r.LeftOut[i].Reason)
	})
	o.list("links", len(r.Links), r.setLink)
	if r.NodePrices != nil {
		o.nest("node_prices", func(prices *object) {
			for v, price := range r.NodePrices {
				prices.number(r.network.Nodes[v].Name, price)
			}
		})
	}
}

// setRules writes what check needs to know, in the keys that parser.ReadRoutes reads.
func setRules(o *object, s parser.RouteSetting) {
	orNone := func(v float64) float64 {
		if v == 0 {
			return math.NaN()
		}
		return v
	}
	disjoint := "edges"
	if s.Rules.VertexDisjoint {
		disjoint = "vertices"
	}
	o.nest("rules", func(rules *object) {
		rules.set("problem", s.Problem())
		rules.set("directed", s.Directed)
		rules.set("disjoint", disjoint)
		rules.number("max_hops", orNone(float64(s.Rules.MaxHops)))
		rules.number("deadline", orNone(float64(s.Rules.Deadline)))
		rules.number("capacity", orNone(s.Capacity))
	})
}

func (r routingResult) setRoute(i int, item *object) {
	route := r.Routes[i]
	links, nodes := make([]int, len(route.Links)), make([]string, len(route.Nodes))
	for k, l := range route.Links {
		links[k] = l + 1
	}
	for k, v := range route.Nodes {
		nodes[k] = r.network.Nodes[v].Name
	}
	item.set("request", route.Request+1)
	if r.Rules.Rounds {
		item.set("round", route.Round)
	}
	item.set("links", links)
	item.set("nodes", nodes)
	if r.Rules.Deadline > 0 {
		item.set("times", append([]int{}, route.Times...))
	}
}

func (r routingResult) setLink(l int, item *object) {
	link, use := r.network.Links[l], r.Links[l]
	item.set("link", l+1)
	r.setEnds(item, link.Source, link.Target)
	item.number("capacity", link.Capacity)
	item.number("load", use.Load)
	item.number("utilization", use.Utilization)
	item.number("price", use.Price)
}

func (r routingResult) setEnds(item *object, source, target int) {
	item.set("source", r.network.Nodes[source].Name)
	item.set("target", r.network.Nodes[target].Name)
}
