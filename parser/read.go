package parser

import (
	"context"
	"io"
	"os"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
)

// ReadModel reads a model in MPS, CPLEX LP or lp_solve LP, plain or compressed,
// and tells which from the content. Messages call the file name. The warnings
// are about readings on which solvers disagree.
//
// An error is an [*Error]. If ctx ends first, it wraps the error of ctx. After
// an error, one last Read of r may still be under way.
func ReadModel(ctx context.Context, r io.Reader, name string, limits Limits) (p *model.Program, warnings []string, err error) {
	in := input.Open(ctx, r, name, limits.Bytes)
	defer in.Close()
	read, err := detect(in)
	if err != nil {
		return nil, nil, exported(err)
	}
	d := draft.New(limits.Nonzeros)
	if err := read(in, d); err != nil {
		return nil, nil, exported(err)
	}
	return d.Finish(), d.Warnings.List(), nil
}

// ReadModelFile is [ReadModel] for the file at path.
func ReadModelFile(ctx context.Context, path string, limits Limits) (p *model.Program, warnings []string, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	return ReadModel(ctx, file, path, limits)
}
