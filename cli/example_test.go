package cli_test

import (
	"fmt"

	"github.com/packip/packip/cli"
)

func ExampleMain() {
	code := cli.Main([]string{"inspect", "--quiet", "../examples/auction.lp"})
	fmt.Println("exit code", code)
	// Output:
	// model       maximize, 8 constraints, 12 variables, 29 nonzeros
	// class       0/1 packing
	// d           5 (the most constraints that one variable is in)
	// B           1 (the least ratio of a capacity to a coefficient)
	// fkg         guarantees 0.0275% of the LP relaxation, and at least 102 (the best single variable)
	// markov      guarantees 0.312% of the LP relaxation
	// chernoff    does not apply: one variable alone fills constraint berth1, so B is 1
	// alteration  guarantees 2.5% of the LP relaxation
	// exit code 0
}
