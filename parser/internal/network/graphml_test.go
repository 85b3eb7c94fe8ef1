package network_test

import (
	"strings"
	"testing"

	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/parsertest"
)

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
		{links: `<gexf xmlns="g"/>`, err: `the format is unknown: this is XML with the element "gexf"`},
		{links: file("undirected", edge) + file("undirected", edge), err: "a second XML document"},
		{links: file("undirected", strings.Repeat("<a>", 1e6)), err: "nested more than 100 deep"},
		{links: file("undirected", "<a>"+strings.Repeat("x", document.MaxXMLToken+1)), err: "longer than 16 MiB"},
	})
}

func TestGraphMLKeys(t *testing.T) {
	file := func(before, data, after string) string {
		return `<graphml>` + before + `<graph><node id="a"/><node id="b"/><edge source="a" target="b">` + data + `</edge></graph>` + after + `</graphml>`
	}
	key := func(kind, name string) string { return `<key id="d0" for="` + kind + `" attr.name="` + name + `"/>` }
	const five, nodeDefault = `<data key="d0">5</data>`, `<key id="d0" for="node" attr.name="capacity"><default>3</default></key>`
	checkNetworkCases(t, []networkCase{
		{links: file(key("node", "capacity"), five, ""), want: "a-b:5"},
		{links: file(key("graph", "capacity"), five, ""), want: "a-b:5"},
		{links: file(key("edge", "capacity")+key("node", "name"), five, ""), want: "a-b:5"},
		{links: file("", five, key("edge", "capacity")), want: "a-b:5"},
		{links: file("", `<data key="Capacity">5</data>`, ""), want: "a-b:5"},
		{links: file(nodeDefault, `</edge><edge source="b" target="a">`+five, ""), want: "a-b:3 b-a:5"},
		{links: strings.Replace(file("", "", ""), "<edge", `<edge capacity="5"`, 1), want: "a-b:5"},
		{links: strings.Replace(file("", "", ""), `"a"/>`, `"a"><data key="label">A</data></node>`, 1), want: "A-b:1", warning: "no edge has a capacity"},
		{links: file(nodeDefault, "", ""), want: "a-b:1", warning: "no edge has a capacity"},
		{links: file(key("edge", "length")+key("node", "capacity"), five, ""), want: "a-b:1", warning: "no edge has a capacity"},
		{links: file("", five, ""), want: "a-b:1", warning: `the undeclared key "d0"`},
		{links: parsertest.NetworkSample(t, "keys_for_nodes.graphml"), want: "A>B:10 B>C:5 A>C:2.5"},
	})
}
