package weighting

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/task"
)

// judge is a host that fails the test at an infeasible offer. It stops the search
// after some ticks, or when the profit reaches goal.
type judge struct {
	t          *testing.T
	form       *integer.Form
	x          []int64
	best, goal int64
	left       int
}

func newJudge(t *testing.T, f *integer.Form, goal int64, ticks int) *judge {
	return &judge{t: t, form: f, best: task.NoProfit, goal: goal, left: ticks}
}

func (j *judge) Spend(ticks int) bool {
	j.left -= ticks
	return j.left > 0 && j.best < j.goal
}

func (j *judge) Offer(x []int64) {
	if !j.form.Feasible(x) {
		j.t.Fatalf("offered %v, which is infeasible", x)
	}
	if profit := j.form.Value(x); profit > j.best {
		j.x, j.best = slices.Clone(x), profit
	}
}

func (j *judge) Best() int64        { return j.best }
func (j *judge) Incumbent() []int64 { return j.x }
func (j *judge) Elapsed() float64   { return 0 }

// optimum returns the best profit of f by enumeration, or [task.NoProfit].
func optimum(f *integer.Form) int64 {
	best, x := int64(task.NoProfit), make([]int64, len(f.Upper))
	for {
		if f.Feasible(x) {
			best = max(best, f.Value(x))
		}
		j := 0
		for ; j < len(x) && x[j] == f.Upper[j]; j++ {
			x[j] = 0
		}
		if j == len(x) {
			return best
		}
		x[j]++
	}
}

// smallForms visits seeded forms with side rows of every kind.
func smallForms(count uint64, visit func(seed uint64, f *integer.Form)) {
	for seed := range count {
		if mapping, err := integer.New(context.Background(), modeltest.SideRows(seed)); err == nil {
			visit(seed, mapping.Form)
		}
	}
}

// wildRelaxation returns a point and dual values that have nothing to do with f.
func wildRelaxation(f *integer.Form, random *rng.Source) (x, y []float64) {
	for _, upper := range f.Upper {
		x = append(x, random.Float64()*float64(upper))
	}
	for range f.RowLower {
		y = append(y, 6*random.Float64()-3)
	}
	return x, y
}

func TestFirstFindsASolutionIfThereIsOne(t *testing.T) {
	smallForms(1000, func(seed uint64, f *integer.Form) {
		host := newJudge(t, f, math.MaxInt64, 1e6)
		First(f, rng.New(seed, 0), host)
		if feasible := optimum(f) > task.NoProfit; feasible && (host.x == nil || host.left <= 0) {
			t.Errorf("seed %d: solution %v with %d ticks left", seed, host.x, host.left)
		}
	})
}

func TestSearchReachesTheOptimum(t *testing.T) {
	smallForms(300, func(seed uint64, f *integer.Form) {
		random, best := rng.New(seed, 0), optimum(f)
		host := newJudge(t, f, best, 1e8)
		if best == task.NoProfit {
			host = newJudge(t, f, 0, 1e5)
		}
		var x, y []float64
		if seed%2 == 0 {
			x, y = wildRelaxation(f, random)
		}
		Search(f, x, y, random, host)
		if host.best != best {
			t.Errorf("seed %d: profit %d, want %d", seed, host.best, best)
		}
	})
}

func TestSearchStopsWhenTold(t *testing.T) {
	eachModel(t, 5, func(t *testing.T, _ family, f *integer.Form, random *rng.Source) {
		host := newJudge(t, f, math.MaxInt64, 1+random.IntN(1e7))
		x, y := wildRelaxation(f, random)
		if Search(f, x, y, random, host); host.left > 0 || host.left < -20*batch {
			t.Errorf("%d ticks are left", host.left)
		}
	})
}

func TestSearchTakesFormsWithNothingToChoose(t *testing.T) {
	for _, upper := range [][]int64{{}, {0}} {
		f := &integer.Form{Profit: upper, Upper: upper}
		f.Columns.Start, f.Rows.Start = make([]int32, len(upper)+1), []int32{0}
		host := newJudge(t, f, math.MaxInt64, 5e7)
		if Search(f, make([]float64, len(upper)), []float64{}, rng.New(1, 0), host); host.best != 0 {
			t.Errorf("profit %d with upper bounds %v, want 0", host.best, upper)
		}
	}
}
