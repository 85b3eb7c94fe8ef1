package weighting

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/task"
)

// randomCovering returns the packing of what a random covering leaves out, in
// which each row has the given number of columns.
func randomCovering(seed uint64, rows, columns, each, maxDemand, maxUpper int) *model.Packing {
	random, p := rng.New(seed, 0), &model.Packing{Rows: model.Matrix{Start: []int32{0}}}
	var order []int32
	for j := range int32(columns) {
		order = append(order, j)
		p.Profit, p.Upper = append(p.Profit, int64(1+random.IntN(9))), append(p.Upper, int64(1+random.IntN(maxUpper)))
	}
	for range rows {
		rng.Shuffle(random, order)
		capacity := -int64(1 + random.IntN(maxDemand))
		for _, j := range slices.Sorted(slices.Values(order[:each])) {
			p.Rows.Index, p.Rows.Value, capacity = append(p.Rows.Index, j), append(p.Rows.Value, 1), capacity+p.Upper[j]
		}
		p.Rows.Start, p.Capacity = append(p.Rows.Start, int32(len(p.Rows.Index))), append(p.Capacity, capacity)
	}
	p.Columns = p.Rows.Transpose(columns)
	return p
}

// coverHost fails the test on any offer that does not fit.
type coverHost struct {
	*task.Local
	t       *testing.T
	packing *model.Packing
}

// newCoverHost starts from the cover of all columns.
func newCoverHost(t *testing.T, p *model.Packing, ticks int) coverHost {
	h := coverHost{task.NewLocal(p, -1, work.New(t.Context(), 0), ticks), t, p}
	h.Offer(make([]int64, len(p.Profit)))
	return h
}

func (h coverHost) Offer(x []int64) {
	if !modeltest.Fits(h.packing, x) {
		h.t.Fatalf("%v does not fit", x)
	}
	h.Local.Offer(x)
}

var coverSearches = map[string]func(*Covering, []float64, *rng.Source, task.SearchHost){
	"walk": (*Covering).Walk, "refine": (*Covering).Refine,
}

func TestCoverSearchesFindSmallOptima(t *testing.T) {
	for seed := range uint64(30) {
		p := randomCovering(seed, 14, 10, 4, 1+int(seed%3), 1+int(seed%2))
		want := modeltest.Optimum(p)
		for name, search := range coverSearches {
			host := newCoverHost(t, p, 3e6)
			if search(AsCovering(p), slices.Repeat([]float64{float64(seed % 4)}, 14), rng.New(seed, 1), host); host.Best() != want {
				t.Errorf("seed %d: %s found %d, want %d", seed, name, host.Best(), want)
			}
		}
	}
}

func TestCoverSearchesStopOnDemand(t *testing.T) {
	p := randomCovering(1, 1500, 1500, 5, 2, 2)
	for name, search := range coverSearches {
		for _, ticks := range []int{1, 1e6, 4e7} {
			host := newCoverHost(t, p, ticks)
			search(AsCovering(p), slices.Repeat([]float64{1}, 1500), rng.New(1, 1), host)
			if spent := host.Elapsed() * float64(ticks); spent > float64(ticks)+2e6 || ticks > 1e7 && host.Best() == 0 {
				t.Errorf("%s spent %.0f of %d ticks to reach %d", name, spent, ticks, host.Best())
			}
		}
	}
}

func TestAsCoveringHasTheSameSolutions(t *testing.T) {
	coverings := 0
	modeltest.Each(t, 20, func(t *testing.T, program *model.Program) {
		p, random := modeltest.Pack(t, program).Inner, rng.New(1, 0)
		c := AsCovering(p)
		if c == nil {
			return
		}
		coverings++
		s := newCoverState(c, make([]int64, len(c.demand)))
		for range 200 * min(len(c.cost), 1) {
			j := random.IntN(len(c.cost))
			s.moveTo(int32(j), min(c.upper[j], int32(random.IntN(6))))
			if covers := len(s.short.items) == 0; covers != modeltest.Fits(p, c.complement(s.x)) {
				t.Fatalf("%v covers: %t, but the packing disagrees", s.x, covers)
			}
		}
	})
	if coverings == 0 {
		t.Error("no packing was a covering")
	}
}

func TestCoverStateKeepsItsScores(t *testing.T) {
	p := randomCovering(1, 60, 40, 5, 3, 2)
	c := AsCovering(p)
	w := coverWalk{coverState: newCoverState(c, slices.Repeat([]int64{3}, 60)), random: rng.New(1, 0), limit: math.MaxInt64}
	for range 300 {
		w.run(1, work.New(t.Context(), 0))
		gain, loss := make([]int64, 40), make([]int64, 40)
		for i, demand := range c.demand {
			surplus := -demand
			for _, j := range c.rows.line(int32(i)) {
				surplus += w.x[j]
			}
			if w.short.has(int32(i)) != (surplus < 0) {
				t.Fatalf("row %d with the surplus %d is listed wrongly", i, surplus)
			}
			for _, j := range c.rows.line(int32(i)) {
				if surplus < 0 {
					gain[j] += w.row[i].weight
				}
				if surplus <= 0 {
					loss[j] += w.row[i].weight
				}
			}
		}
		wrongLoss := func(j int32) bool { return w.column[j].loss != loss[j] }
		if !slices.Equal(w.gain, gain) || slices.ContainsFunc(w.chosen.items, wrongLoss) || c.total()-w.limit != p.Value(c.complement(w.best)) {
			t.Fatalf("step %d: the gains, the losses or the best cover are wrong", w.step)
		}
	}
}

func TestCoverRelaxationNearsTheOptimum(t *testing.T) {
	c := AsCovering(randomCovering(1, 100, 2000, 60, 2, 1))
	r := c.relaxation(slices.Repeat([]float64{1}, 100), rng.New(1, 0), work.New(t.Context(), 0))
	cost := 0.0
	for j, copies := range r.x {
		cost += copies * float64(c.cost[j])
	}
	if bound := c.lagrangian(r.y); math.Abs(cost-bound) > 0.01*cost {
		t.Errorf("the fractional cover costs %g, and the bound is %g", cost, bound)
	}
}
