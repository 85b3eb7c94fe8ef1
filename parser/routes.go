package parser

import (
	"context"
	"io"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/network"
	"github.com/packip/packip/parser/internal/routes"
)

// RouteSetting is what must be known, beside the network's files, to check routes.
type RouteSetting struct {
	Rules model.Rules
	// Directed and Capacity are the [NetworkOptions] to read the network with.
	Directed bool
	Capacity float64
}

// Problem returns the name by which files know the rules: route, rounds or schedule.
func (s RouteSetting) Problem() string { return routes.Setting(s).Problem() }

// RouteFile holds routes as a file gives them, not yet checked against a network.
type RouteFile struct {
	// RouteSetting is the one that the file states. If it states none, routes
	// with rounds imply Rules.Rounds, and routes with times imply a deadline at
	// the last of them.
	RouteSetting
	// Objective is the value that the file claims, or NaN.
	Objective float64

	written routes.File
}

// ReadRoutes reads the JSON result of packip's route, rounds or schedule, or the
// CSV of [WriteRoutes]. Limits are as in [NetworkOptions], and errors as in [ReadModel].
func ReadRoutes(ctx context.Context, r io.Reader, name string, limits Limits) (*RouteFile, error) {
	f, err := routes.Read(&document.File{Context: ctx, Name: name}, r, limits.Bytes)
	if err != nil {
		return nil, exported(err)
	}
	return &RouteFile{RouteSetting(f.Setting), f.Objective, *f}, nil
}

// Routes returns the routes with the indices of n, for [model.Network.Check],
// which finds fault with any request, link or node that n lacks. A route that
// gives only its nodes gets the links between them; the error is for one where
// parallel links leave a choice.
func (f *RouteFile) Routes(n *model.Network) ([]model.Route, error) {
	found, err := f.written.Routes(n)
	return found, exported(err)
}

// WriteRoutes writes a CSV file with a row for each request of n: its route, if
// it has one, and the setting. No name in it can become a spreadsheet formula.
// Whether the routes obey the rules is for [model.Network.Check] to say.
func WriteRoutes(w io.Writer, n *model.Network, list []model.Route, setting RouteSetting) error {
	return routes.Write(w, n, list, routes.Setting(setting))
}

// IsRouting reports whether r begins like a file of routes, or like a network
// that has its own requests, rather than like a solution or a model. It consumes
// some of r.
func IsRouting(ctx context.Context, r io.Reader) bool {
	in := input.Open(ctx, r, "", 0)
	defer in.Close()
	head := document.Opening(string(in.Peek(document.OpeningBytes)))
	return routes.Opens(head) || network.HasRequests(head)
}
