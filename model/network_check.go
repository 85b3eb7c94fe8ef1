package model

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/packip/packip/internal/numeric"
)

// Route is the path of one request.
type Route struct {
	Request int
	// Links are the path's links from the source on, and Nodes its nodes, both
	// ends included. A route that is given to packip may leave Nodes nil.
	Links, Nodes []int
	// Round is the request's round, from 1, under [Rules.Rounds].
	Round int
	// Times has the step, from 1, at which each link is crossed, under
	// [Rules.Deadline].
	Times []int
}

// Rules say what a set of routes must obey. Under the zero value each request
// has at most one path, and no link carries more than its capacity.
type Rules struct {
	// VertexDisjoint lets no two paths of one round share a node, ends included.
	VertexDisjoint bool
	// InnerDisjoint lets two paths of one round share no link, and no node but
	// one that is an end of both: they are internally vertex-disjoint.
	InnerDisjoint bool
	// MaxHops, unless 0, is the most links in a path.
	MaxHops int
	// Rounds asks that every request be served. Each round has the whole network
	// to itself.
	Rounds bool
	// Deadline, unless 0, makes the requests packets, which cross one link a
	// step and arrive within this many steps. Each step has the links' whole
	// capacities, and a packet may wait at any node.
	Deadline int
}

// Validate reports rules that are out of range or do not go together.
func (r Rules) Validate() error {
	switch {
	case r.MaxHops < 0:
		return fmt.Errorf("the hop limit is %d; it must not be negative", r.MaxHops)
	case r.Deadline < 0:
		return fmt.Errorf("the deadline is %d; it must not be negative", r.Deadline)
	case r.VertexDisjoint && r.InnerDisjoint:
		return errors.New("paths are either vertex-disjoint or inner-disjoint; choose one")
	case r.Deadline > 0 && (r.Rounds || r.VertexDisjoint || r.InnerDisjoint):
		return errors.New("a deadline cannot be combined with rounds or with vertex-disjoint paths")
	}
	return nil
}

// RouteVerdict is the outcome of checking routes.
type RouteVerdict struct {
	// Objective is the weight of the requests served or, under [Rules.Rounds],
	// the number of rounds in use.
	Objective float64
	// Violations has a sentence for each thing that the routes break.
	Violations []string
	// Under [Rules.Deadline], Finish is the last step at which a packet moves,
	// and LongestQueue the most packets that, having left their sources, wait for
	// one link during one step.
	Finish, LongestQueue int
}

// Feasible reports whether the routes break nothing.
func (v RouteVerdict) Feasible() bool { return len(v.Violations) == 0 }

// Check decides whether routes obey the rules on n, and computes their
// objective. It works on the decimals as written, has no tolerance and shares
// nothing with the solvers. The error is for an invalid network or invalid rules.
func (n *Network) Check(routes []Route, rules Rules) (RouteVerdict, error) {
	if err := cmp.Or(n.Validate(), rules.Validate()); err != nil {
		return RouteVerdict{}, err
	}
	c := &routeChecker{Network: n, rules: rules, links: make([][]use, len(n.Links)), nodes: make([][]use, len(n.Nodes))}
	served, rounds, weight := make([]bool, len(n.Requests)), map[int]bool{}, decimalSum{}
	for _, route := range c.prepare(routes) {
		switch r := route.Request; {
		case r < 0 || r >= len(n.Requests):
			c.fault("there is no request %d", r+1)
		case served[r]:
			c.fault("%s is routed twice", n.requestName(r))
		default:
			served[r], rounds[route.Round] = true, true
			weight[n.Requests[r].Weight]++
			if err := c.follow(route); err != nil {
				c.fault("%s %v", n.requestName(r), err)
			}
		}
	}
	c.checkLinks()
	c.checkNodes()
	c.verdict.Objective = numeric.Nearest(weight.total())
	if rules.Rounds {
		c.verdict.Objective = float64(len(rounds))
		for r := range served {
			if !served[r] {
				c.fault("%s is left out", n.requestName(r))
			}
		}
	}
	return c.verdict, nil
}

// decimalSum counts the terms of a sum by value, since few values differ.
type decimalSum map[float64]int64

func (s decimalSum) total() *big.Rat {
	total := new(big.Rat)
	for v, count := range s {
		term := numeric.Decimal(v)
		total.Add(total, term.Mul(term, big.NewRat(count, 1)))
	}
	return total
}

// use is a request's visit to a link or node in a slot: a round, a step or 0.
type use struct {
	slot, request int
	// ready is the first step at which a packet could have crossed.
	ready int
	// shared marks a visit to a node that others may share: an end of an inner-disjoint path.
	shared bool
}

type routeChecker struct {
	*Network
	rules        Rules
	links, nodes [][]use
	walked       []int // a buffer
	verdict      RouteVerdict
}

func (c *routeChecker) fault(format string, args ...any) {
	c.verdict.Violations = append(c.verdict.Violations, fmt.Sprintf(format, args...))
}

// prepare makes room for the links' uses, and returns the routes by round, so
// that those uses come sorted.
func (c *routeChecker) prepare(routes []Route) []Route {
	counts := make([]int, len(c.Links))
	for _, route := range routes {
		for _, l := range route.Links {
			if l >= 0 && l < len(counts) {
				counts[l]++
			}
		}
	}
	for l, count := range counts {
		c.links[l] = make([]use, 0, count)
	}
	routes = slices.Clone(routes)
	slices.SortFunc(routes, func(a, b Route) int { return cmp.Or(cmp.Compare(a.Round, b.Round), cmp.Compare(a.Request, b.Request)) })
	return routes
}

// follow checks one route by itself, and records what it uses.
func (c *routeChecker) follow(route Route) error {
	nodes, err := c.walk(route)
	if err = cmp.Or(err, c.checkSlots(route)); err != nil {
		return err
	}
	visit := use{request: route.Request}
	if c.rules.Rounds {
		visit.slot = route.Round
	}
	if c.rules.VertexDisjoint || c.rules.InnerDisjoint {
		for k, v := range nodes {
			visit.shared = c.rules.InnerDisjoint && (k == 0 || k == len(nodes)-1)
			c.nodes[v] = append(c.nodes[v], visit)
		}
	}
	for k, l := range route.Links {
		if c.rules.Deadline > 0 {
			visit.ready, visit.slot = visit.slot+1, route.Times[k]
			if k == 0 {
				visit.ready = visit.slot
			}
			c.verdict.Finish = max(c.verdict.Finish, visit.slot)
		}
		c.links[l] = append(c.links[l], visit)
	}
	if limit := c.rules.MaxHops; limit > 0 && len(route.Links) > limit {
		return fmt.Errorf("takes %d hops, more than the limit of %d", len(route.Links), limit)
	}
	return nil
}

// walk returns the nodes that the route's links lead through.
func (c *routeChecker) walk(route Route) ([]int, error) {
	request := c.Requests[route.Request]
	at := request.Source
	c.walked = append(c.walked[:0], at)
	for _, l := range route.Links {
		switch {
		case l < 0 || l >= len(c.Links):
			return nil, fmt.Errorf("uses link %d, which does not exist", l+1)
		case c.Links[l].Source == at:
			at = c.Links[l].Target
		case c.Links[l].Target == at && !c.Directed:
			at = c.Links[l].Source
		default:
			return nil, fmt.Errorf("uses %s, which does not leave %s", c.linkName(l), c.nodeName(at))
		}
		c.walked = append(c.walked, at)
	}
	if at != request.Target {
		return nil, fmt.Errorf("ends at %s, which is not its target", c.nodeName(at))
	}
	if route.Nodes != nil && !slices.Equal(route.Nodes, c.walked) {
		return nil, errors.New("lists nodes that do not match its links")
	}
	return c.walked, nil
}

// checkSlots checks a route's round or times.
func (c *routeChecker) checkSlots(route Route) error {
	if c.rules.Rounds && route.Round < 1 {
		return errors.New("has no round")
	}
	if c.rules.Deadline == 0 {
		return nil
	}
	if len(route.Times) != len(route.Links) {
		return fmt.Errorf("has %d times for %d links", len(route.Times), len(route.Links))
	}
	last := 0
	for _, step := range route.Times {
		if step <= last {
			return fmt.Errorf("has the times %v, which must be 1 or more and increasing", route.Times)
		}
		last = step
	}
	if last > c.rules.Deadline {
		return fmt.Errorf("arrives at step %d, after the deadline of %d", last, c.rules.Deadline)
	}
	return nil
}

func (c *routeChecker) checkLinks() {
	for l, uses := range c.links {
		for together := range bySlot(uses) {
			if excess := c.excess(l, together); excess > 0 {
				c.fault("%s exceeds its capacity by %g%s", c.linkName(l), excess, c.during(together[0].slot))
			} else if c.rules.InnerDisjoint && len(together) > 1 {
				c.faultSharing(c.linkName(l), together[0], together[1])
			}
		}
		if c.rules.Deadline > 0 {
			c.verdict.LongestQueue = max(c.verdict.LongestQueue, longestQueue(uses))
		}
	}
}

// excess returns how far uses overload link l, or at most 0 if they fit. It
// leaves floating point only where that cannot decide.
func (c *routeChecker) excess(l int, uses []use) float64 {
	capacity, load, whole := c.Links[l].Capacity, 0.0, len(c.ExactCapacity)+len(c.ExactDemand) == 0
	for _, u := range uses {
		demand := c.Requests[u.request].Demand
		load, whole = load+demand, whole && numeric.IsWhole(demand)
	}
	if whole && load < numeric.MaxWhole && numeric.IsWhole(capacity) || math.IsInf(capacity, 1) || load*(1+float64(len(uses)+2)*numeric.Roundoff) < capacity {
		return load - capacity
	}
	excess := new(big.Rat).Neg(c.capacity(l))
	for _, u := range uses {
		excess.Add(excess, c.demand(u.request))
	}
	return numeric.Nearest(excess)
}

func (c *routeChecker) checkNodes() {
	for v, uses := range c.nodes {
		for together := range bySlot(uses) {
			if k := slices.IndexFunc(together, func(u use) bool { return !u.shared }); k >= 0 && len(together) > 1 {
				c.faultSharing("node "+c.nodeName(v), together[0], together[max(k, 1)])
			}
		}
	}
}

func (c *routeChecker) faultSharing(what string, a, b use) {
	c.fault("%s is on the paths of requests %d and %d%s", what, a.request+1, b.request+1, c.during(a.slot))
}

func (c *routeChecker) during(slot int) string {
	switch {
	case c.rules.Rounds:
		return fmt.Sprintf(" in round %d", slot)
	case c.rules.Deadline > 0:
		return fmt.Sprintf(" at step %d", slot)
	}
	return ""
}

// bySlot sorts uses and splits them into those of each slot.
func bySlot(uses []use) iter.Seq[[]use] {
	slices.SortFunc(uses, func(a, b use) int { return cmp.Compare(a.slot, b.slot) })
	return func(yield func([]use) bool) {
		for first, k := 0, 1; k <= len(uses); k++ {
			if k < len(uses) && uses[k].slot == uses[first].slot {
				continue
			}
			if !yield(uses[first:k]) {
				return
			}
			first = k
		}
	}
}

// longestQueue plays the arrivals at one link, and the departures, which are
// sorted, in the order of their steps.
func longestQueue(departures []use) int {
	arrivals := make([]int, len(departures))
	for k, u := range departures {
		arrivals[k] = u.ready
	}
	slices.Sort(arrivals)
	longest, gone := 0, 0
	for k, step := range arrivals {
		for gone < len(departures) && departures[gone].slot <= step {
			gone++
		}
		longest = max(longest, k+1-gone)
	}
	return longest
}
