package cli

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/urfave/cli/v2"
)

// The exit codes.
const (
	exitAnswer   = 0
	exitRejected = 1
	exitBadInput = 2
)

// errRejected ends a check whose verdict, already printed, is against the solution.
var errRejected = errors.New("the solution is rejected")

// collectorPace is how far, in percent, the heap may grow between collections.
// Go's 100 would double the peak memory of a large model. The big arrays hold
// no pointers, so collecting often is cheap.
const collectorPace = 20

// Main runs packip with the arguments that follow the program's name, and
// returns the exit code. It takes over the process: the standard streams, the
// interrupt signals and the garbage collector's pace.
func Main(args []string) int {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(collectorPace)
	}
	app := newApp()
	switch err := app.Run(append([]string{app.Name}, flagsFirst(app, args)...)); {
	case err == nil:
		return exitAnswer
	case errors.Is(err, errRejected):
		return exitRejected
	default:
		fmt.Fprintln(os.Stderr, "error:", printable(err.Error()))
		return exitBadInput
	}
}

func newApp() *cli.App {
	app := &cli.App{
		Name:  "packip",
		Usage: "solve packing integer programs and routing problems",
		Commands: []*cli.Command{
			solveCommand(),
			relaxCommand(),
		},
		Action:         unknownCommand,
		OnUsageError:   usageError,
		ExitErrHandler: func(*cli.Context, error) {}, // Main alone chooses the exit code
	}
	for _, command := range app.Commands {
		command.OnUsageError = usageError
		command.HideHelpCommand = true // "help" after a command is a file name
	}
	return app
}
