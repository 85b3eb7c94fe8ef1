package cli

import (
	"fmt"
	"io"

	"github.com/packip/packip/parser"
)

// claimExport is job.output for --export, whose name must give the format.
func (j *job) claimExport() (*outputFile, error) {
	f, err := j.output("export")
	if f == nil {
		return nil, err
	}
	if _, ok := parser.FormatOf(f.path); !ok && !f.isStream() || f.hasExtension(".bz2") {
		return nil, fmt.Errorf("cannot write %s: --export takes a name that ends in .mps or .lp, and then perhaps .gz, .xz or .zst", f.path)
	}
	return f, nil
}

// export writes the packing program behind r to f, which may be nil. An MPS file
// is written in the portable way, since solvers disagree on how it says "maximize".
func (j *job) export(r *routingResult, f *outputFile) error {
	if f == nil {
		return nil
	}
	j.progress.enter("writing " + f.path)
	reduction := r.Reduction()
	if reduction == nil {
		j.warnf("there is no solution, so %s was not written", f.path)
		return nil
	}
	format, _ := parser.FormatOf(f.path)
	options := parser.WriteOptions{Format: format, Portable: format != parser.CPLEX, FileName: f.path}
	var warnings []string
	p := reduction.Program
	if err := f.write(func(w io.Writer) (err error) {
		warnings, err = parser.WriteModel(w, p, options)
		return err
	}); err != nil {
		return err
	}
	j.warn(warnings...)
	paths := "all paths that can matter"
	if !reduction.Complete {
		paths = "the paths that this run found"
	}
	r.exported = fmt.Sprintf("%s and %s, for %s", plural(len(p.Rows), "row"), plural(len(p.Columns), "column"), paths)
	return nil
}
