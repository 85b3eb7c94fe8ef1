package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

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
				Usage: "write a minimisation with the constant as a fixed column, which all solvers read alike",
			},
		}, untimedFlags(), modelFlags()),
		Action: actionWithin(0, convert),
	}
}

func convert(j *job) error {
	in, path := j.flags.Args().Get(0), j.flags.Args().Get(1)
	format, err := outputFormat(j.flags.String("format"), path)
	if err != nil {
		return err
	}
	out, err := j.claim(path, []string{in})
	if err != nil {
		return err
	}
	p, err := j.readModel(in)
	if err == nil {
		ctx, cancel := j.timed()
		defer cancel()
		err = j.writeModel(ctx, out, p, parser.WriteOptions{Format: format, Portable: j.flags.Bool("portable")})
	}
	if stoppedEarly(err) {
		return errors.New("stopped before " + path + " was written")
	}
	if err != nil {
		return err
	}
	return j.print(func(*summary) {}, func(o *object) {
		o.set("seconds", seconds(time.Since(processStart)))
		j.setWarnings(o)
		o.set("format", format)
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
	if path == standardStream {
		return parser.MPS, nil
	}
	if format, ok := parser.FormatOf(path); ok {
		return format, nil
	}
	return "", fmt.Errorf("%s ends in neither .mps nor .lp; name a --format: %s", path, choices)
}

// writeModel writes p to out, compressed as its name says, and passes on the
// writer's warnings. If ctx ends first the file is left as it was.
func (j *job) writeModel(ctx context.Context, out *outputFile, p *model.Program, options parser.WriteOptions) error {
	options.FileName = out.path
	if out.isStdout() {
		j.progress.stop()
	}
	j.progress.enter("writing " + out.path)
	return out.write(func(w io.Writer) error {
		warnings, err := parser.WriteModel(stoppableWriter{ctx, w}, p, options)
		j.warn(warnings...)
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
