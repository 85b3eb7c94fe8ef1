package parser

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/network"
	"github.com/packip/packip/parser/internal/numeral"
)

// NetworkOptions tell [ReadNetwork] what a file may not.
type NetworkOptions struct {
	// Directed makes each link lead only from its source to its target. A graph
	// file that says it is directed needs no option.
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

	origin network.Origin
}

// ReadNetwork reads links from CSV, an edge list, GML or GraphML, or links and
// requests from node-link JSON or SNDlib's native or XML format. It tells the
// formats apart by content, and is otherwise like [ReadModel]. The warnings say
// what was assumed or left unread.
func ReadNetwork(ctx context.Context, r io.Reader, name string, options NetworkOptions) (f *NetworkFile, warnings []string, err error) {
	if !(options.Capacity >= 0 && options.Capacity <= numeral.MaxCoefficient) {
		return nil, nil, fmt.Errorf("the capacity is %v; it must be from 0 to %g", options.Capacity, numeral.MaxCoefficient)
	}
	file := &document.File{Context: ctx, Name: name}
	n, origin, err := network.Read(file, r, network.Options{Directed: options.Directed, Capacity: options.Capacity, MaxBytes: options.Limits.Bytes})
	if err != nil {
		return nil, nil, exported(err)
	}
	return &NetworkFile{n, origin}, file.Warnings.List(), nil
}

// ReadRequests reads requests from CSV or an edge list, or the demands of an SNDlib
// or node-link file, and puts them in the place of those that f.Network has. After
// an error the network is as it was.
func (f *NetworkFile) ReadRequests(ctx context.Context, r io.Reader, name string) (warnings []string, err error) {
	if f == nil || f.Network == nil {
		return nil, errors.New("there is no network to add requests to")
	}
	file := &document.File{Context: ctx, Name: name}
	n, err := network.ReadRequests(file, r, *f.Network, f.origin)
	if err != nil {
		return nil, exported(err)
	}
	*f.Network = n
	return file.Warnings.List(), nil
}
