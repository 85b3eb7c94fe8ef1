package parser_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
)

func ExampleReadModel() {
	const text = `Maximize
	 5 tent + 4 stove
	Subject To
	 weight: 3 tent + 2 stove <= 4
	Binaries
	 tent stove
	End`
	p, warnings, err := parser.ReadModel(context.Background(), strings.NewReader(text), "trip.lp", parser.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(p.Rows), "row,", len(p.Columns), "columns,", len(warnings), "warnings")
	// Output: 1 row, 2 columns, 0 warnings
}

func ExampleError() {
	_, _, err := parser.ReadModel(context.Background(), strings.NewReader("max: 5 tent;\nweight: 3 tent <= ;"), "trip.lp", parser.Limits{})
	fmt.Println(err)
	// Output: trip.lp:2: expected a variable or a number: ";"
}

func trip() *model.Program {
	p := &model.Program{Maximize: true}
	weight := p.AddRow("weight", 4)
	p.AddColumn("tent", 5, 1, model.Entry{Row: weight, Value: 3})
	p.AddColumn("stove", 4, 1, model.Entry{Row: weight, Value: 2})
	return p
}

func ExampleWriteModel() {
	if _, err := parser.WriteModel(os.Stdout, trip(), parser.WriteOptions{Format: parser.LPSolve}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// max: + 5 tent + 4 stove;
	//
	// weight: + 3 tent + 2 stove <= 4;
	//
	// tent <= 1;
	// stove <= 1;
	//
	// int tent, stove;
}

func ExampleReadSolution() {
	const text = "=obj= 5\ntent 0.9999999997\n"
	solution, err := parser.ReadSolution(context.Background(), strings.NewReader(text), "trip.sol", trip(), parser.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Values, solution.Snapped)
	// Output: [1 0] [{0 0.9999999997}]
}
