package audit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/jsonout"
	"github.com/packip/packip/cli/internal/networks"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/reductions"
)

// RuleFlags are the flags of check that override the rules in a file of routes.
func RuleFlags() []cli.Flag {
	return append(networks.Flags(), networks.DisjointFlag(), &cli.StringFlag{Name: "deadline", Usage: "require packets to arrive within `T` steps"})
}

// IsOfRoutes reports whether check was given a network and routes, and not a
// model and a solution. It looks only into files that can be read a second time.
func IsOfRoutes(j *job.Job) bool {
	given := func(f cli.Flag) bool { return j.Flags.IsSet(f.Names()[0]) }
	return j.Flags.NArg() == 3 || slices.ContainsFunc(RuleFlags(), given) || slices.ContainsFunc(j.Flags.Args().Slice(), func(path string) bool {
		return files.IsRouting(j.Ctx, path)
	})
}

// routeAudit is what check finds of a file of routes.
type routeAudit struct {
	model.RouteVerdict
	setting          parser.RouteSetting
	routes, requests int
	falseClaims      []string
}

// Routes checks the routes at the last of paths against the network at the others.
func Routes(j *job.Job, paths []string) (Finding, error) {
	if err := files.OneFromStdin(paths...); err != nil {
		return nil, err
	}
	last := len(paths) - 1
	file, err := networks.ReadRoutes(j, paths[last])
	if err != nil {
		return nil, err
	}
	setting, err := networks.FlagSetting(j, file.RouteSetting)
	if err != nil {
		return nil, err
	}
	if setting.Rules.MaxHops == reductions.AutoHops { // the file holds the limit that was found
		setting.Rules.MaxHops = file.Rules.MaxHops
	}
	n, err := networks.Read(j, paths[:last], setting)
	if err != nil {
		return nil, err
	}
	setting.Directed = n.Directed
	return job.Watch(j, func() (Finding, error) { return newRouteAudit(n, file, setting) })
}

func newRouteAudit(n *model.Network, file *parser.RouteFile, setting parser.RouteSetting) (*routeAudit, error) {
	routes, err := file.Routes(n)
	if err != nil {
		return nil, err
	}
	a := &routeAudit{setting: setting, routes: len(routes), requests: len(n.Requests)}
	if a.RouteVerdict, err = n.Check(routes, setting.Rules); err != nil {
		return nil, err
	}
	if claim := file.Objective; math.Abs(claim-a.Objective) > claimTolerance*math.Abs(claim) {
		a.falseClaims = append(a.falseClaims, fmt.Sprintf("the objective is %s, not %s", plain.Exact(a.Objective), plain.Exact(claim)))
	}
	return a, nil
}

func (a *routeAudit) Accepted() bool { return a.Feasible() && len(a.falseClaims) == 0 }

func (a *routeAudit) Answer() job.Answer {
	return job.Answer{Outcome: checkedOutcome(a.Feasible(), a.Objective, math.NaN()), Members: a.members}
}

func (a *routeAudit) Lines(s *plain.Summary) {
	verdictLines(s, a)
	s.Line("routed", "%d of %s", a.routes, plain.Plural(a.requests, "request"))
	s.Line("rules", "%s", describeSetting(a.setting))
	if a.setting.Rules.Deadline > 0 && a.Feasible() {
		s.Line("finish", "step %d", a.Finish)
		networks.QueueLine(s, a.LongestQueue)
	}
	for _, claim := range a.falseClaims {
		s.Line("false claim", "%s", claim)
	}
	violationLines(s, a.Violations)
}

// describeSetting gives the command line that the routes were held to. It is
// always shown, since a file that states its own rules could state lax ones.
func describeSetting(s parser.RouteSetting) string {
	flag := func(given bool, format string, args ...any) string {
		if !given {
			return ""
		}
		return fmt.Sprintf(" "+format, args...)
	}
	return s.Problem() + strings.Join([]string{
		flag(s.Rules.Deadline > 0, "--deadline %d", s.Rules.Deadline),
		flag(s.Directed, "--directed"),
		flag(networks.Disjoint(s.Rules) != "edges", "--disjoint %s", networks.Disjoint(s.Rules)),
		flag(s.Rules.MaxHops > 0, "--max-hops %d", s.Rules.MaxHops),
		flag(s.Capacity > 0, "--capacity %s", plain.Exact(s.Capacity)),
	}, "")
}

func (a *routeAudit) members(o *jsonout.Object) {
	o.Set("accepted", a.Accepted())
	networks.SetRules(o, a.setting)
	if a.setting.Rules.Deadline > 0 && a.Feasible() {
		o.Set("finish", a.Finish)
		o.Set("longest_queue", a.LongestQueue)
	}
	o.Set("false_claims", append([]string{}, a.falseClaims...))
	o.Set("violations", append([]string{}, a.Violations...))
}
