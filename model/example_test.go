package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/packip/packip/model"
)

func ExampleProgram_Check() {
	p := &model.Program{Maximize: true}
	litres := p.AddRow("litres", 0.3)
	p.AddColumn("oil", 5, 1, model.Entry{Row: litres, Value: 0.1})
	p.AddColumn("water", 4, 2, model.Entry{Row: litres, Value: 0.2})

	for _, x := range [][]float64{{1, 1}, {0, 2}} {
		verdict, err := p.Check(x)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(verdict.Objective, verdict.Violations)
	}
	// Output:
	// 9 []
	// 8 [constraint litres is violated by 0.1]
}

func ExampleForm_PriceBound() {
	p := &model.Program{Maximize: true}
	kilos := p.AddRow("kilos", 10)
	p.AddColumn("tent", 14, 1, model.Entry{Row: kilos, Value: 7})
	p.AddColumn("stove", 6, 1, model.Entry{Row: kilos, Value: 6})

	form, err := p.Pack(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	bound, err := form.PriceBound([]float64{1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("no load is worth more than %.1f\n", bound)
	// Output: no load is worth more than 17.0
}

func ExampleNetwork_Check() {
	var n model.Network
	bridge := n.AddLink("north", "south", 5)
	lorry := n.AddRequest("north", "south", 4, 10)
	van := n.AddRequest("south", "north", 2, 3)

	routes := []model.Route{{Request: lorry, Links: []int{bridge}}, {Request: van, Links: []int{bridge}}}
	for count := 1; count <= len(routes); count++ {
		verdict, err := n.Check(routes[:count], model.Rules{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(verdict.Objective, verdict.Feasible())
	}
	// Output:
	// 10 true
	// 13 false
}
