package parser

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/packip/packip/model"
)

// NetworkOptions tell [ReadNetwork] what a file may not.
type NetworkOptions struct {
	// Directed makes each link lead only from its source to its target. A GML or
	// GraphML file that says it is directed needs no option.
	Directed bool
	// Capacity, unless 0, is that of every link, whatever the file says.
	Capacity float64
	// Limits apply to the network and to its requests. Only Bytes is used, and
	// its default is 256 MiB.
	Limits Limits
}

// NetworkFile is a network as a file gives it.
type NetworkFile struct {
	Network *model.Network

	options NetworkOptions
	nodes   nodeIndex
	// unitCapacities tells that the links have capacity 1 for want of any other.
	unitCapacities bool
	// capacityUnit is the unit in the heading of the capacities, if any.
	capacityUnit string
}

// ReadNetwork reads links from CSV, GML or GraphML, or links and requests from
// SNDlib's native format. It tells the formats apart by content, and is
// otherwise like [ReadModel]. The warnings say what was assumed or left unread.
func ReadNetwork(ctx context.Context, r io.Reader, name string, options NetworkOptions) (f *NetworkFile, warnings []string, err error) {
	if !(options.Capacity >= 0 && options.Capacity <= maxCoefficient) {
		return nil, nil, fmt.Errorf("the capacity is %v; it must be from 0 to %g", options.Capacity, maxCoefficient)
	}
	f = &NetworkFile{Network: &model.Network{Directed: options.Directed}, options: options}
	reader := &networkReader{document: document{ctx: ctx, name: name}, NetworkFile: f}
	if err := reader.readLinks(r); err != nil {
		return nil, nil, err
	}
	return f, reader.warnings.list(), nil
}

// ReadRequests reads requests from CSV, or from the demands of an SNDlib file,
// and puts them in the place of those that f.Network has. After an error the
// network is as it was.
func (f *NetworkFile) ReadRequests(ctx context.Context, r io.Reader, name string) (warnings []string, err error) {
	if f == nil || f.Network == nil {
		return nil, errors.New("there is no network to add requests to")
	}
	network, file := *f.Network, *f
	network.Requests, network.ExactDemand = nil, nil
	file.Network, file.nodes = &network, newNodeIndex(network.Nodes)
	file.nodes.alias(f.nodes.aliases)
	reader := &networkReader{document: document{ctx: ctx, name: name}, NetworkFile: &file}
	if err := reader.readRequests(r); err != nil {
		return nil, err
	}
	*f.Network = network
	return reader.warnings.list(), nil
}

// The marks by which the formats other than CSV are known.
var (
	xmlMark    = regexp.MustCompile(`^\s*<([?!]|[\w:]+\s+xmlns|graphml|network)`)
	sndlibMark = regexp.MustCompile(`(?im)^[ \t]*(\?SNDlib|(NODES|LINKS|DEMANDS)[ \t]*\([ \t]*$)`)
	gmlMark    = regexp.MustCompile(`(?im)^([ \t]*\w+[ \t]+("[^"\n]*"|[\d.]+))*[ \t]*graph\s*\[\s*([a-z_]\w*[\s\["]|[#\]]|$)`)
)

// openingBytes is how far into a text to look for a format's mark.
const openingBytes = 64 << 10

func opening(text string) string {
	text = strings.TrimSpace(text)
	return text[:min(len(text), openingBytes)]
}

func (r *networkReader) readLinks(from io.Reader) error {
	text, err := r.load(from, r.options.Limits)
	if err != nil {
		return err
	}
	switch head := opening(text); {
	case xmlMark.MatchString(head):
		err = r.readGraphML(text)
	case sndlibMark.MatchString(head):
		err = r.readSNDlib(text, false)
	case gmlMark.MatchString(head):
		err = r.readGML(text)
	default:
		err = r.readLinkTable(text)
	}
	switch links := r.Network.Links; {
	case err != nil:
		return err
	case len(links) == 0:
		return r.errorf(0, "there are no links")
	case !slices.ContainsFunc(links, func(link model.Link) bool { return link.Capacity > 0 }):
		return r.errorf(0, "there are no usable capacities, since every link has 0; %s", capacityHint)
	}
	return nil
}

func (r *networkReader) readRequests(from io.Reader) error {
	text, err := r.load(from, r.options.Limits)
	if err != nil {
		return err
	}
	switch head := opening(text); {
	case xmlMark.MatchString(head), gmlMark.MatchString(head):
		return r.errorf(0, "expected requests, as CSV or in SNDlib's native format, but this is XML or GML")
	case sndlibMark.MatchString(head):
		err = r.readSNDlib(text, true)
	default:
		err = r.readRequestTable(text)
	}
	if err == nil && len(r.Network.Requests) == 0 {
		r.warnf(0, "there are no requests")
	}
	if r.unitCapacities && slices.ContainsFunc(r.Network.Requests, func(q model.Request) bool { return q.Demand > 1 }) {
		r.warnf(0, "there are demands above 1, but the network gives no capacities, so each link has 1; %s", capacityHint)
	}
	return err
}
