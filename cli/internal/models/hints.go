package models

import (
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/parser"
)

// RefuseNetwork stops a command that takes one model and was given a network
// with its requests.
func RefuseNetwork(c *cli.Context) error {
	if c.NArg() > 1 && isNetwork(c, c.Args().First()) {
		return fmt.Errorf("%s takes a MODEL; %s", c.Command.Name, networkHint(c))
	}
	return nil
}

// withKindHint says where a file belongs that failed to read as a model, if it
// looks like something else.
func withKindHint(c *cli.Context, err error, path string) error {
	switch _, inContent := errors.AsType[*parser.Error](err); {
	case !inContent || job.StoppedEarly(err):
	case isNetwork(c, path) && c.Command.Name != "check":
		return fmt.Errorf("%w; %s", err, networkHint(c))
	case slices.Contains([]string{".sol", ".json", ".csv"}, files.Ending(path)):
		return fmt.Errorf("%w; a solution goes after its model in check, or after --start", err)
	}
	return err
}

func networkHint(c *cli.Context) string {
	if c.Command.Name == "round" {
		return `did you mean "packip rounds", which takes a network?`
	}
	return "a network is for the commands route, rounds and schedule"
}

func isNetwork(c *cli.Context, path string) bool {
	return slices.Contains([]string{".csv", ".gml", ".graphml"}, files.Ending(path)) || files.IsRouting(c.Context, path)
}
