package parser

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/packip/packip/model"
)

// snapTolerance is how far from an integer other solvers let an integer column
// be: the default of Gurobi, CPLEX and GLPK.
const snapTolerance = 1e-5

// ErrNoSolution is wrapped by the error for a solution file that says that its
// solver found none.
var ErrNoSolution = errors.New("the file holds no solution")

// Solution is what a solution file says about a program.
type Solution struct {
	// Values has a value for each column, 0 where the file gives none.
	Values []float64
	// Snapped lists, in column order, the integer columns whose value was
	// within 1e-5 of an integer and is that integer in Values.
	Snapped []Snap
	// Prices has a price for each row, or is nil. Only a JSON result has them.
	Prices []float64
	// Objective and PriceBound are what a JSON result claims, or NaN.
	Objective, PriceBound float64
}

// Snap is a value as it stood in the file, before it was rounded.
type Snap struct {
	Column int
	Value  float64
}

// ReadSolution reads a solution of p as Gurobi, MIPLIB, SCIP, HiGHS, Cbc, glpsol
// or lp_solve write it, or a JSON result of packip, and tells which from the
// content. A name that p lacks is an error. Otherwise it is like [ReadModel].
func ReadSolution(ctx context.Context, r io.Reader, name string, p *model.Program, limits Limits) (*Solution, error) {
	if p == nil {
		return nil, newError(name, 0, "", errors.New("the program is nil"))
	}
	in := openInput(ctx, r, name, limits)
	defer in.close()
	s := &solutionReader{in: in, program: p, columns: columnValues(p)}
	s.Objective, s.PriceBound = math.NaN(), math.NaN()
	if err := s.read(); err != nil {
		return nil, err
	}
	s.Values = s.columns.values
	for j, value := range s.Values {
		if whole := math.Round(value); p.Columns[j].Integer && whole != value && math.Abs(whole-value) <= snapTolerance {
			s.Values[j], s.Snapped = whole+0, append(s.Snapped, Snap{j, value}) // +0 turns -0 into 0
		}
	}
	return new(s.Solution), nil
}

// WriteSolution writes x, a value for each column of p, as Gurobi's .sol: the
// objective in a comment, then a `name value` line for each column. A name that
// such a line cannot hold is quoted as in Go.
func WriteSolution(w io.Writer, p *model.Program, x []float64) error {
	verdict, err := p.Check(x)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, chunkSize)
	fmt.Fprintf(out, "# Objective value = %s\n", appendFloat(nil, verdict.Objective))
	for j, value := range x {
		line := out.AvailableBuffer()
		if name := nameOrIndex(p.Columns[j].Name, j); needsQuotes(name) {
			line = strconv.AppendQuote(line, name)
		} else {
			line = append(line, name...)
		}
		out.Write(append(appendFloat(append(line, ' '), value), '\n'))
	}
	return out.Flush()
}

// nameOrIndex names a row or column as package model does.
func nameOrIndex(name string, index int) string {
	if name == "" {
		return "#" + strconv.Itoa(index)
	}
	return name
}

func needsQuotes(name string) bool {
	return strings.ContainsAny(name[:1], `#"= `) || strings.HasSuffix(name, " ") ||
		strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) || r == '\ufffd' })
}

// namedValues collects a number for each of a program's columns, or rows.
type namedValues struct {
	kind   string
	names  *nameTable
	values []float64
	given  []bool
}

func columnValues(p *model.Program) *namedValues {
	return newNamedValues("column", len(p.Columns), func(j int) string { return p.Columns[j].Name })
}

func newNamedValues(kind string, count int, nameOf func(int) string) *namedValues {
	v := &namedValues{kind, newNameTable(), make([]float64, count), make([]bool, count)}
	enter := func(name []byte, k int) {
		if len(name) > 0 && !v.names.has(name) {
			v.names.add(name, k)
		}
	}
	for k := range count {
		enter([]byte(nameOrIndex(nameOf(k), k)), k)
	}
	for k := range count { // Cbc and GLPK drop the spaces in a name, and HiGHS replaces them
		if name := nameOf(k); strings.Contains(name, " ") {
			enter([]byte(strings.ReplaceAll(name, " ", "")), k)
			enter([]byte(strings.ReplaceAll(name, " ", "_")), k)
		}
	}
	return v
}

func (v *namedValues) set(name, text []byte) error {
	k, found := v.names.find(name)
	if !found {
		return fmt.Errorf("the model has no %s %q", v.kind, shorten(string(name)))
	}
	return v.setAt(k, text)
}

func (v *namedValues) setAt(k int, text []byte) error {
	n, err := parseField(text)
	if errors.Is(err, errTinyNumber) {
		err = nil // a solver's noise around 0
	}
	if err = cmp.Or(err, n.checkCoefficient()); err != nil {
		return err
	}
	if v.given[k] {
		return fmt.Errorf("the %s has a value already", v.kind)
	}
	v.values[k], v.given[k] = n.value, true
	return nil
}
