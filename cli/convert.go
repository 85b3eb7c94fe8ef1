package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/jsonout"
	"github.com/packip/packip/cli/internal/models"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:        "convert",
		Usage:       "write a model in another format",
		Description: "OUT is compressed if it ends in .gz, .xz or .zst, and \"-\" is standard output.",
		ArgsUsage:   "IN OUT",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{
				Name: "format", Usage: "write `FORMAT`: mps, cplex or lpsolve",
				DefaultText: "cplex for .lp, mps for .mps and \"-\"",
			},
			&cli.BoolFlag{
				Name: "portable", DisableDefaultText: true,
				Usage: "write a minimization with the constant as a fixed variable, which all solvers read alike",
			},
		}, job.UntimedFlags(), models.Flags()),
		Action: job.ActionWithin(0, convert),
	}
}

func convert(j *job.Job) error {
	in, path := j.Flags.Args().Get(0), j.Flags.Args().Get(1)
	format, err := outputFormat(j.Flags.String("format"), path)
	if err != nil {
		return err
	}
	out, err := j.Outputs.Claim(path, []string{in})
	if err != nil {
		return err
	}
	if err := out.CheckEnding(".mps", ".lp"); err != nil {
		return err
	}
	p, err := models.Read(j, in)
	if err == nil {
		ctx, cancel := j.Timed()
		defer cancel()
		err = writeModel(ctx, j, out, p, parser.WriteOptions{Format: format, Portable: j.Flags.Bool("portable")})
	}
	if job.StoppedEarly(err) {
		return errors.New("stopped before " + path + " was written")
	}
	if err != nil {
		return err
	}
	return j.Print(func(*plain.Summary) {}, func(o *jsonout.Object) {
		o.Set("seconds", jsonout.Seconds(time.Since(job.ProcessStart)))
		j.SetWarnings(o)
		o.Set("format", format)
	})
}

// outputFormat returns the format that was named, or else the one for path.
func outputFormat(named, path string) (parser.Format, error) {
	const choices = "mps, cplex or lpsolve"
	switch format := parser.Format(named); format {
	case parser.MPS, parser.CPLEX, parser.LPSolve:
		return format, nil
	case "":
	default:
		return "", fmt.Errorf("the format is %q; it must be %s", named, choices)
	}
	if path == files.Standard {
		return parser.MPS, nil
	}
	if format, ok := parser.FormatOf(path); ok {
		return format, nil
	}
	return "", fmt.Errorf("%s ends in neither .mps nor .lp; name a --format: %s", path, choices)
}

// writeModel writes p to out, compressed as its name says, and passes on the
// writer's warnings. If ctx ends first the file is left as it was.
func writeModel(ctx context.Context, j *job.Job, out *files.Output, p *model.Program, options parser.WriteOptions) error {
	if out.IsStdout() {
		j.Progress.Stop()
	}
	j.Progress.Enter("writing " + out.Path)
	return out.Write(func(w io.Writer) error {
		warnings, err := parser.WriteModel(stoppableWriter{ctx, w}, p, options)
		j.Warn(warnings...)
		return err
	})
}

// stoppableWriter fails once its context has ended.
type stoppableWriter struct {
	ctx context.Context
	w   io.Writer
}

func (s stoppableWriter) Write(text []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.w.Write(text)
}
