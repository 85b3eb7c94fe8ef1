package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/networks"
	"github.com/packip/packip/reductions"
)

func roundsCommand() *cli.Command {
	return networks.Command("rounds", "serve all requests in the fewest rounds (wavelengths)",
		"lemma-4.1, theorem-4.1i, theorem-4.1ii or theorem-4.2", reductions.Rounds, networks.DisjointFlag())
}
