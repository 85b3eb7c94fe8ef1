package cli_test

import (
	"fmt"

	"github.com/packip/packip/cli"
)

func ExampleMain() {
	code := cli.Main([]string{"inspect", "--quiet", "../examples/auction.lp"})
	fmt.Println("exit code", code)
	// Output:
	// model       maximize, 8 rows, 12 columns, 29 nonzeros
	// class       0/1 packing
	// d           5 (the most entries in a column)
	// B           1 (the least ratio of a capacity to an entry)
	// fkg         keeps at least 0.0275% of the relaxation
	// markov      keeps at least 0.312% of the relaxation
	// chernoff    does not apply: one variable alone fills constraint berth1, so B is 1
	// alteration  keeps at least 2.5% of the relaxation
	// exit code 0
}
