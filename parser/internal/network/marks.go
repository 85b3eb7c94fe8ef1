package network

import "regexp"

// The marks by which the formats other than tables are known.
var (
	jsonMark   = regexp.MustCompile(`^(\{\s*["}]|\[\s*[\[{"])`)
	sndlibMark = regexp.MustCompile(`(?im)^[ \t]*(\?SNDlib|(NODES|LINKS|DEMANDS)[ \t]*\([ \t]*$)`)
	gmlMark    = regexp.MustCompile(`(?im)^([ \t]*\w+[ \t]+("[^"\n]*"|[\d.]+))*[ \t]*graph\s*\[\s*([a-z_]\w*[\s\["]|[#\]]|$)`)
)

// demandsMark matches the opening of SNDlib's XML, and of JSON with demands.
var demandsMark = regexp.MustCompile(`(?s)^(<.*<(\w+:)?networkStructure\b|\{.*"demands"\s*:\s*\{)`)

// HasRequests reports whether a file that opens with head is a network with its own requests.
func HasRequests(head string) bool {
	return sndlibMark.MatchString(head) || demandsMark.MatchString(head)
}

const knownFormats = `expected CSV with a header such as "source,target", an edge list, GML, GraphML, node-link JSON or an SNDlib file`

// foreignFormats are those that people may have, and that are not read. Some would pass for an edge list.
var foreignFormats = []struct {
	name string
	mark *regexp.Regexp
}{
	{"Graphviz's DOT", regexp.MustCompile(`(?im)^(strict\s+)?(di)?graph\b[^\n{]*\s*\{\s*($|[^\s'}])`)},
	{"a DIMACS graph", regexp.MustCompile(`(?m)^p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+`)},
	{"a Pajek network", regexp.MustCompile(`(?im)^\*vertices\s+\d`)},
	{"a Matrix Market file", regexp.MustCompile(`(?i)^%%?MatrixMarket`)},
	{"GML that was cut short", regexp.MustCompile(`(?m)^Creator "`)},
	{"a model", regexp.MustCompile(`(?im)^(ROWS\s+[NLGE]\s|subject to\s*$|(max|min)(imi[sz]e)?:)`)},
}

// foreignFormat names the format of a text that opens with head, if it is one of those.
func foreignFormat(head string) string {
	for _, format := range foreignFormats {
		if format.mark.MatchString(head) {
			return format.name
		}
	}
	return ""
}
