package networks

import (
	"encoding/json"
	"io"
	"math"
	"strconv"

	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/jsonout"
	"github.com/packip/packip/cli/internal/report"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

// result is the result of route, rounds or schedule with the network that names its parts.
type result struct {
	*reductions.Result
	// network is nil if the job was stopped before it had an answer.
	network *model.Network
	// asked is the setting that the flags gave.
	asked   parser.RouteSetting
	started bool
	// exported describes the program that --export wrote, if it did.
	exported string
}

// setting returns the one that the routes obey.
func (r result) setting() parser.RouteSetting {
	return parser.RouteSetting{Rules: r.Rules, Directed: r.network.Directed, Capacity: r.asked.Capacity}
}

// interim is the answer of a run that is still going. Its routes are built only if it is saved.
func (r result) interim(j *job.Job, found reductions.Incumbent) job.Answer {
	built := func() (answer job.Answer, err error) {
		then := r
		if then.Result, err = found.Result(); err == nil {
			answer = then.answer(j)
		}
		return answer, err
	}
	return job.Answer{
		Outcome: solvers.Outcome{Point: found.Point},
		Members: func(o *jsonout.Object) {
			if answer, err := built(); err == nil {
				answer.Members(o)
			}
		},
		Save: func(w io.Writer) error {
			answer, err := built()
			if err != nil {
				return err
			}
			return answer.Save(w)
		},
	}
}

func (r result) answer(j *job.Job) job.Answer {
	return job.Answer{
		Outcome:  r.Outcome,
		Lines:    r.lines,
		Sections: r.sections,
		Members: func(o *jsonout.Object) {
			r.members(o)
			j.SetTrace(o, r.Trace)
		},
		Save: func(w io.Writer) error { return parser.WriteRoutes(w, r.network, r.Routes, r.setting()) },
	}
}

func (r result) members(o *jsonout.Object) {
	o.Set("relaxation", r.Relaxation)
	if t := r.Theorem; t == nil {
		o.Set("theorem", nil)
	} else {
		o.Nest("theorem", func(theorem *jsonout.Object) { job.SetPromise(theorem, t) })
	}
	var names [][]byte
	if r.network != nil {
		SetRules(o, r.setting())
		for _, node := range r.network.Nodes {
			name, _ := json.Marshal(node.Name) // a string cannot fail
			names = append(names, name)
		}
	}
	if r.started {
		o.Set("start_accepted", r.StartAccepted)
	} else {
		o.Set("start_accepted", nil)
	}
	if r.Rules.Deadline > 0 {
		o.Set("finish", r.Finish)
		o.Set("longest_queue", r.LongestQueue)
	}
	if r.FinishBound > 0 {
		o.Set("finish_bound", r.FinishBound)
	}
	o.List("routes", len(r.Routes), func(i int, item *jsonout.Object) { r.setRoute(item, r.Routes[i], names) })
	o.List("left_out", len(r.LeftOut), func(i int, item *jsonout.Object) {
		k := r.LeftOut[i].Request
		item.Set("request", k+1)
		r.setEnds(item, r.network.Requests[k].Source, r.network.Requests[k].Target)
		item.Set("reason", r.LeftOut[i].Reason)
	})
	o.List("links", len(r.Links), r.setLink)
	if r.NodePrices != nil {
		o.Nest("node_prices", func(prices *jsonout.Object) {
			for v, price := range r.NodePrices {
				prices.Number(r.network.Nodes[v].Name, price)
			}
		})
	}
}

// SetRules writes what check needs to know, in the keys that parser.ReadRoutes reads.
func SetRules(o *jsonout.Object, s parser.RouteSetting) {
	orNone := func(v float64) float64 {
		if v == 0 {
			return math.NaN()
		}
		return v
	}
	o.Nest("rules", func(rules *jsonout.Object) {
		rules.Set("problem", s.Problem())
		rules.Set("directed", s.Directed)
		rules.Set("disjoint", Disjoint(s.Rules))
		rules.Number("max_hops", orNone(float64(s.Rules.MaxHops)))
		rules.Number("deadline", orNone(float64(s.Rules.Deadline)))
		rules.Number("capacity", orNone(s.Capacity))
	})
}

// setRoute writes a route, given the nodes' names as JSON.
func (r result) setRoute(item *jsonout.Object, route model.Route, names [][]byte) {
	item.Set("request", route.Request+1)
	if r.Rules.Rounds {
		item.Set("round", route.Round)
	}
	item.Array("links", route.Links, func(text []byte, l int) []byte { return appendInt(text, l+1) })
	item.Array("nodes", route.Nodes, func(text []byte, v int) []byte { return append(text, names[v]...) })
	if r.Rules.Deadline > 0 {
		item.Array("times", route.Times, appendInt)
	}
}

func appendInt(text []byte, n int) []byte { return strconv.AppendInt(text, int64(n), 10) }

func (r result) setLink(l int, item *jsonout.Object) {
	link, use := r.network.Links[l], r.Links[l]
	item.Set("link", l+1)
	r.setEnds(item, link.Source, link.Target)
	item.Number("capacity", link.Capacity)
	item.Number("load", use.Load)
	item.Number("utilization", use.Utilization)
	item.Number("price", use.Price)
}

func (r result) setEnds(item *jsonout.Object, source, target int) {
	item.Set("source", r.network.Nodes[source].Name)
	item.Set("target", r.network.Nodes[target].Name)
}

func (r result) sections(progress *report.Section) []*report.Section {
	if r.network == nil {
		return nil
	}
	return []*report.Section{
		report.Network(r.network, r.Result), report.Bottlenecks(r.network, r.Result), report.LeftOut(r.network, r.Result),
		progress, report.Promise(r.Theorem, r.Point),
	}
}
