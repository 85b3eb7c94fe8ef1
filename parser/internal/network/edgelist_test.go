package network_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/packip/packip/parser/internal/parsertest"
)

func TestEdgeLists(t *testing.T) {
	checkNetworkCases(t, []networkCase{
		{links: "# by hand\na b\n\n% spare\n  b \t c  # the last\n", want: "a-b:1 b-c:1"},
		{links: "# FromNodeId\tToNodeId\n0\t7\n7.0\t3", want: "0-7:1 7-3:1"},
		{links: "New York,Boston,\n,,\nBoston,\"Portland, ME\",", want: "New York-Boston:1 Boston-Portland, ME:1"},
		{links: "\"Portland, ME\" b\nb c", want: "Portland, ME-b:1 b-c:1"},
		{links: "source a\na sink\nsource sink\nu v", want: "source-a:1 a-sink:1 source-sink:1 u-v:1"},
		{links: "t,u\nu,v", want: "t-u:1 u-v:1"},
		{links: "u,v\nt,u", want: "t-u:1"},
		{links: "```\nsep=;\na;b\n```", want: "a-b:1"},
		{links: "# target,source\na,b", want: "b-a:1"},
		{links: "Our links\nsource\ttarget\na\tb", want: "a-b:1"},
		{links: "Our links\nsource, target\na, b", want: "a-b:1"},
		{links: "(0, 0) (0, 1) {}", want: "(0, 0)-(0, 1):1"},
		{links: "a b {}\nb c {}", want: "a-b:1 b-c:1"},
		{links: "a b {'weight': 1, 'capacity': 2.125}\nb c {'capacity': np.float64(3.0), 'kind': 'a, b'}", want: "a-b:2.125 b-c:3"},
		{links: "target source capacity\na b 1.234", want: "b-a:1.234"},
		{links: "a b", requests: "b a\nb a", want: "a-b:1 b?a:1/1 b?a:1/1"},

		{links: "a b 1.234\nb c inf", want: "a-b:1.234 b-c:+Inf", warning: "net:1: there is no header, so the fields are read as source, target, capacity"},
		{links: "a;b;2,5", want: "a-b:2.5", warning: "there is no header"},
		{links: "source sink 4", want: "source-sink:4", warning: "there is no header"},
		{links: "from,to,cap\na,b,9", requests: "a b 2 7", want: "a-b:9 a?b:2/7", warning: "source, target, demand, weight"},
		{links: "a b {'weight': 3}", want: "a-b:1", warning: `under "weight" are not read`},
		{links: "start,end\na,b", want: "start-end:1 a-b:1", warning: `net:1: "start" and "end" are read as nodes`},
		{links: "3 2\n0 1\n1 2", want: "3-2:1 0-1:1 1-2:1", warning: "net:1: the line is read as the nodes 3 and 2"},

		{links: "a b\nb c\nNew York c", err: `net:3: the line "New York c" has 3 fields, but line 1 has 2`},
		{links: "a b\nb c\nc", err: "net:3: expected two nodes"},
		{links: "a b 1\nb c 2\nc d x", err: "net:3: expected two nodes and then only the capacity"},
		{links: "\nstart,end\n1,2\n2,3", err: `net:2: "start,end" is neither a header`},
		{links: "a,b,n/a\nb,c,1\nc,d,2", err: `net:1: "a,b,n/a" is neither a header`},
		{links: "3 2\n0 1 5\n1 2 5", err: `net:1: "3 2" is neither a header`},
		{links: "a b -1", err: `net:1: the capacity "-1" is negative`},
		{links: "a b {'capacity': 2}\nb c {}", err: "net:2: the capacity is empty"},
		{links: "a b", requests: "a c", err: `req:1: the network has no node "c"`},
		{links: "source,end\na,b", err: `has no column "target"`},
		{links: "a b\nb c\nc " + strings.Repeat("d", 1<<20), err: "net:3: the line is longer"},
	})
}

func TestEdgeListKeysAreLimited(t *testing.T) {
	var list strings.Builder
	for k := range 101 {
		fmt.Fprintf(&list, "a b {'key%d': 1}\n", k)
	}
	checkNetworkCases(t, []networkCase{{links: list.String(), err: "net:101: the attributes have more than 100 keys"}})
}

func TestUnknownFormatsAreNamed(t *testing.T) {
	checkNetworkCases(t, []networkCase{
		{links: "Dear all, the links follow, as agreed.\n", err: `net: the format is unknown: the file begins with "Dear all`},
		{links: "0 1 1 0\n1 0 0 1", err: "the format is unknown"},
		{links: "# nothing", err: "the format is unknown"},
		{links: "digraph G {\n u -> v;\n}", err: "DOT"},
		{links: "c made today\np edge 2 1\ne 1 2", err: "DIMACS"},
		{links: "*Vertices 2\n*Edges\n1 2", err: "Pajek"},
		{links: "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5", err: "Matrix Market"},
		{links: "NAME m\nROWS\n N o\nCOLUMNS\nENDATA", err: "looks like a model"},
	})
}

func FuzzEdgeList(f *testing.F) {
	f.Add("# c\na b {'capacity': 2, 'x': 'y'}\n\"b c\" a {'capacity': np.int64(3)}")
	f.Add("source target cap\n1 2 3.5")
	f.Add("3;2;1,5\n1;2;7")
	fuzzNetworks(f, parsertest.ReadLinksText)
}
