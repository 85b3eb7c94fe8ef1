package network_test

import (
	"strings"
	"testing"
)

func TestNodeLink(t *testing.T) {
	file := func(rest string) string {
		return `{"nodes": [{"id": 0, "name": "a"}, {"id": 1, "name": "b"}],` + "\n" + rest + "}"
	}
	link := func(rest string) string { return `"links": [{"source": 0, "target": 1` + rest + `}]` }
	two := link(`, "capacity": 2`)
	demands := func(text string) string {
		return file(`"graph": {"stats": {"demands": 1}, "demands": ` + text + `}, ` + two)
	}
	checkNetworkCases(t, []networkCase{
		{links: file(two + `, "directed": true`), want: "a>b:2"},
		{links: file(`"graph": [], "edges": [{"source": 1, "target": 0, "key": 0, "Bandwidth": "2.5"}]`), want: "b-a:2.5"},
		{links: file(link(`, "capacity": Infinity, "delay": NaN, "note": "NaN \" Infinity"`)), want: "a-b:+Inf"},
		{links: `{"nodes": [{"id": [0, 1]}, {"id": "x"}], "edges": [{"source": [0,1], "target": "x", "capacity": 1}]}`, want: "(0, 1)-x:1"},
		{links: `{"nodes": [{"name": "a"}, {"name": "b"}], ` + two + "}", want: "a-b:2"},
		{links: file(two), requests: "from,to\n1,a", want: "a-b:2 b?a:1/1"},
		{links: demands(`{"1": {"0": 1.5}, "a": {"b": 2}}`), want: "a-b:2 b?a:1.5/1.5 a?b:2/2"},
		{links: "from,to,cap\nb,a,9", requests: demands(`{"0": {"1": 3}}`), want: "b-a:9 a?b:3/3"},
		{links: demands(`[[0, 1, 3]]`), want: "a-b:2", warning: "net:2: the demands are not read"},
		{links: file(link(`, "weight": 2`)), want: "a-b:1", warning: "a weight is not taken"},
		{links: file(link("") + `, "graph": {"demands": {"0": {"1": 5}}}`), want: "a-b:1 a?b:5/5", warning: "demands above 1"},
		{links: demands(`{"0": {"9": 1}}`), err: `net:2: the network has no node "9"`},
		{links: demands(`{"0": {"1": null}}`), err: `net:2: the demand "null" is not a number`},
		{links: demands(`{"0": 1}`), err: "net:2: expected the demands of a source"},
		{links: file(link(`, "capacity": NaN`)), err: `net:2: the capacity "NaN" is not a number`},
		{links: file(link(`, "target": 0`)), err: "net:2: the target is given twice"},
		{links: file(`"links": [{"source": 0, "target": 7}]`), err: `net:2: the edge ends at "7"`},
		{links: file(`"links": [[0, 1]]`), err: "net:2: expected an object"},
		{links: file(two + `, "edges": []`), err: "net:2: there is a second list of links"},
		{links: file(two + `, "directed": "no"`), err: `"directed" cannot hold`},
		{links: file(`"adjacency": [[], []]`), err: "not a node-link graph"},
		{links: file(two) + "{}", err: "text follows"},
		{links: file(`"a": ` + strings.Repeat("[", 1e5)), err: "depth"},
		{links: `[{"source": 0}]`, err: "net:1: expected a JSON object"},
	})
}
