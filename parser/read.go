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
	f, warnings, err := ReadModelWith(ctx, r, name, ModelOptions{Limits: limits})
	if err != nil {
		return nil, nil, err
	}
	return f.Program, warnings, nil
}

// ModelOptions say how [ReadModelWith] reads. The zero value reads as [ReadModel] does.
type ModelOptions struct {
	Limits Limits
	// IgnoreSenseComment takes the line *SENSE:Maximize of an MPS file for a mere
	// comment, as other solvers do. PuLP 3 states the sense only there, but PuLP 4
	// writes it above an objective that it has already negated.
	IgnoreSenseComment bool
}

// ModelFile is a model as a file gives it.
type ModelFile struct {
	Program *model.Program
	// SenseFromComment tells that only a *SENSE comment makes Program a maximization.
	SenseFromComment bool
}

// ReadModelWith is [ReadModel] with options.
func ReadModelWith(ctx context.Context, r io.Reader, name string, options ModelOptions) (f *ModelFile, warnings []string, err error) {
	in := input.Open(ctx, r, name, options.Limits.Bytes)
	defer in.Close()
	d := draft.New(options.Limits.Nonzeros)
	read, err := detect(in)
	if err == nil {
		err = read(in, d)
	}
	if err != nil {
		return nil, nil, exported(err)
	}
	f = &ModelFile{Program: d.Finish(), SenseFromComment: d.CommentMaximizes && !options.IgnoreSenseComment}
	if f.SenseFromComment {
		f.Program.Maximize = true
		d.Warnings.Addf("%s: maximizing, as its *SENSE comment says; most solvers would minimize, so state the sense in an OBJSENSE section", name)
	}
	return f, d.Warnings.List(), nil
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
