package solution_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/parser/internal/parsertest"
)

// solverFiles returns what real solvers wrote for testdata/model.lp, by name.
func solverFiles(t testing.TB) map[string]string {
	t.Helper()
	paths, err := filepath.Glob("testdata/*.txt")
	if len(paths) == 0 {
		t.Fatal("no solution files", err)
	}
	files := map[string]string{}
	for _, path := range paths {
		files[filepath.Base(path)] = parsertest.FileText(t, path)
	}
	return files
}

func TestSolverFiles(t *testing.T) {
	p := parsertest.MustParse(t, parsertest.FileText(t, "testdata/model.lp"))
	for name, text := range solverFiles(t) {
		want := []float64{4, 0, 0}
		if strings.Contains(name, "-lp") {
			want[0] = 4.5
		} else if strings.Contains(name, "suboptimal") {
			want = []float64{0, 4, 0}
		}
		if s, err := parsertest.ParseSolution(t, text, p); err != nil || !slices.Equal(s.Values, want) {
			t.Errorf("%s: %+v, %v", name, s, err)
		}
	}
}

const solutionModel = "max: x + y + c; r: x + y <= 4; s: c <= 1; int x, y;"

const lpSolveList = "Value of objective function: 2||Actual values of the variables:|"

// cplexSolution gives one variable the value 2.
func cplexSolution(name string) string {
	return `<CPLEXSolution version="1.2"><header objectiveValue="2" primalFeasible="1"/>|` +
		`<linearConstraints><constraint name="r" index="0" slack="2"/></linearConstraints>|` +
		`<variables><variable name="` + name + `" index="1" value="2"/></variables></CPLEXSolution>`
}

var solutionReadings = []parsertest.Reading{
	{Name: "Gurobi", Text: "# Solution for model m|# Objective value = 3|y 2|x 1e0|c 0.5", Want: "[1 2 0.5] []"},
	{Name: "MIPLIB", Text: "=obj=   2|y\t2", Want: "[0 2 0] []"},
	{Name: "all zero", Text: "=obj= 0", Want: "[0 0 0] []"},
	{Name: "SCIP", Text: "solution status: optimal solution found|objective value: 2|y  2 \t(obj:1)", Want: "[0 2 0] []"},
	{Name: "snapped", Text: "c 0.9999999997|y -1e-11|x 0.9999999997", Want: "[1 0 0.9999999997] [{0 0.9999999997} {1 -1e-11}]"},
	{Name: "too far to snap", Text: "x 0.999", Want: "[0.999 0 0] []"},
	{Name: "Cbc with marks", Text: "Stopped on time - objective value 5|** 1 y 5 1", Want: "[0 5 0] []"},
	{Name: "Cbc without zeros", Text: "Optimal - objective value 0", Want: "[0 0 0] []"},
	{Name: "Cbc rows", Text: "Optimal - objective value 2| 0 r 2 0| 1 s 0 0| 0 x 0 1| 1 y 2 1| 2 c 0 1", Want: "[0 2 0] []"},
	{Name: "Cbc unknown name", Text: "Optimal - objective value 2| 0 z 2 0| 1 y 1 0", Want: `!f:2: the model has no variable "z"`},
	{Name: "lp_solve", Text: "|Value of objective function: 2||Actual values of the variables:|y 2||Actual values of the constraints:|r 2", Want: "[0 2 0] []"},
	{Name: "Pyomo's start", Text: "0 y 1|1 c 0.5", Want: "[0 1 0.5] []"},
	{Name: "start with costs", Text: "1 y 3 -1", Want: "[0 3 0] []"},
	{Name: "start with a header", Text: "Optimal - objective value 2|0 x 2", Want: "[2 0 0] []"},
	{Name: "start with an unknown name", Text: "0 z 1|1 y 1", Want: `!f:1: the model has no variable "z"`},
	{Name: "lp_solve stopped", Text: lpSolveList + "x 1|y 1|" + lpSolveList + "y 3|Suboptimal solution||" + lpSolveList + "y 3", Want: "[0 3 0] []"},
	{Name: "lp_solve interrupted", Text: lpSolveList + "x 1|User aborted", Want: "[1 0 0] []"},
	{Name: "lp_solve with statistics", Text: "Constraints: 2|x 7|" + lpSolveList + "x 1|Constraints: 2|" + lpSolveList + "x 2", Want: "[2 0 0] []"},
	{Name: "lp_solve -S1", Text: "Value of objective function: 2", Want: "!needs -S3"},
	{Name: "lp_solve cut", Text: lpSolveList + "x 1|Value of objective function: 2", Want: "!truncated"},
	{Name: "lp_solve unknown name", Text: lpSolveList + "x 1|z 1", Want: `!f:5: the model has no variable "z"`},
	{Name: "lp_solve bad value", Text: lpSolveList + "x 1,5", Want: "!f:4: expected a number"},
	{Name: "CPLEX", Text: `<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>|` + cplexSolution("y"), Want: "[0 2 0] []"},
	{Name: "CPLEX pool", Text: "<CPLEXSolutions>" + cplexSolution("x") + cplexSolution("y") + "</CPLEXSolutions>", Want: "[2 0 0] []"},
	{Name: "CPLEX unknown name", Text: cplexSolution("z"), Want: `!f:3: the model has no variable "z"`},
	{Name: "CPLEX cut", Text: strings.TrimSuffix(cplexSolution("x"), "</CPLEXSolution>"), Want: "!truncated"},
	{Name: "other XML", Text: "<graphml/>", Want: `!XML with the element "graphml"`},
	{Name: "unknown format", Text: "Dear all,|x 1", Want: "!f:1: the format is unknown"},
	{Name: "unknown name first", Text: "z 1|x 1", Want: `!f:1: the model has no variable "z"`},
	{Name: "noise first", Text: "c 1e-320|x 1", Want: "[1 0 0] []"},
	{Name: "table", Text: "variable,value,contribution|y,2,2|c,0.125,0.125", Want: "[0 2 0.125] []"},
	{Name: "table of zeros", Text: "variable,value,contribution", Want: "[0 0 0] []"},
	{Name: "table saved in Germany", Text: "Plan;;||Variable;Value;Contribution|c;1,125;0,5|Total;;0,5", Want: "[0 0 1.125] []"},
	{Name: "table sorted", Text: "solution,value,variable|3,1,x|2,4,x|3,1,y|2,1,c", Want: "[4 0 1] []"},
	{Name: "table unknown name", Text: "variable,value|'z,1", Want: `!f:2: the model has no variable "z"`},
	{Name: "table name twice", Text: "variable,value|x,1|x,2", Want: "!f:3:"},
	{Name: "table without a number", Text: "variable,value,solution|x,1,1|y,1,", Want: "!f:3: the solution is empty"},
	{Name: "JSON", Text: `{"format_version": 1, "solution": {"y": 2}, "trace": [{}]}`, Want: "[0 2 0] []"},
	{Name: "newer JSON", Text: `{"solution": [], "status": 3, "format_version": 2}`, Want: "!format_version 2"},
	{Name: "JSON unknown name", Text: `{|"solution": {|"y": 2,|"z": 1}}`, Want: `!f:4: the model has no variable "z"`},
	{Name: "JSON name twice", Text: `{"solution": {"y": 2, "y": 1}}`, Want: "!already"},
	{Name: "JSON string", Text: `{"solution": {"y": "2"}}`, Want: "!expected a number"},
	{Name: "JSON cut", Text: `{|"solution": {"y": 2`, Want: "!f:2: expected JSON"},
	{Name: "JSON nested", Text: `{"a":` + strings.Repeat("[", 20000), Want: "!depth"},
	{Name: "other JSON", Text: `{"x": 1}`, Want: `!the key "solution"`},
	{Name: "empty", Text: "|", Want: "!empty"},
	{Name: "unknown name", Text: "x 1|z 1", Want: `!f:2: the model has no variable "z"`},
	{Name: "name twice", Text: "x 1|x 1", Want: "!f:2: the variable has a value already"},
	{Name: "no value", Text: "x 1|y", Want: "!f:2: expected a variable's name and its value"},
	{Name: "NaN", Text: "x nan", Want: "!expected a number"},
	{Name: "HiGHS cut", Text: "Model status|Optimal|# Primal solution values|Feasible|# Columns 3|x 1", Want: "!truncated"},
	{Name: "glpsol in another order", Text: "s mip 2 3 o 7|j 1 1|j 2 1|j 3 0|e o f", Want: "!not in the model's order"},
}

func TestSolutions(t *testing.T) {
	p := parsertest.MustParse(t, solutionModel)
	for _, c := range solutionReadings {
		s, err := parsertest.ParseSolution(t, parsertest.File(c), p)
		if want, refused := strings.CutPrefix(c.Want, "!"); refused {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: error %v, want %q", c.Name, err, want)
			}
		} else if err != nil || fmt.Sprint(s.Values, s.Snapped) != want {
			t.Errorf("%s: %+v, %v; want %s", c.Name, s, err, want)
		}
	}
}

func TestFilesWithoutASolution(t *testing.T) {
	for _, text := range []string{
		"=infeas=",
		"Infeasible - objective value 3\n 0 x 1 0",
		"Stopped on time (no integer solution - continuous used) - objective value 3",
		"Model status\nInfeasible\n\n# Primal solution values\nNone",
		"s mip 2 3 u 0",
		"Problem:\nColumns: 3\nStatus: INTEGER UNDEFINED",
		"This problem is infeasible",
		"Model name: m\nTimeout",
		`<CPLEXSolution><header primalFeasible="0"/><variables/></CPLEXSolution>`,
		`<CPLEXSolution><header/></CPLEXSolution>`,
		`{"status": "infeasible", "objective": null, "solution": {}}`,
	} {
		if _, err := parsertest.ParseSolution(t, text, parsertest.MustParse(t, solutionModel)); !errors.Is(err, parser.ErrNoSolution) {
			t.Errorf("%q: error %v", text, err)
		}
	}
}

func TestClaimsOfAResult(t *testing.T) {
	s, err := parsertest.ParseSolution(t, `{"objective": 0, "solution": {}, "prices": {"s": 1.5}, "price_bound": 5}`, parsertest.MustParse(t, solutionModel))
	if err != nil || s.Objective != 0 || s.PriceBound != 5 || !slices.Equal(s.Prices, []float64{0, 1.5}) {
		t.Errorf("%+v, %v", s, err)
	}
}

func TestSolutionRoundTrip(t *testing.T) {
	p := &model.Program{}
	var x []float64
	for k, name := range slices.Concat(slices.Compact(slices.Clone(parsertest.AwkwardNames)), []string{"objective value: x", "x (obj:1)", "Model status", "x[a,name,value,b]"}) {
		if name != "#3" && name != "#2" {
			p.AddColumn(name, 1, 100)
			x = append(x, float64(k)+0.1)
		}
	}
	var out strings.Builder
	if err := parser.WriteSolution(&out, p, x); err != nil {
		t.Fatal(err)
	}
	if s, err := parsertest.ParseSolution(t, out.String(), p); err != nil || !slices.Equal(s.Values, x) {
		t.Errorf("%+v, %v from\n%s", s, err, &out)
	}
}

func FuzzSolution(f *testing.F) {
	for _, c := range solutionReadings {
		if len(c.Text) < 1000 {
			f.Add(parsertest.File(c))
		}
	}
	for _, text := range solverFiles(f) {
		f.Add(strings.NewReplacer("averyveryverylongname", "x", " b ", " y ", "\nb ", "\ny ").Replace(text))
	}
	p := parsertest.MustParse(f, solutionModel)
	f.Fuzz(func(t *testing.T, text string) {
		s, err := parsertest.ParseSolution(t, text, p)
		if _, placed := errors.AsType[*parser.Error](err); placed {
			return
		}
		if err == nil {
			_, err = p.Check(s.Values)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}
