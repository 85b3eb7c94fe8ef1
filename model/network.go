package model

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/packip/packip/internal/numeric"

	"github.com/packip/packip/internal/label"
)

// Network holds links with capacities, and requests for paths over them. The
// zero value is an empty undirected network. Nodes, links and requests are
// known by their indices, from 0.
//
// Each float64 stands for the shortest decimal that reads back as it. Nothing
// in packip changes a Network that it is given.
type Network struct {
	Name string
	// Directed makes each link lead from its source to its target only.
	// Otherwise it serves both ways, and the two share its capacity.
	Directed bool
	Nodes    []Node
	Links    []Link
	Requests []Request
	// ExactCapacity and ExactDemand hold, by link and by request, the true value
	// of each number that has more digits than its float64, which is then the
	// nearest one. They are nil for most networks.
	ExactCapacity, ExactDemand map[int]*big.Rat

	byName  map[string]int // of Nodes[:indexed]
	indexed int
}

// Node is a point of a network.
type Node struct {
	Name string
	// X and Y say where to draw the node, if Placed. Y grows to the north.
	X, Y   float64
	Placed bool
}

// Link joins two nodes. Parallel links are distinct.
type Link struct {
	Source, Target int
	// Capacity is the most demand that the link carries at once. It may be infinite.
	Capacity float64
}

// Request asks for one path. Repeated requests are distinct, and one from a
// node to itself is served by a path of no links.
type Request struct {
	Source, Target int
	// Demand is what the request takes of each link on its path, and Weight what
	// serving it earns.
	Demand, Weight float64
}

// AddNode returns the index of the node with the given name, which it adds if
// there is none.
func (n *Network) AddNode(name string) int {
	if v, ok := n.byName[name]; n.byName == nil || n.indexed > len(n.Nodes) || ok && (v >= len(n.Nodes) || n.Nodes[v].Name != name) {
		n.byName, n.indexed = make(map[string]int), 0
	}
	for ; n.indexed < len(n.Nodes); n.indexed++ {
		n.byName[n.Nodes[n.indexed].Name] = n.indexed
	}
	if v, ok := n.byName[name]; ok {
		return v
	}
	n.Nodes = append(n.Nodes, Node{Name: name})
	return len(n.Nodes) - 1
}

// AddLink adds a link, and those of its nodes that are new, and returns its index.
func (n *Network) AddLink(source, target string, capacity float64) int {
	n.Links = append(n.Links, Link{n.AddNode(source), n.AddNode(target), capacity})
	return len(n.Links) - 1
}

// AddRequest adds a request, and those of its nodes that are new, and returns its index.
func (n *Network) AddRequest(source, target string, demand, weight float64) int {
	n.Requests = append(n.Requests, Request{n.AddNode(source), n.AddNode(target), demand, weight})
	return len(n.Requests) - 1
}

// Validate reports the first thing that makes n meaningless: an unknown node,
// or a number that is negative, NaN or beyond 1e100. Like every message about a
// network, the error counts links and requests from 1.
func (n *Network) Validate() error {
	if n == nil {
		return errors.New("the network is nil")
	}
	for l, link := range n.Links {
		switch {
		case !n.hasNode(link.Source) || !n.hasNode(link.Target):
			return fmt.Errorf("link %d joins nodes %d and %d, but there are %d nodes", l+1, link.Source, link.Target, len(n.Nodes))
		case !isAmount(link.Capacity) && !math.IsInf(link.Capacity, 1):
			return fmt.Errorf("%s has the capacity %v; it must be 0 or more", n.linkName(l), link.Capacity)
		}
	}
	for r, request := range n.Requests {
		switch {
		case !n.hasNode(request.Source) || !n.hasNode(request.Target):
			return fmt.Errorf("request %d joins nodes %d and %d, but there are %d nodes", r+1, request.Source, request.Target, len(n.Nodes))
		case !isAmount(request.Demand):
			return fmt.Errorf("%s has the demand %v; it must be from 0 to 1e100", n.requestName(r), request.Demand)
		case !isAmount(request.Weight):
			return fmt.Errorf("%s has the weight %v; it must be from 0 to 1e100", n.requestName(r), request.Weight)
		}
	}
	for _, exact := range []map[int]*big.Rat{n.ExactCapacity, n.ExactDemand} {
		for _, value := range exact {
			if value == nil || value.Sign() < 0 {
				return errors.New("an exact capacity or demand is nil or negative")
			}
		}
	}
	return nil
}

// capacity returns the exact capacity of link l, which must be finite.
func (n *Network) capacity(l int) *big.Rat {
	if exact, ok := n.ExactCapacity[l]; ok {
		return exact
	}
	return numeric.Decimal(n.Links[l].Capacity)
}

// demand returns the exact demand of request r.
func (n *Network) demand(r int) *big.Rat {
	if exact, ok := n.ExactDemand[r]; ok {
		return exact
	}
	return numeric.Decimal(n.Requests[r].Demand)
}

func isAmount(v float64) bool { return v >= 0 && usable(v) }

func (n *Network) hasNode(v int) bool { return v >= 0 && v < len(n.Nodes) }

func (n *Network) nodeName(v int) string { return label.Of(n.Nodes[v].Name, v) }

func (n *Network) linkName(l int) string {
	return fmt.Sprintf("link %d (%s to %s)", l+1, n.nodeName(n.Links[l].Source), n.nodeName(n.Links[l].Target))
}

func (n *Network) requestName(r int) string {
	return fmt.Sprintf("request %d (%s to %s)", r+1, n.nodeName(n.Requests[r].Source), n.nodeName(n.Requests[r].Target))
}
