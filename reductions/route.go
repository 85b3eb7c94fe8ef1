// Package reductions solves routing problems as packing programs.
package reductions

import (
	"context"
	"errors"

	"github.com/packip/packip/model"
)

// Route finds the heaviest set of requests that fits the network, one path each.
func Route(_ context.Context, _ *model.Network, _ Options) (*Result, error) {
	return nil, errors.ErrUnsupported
}

// Rounds serves every request, in the fewest rounds.
func Rounds(_ context.Context, _ *model.Network, _ Options) (*Result, error) {
	return nil, errors.ErrUnsupported
}

// Schedule finds the heaviest set of packets that arrives within deadline steps.
func Schedule(_ context.Context, _ *model.Network, _ int, _ Options) (*Result, error) {
	return nil, errors.ErrUnsupported
}
