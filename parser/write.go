package parser

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/packip/packip/model"
)

// Format is a dialect of model file.
type Format string

// The formats that [WriteModel] writes.
const (
	MPS     Format = "mps"     // free MPS
	CPLEX   Format = "cplex"   // CPLEX LP
	LPSolve Format = "lpsolve" // lp_solve LP
)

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
	// Portable writes a minimisation with its constant as a fixed column, since
	// solvers disagree on both. The optimum of a maximisation changes its sign.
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
	options.Format = cmp.Or(options.Format, MPS)
	write := map[Format]func(*writer) error{MPS: writeMPS, CPLEX: writeCPLEX, LPSolve: writeLPSolve}[options.Format]
	if write == nil {
		return nil, fmt.Errorf("unknown format %q: expected %s, %s or %s", options.Format, MPS, CPLEX, LPSolve)
	}
	packed, err := compress(w, options.FileName)
	if err != nil {
		return nil, err
	}
	out := &writer{Writer: bufio.NewWriterSize(packed, chunkSize), WriteOptions: options, program: p}
	out.nameAll()
	if out.negates() {
		out.warnings.addf("the maximisation is written as a minimisation, so its optimum changes sign")
	}
	if err := cmp.Or(write(out), out.Flush(), packed.Close()); err != nil {
		return nil, err
	}
	return out.warnings.list(), nil
}

func compress(w io.Writer, name string) (io.WriteCloser, error) {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".gz":
		return gzip.NewWriter(w), nil
	case ".xz":
		return xz.NewWriter(w)
	case ".zst":
		return zstd.NewWriter(w)
	case ".bz2":
		return nil, errors.New("bzip2 is read but not written: use .gz, .xz or .zst")
	}
	return uncompressed{w}, nil
}

type uncompressed struct{ io.Writer }

func (uncompressed) Close() error { return nil }

// writer holds what the formats share. Its bufio.Writer keeps the first error for Flush.
type writer struct {
	*bufio.Writer
	WriteOptions
	program       *model.Program
	rows, columns namer
	warnings      warnings
	line          []byte // the line that is being put together
}

// endLine writes the line with the parts added to it.
func (w *writer) endLine(parts ...string) {
	w.add(parts...)
	w.line = append(w.line, '\n')
	w.Write(w.line)
	w.line = w.line[:0]
}

func (w *writer) add(parts ...string) {
	for _, part := range parts {
		w.line = append(w.line, part...)
	}
}

// addNumber adds all digits of n, or 1e30 for infinity.
func (w *writer) addNumber(n number) {
	if n.isInfinite() {
		n = number{value: math.Copysign(1e30, n.value)}
	}
	if n.exact != nil {
		if places, finite := n.exact.FloatPrec(); finite {
			if text := n.exact.FloatString(places); len(text) < maxToken {
				w.add(text)
				return
			}
		}
		w.warnings.addf("%s has no short decimal form and is written as %v", shorten(n.exact.String()), n.value)
	}
	w.line = appendFloat(w.line, n.value)
}

// appendFloat appends the shortest decimal of v, with an exponent only if it is long without.
func appendFloat(text []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case size < 1e15 && v == math.Trunc(v):
		return strconv.AppendInt(text, int64(v), 10)
	case size < 1e-5 || size >= 1e15:
		return strconv.AppendFloat(text, v, 'e', -1, 64)
	}
	return strconv.AppendFloat(text, v, 'f', -1, 64)
}

func (w *writer) number(place model.Place, value float64) number {
	if w.program.Exact == nil || math.IsInf(value, 0) {
		return number{value: value}
	}
	return number{value, w.program.Exact[place]}
}

func (w *writer) negates() bool { return w.Portable && w.program.Maximize }

func (w *writer) maximizes() bool { return w.program.Maximize && !w.Portable }

// cost returns a number of the objective in the sense that is written.
func (w *writer) cost(place model.Place, value float64) number {
	if w.negates() {
		return w.number(place, value).negated()
	}
	return w.number(place, value)
}

func (w *writer) constant() number { return w.cost(constantPlace, w.program.Constant) }

func (w *writer) objective(j int) number {
	return w.cost(objectivePlace(j), w.program.Columns[j].Objective)
}

func (w *writer) rowLimits(i int) (lower, upper number) {
	row := &w.program.Rows[i]
	return w.limit(rowLower(i), row.Lower), w.limit(rowUpper(i), row.Upper)
}

// bounds returns the bounds of column j. Those of an integer are rounded inward
// for GLPK, which refuses fractions there, and where no decimal would hold them.
func (w *writer) bounds(j int) (lower, upper number) {
	column := &w.program.Columns[j]
	lower, upper = w.limit(columnLower(j), column.Lower), w.limit(columnUpper(j), column.Upper)
	if !column.Integer || !w.Portable && w.Format != CPLEX && (w.Format == LPSolve || !lower.repeats() && !upper.repeats()) {
		return lower, upper
	}
	least, most := lower.negated().floor().negated(), upper.floor()
	if least.compare(lower) != 0 || most.compare(upper) != 0 {
		w.warnings.addf("the bounds of the integer column %q are rounded inward", shorten(column.Name))
	}
	return least, most
}

func (w *writer) limit(place model.Place, value float64) number {
	if size := math.Abs(value); size >= infiniteBound && size < infinity.value {
		w.warnings.addf("the limit %v will be read as infinite", value)
	}
	return w.number(place, value)
}
