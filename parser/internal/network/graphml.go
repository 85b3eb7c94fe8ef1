package network

import (
	"cmp"
	"encoding/xml"
	"strings"

	"github.com/packip/packip/parser/internal/document"
)

// graphMLReader reads GraphML, with the labels and positions of yEd. Graphs
// nested in nodes are read as one.
type graphMLReader struct {
	*builder
	*document.XML
	// nodeKeys and edgeKeys map the ids of <key> elements to attributes, whose
	// defaults are in nodeDefaults and edgeDefaults.
	nodeKeys, edgeKeys         map[string]attribute
	nodeDefaults, edgeDefaults element
	graph                      graph
	graphs                     int
}

func (r *builder) readGraphML(text string) error {
	g := &graphMLReader{
		builder: r, XML: r.XML(text),
		nodeKeys: map[string]attribute{}, edgeKeys: map[string]attribute{},
	}
	if _, err := g.Content(g.root); err != nil {
		return err
	}
	return r.addGraph(&g.graph)
}

func (g *graphMLReader) root(tag xml.StartElement) error {
	if tag.Name.Local != "graphml" {
		return g.Errorf(g.Line(), "expected the element graphml, found %s; of SNDlib's formats packip reads the native one", document.Quote(tag.Name.Local))
	}
	return g.Children(func(tag xml.StartElement) error {
		switch tag.Name.Local {
		case "key":
			return g.key(tag)
		case "graph":
			if g.graphs++; g.graphs > 1 {
				return g.Errorf(g.Line(), "there is a second graph; a file may hold one")
			}
			return g.subgraph(tag)
		}
		return g.Skip(tag)
	})
}

func (g *graphMLReader) key(tag xml.StartElement) error {
	id, scope := document.Attribute(tag, "id"), cmp.Or(document.Attribute(tag, "for"), "all")
	name, byDefault := strings.ToLower(cmp.Or(document.Attribute(tag, "attr.name"), id)), ""
	err := g.Children(func(tag xml.StartElement) error {
		text, err := g.Content(g.Skip)
		if tag.Name.Local == "default" {
			byDefault = text
		}
		return err
	})
	if a, ok := nodeAttributes[name]; ok && (scope == "node" || scope == "all") {
		g.nodeKeys[id] = a
		g.nodeDefaults.set(a, byDefault)
	}
	if a, ok := edgeAttributes[name]; ok && (scope == "edge" || scope == "all") {
		g.edgeKeys[id] = a
		g.edgeDefaults.set(a, byDefault)
	}
	return err
}

func (g *graphMLReader) subgraph(tag xml.StartElement) error {
	byDefault := cmp.Or(document.Attribute(tag, "edgedefault"), "undirected")
	if byDefault != "directed" && byDefault != "undirected" {
		return g.Errorf(g.Line(), "expected directed or undirected as the edgedefault, found %s", document.Quote(byDefault))
	}
	return g.Children(func(tag xml.StartElement) error {
		switch tag.Name.Local {
		case "node":
			return g.node(tag)
		case "edge":
			return g.edge(tag, byDefault == "directed")
		case "hyperedge":
			return g.Errorf(g.Line(), "there is a hyperedge; a link joins two nodes")
		}
		return g.Skip(tag)
	})
}

func (g *graphMLReader) node(tag xml.StartElement) error {
	e := element{line: g.Line()}
	e.set(attrID, document.Attribute(tag, "id"))
	if err := g.data(&e, g.nodeKeys, g.nodeDefaults); err != nil {
		return err
	}
	return g.keep(&g.graph.nodes, e)
}

func (g *graphMLReader) edge(tag xml.StartElement, directed bool) error {
	e := element{line: g.Line()}
	if own := document.Attribute(tag, "directed"); own != "" {
		directed = strings.EqualFold(own, "true") || own == "1"
	}
	if len(g.graph.edges) > 0 && directed != g.graph.directed {
		return g.Errorf(e.line, "the graph mixes directed and undirected edges; a network has one kind")
	}
	g.graph.directed = directed
	e.set(attrSource, document.Attribute(tag, "source"))
	e.set(attrTarget, document.Attribute(tag, "target"))
	if err := g.data(&e, g.edgeKeys, g.edgeDefaults); err != nil {
		return err
	}
	return g.keep(&g.graph.edges, e)
}

// data reads the children of a node or an edge into e.
func (g *graphMLReader) data(e *element, keys map[string]attribute, defaults element) error {
	err := g.Children(func(tag xml.StartElement) error {
		if tag.Name.Local == "graph" {
			return g.subgraph(tag)
		}
		text, err := g.Content(g.drawing(e))
		if a, ok := keys[document.Attribute(tag, "key")]; ok && err == nil && !e.set(a, text) {
			return g.Errorf(g.Line(), "one attribute is given twice, as %s and %s", document.Quote(e.get(a)), document.Quote(text))
		}
		return err
	})
	for _, value := range defaults.values {
		e.set(value.attribute, value.text)
	}
	return err
}

// drawing returns a visitor that finds a node's label and position among yEd's elements.
func (g *graphMLReader) drawing(e *element) func(xml.StartElement) error {
	return func(tag xml.StartElement) error {
		text, err := g.Content(g.drawing(e))
		switch tag.Name.Local {
		case "NodeLabel":
			e.set(attrDrawnLabel, text)
		case "Geometry":
			e.set(attrScreenX, document.Attribute(tag, "x"))
			e.set(attrScreenY, document.Attribute(tag, "y"))
		}
		return err
	}
}
