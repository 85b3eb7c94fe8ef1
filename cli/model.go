package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
)

// modelFlags are the flags that job.readModel reads.
func modelFlags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "maximize", Usage: "maximize, whatever the file says", DisableDefaultText: true},
		&cli.BoolFlag{Name: "minimize", Usage: "minimize, whatever the file says", DisableDefaultText: true},
		&cli.GenericFlag{Name: "max-nonzeros", Value: new(count), Usage: "read a model of up to `N` nonzeros", DefaultText: "50M"},
		maxBytesFlag(),
	}
}

func maxBytesFlag() cli.Flag {
	return &cli.GenericFlag{
		Name: "max-bytes", Value: new(count), Usage: "read a file of up to `N` bytes after decompression",
		DefaultText: "2 GiB; 256 MiB for networks and routes",
	}
}

func (j *job) limits() parser.Limits {
	return parser.Limits{Nonzeros: countOf(j.flags, "max-nonzeros"), Bytes: countOf(j.flags, "max-bytes")}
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

// withKindHint says where a file belongs that failed to read as a model, if its
// name suggests that it is something else.
func withKindHint(err error, path string) error {
	if _, inContent := errors.AsType[*parser.Error](err); !inContent || stoppedEarly(err) {
		return err
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv", ".gml", ".graphml":
		return fmt.Errorf("%w; a network is for the commands route, rounds and schedule", err)
	case ".sol", ".json":
		return fmt.Errorf("%w; a solution goes after its model in check, or after --start", err)
	}
	return err
}

// readModel reads the model at path and passes on the reader's warnings. The
// error passes stoppedEarly if the time ran out or a signal came.
func (j *job) readModel(path string) (*model.Program, error) {
	maximize, minimize := j.flags.Bool("maximize"), j.flags.Bool("minimize")
	if maximize && minimize {
		return nil, errors.New("--maximize and --minimize exclude each other")
	}
	var warnings []string
	p, err := readInput(j, path, func(ctx context.Context, r io.Reader, name string) (p *model.Program, err error) {
		p, warnings, err = parser.ReadModel(ctx, r, name, j.limits())
		return p, err
	})
	if err != nil {
		return nil, withKindHint(err, path)
	}
	j.warn(warnings...)
	if maximize || minimize {
		p.Maximize = maximize
	}
	return p, nil
}
