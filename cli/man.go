package cli

import (
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/usage"
)

// manCommand prints the man page for the packages.
func manCommand() *cli.Command {
	return &cli.Command{Name: "man", Hidden: true, Action: func(c *cli.Context) error {
		return files.Buffered(os.Stdout, func(w io.Writer) error {
			usage.ManPage(w, c.App, release)
			return nil
		})
	}}
}
