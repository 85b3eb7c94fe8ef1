package job

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/parser"
)

// ReadInput opens path and hands it to read, with the name to use in errors. It
// returns when the time is up even if the file is a pipe that stays silent; the
// error then passes StoppedEarly.
func ReadInput[T any](j *Job, path string, read func(ctx context.Context, r io.Reader, name string) (T, error)) (none T, _ error) {
	if path == files.Standard {
		if j.readStdin {
			return none, errors.New(`only one input can be "-"`)
		}
		j.readStdin = true
	}
	ctx, cancel := j.Timed()
	defer cancel()
	j.Progress.Enter("reading " + files.Name(path))
	return inBackground(func() (T, error) {
		file, err := files.Open(path)
		if err != nil {
			return none, fmt.Errorf("cannot read %s: %w", path, files.Cause(err))
		}
		defer file.Close()
		value, err := read(ctx, file, files.Name(path))
		return value, withLimitHint(err)
	}).wait(ctx)
}

// Output claims the file that a flag names, or returns nil if the flag was not
// given. Call it before any long work. The command's arguments are taken to be
// its inputs, which are never overwritten.
func (j *Job) Output(flag string) (*files.Output, error) {
	if !j.Flags.IsSet(flag) {
		return nil, nil
	}
	inputs := j.Flags.Args().Slice()
	if flag != "out" && j.Flags.IsSet("start") { // a solution may replace the one that it started from
		inputs = append(inputs, j.Flags.String("start"))
	}
	if j.Flags.IsSet("fractional") {
		inputs = append(inputs, j.Flags.String("fractional"))
	}
	out, err := j.Outputs.Claim(j.Flags.String(flag), inputs)
	if written, ok := endings[flag]; ok && err == nil {
		err = out.CheckEnding(written...)
	}
	if err != nil {
		return nil, err
	}
	if flag == "out" && !out.IsStream() {
		j.checkpoints.out = out
	}
	return out, nil
}

// endings are the well-known endings that each output flag takes.
var endings = map[string][]string{"out": {".json", ".csv", ".sol"}, "report": {".html", ".htm"}}

// MaxBytesFlag raises the limit on the size of an input.
func MaxBytesFlag() cli.Flag {
	return &cli.GenericFlag{
		Name: "max-bytes", Value: new(Count), Usage: "read a file of up to `N` bytes after decompression",
		DefaultText: "2 GiB; 256 MiB for networks and routes",
	}
}

// Limits returns the readers' limits, as the flags set them.
func (j *Job) Limits() parser.Limits {
	return parser.Limits{Nonzeros: countOf(j.Flags, "max-nonzeros"), Bytes: countOf(j.Flags, "max-bytes")}
}

// withLimitHint names the flag that raises the limit which err is about.
func withLimitHint(err error) error {
	switch {
	case errors.Is(err, parser.ErrNonzerosLimit):
		return fmt.Errorf("%w; --max-nonzeros raises the limit", err)
	case errors.Is(err, parser.ErrBytesLimit):
		return fmt.Errorf("%w; --max-bytes raises the limit", err)
	}
	return err
}

// WriteTime is the cost of each name and number in a solution file or a JSON
// result, as measured on a random model of ten million nonzeros.
const WriteTime = 200 * time.Nanosecond
