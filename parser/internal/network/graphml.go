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
	keys   graphMLKeys
	graph  graph
	graphs int
	// lateKeys tells that a key came after the graph that uses it.
	lateKeys bool
}

// readGraphML reads on from the opening tag of the root, which x has passed in text.
func (r *builder) readGraphML(x *document.XML, text string) error {
	g := &graphMLReader{builder: r, XML: x, keys: newGraphMLKeys()}
	err := g.Children(g.top)
	if err == nil && g.lateKeys {
		g.XML, g.graph = r.XML(text), graph{}
		err = g.Each(g.subgraph, "graphml", "graph")
	}
	if err != nil {
		return err
	}
	g.keys.nodes.applyDefaults(g.graph.nodes)
	g.keys.edges.applyDefaults(g.graph.edges)
	g.graph.unread = g.keys.edges.undeclared
	return r.addGraph(&g.graph)
}

func (g *graphMLReader) top(tag xml.StartElement) error {
	switch tag.Name.Local {
	case "key":
		g.lateKeys = g.graphs > 0
		return g.key(tag)
	case "graph":
		if g.graphs++; g.graphs > 1 {
			return g.Errorf(g.Line(), "there is a second graph; a file may hold one")
		}
		return g.subgraph(tag)
	}
	return g.Skip(tag)
}

func (g *graphMLReader) key(tag xml.StartElement) error {
	id := document.Attribute(tag, "id")
	key := graphMLKey{name: strings.ToLower(cmp.Or(document.Attribute(tag, "attr.name"), id))}
	err := g.Each(func(xml.StartElement) (err error) {
		key.byDefault, err = g.Content(g.Skip)
		return err
	}, "default")
	g.keys.declare(id, cmp.Or(document.Attribute(tag, "for"), "all"), key)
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
	if err := g.data(tag, &e, g.keys.nodes); err != nil {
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
	if err := g.data(tag, &e, g.keys.edges); err != nil {
		return err
	}
	return g.keep(&g.graph.edges, e)
}

// data reads the children of a node or an edge into e. Files made by hand also
// have data in the tag itself, as in <edge capacity="5">.
func (g *graphMLReader) data(tag xml.StartElement, e *element, keys *keyScope) error {
	err := g.Children(func(tag xml.StartElement) error {
		if tag.Name.Local == "graph" {
			return g.subgraph(tag)
		}
		text, err := g.Content(g.drawing(e))
		if a, ok := keys.use(document.Attribute(tag, "key")); ok && err == nil && !e.set(a, text) {
			return g.Errorf(g.Line(), "one attribute is given twice, as %s and %s", document.Quote(e.get(a)), document.Quote(text))
		}
		return err
	})
	for _, inTag := range tag.Attr {
		if a, ok := keys.attributes[strings.ToLower(inTag.Name.Local)]; ok {
			e.set(a, inTag.Value)
		}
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
