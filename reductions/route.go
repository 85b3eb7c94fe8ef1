package reductions

import (
	"context"

	"github.com/packip/packip/model"
	"github.com/packip/packip/reductions/internal/reroute"
	"github.com/packip/packip/solvers"
)

// Route finds the heaviest set of requests that fits the network, one path each:
// weighted unsplittable flow, of which edge-disjoint paths are the case of unit
// demands and capacities, or vertex-disjoint paths.
//
// It solves the multicommodity relaxation, rounds that by a theorem of package
// solvers with a column for each path and a group for each request, and then
// searches until the gap closes or a limit is reached. Reaching one is no error:
// the result has the best routes so far.
func Route(ctx context.Context, n *model.Network, o Options) (*Result, error) {
	r, err := begin(ctx, n, o, model.Rules{})
	if err != nil {
		return nil, err
	}
	defer r.cancel()
	if err := (solvers.RoundOptions{Method: o.Method}).Validate(); err != nil {
		return nil, err
	}
	in := r.instance(1)
	if in == nil {
		return r.end(), nil
	}
	s := r.newSelection(r.reach(in, 0))
	if err := s.solve(r.checkStart(), o.Method); err != nil {
		return nil, err
	}
	return s.finish()
}

// solve takes a selection through all of its phases.
func (s *selection) solve(start []model.Route, method solvers.Method) error {
	if start != nil {
		s.offer("start", s.in.Paths(start))
	}
	s.offer("greedy", reroute.Greedy(s.in, s.shortest))
	s.reserve(s.best)
	s.relax(relaxShare)
	own, err := s.round(method, s.options.Gamma)
	if err != nil {
		return err
	}
	return s.improveOn(own)
}
