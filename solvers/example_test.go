package solvers_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

func ExampleSolve() {
	p := &model.Program{Maximize: true}
	bag := p.AddRow("bag", 9.5)
	p.AddColumn("tent", 9, 1, model.Entry{Row: bag, Value: 4.5})
	p.AddColumn("stove", 5, 1, model.Entry{Row: bag, Value: 2})
	p.AddColumn("camera", 7, 1, model.Entry{Row: bag, Value: 3.5})

	result, err := solvers.Solve(context.Background(), p, solvers.Options{Time: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Solution)
	// Output: optimal 16 [1 0 1]
}

func ExampleRelax() {
	p := &model.Program{Maximize: true}
	weight := p.AddRow("weight", 10)
	p.AddColumn("gold", 30, 1, model.Entry{Row: weight, Value: 6})
	p.AddColumn("silver", 16, 1, model.Entry{Row: weight, Value: 8})

	result, err := solvers.Relax(context.Background(), p, solvers.Options{Gap: 1e-8})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("take %.2f for %.2f; a unit of weight is worth %.2f\n", result.Solution, result.Objective, result.Prices[weight])
	// Output: take [1.00 0.50] for 38.00; a unit of weight is worth 2.00
}

// Round takes a fractional solution from anywhere, and promises a share of its value.
func ExampleRound() {
	p := &model.Program{Maximize: true}
	budget := p.AddRow("budget", 10)
	p.AddColumn("a", 9, 1, model.Entry{Row: budget, Value: 6})
	p.AddColumn("b", 5, 1, model.Entry{Row: budget, Value: 4})
	p.AddColumn("c", 4, 1, model.Entry{Row: budget, Value: 4})

	own := []float64{1, 0.5, 0.5}
	result, err := solvers.Round(context.Background(), p, solvers.RoundOptions{Method: solvers.Alteration, Fractional: own})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("promised", result.Theorem.Promise, "of", result.Relaxation)
	fmt.Println("found", result.Objective, "with", result.Solution)
	// Output:
	// promised 1.6875 of 13.5
	// found 14 with [1 1 0]
}

func ExampleInspect() {
	p := &model.Program{Maximize: true}
	room := p.AddRow("room", 1)
	for k, name := range []string{"a", "b"} {
		p.AddColumn(name, float64(1+k), 1, model.Entry{Row: room, Value: 1})
	}

	in, err := solvers.Inspect(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Class, "with d =", in.Sparsity, "and B =", in.Width)
	for _, g := range in.Guarantees {
		if g.Reason != "" {
			fmt.Printf("%s: %s\n", g.Method, g.Reason)
		} else {
			fmt.Printf("%s keeps 1/%.0f\n", g.Method, 1/g.Ratio)
		}
	}
	// Output:
	// 0/1 with d = 1 and B = 1
	// fkg keeps 1/1285
	// markov keeps 1/64
	// chernoff: one variable alone fills constraint room, so B is 1
	// alteration keeps 1/8
}
