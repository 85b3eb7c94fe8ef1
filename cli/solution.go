package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
)

func startFlag() cli.Flag {
	return fileFlag("start", "begin from the solution in `FILE`, which may be another solver's")
}

func (j *job) readSolution(path string, p *model.Program) (*parser.Solution, error) {
	return readInput(j, path, func(ctx context.Context, r io.Reader, name string) (*parser.Solution, error) {
		return parser.ReadSolution(ctx, r, name, p, j.limits())
	})
}

// readStart returns the solution of --start, which is empty if there is none.
// The result of a run that found nothing is no error, so that a batch job can
// always start from its last one.
func (j *job) readStart(p *model.Program) (*parser.Solution, error) {
	if !j.flags.IsSet("start") {
		return new(parser.Solution), nil
	}
	start, err := j.readSolution(j.flags.String("start"), p)
	if errors.Is(err, parser.ErrNoSolution) {
		j.warnf("the start was not accepted: %v", err)
		return new(parser.Solution), nil
	}
	return start, err
}

// snapNote tells which values were taken as the integers next to them, or is
// empty if none was.
func snapNote(p *model.Program, s *parser.Solution) string {
	if len(s.Snapped) == 0 {
		return ""
	}
	first := s.Snapped[0]
	note := fmt.Sprintf("%s = %s counts as %s", p.Columns[first.Column].Name, exact(first.Value), exact(s.Values[first.Column]))
	if more := len(s.Snapped) - 1; more > 0 {
		note += fmt.Sprintf(", and so for %s", plural(more, "other near-integer"))
	}
	return note
}
