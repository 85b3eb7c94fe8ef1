package networks

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/reductions"
)

// Flags are the flags that say how to read a network and what limits a path.
func Flags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "directed", Usage: "let each link lead only from its source to its target", DisableDefaultText: true},
		&cli.Float64Flag{Name: "capacity", Usage: "give every link the capacity `C`", DefaultText: "as in the file"},
		&cli.StringFlag{Name: "max-hops", Usage: "allow at most `D` links in a path; auto finds a short limit that costs little", DefaultText: "no limit"},
	}
}

// DisjointFlag says what paths may not share.
func DisjointFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "disjoint", Value: "edges",
		Usage: "keep paths apart on `WHAT`: edges, within their capacities; vertices, ends included; or inner, sharing only common ends",
	}
}

// Disjoint returns the value of that flag which stands for the rules.
func Disjoint(rules model.Rules) string {
	switch {
	case rules.VertexDisjoint:
		return "vertices"
	case rules.InnerDisjoint:
		return "inner"
	}
	return "edges"
}

// FlagSetting returns base as changed by the flags that were given. Its hop
// limit may be reductions.AutoHops.
func FlagSetting(j *job.Job, base parser.RouteSetting) (s parser.RouteSetting, err error) {
	c, s := j.Flags, base
	if c.IsSet("directed") {
		s.Directed = c.Bool("directed")
	}
	if c.IsSet("capacity") {
		if s.Capacity = c.Float64("capacity"); !(s.Capacity > 0) {
			return s, fmt.Errorf("--capacity is %v; it must be above 0", s.Capacity)
		}
	}
	if what := c.String("disjoint"); c.IsSet("disjoint") {
		s.Rules.VertexDisjoint, s.Rules.InnerDisjoint = what == "vertices" || what == "nodes", what == "inner"
		if Disjoint(s.Rules) == "edges" && what != "edges" && what != "links" {
			return s, fmt.Errorf("--disjoint is %q; it must be edges, vertices or inner", what)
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

// Read reads the links at paths[0] and the requests at paths[1], if
// given, and passes on the readers' warnings.
func Read(j *job.Job, paths []string, s parser.RouteSetting) (*model.Network, error) {
	options := parser.NetworkOptions{Directed: s.Directed, Capacity: s.Capacity, Limits: j.Limits()}
	var warnings []string
	file, err := job.ReadInput(j, paths[0], func(ctx context.Context, r io.Reader, name string) (f *parser.NetworkFile, err error) {
		f, warnings, err = parser.ReadNetwork(ctx, r, name, options)
		return f, err
	})
	if err != nil {
		return nil, err
	}
	j.Warn(warnings...)
	if len(paths) == 1 {
		if len(file.Network.Requests) == 0 {
			return nil, fmt.Errorf("%s gives links but no requests; name a file of requests after it", files.Name(paths[0]))
		}
		return file.Network, nil
	}
	if warnings, err = job.ReadInput(j, paths[1], file.ReadRequests); err != nil {
		return nil, err
	}
	j.Warn(warnings...)
	return file.Network, nil
}

// ReadRoutes reads a file of routes within the job's time limit.
func ReadRoutes(j *job.Job, path string) (*parser.RouteFile, error) {
	return job.ReadInput(j, path, func(ctx context.Context, r io.Reader, name string) (*parser.RouteFile, error) {
		return parser.ReadRoutes(ctx, r, name, j.Limits())
	})
}
