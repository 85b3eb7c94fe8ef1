package search

import (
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

// strictHost fails the test on any offer that does not fit.
type strictHost struct {
	*task.Local
	t       *testing.T
	packing *model.Packing
}

func (h strictHost) Offer(x []int64) {
	if !modeltest.Fits(h.packing, x) {
		h.t.Fatalf("%v does not fit", x)
	}
	h.Local.Offer(x)
}

func pricesOf(t testing.TB, p *model.Packing) []float64 { return relaxed(t, p).Y() }

func relaxed(t testing.TB, p *model.Packing) *relax.Solver {
	lp := relax.New(p, 1)
	lp.Run(work.New(t.Context(), 1e8), 1e-3)
	return lp
}

func TestSearchesFindSmallOptima(t *testing.T) {
	runs, hits := map[string]int{}, map[string]int{}
	modeltest.Each(t, 20, func(t *testing.T, program *model.Program) {
		p, random := modeltest.Pack(t, program).Inner, rng.New(1, 0)
		if len(p.Profit) == 0 {
			return
		}
		searches := map[string]func(task.SearchHost){
			"general": func(host task.SearchHost) { GeneralAnnealing(p, pricesOf(t, p), ShortRuns, random, host) },
			"beliefs": func(host task.SearchHost) { SparseBeliefs(p, relaxed(t, p).X(), pricesOf(t, p), rng.New(5, 0), host) },
			"dense":   func(host task.SearchHost) { DenseTabu(p, pricesOf(t, p), rng.New(2, 0), host) },
		}
		if g := conflict.Complete(p, work.New(t.Context(), 0)); g != nil {
			searches["conflict"] = func(host task.SearchHost) { ConflictAnnealing(p, g, LongRuns, rng.New(3, 0), host) }
		}
		for name, search := range searches {
			host := strictHost{task.NewLocal(p, 0, work.New(t.Context(), 0), 3e6), t, p}
			host.Offer(Filled(p, nil, []int32{0}))
			search(host)
			if runs[name]++; host.Profit == modeltest.Optimum(p) {
				hits[name]++
			}
		}
	})
	for name, count := range runs {
		if hits[name] < count*9/10 {
			t.Errorf("%s found %d of %d optima", name, hits[name], count)
		}
	}
}

// sparse returns a random packing with about five entries a column.
func sparse(t testing.TB, columns, maxEntry int, width float64) *model.Packing {
	shape := modeltest.Shape{Rows: columns / 5, Columns: columns, Density: 25 / float64(columns), MaxEntry: maxEntry, Width: width, MaxProfit: 100, MaxUpper: 2}
	return modeltest.Pack(t, shape.Program(1)).Inner
}

func TestConflictAnnealerKeepsItsLosses(t *testing.T) {
	p, random := sparse(t, 300, 1, 1), rng.New(1, 0)
	e := newConflictAnnealer(p, conflict.New(p, work.New(t.Context(), 0)))
	for range 20 {
		e.sweep(slices.Repeat([]int32{e.weight[0] / 2}, drawCount), random)
		for v, got := range e.loss {
			want := int32(e.x[v])*chosen - e.weight[v]
			for _, u := range e.graph.Neighbours(int32(v)) {
				want += int32(e.x[u]) * e.weight[u]
			}
			if got != want || e.profit != p.Value(e.x) || e.bestProfit != p.Value(e.best) {
				t.Fatalf("vertex %d has the loss %d, want %d; profits %d and %d", v, got, want, e.profit, e.bestProfit)
			}
		}
	}
}

func TestGeneralAnnealerKeepsItsRows(t *testing.T) {
	crowded := modeltest.Shape{Rows: 3, Columns: 400, Density: 1, MaxEntry: 9, Width: 200, MaxProfit: 100, MaxUpper: 3}
	for _, p := range []*model.Packing{sparse(t, 1000, 50, 5), modeltest.Pack(t, crowded.Program(1)).Inner} {
		random := rng.New(1, 0)
		e, draws := newGeneralAnnealer(p, pricesOf(t, p), random), newDraws(random)
		for sweep := range 10 {
			e.charge(0.05 * float32(sweep))
			e.sweep(draws, 20, task.NewLocal(p, 0, work.New(t.Context(), 0), 1e9))
			for i, room := range roomLeft(p, e.x) {
				load := int64(0)
				for _, o := range e.in(int32(i)) {
					load += o.size * e.x[o.column]
				}
				if room < 0 || e.rows[i].room != room || load != p.Capacity[i]-room {
					t.Fatalf("row %d has room %d and occupants of %d, want room %d", i, e.rows[i].room, load, room)
				}
			}
		}
	}
}

func TestMergeAndRepairGiveSolutions(t *testing.T) {
	gains := 0
	modeltest.Each(t, 100, func(t *testing.T, program *model.Program) {
		p, random := modeltest.Pack(t, program).Inner, rng.New(1, 0)
		order := Order(p, nil, nil)
		a := Repaired(p, p.Upper, order)
		rng.Shuffle(random, order)
		b := Filled(p, nil, order)
		child, better := Merge(p, a, b), max(p.Value(a), p.Value(b))
		if !modeltest.Fits(p, a) || !modeltest.Fits(p, b) || !modeltest.Fits(p, child) || p.Value(child) < better {
			t.Errorf("%v and %v merge to %v", a, b, child)
		}
		if p.Value(child) > better {
			gains++
		}
	})
	if gains == 0 {
		t.Error("no child ever beat both parents")
	}
}
