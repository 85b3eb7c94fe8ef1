package models

import (
	"context"
	"errors"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
)

// StartFlag names the file of a MIP start.
func StartFlag() cli.Flag {
	return job.FileFlag("start", "use the solution in `FILE` as a MIP start; it may be another solver's")
}

// ReadSolution reads a solution of p within the job's time limit.
func ReadSolution(j *job.Job, path string, p *model.Program) (*parser.Solution, error) {
	return job.ReadInput(j, path, func(ctx context.Context, r io.Reader, name string) (*parser.Solution, error) {
		return parser.ReadSolution(ctx, r, name, p, j.Limits())
	})
}

// readStart returns the solution of --start, which is empty if there is none.
// The result of a run that found nothing is no error, so that a batch job can
// always start from its last one.
func (how Reading) readStart(j *job.Job, p *model.Program) (*parser.Solution, error) {
	if !j.Flags.IsSet("start") {
		return new(parser.Solution), nil
	}
	start, err := ReadSolution(j, j.Flags.String("start"), p)
	if errors.Is(err, parser.ErrNoSolution) || err != nil && how.OptionalStart && !job.StoppedEarly(err) {
		j.Warnf("the start was not accepted: %v", err)
		return new(parser.Solution), nil
	}
	return start, err
}
