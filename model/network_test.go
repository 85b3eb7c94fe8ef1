package model_test

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/packip/packip/model"
)

// line is a–b–c with unit capacities, and requests from a to c, b to c and b to a.
func line() *model.Network {
	n := &model.Network{}
	n.AddLink("a", "b", 1)
	n.AddLink("b", "c", 1)
	n.AddRequest("a", "c", 1, 0.1)
	n.AddRequest("b", "c", 1, 0.2)
	n.AddRequest("b", "a", 1, 4)
	return n
}

func TestCheckRoutes(t *testing.T) {
	type routes = []model.Route
	ac, bc, ba := model.Route{Request: 0, Links: []int{0, 1}}, model.Route{Request: 1, Links: []int{1}}, model.Route{Request: 2, Links: []int{0}}
	in := func(route model.Route, round int) model.Route { route.Round = round; return route }
	at := func(route model.Route, times ...int) model.Route { route.Times = times; return route }
	for _, c := range []struct {
		routes    routes
		rules     model.Rules
		directed  bool
		objective float64
		fault     string
	}{
		{routes: routes{bc, ba}, objective: 4.2},
		{routes: routes{ac, ba}, fault: "link 1 (a to b) exceeds its capacity by 1"},
		{routes: routes{ba}, directed: true, fault: "does not leave b"},
		{routes: routes{bc, bc}, fault: "routed twice"},
		{routes: routes{{Request: 3}}, fault: "no request 4"},
		{routes: routes{{Links: []int{0}}}, fault: "ends at b"},
		{routes: routes{{Links: []int{2}}}, fault: "link 3, which does not exist"},
		{routes: routes{{Links: []int{0, 1}, Nodes: []int{0, 2}}}, fault: "do not match its links"},
		{routes: routes{{Links: []int{0, 0, 0, 1}}}, fault: "exceeds its capacity by 2"},
		{routes: routes{ac}, rules: model.Rules{MaxHops: 1}, fault: "takes 2 hops"},
		{routes: routes{bc, ba}, rules: model.Rules{VertexDisjoint: true}, fault: "node b is on the paths of requests 2 and 3"},
		{routes: routes{in(ac, 7), in(bc, 2), in(ba, 2)}, rules: model.Rules{Rounds: true}, objective: 2},
		{routes: routes{in(ac, 2), in(bc, 2), in(ba, 1)}, rules: model.Rules{Rounds: true}, fault: "in round 2"},
		{routes: routes{in(ac, 1), in(bc, 2)}, rules: model.Rules{Rounds: true}, fault: "request 3 (b to a) is left out"},
		{routes: routes{ac, in(bc, 2), in(ba, 2)}, rules: model.Rules{Rounds: true}, fault: "has no round"},
		{routes: routes{at(ac, 1, 2), at(bc, 1)}, rules: model.Rules{Deadline: 2}, objective: 0.3},
		{routes: routes{at(ac, 1, 2), at(bc, 2)}, rules: model.Rules{Deadline: 2}, fault: "at step 2"},
		{routes: routes{at(ac, 2, 2)}, rules: model.Rules{Deadline: 2}, fault: "and increasing"},
		{routes: routes{at(ac, 1, 3)}, rules: model.Rules{Deadline: 2}, fault: "after the deadline"},
		{routes: routes{at(ac, 1)}, rules: model.Rules{Deadline: 2}, fault: "1 times for 2 links"},
	} {
		n := line()
		n.Directed = c.directed
		verdict, err := n.Check(c.routes, c.rules)
		faults := strings.Join(verdict.Violations, "; ")
		if err != nil || verdict.Feasible() != (c.fault == "") || !strings.Contains(faults, c.fault) || c.fault == "" && verdict.Objective != c.objective {
			t.Errorf("%v under %+v: objective %v, faults %q, error %v; want %v and %q", c.routes, c.rules, verdict.Objective, faults, err, c.objective, c.fault)
		}
	}
}

func TestCheckRoutesIsExact(t *testing.T) {
	n := &model.Network{}
	n.AddLink("a", "b", 0.3)
	n.AddRequest("a", "b", 0.1, 1)
	n.AddRequest("a", "b", 0.2, 1)
	both := []model.Route{{Request: 0, Links: []int{0}}, {Request: 1, Links: []int{0}}}
	if verdict, _ := n.Check(both, model.Rules{}); !verdict.Feasible() {
		t.Errorf("0.1 + 0.2 does not fit 0.3: %v", verdict.Violations)
	}
	long, _ := new(big.Rat).SetString("0.20000000000000000000001")
	n.ExactDemand = map[int]*big.Rat{1: long}
	if verdict, _ := n.Check(both, model.Rules{}); verdict.Feasible() {
		t.Error("an excess of 1e-23 was missed")
	}
}

func TestCheckRoutesCountsQueues(t *testing.T) {
	n := line()
	n.AddRequest("a", "c", 1, 1)
	// The packet that starts at b is in no queue. The two from a both wait in step 3.
	verdict, _ := n.Check([]model.Route{
		{Request: 0, Links: []int{0, 1}, Times: []int{1, 4}},
		{Request: 3, Links: []int{0, 1}, Times: []int{2, 5}},
		{Request: 1, Links: []int{1}, Times: []int{6}},
	}, model.Rules{Deadline: 9})
	if !verdict.Feasible() || verdict.Finish != 6 || verdict.LongestQueue != 2 {
		t.Errorf("got %+v, want the finish 6 and the queue 2", verdict)
	}
}

func TestValidateNetwork(t *testing.T) {
	for want, spoil := range map[string]func(*model.Network){
		"link 1 joins nodes 0 and 9": func(n *model.Network) { n.Links[0].Target = 9 },
		"request 2 joins nodes -1":   func(n *model.Network) { n.Requests[1].Source = -1 },
		"the capacity -1":            func(n *model.Network) { n.Links[1].Capacity = -1 },
		"the demand NaN":             func(n *model.Network) { n.Requests[0].Demand = math.NaN() },
		"the weight +Inf":            func(n *model.Network) { n.Requests[0].Weight = math.Inf(1) },
		"nil or negative":            func(n *model.Network) { n.ExactDemand = map[int]*big.Rat{0: nil} },
	} {
		n := line()
		spoil(n)
		if err := n.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAddNodeSeesNodesSetByHand(t *testing.T) {
	n := line()
	n.Nodes = append(n.Nodes, model.Node{Name: "d"})
	n.Nodes[0].Name = "z"
	if d, a := n.AddNode("d"), n.AddNode("a"); d != 3 || a != 4 {
		t.Errorf("d is node %d and a node %d, want 3 and 4", d, a)
	}
}
