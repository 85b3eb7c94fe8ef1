package tighten

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/relax"
	"github.com/packip/packip/solvers/internal/task"
)

// tightened returns the bound of p after cuts.
func tightened(t *testing.T, p *model.Packing, g *conflict.Graph) int64 {
	meter, lp := work.New(t.Context(), 0), relax.New(p, 1)
	lp.Run(meter.Part(1e7), 1e-4)
	host := task.NewLocal(p, 0, meter, math.MaxInt)
	Tighten(p, g, lp.X(), lp.Y(), rng.New(1, 0), host)
	return host.Bound
}

func TestCutsKeepEverySolution(t *testing.T) {
	cuts := 0
	modeltest.Each(t, 200, func(t *testing.T, program *model.Program) {
		p, meter := modeltest.Pack(t, program).Inner, work.New(t.Context(), 0)
		g := conflict.New(p, meter)
		if g == nil {
			return
		}
		// No solution is near this point, so it calls for many cuts.
		cliques := &pool{packing: p, seen: map[uint64]bool{}}
		cliques.addCliques(g, slices.Repeat([]float64{0.6}, len(p.Profit)), rng.New(1, 0), meter)
		cuts += len(cliques.rows)
		tight, bound := withRows(p, cliques.rows), tightened(t, p, g)
		modeltest.Enumerate(p, func(x []int64) {
			if !modeltest.Fits(tight, x) || p.Value(x) > bound {
				t.Fatalf("%v is cut off", x)
			}
		})
	})
	if cuts < 100 {
		t.Errorf("only %d cuts were put to the test", cuts)
	}
}

// circulant returns the independent sets of a ring of n columns, in which two
// conflict if they are at most reach apart.
func circulant(n, reach int) *model.Program {
	p := &model.Program{Maximize: true}
	for range n {
		p.AddColumn("", 1, 1)
	}
	for j := range n {
		for step := 1; step <= reach; step++ {
			for _, k := range []int{j, (j + step) % n} {
				p.Columns[k].Entries = append(p.Columns[k].Entries, model.Entry{Row: len(p.Rows), Value: 1})
			}
			p.AddRow("", 1)
		}
	}
	return p
}

func TestCutsCloseKnownGaps(t *testing.T) {
	for _, c := range []struct {
		n, reach int
		optimum  int64
	}{{9, 4, 1}, {12, 2, 4}, {20, 3, 5}} {
		p := modeltest.Pack(t, circulant(c.n, c.reach)).Inner
		if bound := tightened(t, p, conflict.New(p, work.New(t.Context(), 0))); bound != c.optimum {
			t.Errorf("%+v: the bound is %d", c, bound)
		}
	}
}
