package cli

import (
	"encoding/json"
	"io"
	"math"
	"strconv"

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
	var names [][]byte
	if r.network != nil {
		setRules(o, r.setting)
		for _, node := range r.network.Nodes {
			name, _ := json.Marshal(node.Name) // a string cannot fail
			names = append(names, name)
		}
	}
	if r.started {
		o.set("start_accepted", r.StartAccepted)
	} else {
		o.set("start_accepted", nil)
	}
	if r.Rules.Deadline > 0 {
		o.set("finish", r.Finish)
		o.set("longest_queue", r.LongestQueue)
	}
	o.list("routes", len(r.Routes), func(i int, item *object) { r.setRoute(item, r.Routes[i], names) })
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

// setRoute writes a route, given the nodes' names as JSON.
func (r routingResult) setRoute(item *object, route model.Route, names [][]byte) {
	item.set("request", route.Request+1)
	if r.Rules.Rounds {
		item.set("round", route.Round)
	}
	setArray(item, "links", route.Links, func(text []byte, l int) []byte { return appendInt(text, l+1) })
	setArray(item, "nodes", route.Nodes, func(text []byte, v int) []byte { return append(text, names[v]...) })
	if r.Rules.Deadline > 0 {
		setArray(item, "times", route.Times, appendInt)
	}
}

// setArray writes a member that is an array, several times faster than package json.
func setArray(o *object, key string, values []int, appendValue func([]byte, int) []byte) {
	o.key(key)
	text := append(o.w.AvailableBuffer(), '[')
	for k, value := range values {
		if k > 0 {
			text = append(text, ',')
		}
		text = appendValue(text, value)
	}
	o.w.Write(append(text, ']'))
}

func appendInt(text []byte, n int) []byte { return strconv.AppendInt(text, int64(n), 10) }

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
