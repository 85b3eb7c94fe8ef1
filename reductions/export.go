package reductions

import (
	"context"
	"math"
	"slices"

	"github.com/packip/packip/reductions/internal/budget"
	"github.com/packip/packip/reductions/internal/flow"
	"github.com/packip/packip/reductions/internal/instance"
	"github.com/packip/packip/reductions/internal/program"
)

const (
	// maxExported is the most columns in a complete program for the user.
	maxExported = 50_000
	// maxExportedEntries bounds the program for rounds, in which each path
	// otherwise has a column in every round.
	maxExportedEntries = 1e7
)

// exportBudget is for work after the run, which the size of its result bounds.
func exportBudget() *budget.Budget { return budget.New(context.Background(), math.MaxInt64/2, 1) }

// generated returns the paths of a flow, which may be nil, and each request's shortest.
func generated(f *flow.Flow, shortest []instance.Path) []program.Column {
	var columns []program.Column
	for _, r := range instance.Served(shortest) {
		columns = append(columns, program.Column{Request: r, Path: shortest[r]})
		for k := 0; f != nil && k < len(f.Strands[r]); k++ {
			if path := f.Strands[r][k].Path; !slices.Equal(path, shortest[r]) {
				columns = append(columns, program.Column{Request: r, Path: path})
			}
		}
	}
	return columns
}

func newReduction(in *instance.Instance, p *program.Program, complete bool) *Reduction {
	reduction := &Reduction{Program: p.Program, Complete: complete}
	for _, column := range p.Columns {
		route := in.Route(column.Request, column.Path)
		route.Round = column.Round
		reduction.Columns = append(reduction.Columns, route)
	}
	return reduction
}

func (s *selection) reduction() *Reduction {
	columns, complete := s.useful(exportBudget(), s.goal(), maxExported)
	if !complete || len(columns) == 0 {
		columns = generated(s.flow, s.shortest)
	}
	columns, _ = withPaths(columns, s.best)
	return newReduction(s.in, program.New(s.in, columns), complete)
}

func (c *colouration) reduction() *Reduction {
	rounds := c.best.RoundCount()
	columns, complete := allPaths(exportBudget(), c.in, c.shortest, maxExported/max(1, rounds))
	if !complete {
		columns = generated(c.flow, c.shortest)
	}
	columns, _ = withPaths(columns, c.best.Paths)
	entries := 1.0
	for _, column := range columns {
		entries += float64(len(column.Path) + 2)
	}
	copies := min(rounds, max(1, int(maxExportedEntries/entries)))
	var spread []program.Column
	for _, column := range columns {
		for k := range copies {
			column.Round = (int(c.best.Rounds[column.Request])+k)%rounds + 1
			spread = append(spread, column)
		}
	}
	p := program.New(c.in, spread)
	p.CountRounds(rounds)
	return newReduction(c.in, p, complete && copies == rounds && !slices.Contains(c.reasons, NotReached))
}
