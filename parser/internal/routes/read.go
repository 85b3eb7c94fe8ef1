// Package routes reads and writes files of routes: tables, and the JSON results of
// the routing commands.
package routes

import (
	"cmp"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/input"
)

const (
	// maxRouteEntries bounds the links, nodes and times of all routes together,
	// and maxRouteBytes the text of one cell.
	maxRouteEntries = 50_000_000
	maxRouteBytes   = 16 << 20
)

// Setting is what must be known, beside the network's files, to check routes.
type Setting struct {
	Rules model.Rules
	// Directed and Capacity are the options to read the network with.
	Directed bool
	Capacity float64
}

// File holds routes as a file gives them, not yet checked against a network.
type File struct {
	// Setting is the one that the file states. If it states none, routes
	// with rounds imply Rules.Rounds, and routes with times imply a deadline at
	// the last of them.
	Setting
	// Objective is the value that the file claims, or NaN.
	Objective float64

	name   string
	routes []model.Route // with indices into names for nodes
	lines  []int         // by route
	names  []string
}

// writtenRoute is a route whose request and links count from 1, and whose nodes are names.
type writtenRoute struct {
	Request int      `json:"request"`
	Links   []int    `json:"links"`
	Nodes   []string `json:"nodes"`
	Round   int      `json:"round"`
	Times   []int    `json:"times"`
	line    int
}

// writtenSetting is a Setting in the words of a file.
type writtenSetting struct {
	Problem  string  `json:"problem"`
	Directed bool    `json:"directed"`
	Disjoint string  `json:"disjoint"`
	MaxHops  int     `json:"max_hops"`
	Deadline int     `json:"deadline"`
	Capacity float64 `json:"capacity"`
}

// Read reads the JSON result of packip's route, rounds or schedule, or the
// CSV of [Write].
func Read(file *document.File, from io.Reader, maxBytes int64) (*File, error) {
	r := &reader{
		File: file, file: &File{Objective: math.NaN(), name: file.Name}, names: map[string]int{},
	}
	text, err := r.Load(from, maxBytes)
	if err != nil {
		return nil, err
	}
	if head := document.Opening(text); strings.HasPrefix(head, "{") || strings.HasPrefix(head, "[") {
		err = r.readJSON(text)
	} else {
		err = r.readTable(text)
	}
	if err != nil {
		return nil, err
	}
	if !r.stated {
		r.file.inferRules()
	}
	return r.file, nil
}

// routesMark matches the opening of the route files that packip writes, and of those like them.
var routesMark = regexp.MustCompile(`(?is)^(\{.*"(routes"\s*:\s*\[|rules"\s*:\s*\{)|"?request"?[,;\t][^\n]*\b(links|nodes)\b)`)

// Opens reports whether a file that begins with head holds routes.
func Opens(head string) bool { return routesMark.MatchString(head) }

// reader builds a File from what either format finds.
type reader struct {
	*document.File
	file *File
	// stated tells that the file names its problem.
	stated  bool
	entries int
	// names are the indices of file.names. Millions of strings would keep the
	// garbage collector busy, and few of them differ.
	names map[string]int
}

func (r *reader) add(route writtenRoute) error {
	f := r.file
	if r.entries += len(route.Links) + len(route.Nodes) + len(route.Times); r.entries > maxRouteEntries || len(f.routes) == document.MaxItems {
		return r.Errorf(route.line, "there are more than %d routes or %d links, nodes and times in them, which is the limit",
			document.MaxItems, maxRouteEntries)
	}
	nodes := slices.Grow([]int(nil), len(route.Nodes))
	for _, name := range route.Nodes {
		v, known := r.names[name]
		if !known {
			if v = len(f.names); v == document.MaxItems {
				return r.TooMany("nodes", route.line)
			}
			f.names = append(f.names, strings.Clone(name))
			r.names[f.names[v]] = v
		}
		nodes = append(nodes, v)
	}
	for k := range route.Links {
		route.Links[k]--
	}
	f.routes = append(f.routes, model.Route{Request: route.Request - 1, Links: route.Links, Nodes: nodes, Round: route.Round, Times: route.Times})
	f.lines = append(f.lines, route.line)
	return r.Tick()
}

func (r *reader) checkVersion(version, line int) error {
	if version > document.ResultVersion {
		return r.Errorf(line, "the file has format_version %d, and this packip reads up to %d", version, document.ResultVersion)
	}
	return nil
}

func (r *reader) state(s writtenSetting, line int) error {
	rules := model.Rules{
		Rounds: s.Problem == "rounds", VertexDisjoint: s.Disjoint == "vertices", InnerDisjoint: s.Disjoint == "inner",
		MaxHops: s.MaxHops, Deadline: s.Deadline,
	}
	switch {
	case !slices.Contains([]string{"", "route", "rounds", "schedule"}, s.Problem):
		return r.Errorf(line, "expected route, rounds or schedule as the problem, found %s", document.Quote(s.Problem))
	case !slices.Contains([]string{"", "edges", "vertices", "inner"}, s.Disjoint):
		return r.Errorf(line, "expected edges, vertices or inner under \"disjoint\", found %s", document.Quote(s.Disjoint))
	case s.Problem != "" && (s.Problem == "schedule") != (s.Deadline > 0):
		return r.Errorf(line, "a schedule has a deadline, and no other problem does")
	case s.Capacity < 0:
		return r.Errorf(line, "the capacity %v is negative", s.Capacity)
	}
	if err := rules.Validate(); err != nil {
		return r.Errorf(line, "%w", err)
	}
	r.file.Setting, r.stated = Setting{rules, s.Directed, s.Capacity}, s.Problem != ""
	return nil
}

func (f *File) inferRules() {
	rounds, last := false, 0
	for _, route := range f.routes {
		rounds = rounds || route.Round != 0
		if len(route.Times) > 0 {
			last = max(last, 1, slices.Max(route.Times))
		}
	}
	f.Rules.Deadline = cmp.Or(f.Rules.Deadline, last)
	f.Rules.Rounds = rounds && f.Rules.Deadline == 0
}

// Routes returns the routes with the indices of n, for [model.Network.Check],
// which finds fault with any request, link or node that n lacks. A route that
// gives only its nodes gets the links between them; the error is for one where
// parallel links leave a choice.
func (f *File) Routes(n *model.Network) ([]model.Route, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	byName, nodes := make(map[string]int, len(n.Nodes)), make([]int, len(f.names))
	for v, node := range n.Nodes {
		byName[document.CleanName(node.Name)] = v
	}
	for k, name := range f.names {
		var known bool
		if nodes[k], known = byName[document.CleanName(name)]; !known {
			nodes[k] = len(n.Nodes)
		}
	}
	routes := make([]model.Route, len(f.routes))
	var between map[[2]int]int
	for i, route := range f.routes {
		route.Links, route.Nodes, route.Times = slices.Clone(route.Links), slices.Clone(route.Nodes), slices.Clone(route.Times)
		for k, name := range route.Nodes {
			route.Nodes[k] = nodes[name]
		}
		if route.Links == nil && len(route.Nodes) > 1 {
			if between == nil {
				between = linksByEnds(n)
			}
			if err := fillLinks(&route, between); err != nil {
				return nil, &input.Error{File: f.name, Line: f.lines[i], Cause: err}
			}
		}
		routes[i] = route
	}
	return routes, nil
}

// several stands for parallel links.
const several = -1

// linksByEnds maps each step from node to node to its link, or to several.
func linksByEnds(n *model.Network) map[[2]int]int {
	between := make(map[[2]int]int, len(n.Links))
	for l, link := range n.Links {
		steps := [][2]int{{link.Source, link.Target}, {link.Target, link.Source}}
		if n.Directed {
			steps = steps[:1]
		}
		for _, step := range steps {
			if other, taken := between[step]; taken && other != l {
				between[step] = several
			} else {
				between[step] = l
			}
		}
	}
	return between
}

// fillLinks finds the links between a route's nodes. It stops at a step that no
// link makes, and so leaves a route that fails the check.
func fillLinks(route *model.Route, between map[[2]int]int) error {
	for k := 1; k < len(route.Nodes); k++ {
		l, ok := between[[2]int(route.Nodes[k-1:])]
		switch {
		case !ok:
			return nil
		case l == several:
			return errors.New("the route must list its links, since parallel links join two of its nodes")
		}
		route.Links = append(route.Links, l)
	}
	return nil
}
