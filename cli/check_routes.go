package cli

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/reductions"
)

// ruleFlags are the flags of check that override the rules in a file of routes.
func ruleFlags() []cli.Flag {
	return append(networkFlags(), disjointFlag(), &cli.StringFlag{Name: "deadline", Usage: "require packets to arrive within `T` steps"})
}

// checksRoutes reports whether check was given a network and routes, and not a
// model and a solution. It looks only into files that can be read a second time.
func (j *job) checksRoutes() bool {
	given := func(f cli.Flag) bool { return j.flags.IsSet(f.Names()[0]) }
	return j.flags.NArg() == 3 || slices.ContainsFunc(ruleFlags(), given) || slices.ContainsFunc(j.flags.Args().Slice(), func(path string) bool {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			return false
		}
		file, err := os.Open(path)
		if err != nil {
			return false
		}
		defer file.Close()
		return parser.IsRouting(j.ctx, file)
	})
}

// routeAudit is what check finds of a file of routes.
type routeAudit struct {
	model.RouteVerdict
	setting          parser.RouteSetting
	routes, requests int
	falseClaims      []string
}

func (j *job) auditRoutes(paths []string) (*routeAudit, error) {
	if err := oneFromStdin(paths...); err != nil {
		return nil, err
	}
	last := len(paths) - 1
	file, err := j.readRoutes(paths[last])
	if err != nil {
		return nil, err
	}
	setting, err := j.flagSetting(file.RouteSetting)
	if err != nil {
		return nil, err
	}
	if setting.Rules.MaxHops == reductions.AutoHops { // the file holds the limit that was found
		setting.Rules.MaxHops = file.Rules.MaxHops
	}
	n, err := j.readNetwork(paths[:last], setting)
	if err != nil {
		return nil, err
	}
	setting.Directed = n.Directed
	return watch(j, func() (*routeAudit, error) { return newRouteAudit(n, file, setting) })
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
		a.falseClaims = append(a.falseClaims, fmt.Sprintf("the objective is %s, not %s", exact(a.Objective), exact(claim)))
	}
	return a, nil
}

func (a *routeAudit) accepted() bool { return a.Feasible() && len(a.falseClaims) == 0 }

func (a *routeAudit) answer() answer {
	return answer{Outcome: checkedOutcome(a.Feasible(), a.Objective, math.NaN()), members: a.members}
}

func (a *routeAudit) lines(s *summary) {
	verdictLines(s, a)
	s.line("routed", "%d of %s", a.routes, plural(a.requests, "request"))
	s.line("rules", "%s", describeSetting(a.setting))
	if a.setting.Rules.Deadline > 0 && a.Feasible() {
		s.line("finish", "step %d", a.Finish)
		queueLine(s, a.LongestQueue)
	}
	for _, claim := range a.falseClaims {
		s.line("false claim", "%s", claim)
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
		flag(s.Rules.VertexDisjoint, "--disjoint vertices"),
		flag(s.Rules.MaxHops > 0, "--max-hops %d", s.Rules.MaxHops),
		flag(s.Capacity > 0, "--capacity %s", exact(s.Capacity)),
	}, "")
}

func (a *routeAudit) members(o *object) {
	o.set("accepted", a.accepted())
	setRules(o, a.setting)
	if a.setting.Rules.Deadline > 0 && a.Feasible() {
		o.set("finish", a.Finish)
		o.set("longest_queue", a.LongestQueue)
	}
	o.set("false_claims", append([]string{}, a.falseClaims...))
	o.set("violations", append([]string{}, a.Violations...))
}
