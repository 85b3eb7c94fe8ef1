// Package network reads links and requests from tables, from graph files and from
// the files of SNDlib.
package network

import (
	"encoding/xml"
	"io"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/document"
)

// Options say what a file may not.
type Options struct {
	Directed bool
	// Capacity, unless 0, is that of every link.
	Capacity float64
	// MaxBytes bounds each file, or is 0 for the default.
	MaxBytes int64
}

// Origin is what reading requests must know of the file that a network came from.
type Origin struct {
	options Options
	// ids are the nodes by their ids in a graph file.
	ids map[string]int
	// unitCapacities tells that the links have capacity 1 for want of any other.
	unitCapacities bool
	// capacityUnit is the unit in the heading of the capacities, if any.
	capacityUnit string
}

// Read reads links, and any requests beside them, in the format that the content shows.
func Read(file *document.File, from io.Reader, options Options) (*model.Network, Origin, error) {
	r := &builder{File: file, Origin: Origin{options: options}, network: &model.Network{Directed: options.Directed}}
	err := r.readLinks(from)
	return r.network, r.Origin, err
}

// ReadRequests returns a copy of n that has the requests of a file in place of its own.
func ReadRequests(file *document.File, from io.Reader, n model.Network, origin Origin) (model.Network, error) {
	n.Requests, n.ExactDemand = nil, nil
	r := &builder{File: file, Origin: origin, network: &n, nodes: newNodeIndex(n.Nodes), demandsOnly: true}
	r.nodes.alias(origin.ids)
	err := r.readRequests(from)
	return n, err
}

func (r *builder) readLinks(from io.Reader) error {
	err := r.read(from)
	switch links := r.network.Links; {
	case err != nil:
		return err
	case len(links) == 0:
		return r.Errorf(0, "there are no links")
	case !slices.ContainsFunc(links, func(link model.Link) bool { return link.Capacity > 0 }):
		return r.Errorf(0, "there are no usable capacities, since every link has 0; %s", capacityHint)
	}
	return nil
}

func (r *builder) readRequests(from io.Reader) error {
	err := r.read(from)
	if err == nil && len(r.network.Requests) == 0 {
		r.Warnf(0, "there are no requests")
	}
	return err
}

// read reads links or only demands, in the format that the text shows.
func (r *builder) read(from io.Reader) error {
	text, err := r.Load(from, r.options.MaxBytes)
	if err != nil {
		return err
	}
	switch head := document.Opening(text); {
	case document.IsXML(head):
		err = r.readXML(text)
	case jsonMark.MatchString(head):
		err = r.readNodeLink(text)
	case sndlibMark.MatchString(head):
		err = r.readSNDlib(text)
	case gmlMark.MatchString(head) && r.demandsOnly:
		err = r.hasNoRequests("GML")
	case gmlMark.MatchString(head):
		err = r.readGML(text)
	case r.demandsOnly:
		err = r.readRequestTable(text)
	default:
		err = r.readLinkTable(text)
	}
	if r.unitCapacities && slices.ContainsFunc(r.network.Requests, func(q model.Request) bool { return q.Demand > 1 }) {
		r.Warnf(0, "there are demands above 1, but the network gives no capacities, so each link has 1; %s", capacityHint)
	}
	return err
}

func (r *builder) readXML(text string) error {
	x, roots := r.XML(text), 0
	return x.Children(func(root xml.StartElement) error {
		switch roots++; {
		case roots > 1:
			return r.Errorf(x.Line(), "there is a second XML document; a file may hold one")
		case root.Name.Local == "network":
			return r.readSNDlibXML(x)
		case root.Name.Local != "graphml":
			return r.Errorf(x.Line(), "the format is unknown: this is XML with the element %s; %s", document.Quote(root.Name.Local), knownFormats)
		case r.demandsOnly:
			return r.hasNoRequests("GraphML")
		}
		return r.readGraphML(x, text)
	})
}

func (r *builder) hasNoRequests(format string) error {
	return r.Errorf(0, "expected requests, but %s holds only a network; give the network first, and then its requests", format)
}
