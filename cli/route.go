package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/networks"
	"github.com/packip/packip/reductions"
)

func routeCommand() *cli.Command {
	return networks.Command("route", "route the requests of the most total weight that fit, one path each",
		networks.RoundingMethods, reductions.Route, networks.DisjointFlag())
}
