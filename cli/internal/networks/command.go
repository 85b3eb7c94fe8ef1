// Package networks holds what route, rounds and schedule share: reading a
// network, running a router on it, and presenting its routes.
package networks

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/report"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/reductions"
	"github.com/packip/packip/solvers"
)

const networkHelp = "NETWORK is a CSV file of links (source,target,capacity), an edge list, or a GML, GraphML, SNDlib or node-link JSON file.\n" +
	"REQUESTS is a CSV file (source,target,demand,weight), which a network that has demands does not need.\n" +
	"Capacity and demand are 1 if their column is absent, and weight is the demand."

// RoundingMethods are the theorems that select paths.
const RoundingMethods = "fkg, markov, chernoff, alteration or random"

// GammaFlag sets the factor of a rounding theorem.
func GammaFlag() cli.Flag {
	return &cli.Float64Flag{Name: "gamma", Usage: "divide the fractional solution by `FACTOR` before rounding it", DefaultText: "the theorem's own"}
}

// router is the shape of reductions.Route and its like.
type router func(context.Context, *model.Network, reductions.Options) (*reductions.Result, error)

// Command makes a command that runs solve or, if that is nil, schedules.
func Command(name, usage, methods string, solve router, own ...cli.Flag) *cli.Command {
	search := slices.DeleteFunc(job.SearchFlags("0"), func(f cli.Flag) bool { return f.Names()[0] == "lp" })
	return &cli.Command{
		Name: name, Usage: usage, ArgsUsage: "NETWORK [REQUESTS]", Description: networkHelp,
		Flags: slices.Concat(own, Flags(), search, job.StopFlags(), []cli.Flag{
			&cli.StringFlag{Name: "method", Usage: "round by theorem `M`: " + methods, DefaultText: "the one with the best guarantee"},
			GammaFlag(),
			&cli.BoolFlag{Name: "theorem-only", Usage: "answer with the theorem's own routes, with no search", DisableDefaultText: true},
			job.FileFlag("start", "begin from the routes in `FILE`"),
			job.FileFlag("out", "save the routes in `FILE`: the JSON result for .json, else CSV"),
			job.FileFlag("export", "write the path formulation to `FILE`, .mps or .lp, for any MIP solver"),
			job.ReportFlag(), job.MaxBytesFlag(),
		}),
		Action: job.Action(func(j *job.Job) error { return run(j, solve) }),
	}
}

func run(j *job.Job, solve router) error {
	setting, err := FlagSetting(j, parser.RouteSetting{})
	if err = cmp.Or(err, files.OneFromStdin(append(j.Flags.Args().Slice(), j.Flags.String("start"))...)); err != nil {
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
	out, err := j.Output("out")
	if err != nil {
		return err
	}
	exportFile, err := claimExport(j)
	if err != nil {
		return err
	}
	r, err := solveNetwork(j, solve, setting)
	if err != nil {
		return err
	}
	exportErr := export(j, &r, exportFile)
	return cmp.Or(j.Deliver(r.answer(j), out), exportErr)
}

// solveNetwork reads the files that are the arguments, and runs solve on them in
// the time that is left.
func solveNetwork(j *job.Job, solve router, setting parser.RouteSetting) (r result, err error) {
	var start []model.Route
	r.asked, r.started = setting, j.Flags.IsSet("start")
	if r.network, err = Read(j, j.Flags.Args().Slice(), setting); err == nil {
		start, err = readStartRoutes(j, r.network)
	}
	if err == nil {
		options := routingOptions(j, r.network, setting.Rules, start)
		if pending := r; j.FollowsIncumbents() {
			options.OnIncumbent = func(found reductions.Incumbent) { j.Incumbent(found.Technique, pending.interim(j, found)) }
		}
		r.Result, err = job.Watch(j, func() (*reductions.Result, error) { return solve(j.Ctx, r.network, options) })
	}
	if job.StoppedEarly(err) {
		return result{Result: &reductions.Result{Outcome: j.UnknownOutcome(), Relaxation: math.NaN()}}, nil
	} else if err != nil {
		return r, err
	}
	return r, nil
}

// readStartRoutes returns the routes of --start, or nil without that flag.
func readStartRoutes(j *job.Job, n *model.Network) ([]model.Route, error) {
	if !j.Flags.IsSet("start") {
		return nil, nil
	}
	file, err := ReadRoutes(j, j.Flags.String("start"))
	if err != nil {
		return nil, err
	}
	return file.Routes(n)
}

func routingOptions(j *job.Job, n *model.Network, rules model.Rules, start []model.Route) reductions.Options {
	o := j.Options(routesTime(j, n))
	return reductions.Options{
		Time: o.Time, Work: o.Work, Gap: o.Gap, Threads: o.Threads, Seed: o.Seed, Progress: o.Progress,
		Stall: o.Stall, Target: o.Target, AbsGap: o.AbsGap,
		VertexDisjoint: rules.VertexDisjoint, InnerDisjoint: rules.InnerDisjoint, MaxHops: rules.MaxHops, Start: start,
		Method: solvers.Method(j.Flags.String("method")), Gamma: j.Flags.Float64("gamma"),
		TheoremOnly: j.Flags.Bool("theorem-only"), Stretch: j.Flags.Bool("stretch"),
	}
}

// routesTime estimates how long it takes to write the routes of n. It takes a
// path to be as long as on a square grid, which few networks exceed.
func routesTime(j *job.Job, n *model.Network) time.Duration {
	copies := len(j.Outputs)
	if j.Flags.Bool("json") {
		copies++
	}
	if j.Flags.IsSet("export") {
		copies += 3 // the program is built first, and has several paths a request
	}
	var drawing time.Duration
	if j.Report != nil {
		copies, drawing = copies-1, report.NetworkTime(n)
	}
	hops := 1 + int(math.Sqrt(float64(len(n.Nodes))))
	return min(time.Duration(copies*(len(n.Requests)*hops+len(n.Links)))*job.WriteTime+drawing, j.Limit/4)
}
