package solvers_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

func TestRoundKeepsEveryPromiseThatInspectLists(t *testing.T) {
	modeltest.Each(t, 10, func(t *testing.T, p *model.Program) {
		inspection, err := solvers.Inspect(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		form := modeltest.Pack(t, p)
		optimum := form.Objective(float64(modeltest.Optimum(form.Inner)))
		for _, g := range append(inspection.Guarantees, solvers.Guarantee{Method: solvers.Random}) {
			result, err := solvers.Round(t.Context(), p, solvers.RoundOptions{Method: g.Method})
			if (err != nil) != (g.Reason != "") {
				t.Fatalf("%s: Round says %v, Inspect says %q", g.Method, err, g.Reason)
			}
			if err != nil {
				continue
			}
			own := result.Theorem
			if own.Method != g.Method || own.Ratio != g.Ratio || own.Promise < g.Ratio*result.Relaxation*(1-1e-9) {
				t.Errorf("%+v on a relaxation of %v, but Inspect says %+v", own, result.Relaxation, g)
			}
			if own.Objective < own.Promise || result.Objective < own.Objective || optimum < result.Objective || result.Bound < optimum {
				t.Errorf("%s: promise %v, own value %v, value %v, optimum %v and bound %v do not ascend",
					g.Method, own.Promise, own.Objective, result.Objective, optimum, result.Bound)
			}
			if result.Status == solvers.Optimal && result.Objective != optimum {
				t.Errorf("%s: %v is called optimal, but the optimum is %v", g.Method, result.Objective, optimum)
			}
		}
	})
}

func TestRoundAcrossScales(t *testing.T) {
	modeltest.Each(t, 15, func(t *testing.T, p *model.Program) {
		// Thirds are too long to scale exactly, so these rows and profits are rounded.
		scales := []float64{1, 1e-6, 1e15 / 3, 0.1, 1.0 / 3}
		for i := range p.Rows {
			p.Rows[i].Upper *= scales[i%len(scales)]
		}
		for j := range p.Columns {
			p.Columns[j].Objective *= scales[j%len(scales)]
			for e, entry := range p.Columns[j].Entries {
				p.Columns[j].Entries[e].Value *= scales[entry.Row%len(scales)]
			}
		}
		for _, method := range []solvers.Method{"", solvers.FKG, solvers.Markov, solvers.Chernoff} {
			result, err := solvers.Round(t.Context(), p, solvers.RoundOptions{Method: method, Options: solvers.Options{Work: 1e6}})
			if err != nil && strings.Contains(err.Error(), "does not apply") {
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			values := []float64{result.Theorem.Promise, result.Theorem.Objective, result.Objective, result.Bound}
			if !slices.IsSorted(values) || !(values[0] >= 0) {
				t.Errorf("%s: promise, own value, value and bound are %v", result.Theorem.Method, values)
			}
		}
	})
}

// threeRequests gives each of three requests of demand 2 a path over either of
// two links, of capacity 4 and 3.
func threeRequests() (p *model.Program, groups []int) {
	p = &model.Program{Maximize: true}
	links := []int{p.AddRow("north", 4), p.AddRow("south", 3)}
	for request := range 3 {
		choice := p.AddRow(fmt.Sprint("request", request), 1)
		for _, link := range links {
			p.AddColumn(fmt.Sprint("path", len(groups)), float64(5+request), 1, model.Entry{Row: link, Value: 2}, model.Entry{Row: choice, Value: 1})
			groups = append(groups, request)
		}
	}
	return p, groups
}

func TestGroupsMakeAPathProgramBalanced(t *testing.T) {
	p, groups := threeRequests()
	result, err := solvers.Round(t.Context(), p, solvers.RoundOptions{Method: solvers.Markov, Groups: groups})
	if err != nil {
		t.Fatal(err)
	}
	if result.Theorem.Ratio != 1.0/64 || result.Objective != 18 || result.Status != solvers.Optimal {
		t.Errorf("%+v ends at %v, %s", result.Theorem, result.Objective, result.Status)
	}
}

func TestRoundRecognisesGroups(t *testing.T) {
	p, groups := threeRequests()
	inspection, err := solvers.Inspect(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	for _, g := range inspection.Guarantees {
		told, err := solvers.Round(t.Context(), p, solvers.RoundOptions{Method: g.Method, Groups: groups})
		if err != nil {
			t.Fatal(err)
		}
		found, err := solvers.Round(t.Context(), p, solvers.RoundOptions{Method: g.Method})
		if err != nil || found.Theorem.Promise != told.Theorem.Promise || g.Ratio != told.Theorem.Ratio || g.Grouped == (g.Method == solvers.Alteration) {
			t.Errorf("%+v gives %+v, %v; with the groups given, %+v", g, found, err, told.Theorem)
		}
	}
}

// Long profits are rounded up, which must not reach the promise or the relaxation.
// Here every variable fits at its upper bound, so both are as high as they can be.
func TestPromiseHoldsWithRoundedProfits(t *testing.T) {
	for seed := range uint64(60) {
		random, p := rng.New(seed, 0), &model.Program{Maximize: seed%2 == 0, Constant: float64(seed%3) / 10}
		sense, upper := float64(1-2*int(seed%2)), []float64{1, 3, 1e9, 1e14}[seed/2%4]
		for range 1 + random.IntN(8) {
			p.AddColumn("", sense*random.Float64(), upper)
		}
		solved, err := solvers.Solve(t.Context(), p, solvers.Options{Work: 1e7, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		results := []*solvers.Result{solved}
		for _, method := range []solvers.Method{solvers.FKG, solvers.Markov, solvers.Chernoff, solvers.Alteration} {
			result, err := solvers.Round(t.Context(), p, solvers.RoundOptions{Method: method})
			if err != nil {
				t.Fatal(err)
			}
			results = append(results, result)
		}
		for _, result := range results {
			if result.Theorem == nil {
				continue
			}
			verdict, _ := p.Check(result.Theorem.Solution)
			promise, own := sense*(result.Theorem.Promise-p.Constant), sense*(verdict.Objective-p.Constant)
			if promise > own || sense*result.Theorem.Promise > sense*result.Theorem.Objective || upper > 1 && promise < 0.6*own || sense*result.Relaxation > sense*solved.Objective {
				t.Errorf("seed %d: %+v with a relaxation of %v; the optimum is %v", seed, result.Theorem, result.Relaxation, solved.Objective)
			}
		}
	}
}

func TestInspectTellsWhyFKGIsChosen(t *testing.T) {
	p := &model.Program{Maximize: true}
	lot := p.AddRow("lot", 1)
	p.AddColumn("high", 102, 1, model.Entry{Row: lot, Value: 1})
	p.AddColumn("low", 53, 1, model.Entry{Row: lot, Value: 1})
	inspection, err := solvers.Inspect(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	result, err := solvers.Round(t.Context(), p, solvers.RoundOptions{})
	if g := inspection.Guarantees[0]; err != nil || g.Method != result.Theorem.Method || g.Least != 102 || result.Theorem.Promise != 102 {
		t.Errorf("Inspect says %+v, and Round gives %+v, %v", inspection.Guarantees, result, err)
	}
}

func TestRoundRefuses(t *testing.T) {
	p, _ := threeRequests()
	ungrouped := slices.Repeat([]int{-1}, 6)
	for want, o := range map[string]solvers.RoundOptions{
		`the method is "best"`: {Method: "best"},
		"gamma is 0.5":         {Gamma: 0.5},
		"gamma is NaN":         {Gamma: math.NaN()},
		"the time limit":       {Options: solvers.Options{Time: -1}},
		"markov does not apply: the model is not balanced: variable path0 has the different coefficients 1 and 2": {Method: solvers.Markov, Groups: ungrouped},
		"chernoff does not apply: one variable alone fills constraint request0":                                   {Method: solvers.Chernoff, Groups: ungrouped},

		"1 values for 6 variables":                             {Fractional: []float64{1}},
		"variable path1 is NaN":                                {Fractional: []float64{0, math.NaN(), 0, 0, 0, 0}},
		"variable path0 is -0.1, outside its bounds 0 to 1":    {Fractional: []float64{-0.1, 0, 0, 0, 0, 0}},
		"constraint south has the activity 4":                  {Fractional: []float64{0, 1, 0, 1, 0, 0}},
		"2 groups for 6 variables":                             {Groups: []int{0, 0}},
		"path0 and path2 of group 7 differ in their objective": {Groups: []int{7, -1, 7, -1, -1, -1}},
	} {
		if _, err := solvers.Round(t.Context(), p, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
	p.Columns[2].Objective = p.Columns[0].Objective
	if _, err := solvers.Round(t.Context(), p, solvers.RoundOptions{Groups: []int{0, -1, 0, -1, -1, -1}}); err == nil || !strings.Contains(err.Error(), "no constraint limits") {
		t.Errorf("the error for a group without its row is %v", err)
	}
}

func TestRoundTakesTheCallersSolutionAndGamma(t *testing.T) {
	p, groups := threeRequests()
	own := []float64{0.5, 0.5 + 1e-7, 0.5, 0.5, 0, 0}
	given := slices.Clone(own)
	result, err := solvers.Round(t.Context(), p, solvers.RoundOptions{Method: solvers.Alteration, Gamma: 16, Fractional: given, Groups: groups})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(given, own) || result.Fractional[0]+result.Fractional[1] > 1+1e-15 || math.Abs(result.Relaxation-11) > 1e-6 {
		t.Errorf("%v was rounded as %v, of value %v", given, result.Fractional, result.Relaxation)
	}
	if want := result.Relaxation / 16 * (1 - 4.0/16); result.Theorem.Gamma != 16 || math.Abs(result.Theorem.Promise-want) > 1e-12 {
		t.Errorf("%+v, want the promise %v", result.Theorem, want)
	}
}

func TestRoundACoveringProgram(t *testing.T) {
	p := &model.Program{Constant: 0.5, Rows: []model.Row{{Lower: 1.5, Upper: math.Inf(1)}}}
	for _, cost := range []float64{0.1, 0.2, 0.7} {
		p.AddColumn("", cost, 1, model.Entry{Row: 0, Value: 1})
	}
	result, err := solvers.Round(t.Context(), p, solvers.RoundOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(result.Solution, []float64{1, 1, 0}) ||
		!slices.IsSorted([]float64{result.PriceBound, result.Bound, result.Objective, result.Theorem.Objective, result.Theorem.Promise}) {
		t.Errorf("%+v with %+v", result, result.Theorem)
	}
}

func TestRoundAProgramWithNothingToChoose(t *testing.T) {
	for _, method := range []solvers.Method{"", solvers.FKG, solvers.Markov, solvers.Chernoff, solvers.Alteration, solvers.Random} {
		result, err := solvers.Round(t.Context(), &model.Program{Constant: 3}, solvers.RoundOptions{Method: method})
		if err != nil {
			t.Fatal(err)
		}
		if own := result.Theorem; result.Status != solvers.Optimal || own.Promise != 3 || own.Objective != 3 || !(own.Gamma < 1e3) {
			t.Errorf("%s: %s with %+v", method, result.Status, own)
		}
	}
}

func TestRoundKeepsItsPromiseWhenWorkRunsShort(t *testing.T) {
	p := modeltest.Shape{Rows: 200, Columns: 600, Density: 0.03, MaxEntry: 9, Width: 3, MaxProfit: 50, MaxUpper: 1}.Program(1)
	for _, limit := range []int64{1, 1e5} {
		result, err := solvers.Round(t.Context(), p, solvers.RoundOptions{Options: solvers.Options{Work: limit, Threads: 1, LP: solvers.LPBuiltin}})
		if err != nil {
			t.Fatal(err)
		}
		if result.Stopped != solvers.StopWork || result.Theorem == nil || result.Theorem.Objective < result.Theorem.Promise {
			t.Errorf("work %d: stopped by %s with %+v", limit, result.Stopped, result.Theorem)
		}
	}
}

func TestInspectSaysWhyAProgramIsNotPacking(t *testing.T) {
	p, _ := threeRequests()
	p.Columns[2].Integer = false
	in, err := solvers.Inspect(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	if in.Class != "" || !strings.Contains(in.Reason, "path2 is continuous") || in.Written != (solvers.Size{Rows: 5, Columns: 6, Nonzeros: 12}) {
		t.Errorf("%+v", in)
	}
	if _, err := solvers.Inspect(t.Context(), nil); err == nil {
		t.Error("a nil program is no error")
	}
}

// The command leaves behind a late solver that has reported no solution.
func TestRoundReportsSolutionsOnItsWay(t *testing.T) {
	modeltest.Each(t, 3, func(t *testing.T, p *model.Program) {
		var values []float64
		record := func(point solvers.Point) { values = append(values, point.Objective) }
		result, err := solvers.Round(t.Context(), p, solvers.RoundOptions{Options: solvers.Options{Work: enough, Progress: record}})
		if err != nil {
			t.Fatal(err)
		}
		if len(values) != 3 || values[0] != modeltest.Pack(t, p).Objective(0) || !(values[1] >= result.Theorem.Objective) || values[2] != result.Objective {
			t.Errorf("it reports %v, not the empty solution, the filled rounding and the result %v", values, result.Objective)
		}
	})
}
