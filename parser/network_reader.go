package parser

import (
	"cmp"
	"errors"
	"math/big"
	"strings"
	"unicode"

	"github.com/packip/packip/model"
)

const capacityHint = "--capacity C gives every link the capacity C"

// networkReader builds a network from the nodes, links and requests that a
// format finds, and checks each one.
type networkReader struct {
	document
	*NetworkFile
}

// declareNode adds a node, which must be new, and returns its index.
func (r *networkReader) declareNode(name string, line int) (int, error) {
	name = cleanNodeName(name)
	_, known := r.nodes.exact[name]
	switch {
	case known:
		return 0, r.errorf(line, "there is a second node %s", quote(name))
	case len(name) > maxToken:
		return 0, r.errorf(line, "%w: %s", errLongName, quote(name))
	case name == "" || strings.ContainsFunc(name, unicode.IsControl):
		return 0, r.errorf(line, "the name %s is blank or holds a control character", quote(name))
	case len(r.Network.Nodes) == maxNetworkItems:
		return 0, r.tooMany("nodes", line)
	}
	// The clone lets go of the file's text.
	r.Network.Nodes = append(r.Network.Nodes, model.Node{Name: strings.Clone(name)})
	r.nodes.extend(r.Network.Nodes)
	return len(r.Network.Nodes) - 1, r.tick()
}

// place gives node v a position if x and y are numbers, and reports whether they
// are. North is 1 if y grows to the north, and else -1. A position only serves
// to draw the node, so a bad one is only worth a warning.
func (r *networkReader) place(v int, x, y string, north float64, line int) bool {
	east, errX := parseNumber([]byte(x))
	up, errY := parseNumber([]byte(y))
	if cmp.Or(errX, errY, east.checkCoefficient(), up.checkCoefficient()) != nil {
		if x != "" || y != "" {
			r.warnf(line, "the position of %s is not a pair of numbers, and is not used", quote(r.Network.Nodes[v].Name))
		}
		return false
	}
	node := &r.Network.Nodes[v]
	node.X, node.Y, node.Placed = east.value, north*up.value, true
	return true
}

// findEnds returns two nodes that must exist.
func (r *networkReader) findEnds(source, target string, line int) (ends [2]int, err error) {
	for k, name := range [...]string{source, target} {
		if ends[k], err = r.nodes.find(&r.document, name, line); err != nil {
			break
		}
	}
	return ends, err
}

// addLink adds a link whose capacity is as written, or 1 if it is empty.
func (r *networkReader) addLink(ends [2]int, capacityText string, line int) (err error) {
	n, capacity := r.Network, one
	switch {
	case len(n.Links) == maxNetworkItems:
		return r.tooMany("links", line)
	case r.options.Capacity > 0:
		capacity = number{value: r.options.Capacity}
	case capacityText == "":
		r.unitCapacities = true
	case isInfinity([]byte(strings.TrimPrefix(capacityText, "+"))):
		capacity = infinity
	default:
		if capacity, err = r.amount("capacity", capacityText, line); err != nil {
			return err
		}
	}
	keepExact(&n.ExactCapacity, len(n.Links), capacity)
	n.Links = append(n.Links, model.Link{Source: ends[0], Target: ends[1], Capacity: capacity.value})
	return r.tick()
}

// addRequest adds a request. An empty demand is 1, and an empty weight the demand.
func (r *networkReader) addRequest(ends [2]int, demandText, weightText string, line int) error {
	n := r.Network
	if len(n.Requests) == maxNetworkItems {
		return r.tooMany("requests", line)
	}
	demand, demandErr := r.amount("demand", cmp.Or(demandText, "1"), line)
	weight, weightErr := r.amount("weight", cmp.Or(weightText, demandText, "1"), line)
	if err := cmp.Or(demandErr, weightErr); err != nil {
		return err
	}
	if ends[0] == ends[1] {
		r.warnf(line, "the request begins and ends at %s, so it needs no link", quote(n.Nodes[ends[0]].Name))
	}
	keepExact(&n.ExactDemand, len(n.Requests), demand)
	n.Requests = append(n.Requests, model.Request{Source: ends[0], Target: ends[1], Demand: demand.value, Weight: weight.value})
	return r.tick()
}

// amount reads a capacity, a demand or a weight.
func (r *networkReader) amount(what, text string, line int) (number, error) {
	n, err := parseNumber([]byte(text))
	switch {
	case errors.Is(err, errNotNumber):
		return n, r.errorf(line, "the %s %s is not a number", what, quote(text))
	case err != nil:
		return n, r.errorf(line, "the %s %s is out of range: %w", what, quote(text), err)
	case n.value < 0:
		return n, r.errorf(line, "the %s %s is negative", what, quote(text))
	case n.value > maxCoefficient:
		return n, r.errorf(line, "the %s %s is past the limit of %g", what, quote(text), maxCoefficient)
	}
	return n, nil
}

// keepExact records the digits of the k-th number that its float64 lacks, if any.
func keepExact(exact *map[int]*big.Rat, k int, n number) {
	if n.exact == nil {
		return
	}
	if *exact == nil {
		*exact = map[int]*big.Rat{}
	}
	(*exact)[k] = n.exact
}
