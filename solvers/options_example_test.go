package solvers_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// A multiple-choice knapsack: one tent and one stove, within 5 kilos.
func ExampleSolve_byRows() {
	p := &model.Program{Maximize: true}
	tarp, dome := p.AddColumn("tarp", 3, 1), p.AddColumn("dome", 9, 1)
	spirit, gas := p.AddColumn("spirit", 2, 1), p.AddColumn("gas", 6, 1)
	p.AddExactly("tent", 1, model.Sum{tarp: 1, dome: 1})
	p.AddExactly("stove", 1, model.Sum{spirit: 1, gas: 1})
	p.AddAtMost("kilos", 5, model.Sum{tarp: 1, dome: 4, spirit: 0.5, gas: 2})

	result, err := solvers.Solve(context.Background(), p, solvers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Solution[dome], p.Values(result.Solution)["gas"])
	// Output: optimal 11 1 0
}

// projects returns a choice among five projects within a budget.
func projects() *model.Program {
	p, costs := &model.Program{Maximize: true}, model.Sum{}
	for _, project := range []struct {
		name        string
		worth, cost float64
	}{{"app", 16, 5}, {"brand", 8, 4}, {"cloud", 22, 7}, {"depot", 12, 4}, {"export", 7, 3}} {
		costs[p.AddColumn(project.name, project.worth, 1)] = project.cost
	}
	p.AddAtMost("budget", 14, costs)
	return p
}

func ExampleOptions_alternatives() {
	result, err := solvers.Solve(context.Background(), projects(), solvers.Options{Solutions: 3, Differ: 3})
	if err != nil {
		log.Fatal(err)
	}
	for _, plan := range result.Solutions {
		fmt.Println(plan.Objective, plan.Solution)
	}
	fmt.Println("proven:", result.SolutionsProven)
	// Output:
	// 41 [0 0 1 1 1]
	// 38 [1 0 1 0 0]
	// 36 [1 1 0 1 0]
	// proven: true
}

// The run ends at the first rule that is met.
func ExampleOptions_stoppingRules() {
	o := solvers.Options{Time: time.Minute, Stall: 2 * time.Second, AbsGap: 0.5, Target: new(30.0)}
	result, err := solvers.Solve(context.Background(), projects(), o)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Stopped, result.Objective >= 30)
	// Output: target true
}

// The callback could save each new best solution of a long run.
func ExampleOptions_onIncumbent() {
	var latest solvers.Incumbent
	o := solvers.Options{OnIncumbent: func(found solvers.Incumbent) { latest = found }}
	if _, err := solvers.Solve(context.Background(), projects(), o); err != nil {
		log.Fatal(err)
	}
	fmt.Println(latest.Objective, latest.Solution)
	// Output: 41 [0 0 1 1 1]
}
