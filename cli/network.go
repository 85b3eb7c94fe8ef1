package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/reductions"
)

// networkFlags are the flags that say how to read a network and what limits a path.
func networkFlags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "directed", Usage: "let each link lead only from its source to its target", DisableDefaultText: true},
		&cli.Float64Flag{Name: "capacity", Usage: "give every link the capacity `C`", DefaultText: "as in the file"},
		&cli.StringFlag{Name: "max-hops", Usage: "allow at most `D` links in a path; auto finds a short limit that costs little", DefaultText: "no limit"},
	}
}

func disjointFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "disjoint", Value: "edges",
		Usage: "keep paths apart on `WHAT`: edges, within their capacities, or vertices too, ends included",
	}
}

// flagSetting returns base as changed by the flags that were given. Its hop
// limit may be reductions.AutoHops.
func (j *job) flagSetting(base parser.RouteSetting) (s parser.RouteSetting, err error) {
	c, s := j.flags, base
	if c.IsSet("directed") {
		s.Directed = c.Bool("directed")
	}
	if c.IsSet("capacity") {
		if s.Capacity = c.Float64("capacity"); !(s.Capacity > 0) {
			return s, fmt.Errorf("--capacity is %v; it must be above 0", s.Capacity)
		}
	}
	if what := c.String("disjoint"); c.IsSet("disjoint") {
		if s.Rules.VertexDisjoint = what == "vertices" || what == "nodes"; !s.Rules.VertexDisjoint && what != "edges" && what != "links" {
			return s, fmt.Errorf("--disjoint is %q; it must be edges or vertices", what)
		}
	}
	if hops := c.String("max-hops"); hops == "auto" {
		s.Rules.MaxHops = reductions.AutoHops
	} else if c.IsSet("max-hops") {
		if s.Rules.MaxHops, err = strconv.Atoi(hops); err != nil || s.Rules.MaxHops < 1 {
			return s, fmt.Errorf("--max-hops is %q; it must be auto or a whole number from 1", hops)
		}
	}
	if deadline := c.String("deadline"); c.IsSet("deadline") {
		if s.Rules.Deadline, err = strconv.Atoi(deadline); err != nil || s.Rules.Deadline < 1 || s.Rules.Deadline > reductions.MaxDeadline {
			return s, fmt.Errorf("--deadline is %q; it must be a whole number of steps from 1 to %d", deadline, reductions.MaxDeadline)
		}
	}
	return s, nil
}

// readNetwork reads the links at paths[0] and the requests at paths[1], if
// given, and passes on the readers' warnings.
func (j *job) readNetwork(paths []string, s parser.RouteSetting) (*model.Network, error) {
	options := parser.NetworkOptions{Directed: s.Directed, Capacity: s.Capacity, Limits: j.limits()}
	var warnings []string
	file, err := readInput(j, paths[0], func(ctx context.Context, r io.Reader, name string) (f *parser.NetworkFile, err error) {
		f, warnings, err = parser.ReadNetwork(ctx, r, name, options)
		return f, err
	})
	if err != nil {
		return nil, err
	}
	j.warn(warnings...)
	if len(paths) == 1 {
		if len(file.Network.Requests) == 0 {
			return nil, fmt.Errorf("%s gives links but no requests; name a file of requests after it", inputName(paths[0]))
		}
		return file.Network, nil
	}
	if warnings, err = readInput(j, paths[1], file.ReadRequests); err != nil {
		return nil, err
	}
	j.warn(warnings...)
	return file.Network, nil
}

func (j *job) readRoutes(path string) (*parser.RouteFile, error) {
	return readInput(j, path, func(ctx context.Context, r io.Reader, name string) (*parser.RouteFile, error) {
		return parser.ReadRoutes(ctx, r, name, j.limits())
	})
}

// oneFromStdin refuses a list of inputs that names standard input twice.
func oneFromStdin(paths ...string) error {
	if i := slices.Index(paths, standardStream); i >= 0 && slices.Contains(paths[i+1:], standardStream) {
		return errors.New(`only one file can be read from standard input, "-"`)
	}
	return nil
}
