package network_test

import (
	"strings"
	"testing"

	"github.com/packip/packip/parser"
	"github.com/packip/packip/parser/internal/input"
)

func TestLinkTables(t *testing.T) {
	const header = "source,target,capacity\n"
	checkNetworkCases(t, []networkCase{
		{links: "source,target\na,b\nb,a\na,b", want: "a-b:1 b-a:1 a-b:1"},
		{links: "source,target\na,b", options: parser.NetworkOptions{Directed: true}, want: "a>b:1"},
		{links: "Capacity (Gb/s);TO;From\n2,5;b;a", want: "a-b:2.5"},
		{links: "src\tdst\tcapacity_gbps\tnote\na\tb\t3\t19\" rack\nb\tc\t4", want: "a-b:3 b-c:4"},
		{links: "Links, from north to south\n\nsep=;\n# made today\nfrom;to\n;\na;b\n  \n# spare\n", want: "a-b:1"},
		{links: ",source,target,\n0, \"a, the first\" ,\"b \"\"x\"\"\",remark\n", want: `a, the first-b "x":1`},
		{links: "```csv\nsource,target\n\"New\nYork\",b\nsource,target\nNew  York,c\n```", want: "New York-b:1 New York-c:1"},
		{links: "source,target,to,bandwidth,capacity\na,b,c,1,2", want: "a-b:2"},
		{links: "source,target\n1.0,2\n2.0,1.2e+01\n007,1", want: "1-2:1 2-12:1 007-1:1"},
		{links: "source,target\n1.0,1.1\n1.1,1.10", want: "1.0-1.1:1 1.1-1.10:1"},
		{links: "source,target\nTotal,Sum\n#1,#2", want: "Total-Sum:1 #1-#2:1"},
		{links: header + "a,b,inf\nb,c,0", want: "a-b:+Inf b-c:0"},
		{links: header + "a,b,n/a\nb,c,", options: parser.NetworkOptions{Capacity: 7}, want: "a-b:7 b-c:7"},

		{links: header + ",,Gb/s\na,b,2", want: "a-b:2", warning: "net:2: skipped a row of units"},
		{links: "source,target\n-,-\n1,２\n2,3", want: "1-2:1 2-3:1", warning: "net:2: skipped a row of units"},
		{links: "Graph [2024]\nsource,target\n1,#N/A", want: "1-#N/A:1", warning: `net:3: "#N/A" is read as the name of a node`},
		{links: "Source,Target,Type\na,b,Directed", want: "a-b:1", warning: "without --directed"},
		{links: "source,target,source_x,source_y\na,b,(3),4", want: "a-b:1", warning: `net:2: the position of "a"`},
		{links: header + "a,b,2\nTotal,,2", want: "a-b:2", warning: "net:3: skipped a row of totals"},
		{links: "id,source,target,capcity\n1,a,b,2", want: "a-b:1", warning: `under "capcity" are not read; --capacity`},
		{links: "source,target\nBern,b\nBERN,c", want: "Bern-b:1 BERN-c:1", warning: `net:3: "BERN" and "Bern" of line 2 are read as two nodes`},
		{links: "source,target\nZ\xfcrich,b", want: "Zürich-b:1", warning: "Windows-1252"},

		{links: " \n", err: "net: the file is empty"},
		{links: header, err: "there are no links"},
		{links: "a,b,3\nb,c,4", want: "a-b:3 b-c:4", warning: "there is no header"},
		{links: "Title\nsource,capacity\na,3", err: `net:2: the header "source,capacity" has no column "target"`},
		{links: "source,target,Target\na,b,c", err: `both "target" and "Target"`},
		{links: header + "a,b,2\nb", err: `net:3: the row "b" has no target`},
		{links: header + "a,b,2\nb,c", err: "net:3: the capacity is empty"},
		{links: header + "a,b,2\n#1,,2", err: "net:3: the row"},
		{links: header + ",,2\na,b,2", err: "net:2: the row"},
		{links: header + "a,b,2,5", err: `net:2: the cell "5" lies beyond`},
		{links: "source,target,capacity,\na,b,2,5", err: `net:2: the cell "5" lies beyond`},
		{links: header + "\"a,b,2\nb,c,3\n", err: "net:2: the quote before"},
		{links: header + "\"a,b,2\n\"b\",c,3\n", err: "net:2: text follows the closing quote"},
		{links: header + "\"x\ny\",b,1\nb,c,NaN", err: `net:4: the capacity "NaN" is not a number`},
		{links: header + "a,b,-2", err: `net:2: the capacity "-2" is negative`},
		{links: header + "a,b,1e999", err: "exceeds the limit"},
		{links: header + "a,b,1e-999", err: "out of range"},
		{links: header + "a,b,0", err: "no usable capacities, since every link has 0; --capacity"},
		{links: header + "a,\x1b[31mb,1", err: "net:2: the name"},
		{links: header + "a," + strings.Repeat("b", input.MaxToken+1) + ",1", err: "at most 1024 bytes"},
		{links: header + strings.Repeat(",", 20000), err: "more than 16384 cells"},
		{links: "from;to;cap\na;b;1,234", err: `net:2: the capacity "1,234" is ambiguous`},
	})
}

func TestRequestTables(t *testing.T) {
	const links, sketched = "source,target,capacity (Gbit/s)\nBerlin,Bern,9\nBern,12,9\n", "Berlin-Bern:9 Bern-12:9 "
	cases := []networkCase{
		{requests: "from,to\nBern,Berlin\nBern,Berlin", want: "Bern?Berlin:1/1 Bern?Berlin:1/1"},
		{requests: "from,to,demand_gbps\nBern,12.0,2.5", want: "Bern?12:2.5/2.5"},
		{requests: "from,to,weight\nBern,12,4", want: "Bern?12:1/4"},
		{requests: "from;to;demand;weight\nBern;12;1,250;0,5", want: "Bern?12:1.25/0.5"},
		{requests: "from,to\nBERN,12", want: "Bern?12:1/1", warning: `req:2: "BERN" is read as the node "Bern"`},
		{requests: "from,to\n12,12", want: "12?12:1/1", warning: "req:2: the request begins and ends"},
		{requests: "from,to,demand [Mbps]\nBern,12,2", want: "Bern?12:2/2", warning: `in "mbps" and the capacities in "gbps"`},
		{requests: "from,to,load\nBern,12,2", want: "Bern?12:1/1", warning: `no column "demand"`},
		{requests: "from,to,demand,price\nBern,12,2,5", want: "Bern?12:2/2", warning: `no column "weight"`},
		{requests: "from,to\n", warning: "there are no requests"},
		{requests: "NODES (\n x\n)\nDEMANDS (\n d ( Bern 12 ) 1 3 UNLIMITED\n)", want: "Bern?12:3/3"},
		{requests: "from,to\n\nBern,Berlni", err: `req:3: the network has no node "Berlni"; the nearest name is "Berlin"`},
		{requests: "from,to,demand\nBern,12,inf", err: `req:2: the demand "inf" is not a number`},
		{requests: "from,to,demand,weight\nBern,12,1,", err: "req:2: the weight is empty"},
		{requests: "graph [ ]", err: "expected requests"},
	}
	for i := range cases {
		cases[i].links, cases[i].want = links, strings.TrimSpace(sketched+cases[i].want)
	}
	checkNetworkCases(t, append(cases,
		networkCase{links: "from,to\na,b", requests: "from,to,demand\na,b,2", want: "a-b:1 a?b:2/2", warning: "--capacity"},
		networkCase{links: "from,to\nab,AB", requests: "from,to\nAb,ab", err: `no node "Ab"`},
	))
}
