package neighbourhood

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/formtest"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/simplex"
	"github.com/packip/packip/solvers/internal/task"
)

// relax returns the point and the duals of the relaxation.
func relax(f *integer.Form) (x, y []float64) {
	lp := simplex.New(f)
	lp.Solve(simplex.NoCutoff, formtest.Ample())
	x, y = make([]float64, len(f.Upper)), make([]float64, len(f.RowLower))
	lp.Point(x)
	lp.Duals(y)
	return x, y
}

// Each kind of region is solved exactly: the search moves to the best solution within its ranges.
func TestRegionsAgainstEnumeration(t *testing.T) {
	var improved [kinds]int
	for seed := range uint64(3000) {
		f, random := formtest.Small(seed), rng.New(seed, 2)
		solutions := formtest.Solutions(f, nil, f.Upper)
		if len(solutions) < 2 {
			continue
		}
		x, y := relax(f)
		switch random.IntN(6) {
		case 0:
			x, y = nil, nil
		case 1:
			x[random.IntN(len(x))] = math.NaN()
		}
		s := &searcher{region: newRegion(f, x, y, random), host: task.NewLocal(f, task.NoProfit, formtest.Ample(), math.MaxInt), profit: task.NoProfit}
		for k := range kinds {
			start := solutions[random.IntN(len(solutions))]
			s.follow(start)
			s.grow(k, 2+random.IntN(8), solutions[random.IntN(len(solutions))])
			lower, upper := slices.Clone(start), slices.Clone(start)
			for _, r := range s.open {
				if lower[r.Column], upper[r.Column] = r.Lower, r.Upper; r.Lower > start[r.Column] || r.Upper < start[r.Column] {
					t.Fatalf("seed %d: the range %+v excludes %v", seed, r, start)
				}
			}
			_, want := formtest.Best(f, formtest.Solutions(f, lower, upper))
			if !s.solve(s.profit, false, seed%2 == 0, formtest.Ample()) || s.profit != want || f.Value(s.x) != want || !f.Feasible(s.x) {
				t.Fatalf("seed %d, kind %d: moved from %v to %v, worth %d, want %d", seed, k, start, s.x, s.profit, want)
			}
			if want > f.Value(start) {
				improved[k]++
			}
			if s.grow(k, 6, nil); !s.solve(task.NoProfit/2, true, true, formtest.Ample()) || f.Value(s.x) != s.profit || !f.Feasible(s.x) {
				t.Fatalf("seed %d, kind %d: a kick leads to %v, said to be worth %d", seed, k, s.x, s.profit)
			}
		}
	}
	if slices.Min(improved[:]) < 300 {
		t.Errorf("the kinds have improved only %v solutions", improved)
	}
}

// checked is a host that fails the test at an infeasible offer.
type checked struct {
	*task.Local
	t    *testing.T
	form *integer.Form
}

func (c checked) Offer(x []int64) {
	if !c.form.Feasible(x) {
		c.t.Fatalf("the offer %v is infeasible", x)
	}
	c.Local.Offer(x)
}

// The form joins the medium ones, and so is larger than a neighbourhood. The start
// is empty in the packings, and optimal in the others.
func TestSearchNearsTheOptimum(t *testing.T) {
	var forms []*integer.Form
	var start, best []int64
	for _, family := range formtest.Families {
		f, x := family.Solved(0)
		forms, best = append(forms, f), append(best, x...)
		if empty := make([]int64, len(x)); f.Feasible(empty) {
			x = empty
		}
		start = append(start, x...)
	}
	f := formtest.Join(forms...)
	x, y := relax(f)
	search := func() *task.Local {
		host := checked{task.NewLocal(f, task.NoProfit, formtest.Ample(), 150_000_000), t, f}
		host.Offer(start)
		Search(f, x, y, rng.New(0, 0), host)
		return host.Local
	}
	got, optimum := search(), f.Value(best)
	if 100*(optimum-got.Profit) > optimum-f.Value(start) {
		t.Errorf("the search gets from %d to %d, and the optimum is %d", f.Value(start), got.Profit, optimum)
	}
	if again := search(); !slices.Equal(again.X, got.X) {
		t.Error("the search does not repeat")
	}
}

func TestSearchWaitsForASolution(t *testing.T) {
	f, _ := formtest.Families[0].Solved(0)
	host := task.NewLocal(f, task.NoProfit, formtest.Ample(), 10_000_000)
	if Search(f, nil, nil, rng.New(0, 0), host); host.X != nil {
		t.Errorf("it offers %v with nothing to start from", host.X)
	}
}
