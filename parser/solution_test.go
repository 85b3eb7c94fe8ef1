package parser

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/packip/packip/model"
)

func parseSolution(t testing.TB, text string, p *model.Program) (*Solution, error) {
	t.Helper()
	return ReadSolution(t.Context(), strings.NewReader(text), "f", p, Limits{})
}

// solverFiles returns what real solvers wrote for testdata/solutions/model.lp, by name.
func solverFiles(t testing.TB) map[string]string {
	t.Helper()
	paths, err := filepath.Glob("testdata/solutions/*.txt")
	if len(paths) == 0 {
		t.Fatal("no solution files", err)
	}
	files := map[string]string{}
	for _, path := range paths {
		files[filepath.Base(path)] = fileText(t, path)
	}
	return files
}

func TestSolverFiles(t *testing.T) {
	p := mustParse(t, fileText(t, "testdata/solutions/model.lp"))
	for name, text := range solverFiles(t) {
		want := []float64{4, 0, 0}
		if strings.Contains(name, "-lp") {
			want[0] = 4.5
		}
		if s, err := parseSolution(t, text, p); err != nil || !slices.Equal(s.Values, want) {
			t.Errorf("%s: %+v, %v", name, s, err)
		}
	}
}

const solutionModel = "max: x + y + c; r: x + y <= 4; s: c <= 1; int x, y;"

var solutionReadings = []reading{
	{name: "Gurobi", text: "# Solution for model m|# Objective value = 3|y 2|x 1e0|c 0.5", want: "[1 2 0.5] []"},
	{name: "MIPLIB", text: "=obj=   2|y\t2", want: "[0 2 0] []"},
	{name: "all zero", text: "=obj= 0", want: "[0 0 0] []"},
	{name: "SCIP", text: "solution status: optimal solution found|objective value: 2|y  2 \t(obj:1)", want: "[0 2 0] []"},
	{name: "snapped", text: "c 0.9999999997|y -1e-11|x 0.9999999997", want: "[1 0 0.9999999997] [{0 0.9999999997} {1 -1e-11}]"},
	{name: "too far to snap", text: "x 0.999", want: "[0.999 0 0] []"},
	{name: "Cbc with marks", text: "Stopped on time - objective value 5|** 1 y 5 1", want: "[0 5 0] []"},
	{name: "Cbc without zeros", text: "Optimal - objective value 0", want: "[0 0 0] []"},
	{name: "Cbc rows", text: "Optimal - objective value 2| 0 r 2 0| 1 s 0 0| 0 x 0 1| 1 y 2 1| 2 c 0 1", want: "[0 2 0] []"},
	{name: "Cbc unknown name", text: "Optimal - objective value 2| 0 z 2 0| 1 y 1 0", want: `!f:2: the model has no column "z"`},
	{name: "lp_solve", text: "|Value of objective function: 2||Actual values of the variables:|y 2||Actual values of the constraints:|r 2", want: "[0 2 0] []"},
	{name: "JSON", text: `{"format_version": 1, "solution": {"y": 2}, "trace": [{}]}`, want: "[0 2 0] []"},
	{name: "newer JSON", text: `{"solution": [], "status": 3, "format_version": 2}`, want: "!format_version 2"},
	{name: "JSON unknown name", text: `{|"solution": {|"y": 2,|"z": 1}}`, want: `!f:4: the model has no column "z"`},
	{name: "JSON name twice", text: `{"solution": {"y": 2, "y": 1}}`, want: "!already"},
	{name: "JSON string", text: `{"solution": {"y": "2"}}`, want: "!expected a number"},
	{name: "JSON cut", text: `{|"solution": {"y": 2`, want: "!f:2: expected JSON"},
	{name: "JSON nested", text: `{"a":` + strings.Repeat("[", 20000), want: "!depth"},
	{name: "other JSON", text: `{"x": 1}`, want: `!the key "solution"`},
	{name: "empty", text: "|", want: "!empty"},
	{name: "unknown name", text: "x 1|z 1", want: `!f:2: the model has no column "z"`},
	{name: "name twice", text: "x 1|x 1", want: "!f:2: the column has a value already"},
	{name: "no value", text: "x 1|y", want: "!f:2: expected a column's name and its value"},
	{name: "NaN", text: "x nan", want: "!expected a number"},
	{name: "HiGHS cut", text: "Model status|Optimal|# Primal solution values|Feasible|# Columns 3|x 1", want: "!truncated"},
	{name: "glpsol in another order", text: "s mip 2 3 o 7|j 1 1|j 2 1|j 3 0|e o f", want: "!not in the model's order"},
}

func TestSolutions(t *testing.T) {
	p := mustParse(t, solutionModel)
	for _, c := range solutionReadings {
		s, err := parseSolution(t, c.file(), p)
		if want, refused := strings.CutPrefix(c.want, "!"); refused {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: error %v, want %q", c.name, err, want)
			}
		} else if err != nil || fmt.Sprint(s.Values, s.Snapped) != want {
			t.Errorf("%s: %+v, %v; want %s", c.name, s, err, want)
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
		`{"status": "infeasible", "objective": null, "solution": {}}`,
	} {
		if _, err := parseSolution(t, text, mustParse(t, solutionModel)); !errors.Is(err, ErrNoSolution) {
			t.Errorf("%q: error %v", text, err)
		}
	}
}

func TestClaimsOfAResult(t *testing.T) {
	s, err := parseSolution(t, `{"objective": 0, "solution": {}, "prices": {"s": 1.5}, "price_bound": 5}`, mustParse(t, solutionModel))
	if err != nil || s.Objective != 0 || s.PriceBound != 5 || !slices.Equal(s.Prices, []float64{0, 1.5}) {
		t.Errorf("%+v, %v", s, err)
	}
}

func TestSolutionRoundTrip(t *testing.T) {
	p := &model.Program{}
	var x []float64
	for k, name := range slices.Concat(slices.Compact(slices.Clone(awkwardNames)), []string{"objective value: x", "x (obj:1)", "Model status"}) {
		if name != "#3" && name != "#2" {
			p.AddColumn(name, 1, 100)
			x = append(x, float64(k)+0.1)
		}
	}
	var out strings.Builder
	if err := WriteSolution(&out, p, x); err != nil {
		t.Fatal(err)
	}
	if s, err := parseSolution(t, out.String(), p); err != nil || !slices.Equal(s.Values, x) {
		t.Errorf("%+v, %v from\n%s", s, err, &out)
	}
}
