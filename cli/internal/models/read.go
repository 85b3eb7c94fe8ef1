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

// Reading says how a command line other than packip's own treats its inputs.
// The zero value is packip's way.
type Reading struct {
	// IgnoreSenseComment passes over PuLP's "*SENSE:Maximize", as Cbc does.
	IgnoreSenseComment bool
	// OptionalStart makes a start that cannot be read a warning.
	OptionalStart bool
}

// Read reads the model at path and passes on the reader's warnings. The
// error passes StoppedEarly if the time ran out or a signal came.
func Read(j *job.Job, path string) (*model.Program, error) {
	file, err := Reading{}.read(j, path)
	return file.Program, err
}

// read returns the file as the flags change it.
func (how Reading) read(j *job.Job, path string) (parser.ModelFile, error) {
	maximize, minimize := j.Flags.Bool("maximize"), j.Flags.Bool("minimize")
	if maximize && minimize {
		return parser.ModelFile{}, errors.New("--maximize and --minimize exclude each other")
	}
	options := parser.ModelOptions{Limits: j.Limits(), IgnoreSenseComment: how.IgnoreSenseComment}
	var warnings []string
	file, err := job.ReadInput(j, path, func(ctx context.Context, r io.Reader, name string) (f *parser.ModelFile, err error) {
		f, warnings, err = parser.ReadModelWith(ctx, r, name, options)
		return f, err
	})
	if err != nil {
		return parser.ModelFile{}, withKindHint(j.Flags, err, path)
	}
	j.Warn(warnings...)
	file.Program.Literal = j.Flags.Bool("literal")
	if maximize || minimize {
		file.Program.Maximize, file.SenseFromComment = maximize, false
	}
	return *file, nil
}
