package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/networks"
)

func scheduleCommand() *cli.Command {
	return networks.Command("schedule", "deliver the packets of the most total weight within a deadline", networks.RoundingMethods, nil,
		&cli.StringFlag{Name: "deadline", Usage: "deliver within `T` steps, one link a step (required)"},
		&cli.BoolFlag{Name: "stretch", Usage: "deliver all packets that put at most T steps of load on each link, even if that takes longer", DisableDefaultText: true})
}
