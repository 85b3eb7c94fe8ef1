package tighten

import (
	"math"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/relax"
	"github.com/packip/packip/solvers/internal/task"
)

// tighten returns p with its cuts, and their bound.
func tighten(t *testing.T, p *model.Packing) (*model.Packing, int64) {
	meter, lp := work.New(t.Context(), 0), relax.New(p, 1)
	lp.Run(meter.Part(1e7), 1e-4)
	host := task.NewLocal(p, 0, meter, math.MaxInt)
	return Tighten(p, conflict.New(p, meter), lp.X(), lp.Y(), rng.New(1, 0), host), host.Bound
}

func TestCutsKeepEverySolution(t *testing.T) {
	cuts := 0
	modeltest.Each(t, 60, func(t *testing.T, program *model.Program) {
		p := modeltest.Pack(t, program).Inner
		tight, bound := tighten(t, p)
		cuts += len(tight.Capacity) - len(p.Capacity)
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

// circulant returns the program with a row of the given capacity for each two
// of n columns in a ring that are at most reach apart.
func circulant(n, reach int, capacity float64) *model.Program {
	p := &model.Program{Maximize: true}
	for range n {
		p.AddColumn("", 1, capacity)
	}
	for j := range n {
		for step := 1; step <= reach; step++ {
			for _, k := range []int{j, (j + step) % n} {
				p.Columns[k].Entries = append(p.Columns[k].Entries, model.Entry{Row: len(p.Rows), Value: 1})
			}
			p.AddRow("", capacity)
		}
	}
	return p
}

func TestCutsCloseKnownGaps(t *testing.T) {
	for name, c := range map[string]struct {
		program *model.Program
		row     int64 // the capacity of the one cut that holds every column
	}{
		"clique":                {circulant(9, 4, 1), 1},
		"odd hole":              {circulant(7, 1, 1), 3},
		"odd cycle of integers": {circulant(5, 1, 3), 7},
	} {
		p := modeltest.Pack(t, c.program).Inner
		tight, _ := tighten(t, p)
		if columns, _ := tight.Rows.Line(0); len(columns) != len(p.Profit) || tight.Capacity[0] != c.row {
			t.Errorf("%s: the first row holds %d of %v", name, tight.Capacity[0], columns)
		}
	}
}
