package cli

import (
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/usage"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the completion script for bash, zsh or fish",
		ArgsUsage: "SHELL",
		Action:    completion,
	}
}

func completion(c *cli.Context) error {
	if err := usage.CheckArguments(c); err != nil {
		return err
	}
	scripts := map[string]func(io.Writer, []*cli.Command){"bash": usage.BashScript, "zsh": usage.ZshScript, "fish": usage.FishScript}
	script, ok := scripts[c.Args().First()]
	if !ok {
		return fmt.Errorf("the shell is %q; it must be bash, zsh or fish", c.Args().First())
	}
	return files.Buffered(os.Stdout, func(w io.Writer) error {
		script(w, c.App.VisibleCommands())
		return nil
	})
}
