package network_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/parsertest"
)

// sketch writes links as "a-b:capacity", or "a>b:capacity", and requests as "a?b:demand/weight".
func sketch(n *model.Network) string {
	var parts []string
	joint := map[bool]string{false: "-", true: ">"}[n.Directed]
	for _, l := range n.Links {
		parts = append(parts, fmt.Sprintf("%s%s%s:%v", n.Nodes[l.Source].Name, joint, n.Nodes[l.Target].Name, l.Capacity))
	}
	for _, r := range n.Requests {
		parts = append(parts, fmt.Sprintf("%s?%s:%v/%v", n.Nodes[r.Source].Name, n.Nodes[r.Target].Name, r.Demand, r.Weight))
	}
	return strings.Join(parts, " ")
}

func TestNetworkFormatsAgree(t *testing.T) {
	savings := map[string]func(string) string{
		"as it is": func(text string) string { return text },
		"Windows":  func(text string) string { return "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n") },
		"old Mac":  func(text string) string { return strings.ReplaceAll(strings.TrimSpace(text), "\n", "\r") },
		"NFD":      func(text string) string { return strings.ReplaceAll(text, "Å", "A\u030a") },
		"UTF-16": func(text string) string {
			text, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
			return text
		},
		"gzip": func(text string) string {
			var packed bytes.Buffer
			w := gzip.NewWriter(&packed)
			if _, err := io.WriteString(w, text); errors.Join(err, w.Close()) != nil {
				t.Fatal("cannot compress")
			}
			return packed.String()
		},
	}
	for _, name := range []string{"coast.links.csv", "coast.txt", "coast.gml", "coast.graphml"} {
		want, requests := parsertest.Coast(), parsertest.NetworkSample(t, "coast.requests.csv")
		if name == "coast.txt" {
			want.Nodes[3].Name, requests = "Den-Haag", ""
		}
		for saving, save := range savings {
			got, warnings, err := parsertest.ReadNetworkText(save(parsertest.NetworkSample(t, name)), requests, parser.NetworkOptions{})
			if err != nil || warnings != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s, %s: got %+v, %q, %v", name, saving, got, warnings, err)
			}
		}
	}
}

// networkCase expects a sketch and perhaps a warning, or else an error.
type networkCase struct {
	links, requests string
	options         parser.NetworkOptions
	want            string
	warning, err    string
}

func checkNetworkCases(t *testing.T, cases []networkCase) {
	t.Helper()
	for _, c := range cases {
		n, warnings, err := parsertest.ReadNetworkText(c.links, c.requests, c.options)
		said := strings.Join(warnings, "\n")
		_, located := errors.AsType[*parser.Error](err)
		switch {
		case c.err != "" && (!located || !strings.Contains(err.Error(), c.err)):
			t.Errorf("%.200q, %q: got the error %v, want %s", c.links, c.requests, err, c.err)
		case c.err != "":
		case err != nil:
			t.Errorf("%q, %q: %v", c.links, c.requests, err)
		case sketch(n) != c.want:
			t.Errorf("%q, %q: got %s, want %s", c.links, c.requests, sketch(n), c.want)
		case (said == "") != (c.warning == "") || !strings.Contains(said, c.warning):
			t.Errorf("%q, %q: got the warnings %q, want %q", c.links, c.requests, said, c.warning)
		}
	}
}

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
		{links: "source,target\nBern,b\nBERN,c", want: "Bern-b:1 BERN-c:1", warning: `net:3: "BERN" is read as another node than "Bern" of line 2`},
		{links: "source,target\nZ\xfcrich,b", want: "Zürich-b:1", warning: "Windows-1252"},

		{links: " \n", err: "net: the file is empty"},
		{links: header, err: "there are no links"},
		{links: "a,b,3\nb,c,4", err: `net:1: expected a header such as "source,target", found "a,b,3"`},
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
		{links: header + "a,b,1e999", err: "past the limit"},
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

func TestSNDlib(t *testing.T) {
	file := func(links, rest string) string { return "NODES (\n a\n b\n)\nLINKS (\n" + links + "\n)\n" + rest }
	const closed, open = " l ( a b ) 0.00 0 0 0 ( 40 1 )", " m ( a b ) 5 0 0 0 ( )"
	checkNetworkCases(t, []networkCase{
		{links: file(closed, ""), options: parser.NetworkOptions{Capacity: 40}, want: "a-b:40"},
		{links: file(open, "DEMANDS (\n d ( a b ) 1 3 UNLIMITED\n)"), requests: "from,to\nb,a", want: "a-b:5 b?a:1/1"},
		{links: file(closed+"\n"+open, ""), want: "a-b:0 a-b:5", warning: "1 of the 2 links have no pre-installed capacity"},
		{links: file(open, "DEMANDS (\n d ( a b ) 1 3 4\n)"), want: "a-b:5 a?b:3/3", warning: "--max-hops"},
		{links: file(open, "ADMISSIBLE_PATHS (\n d (\n p ( m )\n )\n)"), want: "a-b:5", warning: "ADMISSIBLE_PATHS is not applied"},
		{links: file(closed, ""), err: "--capacity"},
		{links: file(" l ( a c ) 5 0 0 0 ( )", ""), err: `net:6: the network has no node "c"`},
		{links: file(" l ( a b ) 5,5 0 0 0 ( )", ""), err: `net:6: the capacity "5,5" is not a number`},
		{links: file(open+open, ""), err: "net:6: expected a link"},
		{links: file(open, "DEMANDS (\n d ( a b ) 1 3\n)"), err: "net:9: expected a demand"},
		{links: file(open, "DEMANDS (\n d ( a b ) 1 3 UNLIMITED\n"), err: "truncated"},
		{links: file(open, "LINKS (\n)"), err: "a second LINKS"},
		{links: file(open, "ROUTINGS (\n)"), err: "net:8: expected a section"},
		{links: "NODES (\n a\n a\n)", err: `net:3: there is a second node "a"`},
		{links: "?SNDlib native format; type: solution; version: 1.0", err: "of type network"},
	})
}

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

func TestGraphML(t *testing.T) {
	file := func(kind, rest string) string {
		return `<graphml><key id="c" for="edge" attr.name="Capacity"><default>2</default></key><graph edgedefault="` + kind +
			`"><node id="a"/><node id="b"/>` + "\n" + rest + "</graph></graphml>"
	}
	const edge = `<edge source="a" target="b"/>`
	checkNetworkCases(t, []networkCase{
		{links: file("directed", edge), want: "a>b:2"},
		{links: `<?xml version="1.0" encoding="ISO-8859-1"?>` + file("undirected", edge), want: "a-b:2"},
		{links: file("undirected", `<node id="g"><graph><node id="c"/><edge source="c" target="a"/></graph></node>`), want: "c-a:2"},
		{links: file("directed", edge+`<edge source="a" target="b" directed="false"/>`), err: "net:2: the graph mixes"},
		{links: file("undirected", `<hyperedge/>`), err: "net:2: there is a hyperedge"},
		{links: file("undirected", `<edge source="a" target="b"><data key="c">2 Gbps</data></edge>`), err: `net:2: the capacity "2 Gbps"`},
		{links: file("undirected", `<edge source="a" target="b">`), err: "net:2: the XML is not well formed"},
		{links: `<!DOCTYPE g [<!ENTITY e SYSTEM "other.xml">]>` + file("undirected", `<node id="&e;"/>`), err: "&e;"},
		{links: file("sideways", edge), err: "edgedefault"},
		{links: `<network xmlns="sndlib"/>`, err: "expected the element graphml"},
		{links: file("undirected", strings.Repeat("<a>", 1e6)), err: "nested more than 100 deep"},
		{links: file("undirected", "<a>"+strings.Repeat("x", document.MaxXMLToken+1)), err: "longer than 16 MiB"},
	})
}

// Except in CSV, which has no end mark, a file that is cut short is refused or
// has lost no link, and has all of its requests or none.
func TestTruncatedNetworks(t *testing.T) {
	for _, name := range []string{"coast.txt", "coast.gml", "coast.graphml"} {
		text, whole := parsertest.NetworkSample(t, name), parsertest.Coast()
		for cut := range len(text) {
			n, _, err := parsertest.ReadNetworkText(text[:cut], "", parser.NetworkOptions{})
			if err == nil && (!slices.Equal(n.Links, whole.Links) || n.Requests != nil && !slices.Equal(n.Requests, whole.Requests)) {
				t.Fatalf("%s cut at byte %d is read as %s", name, cut, sketch(n))
			}
		}
	}
}

func TestLongNumbersInNetworksStayExact(t *testing.T) {
	n, _, err := parsertest.ReadNetworkText("from,to,capacity\na,b,9007199254740992", "from,to,demand\na,b,9007199254740993", parser.NetworkOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if verdict, err := n.Check([]model.Route{{Links: []int{0}}}, model.Rules{}); err != nil || verdict.Feasible() {
		t.Errorf("a demand one above the capacity fits: %+v, %v", verdict, err)
	}
}

func TestNetworkLimits(t *testing.T) {
	if _, _, err := parsertest.ReadNetworkText("from,to\na,b\n", "", parser.NetworkOptions{Limits: parser.Limits{Bytes: 5}}); !errors.Is(err, parser.ErrBytesLimit) {
		t.Errorf("past the limit on bytes: %v", err)
	}
	checkNetworkCases(t, []networkCase{{links: "from,to\n" + strings.Repeat("a,b\n", document.MaxItems+1), err: "more than 2000000 rows"}})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := parser.ReadNetwork(ctx, strings.NewReader("from,to\na,b\n"), "net", parser.NetworkOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("with a cancelled context: %v", err)
	}
}

func TestFailedRequestsChangeNothing(t *testing.T) {
	f := &parser.NetworkFile{Network: parsertest.Coast()}
	_, err := f.ReadRequests(t.Context(), strings.NewReader("from,to\nCork,Bergen\nCork,Oslo"), "req")
	if err == nil || !reflect.DeepEqual(f.Network, parsertest.Coast()) {
		t.Errorf("got %s and the error %v", sketch(f.Network), err)
	}
}

// fuzzNetworks checks that what is read is valid, and that an error has its place.
func fuzzNetworks(f *testing.F, read func(text string) (*model.Network, []string, error), samples ...string) {
	for _, name := range samples {
		f.Add(parsertest.NetworkSample(f, name))
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, _, err := read(text)
		if _, located := errors.AsType[*parser.Error](err); err != nil && !located {
			t.Fatalf("the error %v has no place", err)
		}
		if err == nil && n.Validate() != nil {
			t.Fatal(n.Validate())
		}
	})
}

func FuzzLinkTable(f *testing.F) {
	f.Add("Title\nFrom;To;Cap (Gb/s)\n;;-\n\"a \"\"b\";1.0;1.234,5\nTotal;;1 234,5")
	fuzzNetworks(f, parsertest.ReadLinksText, "coast.links.csv")
}

func FuzzRequestTable(f *testing.F) {
	links := parsertest.NetworkSample(f, "coast.gml")
	fuzzNetworks(f, func(text string) (*model.Network, []string, error) {
		return parsertest.ReadNetworkText(links, text, parser.NetworkOptions{})
	},
		"coast.requests.csv")
}

func FuzzSNDlib(f *testing.F)  { fuzzNetworks(f, parsertest.ReadLinksText, "coast.txt") }
func FuzzGML(f *testing.F)     { fuzzNetworks(f, parsertest.ReadLinksText, "coast.gml") }
func FuzzGraphML(f *testing.F) { fuzzNetworks(f, parsertest.ReadLinksText, "coast.graphml") }
