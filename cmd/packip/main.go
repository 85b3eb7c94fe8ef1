// Packip solves packing integer programs and routing problems. Run
// "packip help" for its commands.
package main

import (
	"os"

	"github.com/packip/packip/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:]))
}
