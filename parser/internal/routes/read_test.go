package routes_test

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/parser/internal/parsertest"
)

func readRoutesText(text string, n *model.Network) (*parser.RouteFile, []model.Route, error) {
	f, err := parser.ReadRoutes(context.Background(), strings.NewReader(text), "routes", parser.Limits{})
	if err != nil {
		return nil, nil, err
	}
	routes, err := f.Routes(n)
	return f, routes, err
}

// The samples are files of format_version 1, which every release must read:
// never change them.
func TestRoutesOfVersion1(t *testing.T) {
	setting := parser.RouteSetting{Rules: model.Rules{MaxHops: 2, Deadline: 3}, Capacity: 2000.5}
	want := []model.Route{
		{Request: 0, Links: []int{0, 3}, Nodes: []int{0, 1, 3}, Times: []int{1, 3}},
		{Request: 2, Links: []int{4}, Nodes: []int{2, 1}, Times: []int{2}},
	}
	table := parsertest.NetworkSample(t, "coast.routes-1.csv")
	resaved := strings.NewReplacer(",", ";", ".", ",", "false", "FALSE", "\n", "\r\n").Replace(table)
	for _, text := range []string{table, resaved, parsertest.NetworkSample(t, "coast.routes-1.json")} {
		f, routes, err := readRoutesText(text, parsertest.Coast())
		if err != nil || f.RouteSetting != setting || !reflect.DeepEqual(routes, want) || !parser.IsRouting(t.Context(), strings.NewReader(text)) {
			t.Errorf("%s\nis read as %+v, %+v, %v", text, f, routes, err)
		}
	}
	var written strings.Builder
	if err := parser.WriteRoutes(&written, parsertest.Coast(), want, setting); err != nil || written.String() != table {
		t.Errorf("wrote\n%s(error: %v)", &written, err)
	}
}

func TestIsRouting(t *testing.T) {
	for text, want := range map[string]bool{
		parsertest.NetworkSample(t, "coast.txt"):   true,
		parsertest.NetworkSample(t, "coast.xml"):   true,
		parsertest.NetworkSample(t, "coast.json"):  false,
		`{"graph": {"demands": {"a": {"b": 1}}}}`:  true,
		"request,nodes\n1,a > b":                   true,
		`{"solution": {"routes": 1, "rules": 2}}`:  false,
		"request 1\nlinks 2":                       false,
		"max: 3 graph[1];\ngraph[1] + nodes <= 4;": false,
	} {
		if got := parser.IsRouting(t.Context(), strings.NewReader(text)); got != want {
			t.Errorf("IsRouting(%q) = %v", text, got)
		}
	}
}

func TestRoutesFromElsewhere(t *testing.T) {
	for _, c := range []struct {
		text     string
		rules    model.Rules
		feasible bool
		err      string
	}{
		{text: "request,path\n1,Århus>Bergen>Den Haag", feasible: true},
		{text: "request,links\n1,1 4\n2,", feasible: true},
		{text: "request,links,round\n2,2,1.0", rules: model.Rules{Rounds: true}},
		{text: `{"routes": [{"request": 2, "links": [2], "times": [4]}]}`, rules: model.Rules{Deadline: 4}, feasible: true},
		{text: "request,nodes\n1,Århus > Den Haag"},
		{text: "request,nodes,links\n2,Cork > Oslo,2"},
		{text: "request,links\n9,2"},
		{text: "request,nodes\n2,Cork > Bergen", err: "routes:2: the route must list its links"},
		{text: "request,source\n1,a", err: "neither"},
		{text: "request,links\n1,1 x", err: `routes:2: expected a whole number under "links", found "x"`},
		{text: "request,links,status\n1,1 4,left out", err: "since the row has a path"},
		{text: "request,links,max_hops\n1,1 4,2\n2,2,3", err: `routes:3: expected "2", as in the first row`},
		{text: "request,links,format_version\n1,1 4,2", err: "format_version 2"},
		{text: "request,links,problem\n1,1 4,schedule", err: "a schedule has a deadline"},
		{text: `{"format_version": 2, "routes": 5}`, err: "format_version 2"},
		{text: `{"rules": {"problem": "flow"}, "routes": []}`, err: `found "flow"`},
		{text: `{"solution": {}}`, err: `there are no "routes"`},
		{text: `{"routes": [], "routes": []}`, err: "a second list"},
		{text: `{"routes": []} {}`, err: "text follows"},
		{text: "{\"routes\": [\n{\"request\": 1},\n{\"request\": 1.5}]}", err: `routes:3: "request" of a route cannot hold the JSON number 1.5`},
		{text: `{"routes": [{"request": 1}`, err: "truncated"},
		{text: `{"a": ` + strings.Repeat("[", 1e6), err: "depth"},
	} {
		f, routes, err := readRoutesText(c.text, parsertest.Coast())
		if err != nil || c.err != "" {
			if c.err == "" || err == nil || !strings.Contains(err.Error(), c.err) {
				t.Errorf("%.80q: got the error %v, want %q", c.text, err, c.err)
			}
			continue
		}
		if verdict, err := parsertest.Coast().Check(routes, f.Rules); err != nil || f.Rules != c.rules || verdict.Feasible() != c.feasible {
			t.Errorf("%q: got %+v, %+v, %v", c.text, f.Rules, verdict, err)
		}
	}
}

func TestWriteRoutesRefusesWrongOnes(t *testing.T) {
	for _, routes := range [][]model.Route{{{Request: 9}}, {{}, {}}, {{Links: []int{9}}}, {{Links: []int{3}}}} {
		var written strings.Builder
		if err := parser.WriteRoutes(&written, parsertest.Coast(), routes, parser.RouteSetting{}); err == nil || written.Len() > 0 {
			t.Errorf("%+v: wrote %q (error: %v)", routes, &written, err)
		}
	}
}

// BenchmarkRoutes writes and reads 1,000 routes of 100 hops.
func BenchmarkRoutes(b *testing.B) {
	n, route := &model.Network{}, model.Route{}
	for v := range 100 {
		route.Links = append(route.Links, n.AddLink(fmt.Sprint("node", v), fmt.Sprint("node", v+1), 1))
	}
	routes := slices.Repeat([]model.Route{route}, 1000)
	for k := range routes {
		routes[k].Request = n.AddRequest("node0", "node100", 1, 1)
	}
	var written strings.Builder
	b.Run("write", func(b *testing.B) {
		for b.Loop() {
			written.Reset()
			if err := parser.WriteRoutes(&written, n, routes, parser.RouteSetting{}); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("read", func(b *testing.B) {
		for b.Loop() {
			if _, _, err := readRoutesText(written.String(), n); err != nil {
				b.Fatal(err)
			}
		}
	})
}

// FuzzRouteNames checks that no name becomes a formula, and that each reads back.
func FuzzRouteNames(f *testing.F) {
	for _, name := range []string{"=1+1", "+a", "-5", "@SUM(A1)", "'a", "'=a", "'", "a > b", `">"`, "=a>b", "a,b;c", "#a", "Total"} {
		f.Add(name, "b")
		f.Add("b", name)
	}
	f.Fuzz(func(t *testing.T, source, target string) {
		var links, written strings.Builder
		if err := csv.NewWriter(&links).WriteAll([][]string{{"source", "target"}, {source, target}}); err != nil {
			t.Fatal(err)
		}
		n, _, err := parsertest.ReadLinksText(links.String())
		if err != nil {
			return
		}
		link := n.Links[0]
		n.Requests = []model.Request{{Source: link.Source, Target: link.Target}}
		want := []model.Route{{Links: []int{0}, Nodes: []int{link.Source, link.Target}}}
		if err := parser.WriteRoutes(&written, n, want, parser.RouteSetting{}); err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(strings.NewReader(written.String())).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for _, cell := range rows[1] {
			if strings.IndexAny(cell, "=+-@\t\r") == 0 {
				t.Errorf("the cell %q is a formula", cell)
			}
		}
		if _, got, err := readRoutesText(written.String(), n); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s is read as %+v, %v", &written, got, err)
		}
	})
}

func FuzzRoutes(f *testing.F) {
	f.Add(parsertest.NetworkSample(f, "coast.routes-1.csv"))
	f.Add(parsertest.NetworkSample(f, "coast.routes-1.json"))
	f.Add("request,nodes,round\n1,\"Århus\" > Bergen > Den Haag,1")
	f.Fuzz(func(t *testing.T, text string) {
		file, routes, err := readRoutesText(text, parsertest.Coast())
		if _, located := errors.AsType[*parser.Error](err); err != nil && !located {
			t.Fatalf("the error %v has no place", err)
		} else if err != nil {
			return
		}
		if _, err := parsertest.Coast().Check(routes, file.Rules); err != nil {
			t.Fatal(err)
		}
	})
}

func TestRulesReadBack(t *testing.T) {
	for _, rules := range []model.Rules{{}, {VertexDisjoint: true}, {InnerDisjoint: true}, {InnerDisjoint: true, Rounds: true, MaxHops: 3}} {
		var written strings.Builder
		if err := parser.WriteRoutes(&written, parsertest.Coast(), nil, parser.RouteSetting{Rules: rules}); err != nil {
			t.Fatal(err)
		}
		if f, _, err := readRoutesText(written.String(), parsertest.Coast()); err != nil || f.Rules != rules {
			t.Errorf("%+v is read as %+v, %v", rules, f, err)
		}
	}
}
