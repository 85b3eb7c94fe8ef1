package report

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions"
)

// Bottlenecks lists the links whose capacity is worth most and then the fullest
// or, where paths are vertex-disjoint, the dearest nodes. It returns nil if the
// result says nothing about them.
func Bottlenecks(n *model.Network, r *reductions.Result) *Section {
	if r.NodePrices != nil {
		return dearestNodes(n, r.NodePrices)
	}
	if len(r.Links) == 0 {
		return nil
	}
	full := 0
	for _, use := range r.Links {
		if loadClass(use) == fullClass {
			full++
		}
	}
	worth := func(l int) float64 { return r.Links[l].Price * min(n.Links[l].Capacity, math.MaxFloat64) }
	t := &table{Head: []cell{textCell("Link"), textCell("In use"), numberCell("Load"), numberCell("Capacity"), numberCell("Dual value")}}
	for _, l := range top(len(r.Links), tableRows, func(a, b int) int {
		return cmp.Or(cmp.Compare(worth(b), worth(a)), cmp.Compare(r.Links[b].Utilization, r.Links[a].Utilization))
	}) {
		use := r.Links[l]
		t.Rows = append(t.Rows, []cell{
			textCell(linkName(n, l)), barCell(use.Utilization, share(use.Utilization)),
			numberCell(number(use.Load)), numberCell(number(n.Links[l].Capacity)), numberCell(estimate(use.Price)),
		})
	}
	note := fmt.Sprintf("Full links: %s of %s. The dual value (shadow price) estimates what one more unit of capacity would gain.", count(full), count(len(r.Links)))
	if r.Rules.Rounds || r.Rules.Deadline > 0 {
		note += " The load is that of all rounds or steps together, and the capacity that of one."
	}
	return &Section{Title: "Bottlenecks", Note: note, Table: t, Wide: len(r.LeftOut) == 0}
}

func dearestNodes(n *model.Network, prices []float64) *Section {
	t := &table{Head: []cell{textCell("Node"), {}, numberCell("Dual value")}}
	dearest := top(len(prices), tableRows, func(a, b int) int { return cmp.Compare(prices[b], prices[a]) })
	for _, v := range dearest {
		t.Rows = append(t.Rows, []cell{textCell(nodeName(n, v)), barCell(prices[v]/prices[dearest[0]], ""), numberCell(estimate(prices[v]))})
	}
	return &Section{Title: "Bottlenecks", Note: "The dual value (shadow price) estimates what a second path through the node would gain.", Table: t}
}

var briefReasons = map[reductions.Reason]string{
	reductions.NoPath: "no path", reductions.TooLarge: "demand too large", reductions.TooFar: "too many hops", reductions.NoRoom: "capacity taken",
}

// LeftOut lists the heaviest requests that have no route, and counts them all by
// reason. It returns nil if there is none.
func LeftOut(n *model.Network, r *reductions.Result) *Section {
	if len(r.LeftOut) == 0 {
		return nil
	}
	var reasons []reductions.Reason
	counts := map[reductions.Reason]int{}
	for _, left := range r.LeftOut {
		if counts[left.Reason]++; counts[left.Reason] == 1 {
			reasons = append(reasons, left.Reason)
		}
	}
	var parts []string
	for _, reason := range reasons {
		parts = append(parts, fmt.Sprintf("%s because %s", count(counts[reason]), reason))
	}
	if len(reasons) == 1 {
		parts[0] = "all because " + string(reasons[0])
	}
	t := &table{Head: []cell{numberCell("#"), textCell("Ends"), numberCell("Demand"), numberCell("Weight")}}
	if len(reasons) > 1 {
		t.Head = append(t.Head, textCell("Why"))
	}
	weight := func(k int) float64 { return n.Requests[r.LeftOut[k].Request].Weight }
	for _, k := range top(len(r.LeftOut), tableRows, func(a, b int) int { return cmp.Compare(weight(b), weight(a)) }) {
		left := r.LeftOut[k]
		request := n.Requests[left.Request]
		row := []cell{
			numberCell(strconv.Itoa(left.Request + 1)), textCell(nodeName(n, request.Source) + " → " + nodeName(n, request.Target)),
			numberCell(number(request.Demand)), numberCell(number(request.Weight)), textCell(cmp.Or(briefReasons[left.Reason], string(left.Reason))),
		}
		t.Rows = append(t.Rows, row[:len(t.Head)])
	}
	return &Section{
		Title: "Requests left out", Table: t,
		Note: fmt.Sprintf("Left out: %s of %s; %s. The heaviest come first.", count(len(r.LeftOut)), count(len(n.Requests)), strings.Join(parts, "; ")),
	}
}

func nodeName(n *model.Network, v int) string { return name(n.Nodes[v].Name, v) }

func linkName(n *model.Network, l int) string {
	joint := " – "
	if n.Directed {
		joint = " → "
	}
	return nodeName(n, n.Links[l].Source) + joint + nodeName(n, n.Links[l].Target)
}
