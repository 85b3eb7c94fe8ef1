package cli

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/report"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

const networkHelp = "NETWORK is a CSV file of links (source,target,capacity), or a GML, GraphML or SNDlib file.\n" +
	"REQUESTS is a CSV file (source,target,demand,weight), which an SNDlib file does not need.\n" +
	"Capacity and demand are 1 if their column is absent, and weight is the demand."

const roundingMethods = "fkg, markov, chernoff, alteration or random"

func routeCommand() *cli.Command {
	return routingCommand("route", "find the heaviest set of requests that fits, one path each",
		roundingMethods, reductions.Route, disjointFlag())
}

func roundsCommand() *cli.Command {
	return routingCommand("rounds", "serve all requests in the fewest rounds (wavelengths)",
		"lemma-4.1, theorem-4.1i, theorem-4.1ii or theorem-4.2", reductions.Rounds, disjointFlag())
}

func scheduleCommand() *cli.Command {
	return routingCommand("schedule", "find the heaviest set of packets that arrives within a deadline", roundingMethods, nil,
		&cli.StringFlag{Name: "deadline", Usage: "deliver within `T` steps, one link a step (required)"},
		&cli.BoolFlag{Name: "stretch", Usage: "deliver more, in a small multiple of T steps", DisableDefaultText: true})
}

// router is the shape of reductions.Route and its like.
type router func(context.Context, *model.Network, reductions.Options) (*reductions.Result, error)

// routingCommand makes a command that runs solve or, if that is nil, schedules.
func routingCommand(name, usage, methods string, solve router, own ...cli.Flag) *cli.Command {
	search := slices.DeleteFunc(searchFlags("0"), func(f cli.Flag) bool { return f.Names()[0] == "lp" })
	return &cli.Command{
		Name: name, Usage: usage, ArgsUsage: "NETWORK [REQUESTS]", Description: networkHelp,
		Flags: slices.Concat(own, networkFlags(), search, []cli.Flag{
			&cli.StringFlag{Name: "method", Usage: "round by theorem `M`: " + methods, DefaultText: "the one that promises most"},
			fileFlag("start", "begin from the routes in `FILE`"),
			fileFlag("out", "save the routes in `FILE`: the JSON result for .json, else CSV"),
			fileFlag("export", "write the packing program to `FILE`, .mps or .lp, for any MIP solver"),
			reportFlag(), maxBytesFlag(),
		}),
		Action: action(func(j *job) error { return j.routing(solve) }),
	}
}

func (j *job) routing(solve router) error {
	setting, err := j.flagSetting(parser.RouteSetting{})
	if err = cmp.Or(err, oneFromStdin(append(j.flags.Args().Slice(), j.flags.String("start"))...)); err != nil {
		return err
	}
	if solve == nil {
		if setting.Rules.Deadline == 0 {
			return errors.New("schedule needs --deadline T, the number of steps")
		}
		solve = func(ctx context.Context, n *model.Network, o reductions.Options) (*reductions.Result, error) {
			return reductions.Schedule(ctx, n, setting.Rules.Deadline, o)
		}
	}
	out, err := j.output("out")
	if err != nil {
		return err
	}
	export, err := j.claimExport()
	if err != nil {
		return err
	}
	r, err := j.solveNetwork(solve, setting)
	if err != nil {
		return err
	}
	exportErr := j.export(&r, export)
	return cmp.Or(j.deliver(r.answer(j), out), exportErr)
}

// solveNetwork reads the files that are the arguments, and runs solve on them in
// the time that is left.
func (j *job) solveNetwork(solve router, setting parser.RouteSetting) (r routingResult, err error) {
	var start []model.Route
	if r.network, err = j.readNetwork(j.flags.Args().Slice(), setting); err == nil {
		start, err = j.readStartRoutes(r.network)
	}
	if err == nil {
		options := j.routingOptions(r.network, setting.Rules, start)
		r.Result, err = watch(j, func() (*reductions.Result, error) { return solve(j.ctx, r.network, options) })
	}
	if stoppedEarly(err) {
		return routingResult{Result: &reductions.Result{Outcome: j.unknownOutcome(), Relaxation: math.NaN()}}, nil
	} else if err != nil {
		return r, err
	}
	r.setting = parser.RouteSetting{Rules: r.Rules, Directed: r.network.Directed, Capacity: setting.Capacity}
	r.asked, r.started = setting.Rules, j.flags.IsSet("start")
	return r, nil
}

// readStartRoutes returns the routes of --start, or nil without that flag.
func (j *job) readStartRoutes(n *model.Network) ([]model.Route, error) {
	if !j.flags.IsSet("start") {
		return nil, nil
	}
	file, err := j.readRoutes(j.flags.String("start"))
	if err != nil {
		return nil, err
	}
	return file.Routes(n)
}

func (j *job) routingOptions(n *model.Network, rules model.Rules, start []model.Route) reductions.Options {
	o := j.options(j.routesTime(n))
	return reductions.Options{
		Time: o.Time, Work: o.Work, Gap: o.Gap, Threads: o.Threads, Seed: o.Seed, Progress: o.Progress,
		VertexDisjoint: rules.VertexDisjoint, MaxHops: rules.MaxHops, Start: start,
		Method: solvers.Method(j.flags.String("method")), Stretch: j.flags.Bool("stretch"),
	}
}

// routesTime estimates how long it takes to write the routes of n. It takes a
// path to be as long as on a square grid, which few networks exceed.
func (j *job) routesTime(n *model.Network) time.Duration {
	copies := len(j.outputs)
	if j.flags.Bool("json") {
		copies++
	}
	if j.flags.IsSet("export") {
		copies += 3 // the program is built first, and has several paths a request
	}
	var drawing time.Duration
	if j.report != nil {
		copies, drawing = copies-1, report.NetworkTime(n)
	}
	hops := 1 + int(math.Sqrt(float64(len(n.Nodes))))
	return min(time.Duration(copies*(len(n.Requests)*hops+len(n.Links)))*writeTime+drawing, j.limit/4)
}
