package network

import (
	"cmp"
	"errors"
	"math/big"
	"strings"
	"unicode"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

const capacityHint = "--capacity C gives every link the capacity C"

// builder builds a network from the nodes, links and requests that a
// format finds, and checks each one.
type builder struct {
	*document.File
	Origin
	network *model.Network
	nodes   nodeIndex
	// demandsOnly leaves the network as it is, and reads its requests alone.
	demandsOnly bool
}

// declareNode adds a node, which must be new, and returns its index.
func (r *builder) declareNode(name string, line int) (int, error) {
	name = document.CleanName(name)
	_, known := r.nodes.exact[name]
	switch {
	case known:
		return 0, r.Errorf(line, "there is a second node %s", document.Quote(name))
	case len(name) > input.MaxToken:
		return 0, r.Errorf(line, "%w: %s", input.ErrLongName, document.Quote(name))
	case name == "" || strings.ContainsFunc(name, unicode.IsControl):
		return 0, r.Errorf(line, "the name %s is blank or holds a control character", document.Quote(name))
	case len(r.network.Nodes) == document.MaxItems:
		return 0, r.TooMany("nodes", line)
	}
	// The clone lets go of the file's text.
	r.network.Nodes = append(r.network.Nodes, model.Node{Name: strings.Clone(name)})
	r.nodes.extend(r.network.Nodes)
	return len(r.network.Nodes) - 1, r.Tick()
}

// place gives node v a position if x and y are numbers, and reports whether they
// are. North is 1 if y grows to the north, and else -1. A position only serves
// to draw the node, so a bad one is only worth a warning.
func (r *builder) place(v int, x, y string, north float64, line int) bool {
	east, errX := numeral.Parse([]byte(x))
	up, errY := numeral.Parse([]byte(y))
	if cmp.Or(errX, errY, east.CheckCoefficient(), up.CheckCoefficient()) != nil {
		if x != "" || y != "" {
			r.Warnf(line, "the position of %s is not a pair of numbers, and is not used", document.Quote(r.network.Nodes[v].Name))
		}
		return false
	}
	node := &r.network.Nodes[v]
	node.X, node.Y, node.Placed = east.Value, north*up.Value, true
	return true
}

// findEnds returns two nodes that must exist.
func (r *builder) findEnds(source, target string, line int) (ends [2]int, err error) {
	for k, name := range [...]string{source, target} {
		if ends[k], err = r.nodes.find(r.File, name, line); err != nil {
			break
		}
	}
	return ends, err
}

// addLink adds a link whose capacity is as written, or 1 if it is empty.
func (r *builder) addLink(ends [2]int, capacityText string, line int) (err error) {
	n, capacity := r.network, numeral.One
	switch {
	case len(n.Links) == document.MaxItems:
		return r.TooMany("links", line)
	case r.options.Capacity > 0:
		capacity = numeral.Number{Value: r.options.Capacity}
	case capacityText == "":
		r.unitCapacities = true
	case numeral.IsInfinity([]byte(strings.TrimPrefix(capacityText, "+"))):
		capacity = numeral.Infinity
	default:
		if capacity, err = r.amount("capacity", capacityText, line); err != nil {
			return err
		}
	}
	keepExact(&n.ExactCapacity, len(n.Links), capacity)
	n.Links = append(n.Links, model.Link{Source: ends[0], Target: ends[1], Capacity: capacity.Value})
	return r.Tick()
}

// addRequest adds a request. An empty demand is 1, and an empty weight the demand.
func (r *builder) addRequest(ends [2]int, demandText, weightText string, line int) error {
	n := r.network
	if len(n.Requests) == document.MaxItems {
		return r.TooMany("requests", line)
	}
	demand, demandErr := r.amount("demand", cmp.Or(demandText, "1"), line)
	weight, weightErr := r.amount("weight", cmp.Or(weightText, demandText, "1"), line)
	if err := cmp.Or(demandErr, weightErr); err != nil {
		return err
	}
	if ends[0] == ends[1] {
		r.Warnf(line, "the request begins and ends at %s, so it needs no link", document.Quote(n.Nodes[ends[0]].Name))
	}
	keepExact(&n.ExactDemand, len(n.Requests), demand)
	n.Requests = append(n.Requests, model.Request{Source: ends[0], Target: ends[1], Demand: demand.Value, Weight: weight.Value})
	return r.Tick()
}

// amount reads a capacity, a demand or a weight.
func (r *builder) amount(what, text string, line int) (numeral.Number, error) {
	n, err := numeral.Parse([]byte(text))
	switch {
	case errors.Is(err, numeral.ErrNotNumber):
		return n, r.Errorf(line, "the %s %s is not a number", what, document.Quote(text))
	case err != nil:
		return n, r.Errorf(line, "the %s %s is out of range: %w", what, document.Quote(text), err)
	case n.Value < 0:
		return n, r.Errorf(line, "the %s %s is negative", what, document.Quote(text))
	case n.Value > numeral.MaxCoefficient:
		return n, r.Errorf(line, "the %s %s exceeds the limit of %g", what, document.Quote(text), numeral.MaxCoefficient)
	}
	return n, nil
}

// keepExact records the digits of the k-th number that its float64 lacks, if any.
func keepExact(exact *map[int]*big.Rat, k int, n numeral.Number) {
	if n.Exact == nil {
		return
	}
	if *exact == nil {
		*exact = map[int]*big.Rat{}
	}
	(*exact)[k] = n.Exact
}
