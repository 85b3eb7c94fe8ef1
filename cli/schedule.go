package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/networks"
)

func scheduleCommand() *cli.Command {
	return networks.Command("schedule", "find the heaviest set of packets that arrives within a deadline", networks.RoundingMethods, nil,
		&cli.StringFlag{Name: "deadline", Usage: "deliver within `T` steps, one link a step (required)"},
		&cli.BoolFlag{Name: "stretch", Usage: "deliver more, in a small multiple of T steps", DisableDefaultText: true})
}
