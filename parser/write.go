package parser

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/compression"
	"github.com/packip/packip/parser/internal/lp"
	"github.com/packip/packip/parser/internal/mps"
	"github.com/packip/packip/parser/internal/output"
)

// Format is a dialect of model file.
type Format string

// The formats that [WriteModel] writes.
const (
	MPS     Format = "mps"     // free MPS
	CPLEX   Format = "cplex"   // CPLEX LP
	LPSolve Format = "lpsolve" // lp_solve LP
)

var dialects = map[Format]output.Dialect{MPS: mps.Dialect, CPLEX: lp.CPLEX, LPSolve: lp.LPSolve}

// FormatOf returns the format that a file's name calls for: [MPS] for .mps and
// [CPLEX] for .lp, in any case and before any suffix of compression.
func FormatOf(name string) (format Format, ok bool) {
	name = strings.ToLower(name)
	switch suffix := filepath.Ext(name); suffix {
	case ".gz", ".bz2", ".xz", ".zst":
		name = strings.TrimSuffix(name, suffix)
	}
	format, ok = map[string]Format{".mps": MPS, ".lp": CPLEX}[filepath.Ext(name)]
	return format, ok
}

// WriteOptions says how to write a model. The zero value is plain free MPS.
type WriteOptions struct {
	Format Format
	// Portable writes a minimization with its constant as a fixed column, since
	// solvers disagree on both. The optimum of a maximization changes its sign.
	Portable bool
	// FileName, if it ends in .gz, .xz or .zst, has the output compressed that way.
	FileName string
}

// WriteModel writes p so that [ReadModel] gives back every digit, name and
// bound. The warnings tell of what the format cannot hold, such as a name that
// had to be replaced.
func WriteModel(w io.Writer, p *model.Program, options WriteOptions) (warnings []string, err error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	dialect, known := dialects[cmp.Or(options.Format, MPS)]
	if !known {
		return nil, fmt.Errorf("unknown format %q: expected %s, %s or %s", options.Format, MPS, CPLEX, LPSolve)
	}
	packed, err := Compress(w, options.FileName)
	if err != nil {
		return nil, err
	}
	warnings, err = output.Write(packed, p, dialect, options.Portable)
	if err := cmp.Or(err, packed.Close()); err != nil {
		return nil, err
	}
	return warnings, nil
}

// Compress returns a writer that compresses into w as the ending of fileName calls
// for: .gz, .xz or .zst, in any case. The ending .bz2 is an error, and any other
// leaves the bytes as they are. Close completes the data, and does not close w.
func Compress(w io.Writer, fileName string) (io.WriteCloser, error) {
	return compression.NewWriter(w, fileName)
}
