package networks

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

// mostNamed is how many requests of one reason, and how many bottlenecks, plain output names.
const mostNamed = 3

func (r result) lines(s *plain.Summary) {
	if r.network == nil {
		return
	}
	r.guaranteeLines(s)
	if r.hasRoutes() {
		r.routedLines(s)
	}
	r.leftOutLines(s)
	if r.hasRoutes() {
		r.bottleneckLines(s)
	}
	if r.exported != "" {
		s.Line("exported", "%s", r.exported)
	}
}

func (r result) hasRoutes() bool {
	return r.Status == solvers.Optimal || r.Status == solvers.Feasible
}

func (r result) guaranteeLines(s *plain.Summary) {
	t := r.Theorem
	if t == nil {
		return
	}
	method := string(t.Method)
	if t.Gamma > 1 {
		method += " at gamma " + plain.Significant(t.Gamma, 4)
	}
	if r.Rules.Rounds {
		s.Line("relaxation", "a congestion of %s", rough(r.Relaxation))
		s.Line("guarantee", "at most %s (%s, which gave %s)", plain.Plural(int(t.Promise), "round"), method, plain.Exact(t.Objective))
	} else {
		s.Line("relaxation", "%s", rough(r.Relaxation))
		s.Line("guarantee", "%s (%s, which gave %s)", plain.Brief(t.Promise), method, plain.Exact(t.Objective))
	}
}

// rough formats an estimate to four digits, but keeps its whole part.
func rough(v float64) string {
	if v >= 1000 {
		return plain.Brief(math.Round(v))
	}
	return plain.Significant(v, 4)
}

// QueueLine adds the line on a schedule's longest queue.
func QueueLine(s *plain.Summary, longest int) {
	if longest == 0 {
		s.Line("queue", "no packet waits on its way")
	} else {
		s.Line("queue", "at most %s at a link", plain.Plural(longest, "packet"))
	}
}

func (r result) routedLines(s *plain.Summary) {
	routed := fmt.Sprintf("%d of %s", len(r.Routes), plain.Plural(len(r.network.Requests), "request"))
	if r.Rules.Rounds {
		routed += " in " + plain.Plural(int(r.Objective), "round")
	}
	if r.asked.Rules.MaxHops == reductions.AutoHops && r.Rules.MaxHops > 0 {
		routed += ", within a limit of " + plain.Plural(r.Rules.MaxHops, "hop")
	}
	s.Line("routed", "%s", routed)
	if r.Rules.Deadline > 0 {
		s.Line("finish", "step %d, for a deadline of %d", r.Finish, r.asked.Rules.Deadline)
		if r.FinishBound > 0 {
			s.Line("", "%.3g times the lower bound of %d, from these paths' congestion and dilation", float64(r.Finish)/float64(r.FinishBound), r.FinishBound)
		}
		QueueLine(s, r.LongestQueue)
	}
	if r.started && r.StartAccepted {
		s.Line("start", "accepted")
	} else if r.started {
		s.Line("start", "not accepted")
	}
}

// leftOutLines counts the requests that have no route by their reason, and
// names the heaviest of each.
func (r result) leftOutLines(s *plain.Summary) {
	requests, label := r.network.Requests, "left out"
	var reasons []reductions.Reason
	byReason := map[reductions.Reason][]int{}
	for _, out := range r.LeftOut {
		if byReason[out.Reason] == nil {
			reasons = append(reasons, out.Reason)
		}
		byReason[out.Reason] = append(byReason[out.Reason], out.Request)
	}
	for _, reason := range reasons {
		group := byReason[reason]
		slices.SortStableFunc(group, func(a, b int) int { return cmp.Compare(requests[b].Weight, requests[a].Weight) })
		var named []string
		for _, k := range group[:min(len(group), mostNamed)] {
			named = append(named, fmt.Sprintf("#%d %s", k+1, ends(r.network, requests[k].Source, requests[k].Target)))
		}
		if len(group) > mostNamed {
			named = append(named, "...")
		}
		s.Line(label, "%s: %s", plain.Plural(len(group), "request"), reason)
		s.Line("", "%s", strings.Join(named, ", "))
		label = ""
	}
}

func ends(n *model.Network, source, target int) string {
	return n.Nodes[source].Name + " to " + n.Nodes[target].Name
}

// bottleneck is a link or a node that limits the answer.
type bottleneck struct {
	text string
	// worth is the price of its whole capacity, and full its utilization.
	worth, full float64
}

// bottlenecks returns the links and nodes that have a price, the dearest first,
// and then the other links that are full. There are none if every request fits at once.
func (r result) bottlenecks() (found []bottleneck) {
	if len(r.LeftOut) == 0 && (!r.Rules.Rounds || r.Objective <= 1) {
		return nil
	}
	for v, price := range r.NodePrices {
		if price > 0 {
			found = append(found, bottleneck{text: "node " + r.network.Nodes[v].Name, worth: price})
		}
	}
	for l, use := range r.Links {
		link := r.network.Links[l]
		if use.Load > 0 && (use.Price > 0 || use.Utilization >= 1 && r.NodePrices == nil) {
			text := fmt.Sprintf("link %d, %s: %s full", l+1, ends(r.network, link.Source, link.Target), plain.Percent(use.Utilization))
			found = append(found, bottleneck{text, use.Price * link.Capacity, use.Utilization})
		}
	}
	slices.SortStableFunc(found, func(a, b bottleneck) int { return cmp.Or(cmp.Compare(b.worth, a.worth), cmp.Compare(b.full, a.full)) })
	return found
}

func (r result) bottleneckLines(s *plain.Summary) {
	found, label := r.bottlenecks(), "bottleneck"
	for _, b := range found[:min(len(found), mostNamed)] {
		s.Line(label, "%s", b.text)
		label = ""
	}
}
