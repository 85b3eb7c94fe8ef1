package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/cbc"
	"github.com/packip/packip/cli/internal/gcpace"
	"github.com/packip/packip/cli/internal/models"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/cli/internal/usage"
)

// The exit codes.
const (
	exitAnswer   = 0
	exitRejected = 1
	exitBadInput = 2
)

// errRejected ends a check whose verdict, already printed, is against the solution.
var errRejected = errors.New("the solution is rejected")

// Main runs packip with the arguments that follow the program's name, and
// returns the exit code. It takes over the process: the standard streams, the
// interrupt signals and the garbage collector's pace.
func Main(args []string) int {
	gcpace.Start()
	switch err := run(args); {
	case err == nil:
		return exitAnswer
	case errors.Is(err, errRejected):
		return exitRejected
	default:
		fmt.Fprintln(os.Stderr, "error:", plain.Printable(err.Error()))
		return exitBadInput
	}
}

func run(args []string) error {
	app := newApp()
	app.Setup() // adds the command "help"
	if cbc.IsCommandLine(args) && app.Command(args[0]) == nil {
		return runAsCbc(args)
	}
	return app.Run(append([]string{app.Name}, usage.FlagsFirst(app, args)...))
}

func newApp() *cli.App {
	app := &cli.App{
		Name:  "packip",
		Usage: "solve packing integer programs and routing problems",
		Description: "A packing program maximizes profit within capacities: max w·x with Ax ≤ b, A ≥ 0 and x integer.\n" +
			"packip also solves covering models, and any other model whose variables are bounded integers.\n" +
			"It hands a model with continuous variables to lp_solve. Start with \"packip solve MODEL\".\n" +
			"Models are MPS or LP files, plain or compressed, and \"-\" is standard input. Flags may stand\n" +
			"before or after the file names. packip also takes Cbc's command line, for PuLP, Pyomo and linopy.",
		Flags: []cli.Flag{
			&cli.BoolFlag{Name: "version", Usage: "name this build and the lp_solve that it finds", DisableDefaultText: true},
		},
		Commands: []*cli.Command{
			solveCommand(),
			relaxCommand(),
			roundCommand(),
			inspectCommand(),
			checkCommand(),
			convertCommand(),
			compareCommand(),
			routeCommand(),
			roundsCommand(),
			scheduleCommand(),
			completionCommand(),
			manCommand(),
			lpSolveCommand(),
		},
		Action:         noCommand,
		OnUsageError:   usage.Reword,
		ExitErrHandler: func(*cli.Context, error) {}, // Main alone chooses the exit code
	}
	for _, command := range app.Commands {
		command.OnUsageError = usage.Reword
		command.HideHelpCommand = true // "help" after a command is a file name
		if command.ArgsUsage == "MODEL" {
			command.Before = models.RefuseNetwork
		}
	}
	return app
}

// noCommand is the action when the first argument names no command.
func noCommand(c *cli.Context) error {
	word := c.Args().First()
	if c.Bool("version") || word == "version" {
		printVersion(c.App.Writer)
		return nil
	}
	if !c.Args().Present() {
		c.App.Writer = c.App.ErrWriter
		return errors.Join(cli.ShowAppHelp(c), errors.New("no command was given"))
	}
	if info, err := os.Stat(word); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file, not a command; did you mean \"packip solve %[1]s\"?", word)
	}
	return usage.UnknownWord(c, "command", word, usage.CommandNames(c.App.VisibleCommands()))
}
