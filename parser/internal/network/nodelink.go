package network

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/input"
)

// nodeLinkReader reads the node-link JSON of networkx and D3, and the demands
// that TopoHub (Jurkiewicz) keeps among the graph's attributes.
type nodeLinkReader struct {
	*builder
	json    *document.JSON
	graph   graph
	demands []nodeLinkDemand
	lists   []string // those read so far, of "nodes" and "links"
}

// nodeLinkDemand is a demand between two ids.
type nodeLinkDemand struct {
	source, target, value string
	line                  int
}

func (r *builder) readNodeLink(text string) error {
	n := &nodeLinkReader{builder: r, json: r.JSON(quoteNonFinite(text))}
	if err := n.json.Root(`a JSON object with "nodes" and "links"`, n.member); err != nil {
		return err
	}
	if !slices.Contains(n.lists, "nodes") || !r.demandsOnly && !slices.Contains(n.lists, "links") {
		return r.Errorf(0, `this JSON is not a node-link graph, which has the lists "nodes" and "links" or "edges"; %s`, knownFormats)
	}
	n.numberNodes()
	if !r.demandsOnly {
		if err := r.addGraph(&n.graph); err != nil {
			return err
		}
	}
	return n.addDemands()
}

// nonFinite matches a string, or one of the words that Python writes for numbers that JSON lacks.
var nonFinite = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?Infinity|NaN`)

// quoteNonFinite turns Infinity and NaN into strings.
func quoteNonFinite(text string) string {
	if !strings.Contains(text, "Infinity") && !strings.Contains(text, "NaN") {
		return text
	}
	return nonFinite.ReplaceAllStringFunc(text, func(match string) string {
		if match[0] == '"' {
			return match
		}
		return `"` + match + `"`
	})
}

func (n *nodeLinkReader) member(key string) error {
	switch key {
	case "directed":
		return n.json.Decode(`"directed"`, &n.graph.directed)
	case "nodes":
		return n.list("nodes", &n.graph.nodes, nodeKeys, nodeAttributes)
	case "links", "edges":
		return n.list("links", &n.graph.edges, edgeKeys, edgeAttributes)
	case "graph", "demands":
		return n.graphMember(key)
	}
	return n.json.Skip()
}

func (n *nodeLinkReader) list(name string, list *[]element, keys, attributes map[string]attribute) error {
	if slices.Contains(n.lists, name) {
		return n.Errorf(n.json.Line(), "there is a second list of %s", name)
	}
	n.lists = append(n.lists, name)
	return n.json.Array("a list of "+name, func() error {
		e := element{line: n.json.Line()}
		err := n.json.Object("an object for each of the "+name, func(key string) error {
			key = strings.ToLower(key)
			for _, table := range [...]map[string]attribute{keys, attributes} {
				if a, ok := table[key]; ok {
					return n.attribute(&e, a, key)
				}
			}
			if key == "pos" && n.json.At("[") {
				return n.position(&e)
			}
			return n.json.Skip()
		})
		return cmp.Or(err, n.keep(list, e))
	})
}

func (n *nodeLinkReader) attribute(e *element, a attribute, key string) error {
	line := n.json.Line()
	text, err := n.text()
	if err == nil && !e.set(a, text) {
		return n.Errorf(line, "the %s is given twice, as %s and %s", key, document.Quote(e.get(a)), document.Quote(text))
	}
	return err
}

func (n *nodeLinkReader) position(e *element) error {
	axes := []attribute{attrX, attrY}
	return n.json.Array("a position", func() error {
		text, err := n.text()
		if len(axes) > 0 {
			e.set(axes[0], text)
			axes = axes[1:]
		}
		return err
	})
}

// text reads a value as the text that another format would hold.
func (n *nodeLinkReader) text() (string, error) {
	var value json.RawMessage
	err := n.json.Decode("a value", &value)
	return jsonText(value), err
}

// jsonText keeps every digit of a number. An array is a tuple of Python, such as the node (0, 1) of a grid.
func jsonText(value json.RawMessage) string {
	var text string
	if json.Unmarshal(value, &text) == nil { // a string or null
		return text
	}
	var parts []json.RawMessage
	if len(value) > input.MaxToken || json.Unmarshal(value, &parts) != nil {
		return string(value)
	}
	texts := make([]string, len(parts))
	for k, part := range parts {
		texts[k] = jsonText(part)
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

// graphMember finds the demands, which map each source to its targets and their values.
func (n *nodeLinkReader) graphMember(key string) error {
	isObject := n.json.At("{")
	switch {
	case key == "graph" && isObject:
		return n.json.Object("the graph's attributes", func(key string) error {
			if key == "demands" {
				return n.graphMember(key)
			}
			return n.json.Skip()
		})
	case key == "demands" && isObject:
		return n.json.Object("the demands", n.demandsFrom)
	case key == "demands" && !n.json.At("null") && !n.json.At("[]"):
		n.Warnf(n.json.Line(), `the demands are not read, since they lack the form {"SOURCE": {"TARGET": VALUE}}; give them as a file of requests`)
	}
	return n.json.Skip()
}

func (n *nodeLinkReader) demandsFrom(source string) error {
	return n.json.Object(`the demands of a source as {"TARGET": VALUE}`, func(target string) error {
		line := n.json.Line()
		if len(n.demands) == document.MaxItems {
			return n.TooMany("requests", line)
		}
		value, err := n.text()
		n.demands = append(n.demands, nodeLinkDemand{source, target, cmp.Or(value, "null"), line})
		return err
	})
}

// numberNodes gives nodes that all lack an id their positions from 0, by which D3 knows them.
func (n *nodeLinkReader) numberNodes() {
	if slices.ContainsFunc(n.graph.nodes, func(node element) bool { return node.get(attrID) != "" }) {
		return
	}
	for v := range n.graph.nodes {
		n.graph.nodes[v].set(attrID, strconv.Itoa(v))
	}
}

// addDemands takes the ends of a demand for ids, and else for names.
func (n *nodeLinkReader) addDemands() error {
	if len(n.demands) == 0 {
		return nil
	}
	nameOf := make(map[string]string, len(n.graph.nodes))
	for v, name := range nodeNames(n.graph.nodes) {
		nameOf[n.graph.nodes[v].get(attrID)] = name
	}
	for _, d := range n.demands {
		ends, err := n.findEnds(cmp.Or(nameOf[d.source], d.source), cmp.Or(nameOf[d.target], d.target), d.line)
		if err == nil {
			err = n.addRequest(ends, d.value, "", d.line)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
