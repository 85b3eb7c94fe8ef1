package network

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/xrash/smetrics"
	"golang.org/x/text/unicode/norm"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/input"
)

// foldNodeName is the same for names that differ only in letter case, in the
// width of their letters, or as 12 does from 12.0.
func foldNodeName(name string) string {
	if whole, ok := wholeSpelling(name); ok {
		return whole
	}
	return strings.ToLower(norm.NFKC.String(name))
}

// wholeSpelling returns the digits of a whole number that was saved as floating
// point, such as 12.0 or 1.2e+01, which is what happens to numbered nodes in a
// data frame.
func wholeSpelling(name string) (string, bool) {
	if !strings.ContainsAny(name, ".+") || strings.Trim(name, "0123456789.eE+") != "" || name[0] == '+' || strings.HasSuffix(name, ".") {
		return "", false
	}
	v, err := strconv.ParseFloat(name, 64)
	if err != nil || v >= 1e15 || v != math.Floor(v) {
		return "", false
	}
	return strconv.FormatFloat(v, 'f', 0, 64), true
}

// several stands in a map for more than one node.
const several = -1

// nodeIndex finds the nodes of a network by name.
type nodeIndex struct {
	nodes []model.Node
	// aliases are the ids of a graph file. Folded is built when first needed.
	exact, aliases, folded map[string]int
}

func newNodeIndex(nodes []model.Node) (x nodeIndex) {
	x.extend(nodes)
	return x
}

// extend indexes nodes, which begin with those already indexed.
func (x *nodeIndex) extend(nodes []model.Node) {
	if x.exact == nil {
		x.exact = make(map[string]int, len(nodes))
	}
	for v := len(x.nodes); v < len(nodes); v++ {
		x.exact[document.CleanName(nodes[v].Name)] = v
	}
	x.nodes, x.folded = nodes, nil
}

// alias gives the nodes second names, unless one of them is the name of another
// node: a file that went by these would be misread.
func (x *nodeIndex) alias(aliases map[string]int) {
	for alias, v := range aliases {
		if u, taken := x.exact[alias]; taken && u != v || v >= len(x.nodes) {
			return
		}
	}
	x.aliases = aliases
}

// find returns the node that a line of d names.
func (x *nodeIndex) find(d *document.File, name string, line int) (int, error) {
	name = document.CleanName(name)
	if v, ok := x.exact[name]; ok {
		return v, nil
	}
	if v, ok := x.aliases[name]; ok {
		return v, nil
	}
	if len(name) > input.MaxToken {
		return 0, d.Errorf(line, "%w: %s", input.ErrLongName, document.Quote(name))
	}
	v, ok := x.findFolded(name)
	if !ok {
		return 0, d.Errorf(line, "the network has no node %s; the nearest name is %s", document.Quote(name), document.Quote(x.nearest(name)))
	}
	if _, numbered := wholeSpelling(name); !numbered {
		d.Warnf(line, "%s is read as the node %s", document.Quote(name), document.Quote(x.nodes[v].Name))
	}
	return v, nil
}

// findFolded returns the one node whose name folds to the same as name.
func (x *nodeIndex) findFolded(name string) (int, bool) {
	if x.folded == nil {
		x.folded = make(map[string]int, len(x.nodes))
		for v, node := range x.nodes {
			key := foldNodeName(node.Name)
			if _, taken := x.folded[key]; taken {
				v = several
			}
			x.folded[key] = v
		}
	}
	v, ok := x.folded[foldNodeName(name)]
	return v, ok && v != several
}

// nearest returns the name that the fewest edits turn into the given one. Once
// the comparisons have cost about a tenth of a second, it settles for the best so far.
func (x *nodeIndex) nearest(name string) string {
	name = strings.ToLower(name)
	best, least, budget := "", math.MaxInt, 50_000_000
	for _, node := range x.nodes {
		if max(len(name)-len(node.Name), len(node.Name)-len(name)) > least {
			continue
		}
		if edits := smetrics.WagnerFischer(name, strings.ToLower(node.Name), 1, 1, 1); edits < least ||
			edits == least && smetrics.Jaro(name, strings.ToLower(node.Name)) > smetrics.Jaro(name, strings.ToLower(best)) {
			best, least = node.Name, edits
		}
		if budget -= 100 + len(name)*len(node.Name); budget < 0 {
			break
		}
	}
	return best
}

// lookalikes returns the first two nodes whose names differ only in letter case
// or in punctuation at their ends, which is more often a slip than a design.
func lookalikes(nodes []model.Node) (first, second int, found bool) {
	seen := make(map[string]int, len(nodes))
	for v, node := range nodes {
		key := strings.TrimFunc(foldNodeName(node.Name), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(".,;:#*", r) })
		key = cmp.Or(key, node.Name)
		if u, ok := seen[key]; ok {
			return u, v, true
		}
		seen[key] = v
	}
	return 0, 0, false
}
