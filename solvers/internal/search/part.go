package search

import (
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/presolve"
	"github.com/packip/packip/solvers/internal/task"
)

// partHost lets a technique work on some columns of a packing as if they were
// all, while the others keep their values.
type partHost struct {
	*presolve.Reduction
	whole task.Host
}

// newPartHost frees the given columns of the solution x, which it takes over.
func newPartHost(p *model.Packing, x []int64, columns []int32, whole task.Host) partHost {
	open := make([]presolve.Range, len(columns))
	for k, j := range slices.Sorted(slices.Values(columns)) {
		open[k], x[j] = presolve.Range{Column: j, Copies: p.Upper[j]}, 0
	}
	part := presolve.NewExtractor(p).Extract(open, presolve.Room(p, x))
	return partHost{&presolve.Reduction{Part: part, Fixed: x, Offset: p.Value(x)}, whole}
}

func (h partHost) Spend(ticks int) bool { return h.whole.Spend(ticks) }
func (h partHost) Best() int64          { return h.whole.Best() - h.Offset }
func (h partHost) Offer(x []int64)      { h.whole.Offer(h.Lift(x)) }
