package network

import (
	"html"
	"regexp"
	"strings"

	"github.com/packip/packip/parser/internal/document"
)

// gmlReader reads Himsolt's Graph Modelling Language: keys, each followed by a
// number, a string or a list of further keys in square brackets.
type gmlReader struct {
	*builder
	rest   string
	line   int
	depth  int
	graph  graph
	graphs int
}

// gmlList stands for a value that is a list, whose keys come next.
const gmlList = "["

// gmlVisitor takes a key, in lower case, and its value as written. It must read
// a list to its end.
type gmlVisitor func(key, value string) error

func (r *builder) readGML(text string) error {
	g := &gmlReader{builder: r, rest: text, line: 1}
	if err := g.pairs(g.top); err != nil {
		return err
	}
	return r.addGraph(&g.graph)
}

func (g *gmlReader) top(key, value string) error {
	if key != "graph" || value != gmlList {
		return g.skip(key, value)
	}
	if g.graphs++; g.graphs > 1 {
		return g.Errorf(g.line, "there is a second graph; a file may hold one")
	}
	return g.list(g.inGraph)
}

func (g *gmlReader) inGraph(key, value string) error {
	e := element{line: g.line}
	switch {
	case key == "directed":
		text := gmlText(value)
		if g.graph.directed = text == "1"; !g.graph.directed && text != "0" {
			return g.Errorf(g.line, "expected 0 or 1 after directed, found %s", document.Quote(value))
		}
		return nil
	case key != "node" && key != "edge":
		return g.skip(key, value)
	case value != gmlList:
		return g.Errorf(g.line, "expected [ after %s, found %s", key, document.Quote(value))
	case key == "node":
		if err := g.list(g.into(&e, nodeKeys, nodeAttributes)); err != nil {
			return err
		}
		return g.keep(&g.graph.nodes, e)
	}
	if err := g.list(g.into(&e, edgeKeys, edgeAttributes)); err != nil {
		return err
	}
	return g.keep(&g.graph.edges, e)
}

var gmlGraphicsKeys = map[string]attribute{"x": attrScreenX, "y": attrScreenY}

// into returns a visitor that gives e the attributes which the tables name.
func (g *gmlReader) into(e *element, tables ...map[string]attribute) gmlVisitor {
	return func(key, value string) error {
		switch {
		case value == gmlList && key == "graphics":
			return g.list(g.into(e, gmlGraphicsKeys))
		case value == gmlList && (key == "node" || key == "edge"):
			return g.Errorf(g.line, "this %s stands inside the list of line %d, which lacks its ]", key, e.line)
		}
		for _, table := range tables {
			if a, ok := table[key]; ok && value != gmlList && !e.set(a, gmlText(value)) {
				return g.Errorf(g.line, "the %s is given twice, as %s and %s", key, document.Quote(e.get(a)), document.Quote(gmlText(value)))
			}
		}
		return g.skip(key, value)
	}
}

func (g *gmlReader) skip(_, value string) error {
	if value == gmlList {
		return g.list(g.skip)
	}
	return nil
}

// list reads a list whose [ has been read.
func (g *gmlReader) list(visit gmlVisitor) error {
	if g.depth++; g.depth > document.MaxNesting {
		return g.Errorf(g.line, "lists are nested more than %d deep, which is the limit", document.MaxNesting)
	}
	defer func() { g.depth-- }()
	return g.pairs(visit)
}

// pairs reads keys and values up to the end of the open list, or of the file.
func (g *gmlReader) pairs(visit gmlVisitor) error {
	for opened := g.line; ; {
		key, err := g.token()
		switch {
		case err != nil:
			return err
		case key == "" && g.depth == 0, key == "]" && g.depth > 0:
			return nil
		case key == "":
			return g.Errorf(g.line, "the file ends inside the list of line %d; it may be truncated", opened)
		case strings.ContainsAny(key[:1], `[]"+-.0123456789`):
			return g.Errorf(g.line, "expected a key, found %s", document.Quote(key))
		}
		value, err := g.token()
		if err != nil {
			return err
		}
		if value == "" || value == "]" {
			return g.Errorf(g.line, "the key %s has no value", document.Quote(key))
		}
		if err := visit(strings.ToLower(key), value); err != nil {
			return err
		}
	}
}

// token returns the next bracket, word or string with its quotes, and nothing
// at the end of the file.
func (g *gmlReader) token() (string, error) {
	g.skipSpace()
	end := strings.IndexAny(g.rest, " \t\n[]\"")
	switch {
	case end < 0:
		end = len(g.rest)
	case end == 0 && g.rest[0] == '"':
		if end = strings.IndexByte(g.rest[1:], '"') + 2; end == 1 {
			return "", g.Errorf(g.line, "the string %s is never closed", document.Quote(g.rest[1:]))
		}
	case end == 0:
		end = 1
	}
	token := g.rest[:end]
	g.rest = g.rest[end:]
	g.line += strings.Count(token, "\n")
	return token, g.Tick()
}

func (g *gmlReader) skipSpace() {
	for comment := false; g.rest != ""; g.rest = g.rest[1:] {
		switch c := g.rest[0]; {
		case c == '\n':
			g.line++
			comment = false
		case c == '#':
			comment = true
		case c > ' ' && !comment:
			return
		}
	}
}

// gmlText returns a value without its quotes and character entities.
func gmlText(value string) string {
	if value[0] != '"' {
		return value
	}
	return gmlEntity.ReplaceAllStringFunc(value[1:len(value)-1], html.UnescapeString)
}

// gmlEntity requires the semicolon that HTML lets go, so that "R&reg1" is a name.
var gmlEntity = regexp.MustCompile(`&#?\w+;`)
