package network

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/packip/packip/parser/internal/document"
)

// attribute is something that packip reads of a node or an edge in a graph file.
type attribute uint8

const (
	attrID attribute = iota
	attrLabel
	attrName
	attrDrawnLabel
	attrLongitude
	attrLatitude
	attrX
	attrY
	attrScreenX // as in a drawing, where y grows downwards
	attrScreenY
	attrSource
	attrTarget
	attrCapacity
	attrBandwidth
	attrSpeed // the Internet Topology Zoo's, in bit/s
	attrWeight
)

// The attributes by their names in lower case: those that make the graph, and its data.
var (
	nodeKeys = map[string]attribute{"id": attrID}
	edgeKeys = map[string]attribute{"source": attrSource, "target": attrTarget}

	nodeAttributes = map[string]attribute{
		"label": attrLabel, "name": attrName, "x": attrX, "y": attrY,
		"longitude": attrLongitude, "lon": attrLongitude, "lng": attrLongitude, "latitude": attrLatitude, "lat": attrLatitude,
	}
	edgeAttributes = map[string]attribute{
		"capacity": attrCapacity, "cap": attrCapacity, "bandwidth": attrBandwidth, "bw": attrBandwidth,
		"linkspeedraw": attrSpeed, "weight": attrWeight,
	}
)

// element is a node or an edge as written.
type element struct {
	line   int
	values []attributeValue
}

type attributeValue struct {
	attribute attribute
	text      string
}

// get returns the text of an attribute, which is empty if there is none.
func (e *element) get(a attribute) string {
	for _, value := range e.values {
		if value.attribute == a {
			return value.text
		}
	}
	return ""
}

// set gives an attribute its text, and reports false if it already has another.
func (e *element) set(a attribute, text string) bool {
	old := e.get(a)
	if text = strings.TrimSpace(text); old == "" && text != "" {
		e.values = append(e.values, attributeValue{a, text})
	}
	return old == "" || text == "" || old == text
}

// graph is what GML, GraphML and node-link JSON have in common. It is read whole before it
// becomes a network, since an edge may come before its nodes.
type graph struct {
	directed     bool
	nodes, edges []element
	// unread is a key of the edges' data that could be the capacity, if there is one.
	unread string
}

// keep adds a node or an edge to its list.
func (r *builder) keep(list *[]element, e element) error {
	if len(*list) == document.MaxItems {
		return r.TooMany("nodes or edges", e.line)
	}
	*list = append(*list, e)
	return nil
}

func (r *builder) addGraph(g *graph) error {
	if r.options.Directed && !g.directed {
		r.Warnf(0, "the graph is undirected, but with --directed each edge leads only from its source to its target")
	}
	r.network.Directed = r.network.Directed || g.directed
	byID, err := r.addGraphNodes(g.nodes)
	if err != nil {
		return err
	}
	capacity, err := r.capacityAttribute(g.edges, g.unread)
	if err != nil {
		return err
	}
	for _, edge := range g.edges {
		var ends [2]int
		for k, end := range []string{edge.get(attrSource), edge.get(attrTarget)} {
			v, ok := byID[document.CleanName(end)]
			switch {
			case end == "":
				return r.Errorf(edge.line, "the edge lacks its source or its target")
			case !ok:
				return r.Errorf(edge.line, "the edge ends at %s, but no node has that id", document.Quote(end))
			}
			ends[k] = v
		}
		if err := r.addLink(ends, capacity(edge), edge.line); err != nil {
			return err
		}
	}
	return nil
}

// nodeNames names each node by its label, with its id if the label is shared.
func nodeNames(nodes []element) []string {
	names, bearers := make([]string, len(nodes)), make(map[string]int, len(nodes))
	for v, node := range nodes {
		names[v] = document.CleanName(cmp.Or(node.get(attrLabel), node.get(attrName), node.get(attrDrawnLabel), node.get(attrID)))
		bearers[names[v]]++
	}
	for v, name := range names {
		if bearers[name] > 1 {
			names[v] = fmt.Sprintf("%s (%s)", name, document.CleanName(nodes[v].get(attrID)))
		}
	}
	return names
}

// addGraphNodes returns the nodes by id. Requests may use the ids too, unless one
// of them is the name of another node.
func (r *builder) addGraphNodes(nodes []element) (map[string]int, error) {
	byID, names := make(map[string]int, len(nodes)), nodeNames(nodes)
	for v, node := range nodes {
		id := document.CleanName(node.get(attrID))
		if first, ok := byID[id]; ok {
			return nil, r.Errorf(node.line, "the node of line %d has the id %s too", nodes[first].line, document.Quote(id))
		} else if id == "" {
			return nil, r.Errorf(node.line, "the node has no id")
		}
		byID[id] = v
		if _, err := r.declareNode(names[v], node.line); err != nil {
			return nil, err
		}
		_ = r.place(v, node.get(attrLongitude), node.get(attrLatitude), 1, node.line) ||
			r.place(v, node.get(attrX), node.get(attrY), 1, node.line) ||
			r.place(v, node.get(attrScreenX), node.get(attrScreenY), -1, node.line)
	}
	for v, name := range names {
		if u, isID := byID[name]; isID && u != v {
			r.Warnf(nodes[v].line, "labels and ids differ: in requests and routes %s means this node, whose id is %s, and not the node that has it as an id; use the labels",
				document.Quote(name), document.Quote(nodes[v].get(attrID)))
			break
		}
	}
	r.ids = byID
	return byID, nil
}

// capacityAttribute chooses where the capacities come from, and returns the
// function that gives an edge's, or nothing for the default.
func (r *builder) capacityAttribute(edges []element, unread string) (func(element) string, error) {
	none := func(element) string { return "" }
	if r.options.Capacity > 0 || len(edges) == 0 {
		return none, nil
	}
	finding := "no edge has a capacity"
	if slices.ContainsFunc(edges, func(e element) bool { return e.get(attrWeight) != "" }) {
		finding += " (a weight is not taken for one)"
	} else if unread != "" {
		finding += fmt.Sprintf(` (if the undeclared key %s is one, declare it with attr.name="capacity")`, document.Quote(unread))
	}
	for _, a := range []attribute{attrCapacity, attrBandwidth, attrSpeed} {
		get := func(e element) string { return e.get(a) }
		lacking := slices.DeleteFunc(slices.Clone(edges), func(e element) bool { return get(e) != "" })
		switch {
		case len(lacking) == len(edges):
		case len(lacking) == 0:
			if a == attrSpeed {
				r.Warnf(0, "the capacities are those of LinkSpeedRaw, in bit/s; %s", capacityHint)
			}
			return get, nil
		case a == attrSpeed:
			finding = fmt.Sprintf("no edge has a capacity, and only %d of the %d have a LinkSpeedRaw", len(edges)-len(lacking), len(edges))
		default:
			return nil, r.Errorf(lacking[0].line, "the edge has no capacity, though %d of the %d do; add it, or %s",
				len(edges)-len(lacking), len(edges), capacityHint)
		}
	}
	r.Warnf(0, "%s, so each link gets capacity 1; %s", finding, capacityHint)
	return none, nil
}
