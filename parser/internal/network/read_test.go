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
	for _, name := range []string{"coast.links.csv", "coast.txt", "coast.xml", "coast.gml", "coast.graphml", "coast.json"} {
		want, requests := parsertest.Coast(), parsertest.NetworkSample(t, "coast.requests.csv")
		switch name {
		case "coast.txt":
			want.Nodes[3].Name, requests = "Den-Haag", ""
		case "coast.xml":
			requests = ""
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

// Except in CSV, which has no end mark, a file that is cut short is refused or
// has lost no link, and has all of its requests or none.
func TestTruncatedNetworks(t *testing.T) {
	for _, name := range []string{"coast.txt", "coast.xml", "coast.gml", "coast.graphml", "coast.json"} {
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

func FuzzSNDlib(f *testing.F)    { fuzzNetworks(f, parsertest.ReadLinksText, "coast.txt") }
func FuzzSNDlibXML(f *testing.F) { fuzzNetworks(f, parsertest.ReadLinksText, "coast.xml") }
func FuzzNodeLink(f *testing.F)  { fuzzNetworks(f, parsertest.ReadLinksText, "coast.json") }
func FuzzGML(f *testing.F)       { fuzzNetworks(f, parsertest.ReadLinksText, "coast.gml") }
func FuzzGraphML(f *testing.F)   { fuzzNetworks(f, parsertest.ReadLinksText, "coast.graphml") }
