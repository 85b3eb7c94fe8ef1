package parser

import (
	"context"
	"errors"
	"io"
	"math"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/solution"
)

// snapTolerance is how far from an integer other solvers let an integer column
// be: the default of Gurobi, CPLEX and GLPK.
const snapTolerance = 1e-5

// ErrNoSolution is wrapped by the error for a solution file that says that its
// solver found none.
var ErrNoSolution = solution.ErrNoSolution

// Solution is what a solution file says about a program.
type Solution struct {
	// Values has a value for each column, 0 where the file gives none.
	Values []float64
	// Snapped lists, in column order, the integer columns whose value was
	// within 1e-5 of an integer and is that integer in Values.
	Snapped []Snap
	// Prices has a dual value for each row, or is nil. Only a JSON result has them.
	Prices []float64
	// Objective and PriceBound are what a JSON result claims, or NaN.
	Objective, PriceBound float64
}

// Snap is a value as it stood in the file, before it was rounded.
type Snap struct {
	Column int
	Value  float64
}

// ReadSolution reads a solution of p as Gurobi, CPLEX, MIPLIB, SCIP, HiGHS, Cbc,
// glpsol or lp_solve write it, or a JSON result or CSV table of packip, and tells
// which from the content. A name that p lacks is an error. Otherwise it is like
// [ReadModel].
func ReadSolution(ctx context.Context, r io.Reader, name string, p *model.Program, limits Limits) (*Solution, error) {
	if p == nil {
		return nil, &Error{File: name, Cause: errors.New("the program is nil")}
	}
	in := input.Open(ctx, r, name, limits.Bytes)
	defer in.Close()
	file, err := solution.Read(in, p)
	if err != nil {
		return nil, exported(err)
	}
	s := &Solution{Values: file.Values, Prices: file.Prices, Objective: file.Objective, PriceBound: file.PriceBound}
	for j, value := range s.Values {
		if whole := math.Round(value); p.Columns[j].Integer && whole != value && math.Abs(whole-value) <= snapTolerance {
			s.Values[j], s.Snapped = whole+0, append(s.Snapped, Snap{j, value}) // +0 turns -0 into 0
		}
	}
	return s, nil
}

// WriteSolution writes x, a value for each column of p, as Gurobi's .sol: the
// objective in a comment, then a `name value` line for each column. A name that
// such a line cannot hold is quoted as in Go.
func WriteSolution(w io.Writer, p *model.Program, x []float64) error {
	return solution.Write(w, p, x)
}

// WriteSolutionsCSV writes a table for a spreadsheet: a row for each variable
// that is not 0, with its value and its contribution to the objective. Of several
// solutions each row also has the number, from 1. No name in it can become a
// formula, a number or a date. [ReadSolution] reads the first solution back.
func WriteSolutionsCSV(w io.Writer, p *model.Program, solutions ...[]float64) error {
	return solution.WriteTable(w, p, solutions)
}
