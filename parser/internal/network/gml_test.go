package network_test

import (
	"strings"
	"testing"

	"github.com/packip/packip/parser"
)

func TestGML(t *testing.T) {
	file := func(rest string) string {
		return "graph [\nnode [ id 0 label \"a\" ]\nnode [ id 1 label \"b\" ]\n" + rest + "\n]"
	}
	const edge, bare = "edge [ source 0 target 1 capacity 2 ]", "edge [ source 1 target 0 ]"
	checkNetworkCases(t, []networkCase{
		{links: file(edge + " directed 1"), want: "a>b:2"},
		{links: file(edge), requests: "from,to\n1,a", want: "a-b:2 b?a:1/1"},
		{links: file(edge + bare), options: parser.NetworkOptions{Capacity: 3}, want: "a-b:3 b-a:3"},
		{links: file(`node [ id 2 label "b" ] node [ id 3 ] edge [ source 2 target 3 bandwidth 4 ]`), want: "b (2)-3:4"},
		{links: file(`node [ id 2 label "R&reg &amp; D" ] edge [ source 2 target 0 capacity +INF ]`), want: "R&reg & D-a:+Inf"},
		{links: file(edge), options: parser.NetworkOptions{Directed: true}, want: "a>b:2", warning: "the graph is undirected"},
		{links: file(bare), want: "b-a:1", warning: "no edge has a capacity, so each link gets capacity 1; --capacity"},
		{links: file("edge [ source 0 target 1 LinkSpeedRaw 1e9 ]"), want: "a-b:1e+09", warning: "bit/s"},
		{links: file("edge [ source 0 target 1 LinkSpeedRaw 1e9 ]" + bare), want: "a-b:1 b-a:1", warning: "only 1 of the 2"},
		{links: file(`node [ id 2 label "7" ]` + edge), requests: "from,to\n7,1\n2,0", want: "a-b:2 7?b:1/1 7?a:1/1"},
		{
			links: `graph [ node [ id 0 label "1" ] node [ id 1 label "2" ] ` + edge + "]", requests: "from,to\n1,2",
			want: "1-2:2 1?2:1/1", warning: `labels and ids differ: in requests and routes "1" means this node, whose id is "0"`,
		},
		// Where an id is another node's label, ids would be misread.
		{links: file(`node [ id 2 label "0" ]` + edge), requests: "from,to\n0,1", err: `no node "1"`},
		{links: file(edge + "\n" + bare), err: "net:5: the edge has no capacity, though 1 of the 2 do"},
		{links: file("edge [ source 0 target 9 ]"), err: `net:4: the edge ends at "9"`},
		{links: file("edge [ source 0 ]"), err: "net:4: the edge lacks"},
		{links: file("edge [ source 0 target 1 target 0 ]"), err: "net:4: the target is given twice"},
		{links: file("edge [ source 0 target 1\n" + edge + "]"), err: "net:5: this edge stands inside the list of line 4"},
		{links: file("node [ id 1 ]"), err: `net:4: the node of line 3 has the id "1" too`},
		{links: file(`node [ label "c" ]`), err: "net:4: the node has no id"},
		{links: file(`node [ id 2 label "c ]`), err: "net:4: the string"},
		{links: file("directed yes"), err: "expected 0 or 1"},
		{links: file(edge) + "\n]", err: `net:6: expected a key, found "]"`},
		{links: file(edge) + file(edge), err: "a second graph"},
		{links: file(strings.Repeat("a [ ", 1e6)), err: "nested more than 100 deep"},
	})
}
