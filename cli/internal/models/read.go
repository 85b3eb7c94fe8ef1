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

// Flags are the flags that Read reads.
func Flags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "maximize", Usage: "maximize, whatever the file says", DisableDefaultText: true},
		&cli.BoolFlag{Name: "minimize", Usage: "minimize, whatever the file says", DisableDefaultText: true},
		&cli.BoolFlag{Name: "literal", Usage: "take a long decimal such as 0.333333333333 as written, and not as a rounded 1/3", DisableDefaultText: true},
		&cli.GenericFlag{Name: "max-nonzeros", Value: new(job.Count), Usage: "read a model of up to `N` nonzeros", DefaultText: "50M"},
		job.MaxBytesFlag(),
	}
}

// Read reads the model at path and passes on the reader's warnings. The
// error passes StoppedEarly if the time ran out or a signal came.
func Read(j *job.Job, path string) (*model.Program, error) {
	maximize, minimize := j.Flags.Bool("maximize"), j.Flags.Bool("minimize")
	if maximize && minimize {
		return nil, errors.New("--maximize and --minimize exclude each other")
	}
	var warnings []string
	p, err := job.ReadInput(j, path, func(ctx context.Context, r io.Reader, name string) (p *model.Program, err error) {
		p, warnings, err = parser.ReadModel(ctx, r, name, j.Limits())
		return p, err
	})
	if err != nil {
		return nil, withKindHint(j.Flags, err, path)
	}
	j.Warn(warnings...)
	p.Literal = j.Flags.Bool("literal")
	if maximize || minimize {
		p.Maximize = maximize
	}
	return p, nil
}
