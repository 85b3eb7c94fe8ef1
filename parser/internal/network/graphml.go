package network

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/packip/packip/parser/internal/document"
)

// graphMLReader reads GraphML, with the labels and positions of yEd. Graphs
// nested in nodes are read as one.
type graphMLReader struct {
	*builder
	decoder *xml.Decoder
	source  *tokenSource
	depth   int
	// nodeKeys and edgeKeys map the ids of <key> elements to attributes, whose
	// defaults are in nodeDefaults and edgeDefaults.
	nodeKeys, edgeKeys         map[string]attribute
	nodeDefaults, edgeDefaults element
	graph                      graph
	graphs                     int
}

// MaxXMLToken bounds the bytes in a tag or a text, which the decoder holds
// whole. An embedded picture fits.
const MaxXMLToken = 16 << 20

var errLongToken = errors.New("a tag or text is longer than 16 MiB, which is the limit")

// tokenSource is a text that fails once a token has used up its allowance.
type tokenSource struct {
	*strings.Reader
	allowance int
}

func (s *tokenSource) ReadByte() (byte, error) {
	if s.allowance--; s.allowance < 0 {
		return 0, errLongToken
	}
	return s.Reader.ReadByte()
}

func (r *builder) readGraphML(text string) error {
	g := &graphMLReader{
		builder: r, source: &tokenSource{Reader: strings.NewReader(text)},
		nodeKeys: map[string]attribute{}, edgeKeys: map[string]attribute{},
	}
	g.decoder = xml.NewDecoder(g.source)
	g.decoder.Entity = xml.HTMLEntity
	// The text is UTF-8 by now, whatever it declares.
	g.decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	if _, err := g.content(g.root); err != nil {
		return err
	}
	return r.addGraph(&g.graph)
}

func (g *graphMLReader) line() int {
	line, _ := g.decoder.InputPos()
	return line
}

// content reads up to the end of the open element, or of the file, and returns
// its text. It hands each child to visit, which must read it to its end.
func (g *graphMLReader) content(visit func(xml.StartElement) error) (string, error) {
	if g.depth++; g.depth > document.MaxNesting {
		return "", g.Errorf(g.line(), "elements are nested more than %d deep, which is the limit", document.MaxNesting)
	}
	defer func() { g.depth-- }()
	var text []byte
	for {
		g.source.allowance = MaxXMLToken
		token, err := g.decoder.Token()
		if errors.Is(err, io.EOF) {
			return "", nil // inside an element, the end of the file is a syntax error
		} else if err != nil {
			return "", g.syntaxError(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = visit(token)
		case xml.EndElement:
			return string(text), nil
		case xml.CharData:
			text = append(text, token...)
		}
		if err = cmp.Or(err, g.Tick()); err != nil {
			return "", err
		}
	}
}

func (g *graphMLReader) syntaxError(err error) error {
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case !ok:
		return g.Errorf(g.line(), "%v", err)
	case strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return g.Errorf(syntax.Line, "the file ends inside an element; it may be truncated")
	}
	return g.Errorf(syntax.Line, "the XML is not well formed: %.200s", syntax.Msg)
}

// children is content for an element whose text means nothing.
func (g *graphMLReader) children(visit func(xml.StartElement) error) error {
	_, err := g.content(visit)
	return err
}

func (g *graphMLReader) skip(xml.StartElement) error { return g.children(g.skip) }

func (g *graphMLReader) root(tag xml.StartElement) error {
	if tag.Name.Local != "graphml" {
		return g.Errorf(g.line(), "expected the element graphml, found %s; of SNDlib's formats packip reads the native one", document.Quote(tag.Name.Local))
	}
	return g.children(func(tag xml.StartElement) error {
		switch tag.Name.Local {
		case "key":
			return g.key(tag)
		case "graph":
			if g.graphs++; g.graphs > 1 {
				return g.Errorf(g.line(), "there is a second graph; a file may hold one")
			}
			return g.subgraph(tag)
		}
		return g.skip(tag)
	})
}

func (g *graphMLReader) key(tag xml.StartElement) error {
	id, scope := xmlAttribute(tag, "id"), cmp.Or(xmlAttribute(tag, "for"), "all")
	name, byDefault := strings.ToLower(cmp.Or(xmlAttribute(tag, "attr.name"), id)), ""
	err := g.children(func(tag xml.StartElement) error {
		text, err := g.content(g.skip)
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
	byDefault := cmp.Or(xmlAttribute(tag, "edgedefault"), "undirected")
	if byDefault != "directed" && byDefault != "undirected" {
		return g.Errorf(g.line(), "expected directed or undirected as the edgedefault, found %s", document.Quote(byDefault))
	}
	return g.children(func(tag xml.StartElement) error {
		switch tag.Name.Local {
		case "node":
			return g.node(tag)
		case "edge":
			return g.edge(tag, byDefault == "directed")
		case "hyperedge":
			return g.Errorf(g.line(), "there is a hyperedge; a link joins two nodes")
		}
		return g.skip(tag)
	})
}

func (g *graphMLReader) node(tag xml.StartElement) error {
	e := element{line: g.line()}
	e.set(attrID, xmlAttribute(tag, "id"))
	if err := g.data(&e, g.nodeKeys, g.nodeDefaults); err != nil {
		return err
	}
	return g.keep(&g.graph.nodes, e)
}

func (g *graphMLReader) edge(tag xml.StartElement, directed bool) error {
	e := element{line: g.line()}
	if own := xmlAttribute(tag, "directed"); own != "" {
		directed = strings.EqualFold(own, "true") || own == "1"
	}
	if len(g.graph.edges) > 0 && directed != g.graph.directed {
		return g.Errorf(e.line, "the graph mixes directed and undirected edges; a network has one kind")
	}
	g.graph.directed = directed
	e.set(attrSource, xmlAttribute(tag, "source"))
	e.set(attrTarget, xmlAttribute(tag, "target"))
	if err := g.data(&e, g.edgeKeys, g.edgeDefaults); err != nil {
		return err
	}
	return g.keep(&g.graph.edges, e)
}

// data reads the children of a node or an edge into e.
func (g *graphMLReader) data(e *element, keys map[string]attribute, defaults element) error {
	err := g.children(func(tag xml.StartElement) error {
		if tag.Name.Local == "graph" {
			return g.subgraph(tag)
		}
		text, err := g.content(g.drawing(e))
		if a, ok := keys[xmlAttribute(tag, "key")]; ok && err == nil && !e.set(a, text) {
			return g.Errorf(g.line(), "one attribute is given twice, as %s and %s", document.Quote(e.get(a)), document.Quote(text))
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
		text, err := g.content(g.drawing(e))
		switch tag.Name.Local {
		case "NodeLabel":
			e.set(attrDrawnLabel, text)
		case "Geometry":
			e.set(attrScreenX, xmlAttribute(tag, "x"))
			e.set(attrScreenY, xmlAttribute(tag, "y"))
		}
		return err
	}
}

func xmlAttribute(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}
