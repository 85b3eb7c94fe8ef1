package networks

import (
	"fmt"
	"io"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/parser"
)

// claimExport is Job.Output for --export, whose name must give the format.
func claimExport(j *job.Job) (*files.Output, error) {
	f, err := j.Output("export")
	if f == nil {
		return nil, err
	}
	if _, ok := parser.FormatOf(f.Path); !ok && !f.IsStream() || f.HasExtension(".bz2") {
		return nil, fmt.Errorf("cannot write %s: --export takes a name that ends in .mps or .lp, and then perhaps .gz, .xz or .zst", f.Path)
	}
	return f, nil
}

// export writes the packing program behind r to f, which may be nil. An MPS file
// is written in the portable way, since solvers disagree on how it says "maximize".
func export(j *job.Job, r *result, f *files.Output) error {
	if f == nil {
		return nil
	}
	j.Progress.Enter("writing " + f.Path)
	reduction := r.Reduction()
	if reduction == nil {
		j.Warnf("there is no solution, so %s was not written", f.Path)
		return nil
	}
	format, _ := parser.FormatOf(f.Path)
	options := parser.WriteOptions{Format: format, Portable: format != parser.CPLEX}
	var warnings []string
	p := reduction.Program
	if err := f.Write(func(w io.Writer) (err error) {
		warnings, err = parser.WriteModel(w, p, options)
		return err
	}); err != nil {
		return err
	}
	j.Warn(warnings...)
	paths := "all paths that can matter"
	if !reduction.Complete {
		paths = "the paths that this run found"
	}
	r.exported = fmt.Sprintf("%s and %s, for %s", plain.Plural(len(p.Rows), "constraint"), plain.Plural(len(p.Columns), "variable"), paths)
	return nil
}
