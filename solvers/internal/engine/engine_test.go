package engine

import (
	"flag"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/formtest"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/reduce"
	"github.com/packip/packip/solvers/internal/task"
)

var (
	models    = flag.Uint64("models", 4000, "the number of small forms that TestAgainstEnumeration solves")
	firstSeed = flag.Uint64("first", 0, "the seed of the first of them")
)

// referee is a host that knows the optimum, and panics at an offer or a bound that is wrong.
type referee struct {
	task.ProofHost
	form    *integer.Form
	optimum int64
	// accepts, if not nil, turns down some solutions.
	accepts func(x []int64) bool
}

func (r referee) Offer(x []int64) {
	if len(x) != len(r.form.Upper) || !r.form.Feasible(x) {
		panic(fmt.Sprintf("the offer %v is infeasible", x))
	}
	if r.accepts == nil || r.accepts(x) {
		r.ProofHost.Offer(x)
	}
}

func (r referee) Limit(bound int64) {
	if max(bound, r.Best()) < r.optimum {
		panic(fmt.Sprintf("the bound %d is below the optimum %d", bound, r.optimum))
	}
	r.ProofHost.Limit(bound)
}

// solve runs the engine for a referee that has to beat a profit. It fails the test if anything panics.
func (r referee) solve(t *testing.T, seed uint64, settings Settings, profit int64, effort task.Spender) *task.Local {
	t.Helper()
	defer func() {
		if fault := recover(); fault != nil {
			settings.Witness = nil
			t.Fatalf("seed %d, %+v: %v\n%s", seed, settings, fault, debug.Stack())
		}
	}()
	local := task.NewLocal(r.form, profit, effort, math.MaxInt)
	r.ProofHost = local
	Solve(r.form, settings, rng.New(seed, 2), r)
	return local
}

// choosy accepts about one solution in four.
func choosy(x []int64) bool {
	var hash uint64
	for _, value := range x {
		hash = (hash + uint64(value) + 1) * 0x9e3779b97f4a7c15
	}
	return hash>>62 == 0
}

func smallForm(seed uint64) *integer.Form {
	if seed%4 == 0 {
		return formtest.SmallPacking(seed)
	}
	return formtest.Small(seed)
}

func TestAgainstEnumeration(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		random, r := rng.New(seed, 3), referee{form: smallForm(seed)}
		settings := Settings{Scope: reduce.Scope(random.IntN(3)), Presolved: random.IntN(2) == 0, Brief: random.IntN(2) == 0, NoCuts: random.IntN(3) == 0}
		solutions := formtest.Solutions(r.form, nil, r.form.Upper)
		if settings.Scope == reduce.KeepAll && random.IntN(2) == 0 {
			r.accepts, solutions = choosy, slices.DeleteFunc(solutions, func(x []int64) bool { return !choosy(x) })
		}
		settings.Witness, r.optimum = formtest.Best(r.form, solutions)
		profit := int64(task.NoProfit)
		if len(solutions) > 0 && random.IntN(3) == 0 {
			profit = r.optimum - 1
		}
		if got := r.solve(t, seed, settings, profit, formtest.Ample()); got.Profit != r.optimum || !got.Proven() {
			t.Fatalf("seed %d, %+v: profit %d and bound %d, want %d\n%s", seed, settings, got.Profit, got.Bound, r.optimum, formtest.Describe(r.form))
		}
	}
}

// eachMedium runs a test on some forms of each family, with an optimal solution.
func eachMedium(t *testing.T, count uint64, test func(t *testing.T, seed uint64, r referee, best []int64)) {
	t.Helper()
	for _, family := range formtest.Families {
		t.Run(family.Name, func(t *testing.T) {
			for seed := range count {
				f, best := family.Solved(seed)
				test(t, seed, referee{form: f, optimum: f.Value(best)}, best)
			}
		})
	}
}

func TestMediumForms(t *testing.T) {
	eachMedium(t, 3, func(t *testing.T, seed uint64, r referee, best []int64) {
		for _, settings := range []Settings{
			{},
			{Presolved: true, Duals: make([]float64, len(r.form.RowLower))},
			{Scope: reduce.KeepAll, Brief: true},
			{Presolved: true, Brief: true, NoCuts: true},
		} {
			// With the optimum just out of reach, each pruning is as sharp as it can be.
			for _, profit := range []int64{task.NoProfit, r.optimum - 1} {
				settings.Witness = best
				if got := r.solve(t, seed, settings, profit, formtest.Ample()); got.Profit != r.optimum || !got.Proven() {
					t.Errorf("seed %d, %+v: profit %d and bound %d, want %d", seed, settings, got.Profit, got.Bound, r.optimum)
				}
			}
		}
	})
}

// The referee checks each bound, so a stop that is taken for a proof fails.
func TestStopsAnywhere(t *testing.T) {
	eachMedium(t, 2, func(t *testing.T, seed uint64, r referee, best []int64) {
		const maxOverrun = 1_000_000
		for ticks := 1; ticks < 1e7; ticks += 1000 + ticks/3 {
			effort := &formtest.Effort{Left: ticks}
			r.solve(t, seed, Settings{Presolved: ticks%2 == 0, Brief: ticks%3 == 0, Witness: best}, task.NoProfit, effort)
			if -effort.Left > maxOverrun {
				t.Errorf("seed %d: spent %d ticks after the stop at %d", seed, -effort.Left, ticks)
			}
			if effort.Left > 0 {
				break
			}
		}
	})
}

func TestTolerance(t *testing.T) {
	eachMedium(t, 2, func(t *testing.T, seed uint64, r referee, _ []int64) {
		const tolerance = 24
		settings := Settings{Brief: true, Tolerance: func(int64) int64 { return tolerance }}
		if got := r.solve(t, seed, settings, task.NoProfit, formtest.Ample()); got.Bound > got.Profit+tolerance {
			t.Errorf("seed %d: the bound %d is not within %d of the profit %d", seed, got.Bound, tolerance, got.Profit)
		}
	})
}

func TestSmallComponents(t *testing.T) {
	for seed := range uint64(300) {
		var forms []*integer.Form
		var r referee
		for k := 8 * seed; len(forms) < 3; k++ {
			f := smallForm(k)
			if slices.ContainsFunc(f.Profit, func(profit int64) bool { return max(profit, -profit) > 1<<40 }) {
				continue
			}
			_, optimum := formtest.Best(f, formtest.Solutions(f, nil, f.Upper))
			if forms = append(forms, f); min(optimum, r.optimum) == task.NoProfit {
				r.optimum = task.NoProfit
			} else {
				r.optimum += optimum
			}
		}
		r.form = formtest.Join(forms...)
		if got := r.solve(t, seed, Settings{Presolved: seed%2 == 0}, task.NoProfit, formtest.Ample()); got.Profit != r.optimum || !got.Proven() {
			t.Fatalf("seed %d: profit %d and bound %d, want %d", seed, got.Profit, got.Bound, r.optimum)
		}
	}
}

// stretched returns a form whose columns range up to the limits of a form, and one of its solutions.
func stretched(seed uint64) (f *integer.Form, planted []int64) {
	const columns = 6
	random, d := rng.New(seed, 0), new(formtest.Draft)
	draw := func() (entries []int64, at int64) {
		for j, upper := range d.Upper {
			most := min(integer.MaxReach/8/upper, 1<<random.IntN(40))
			entries = append(entries, formtest.Between(random, -most, most))
			at += entries[j] * planted[j]
		}
		return entries, at
	}
	for range columns {
		upper := int64(1) << random.IntN(54)
		d.Upper, planted = append(d.Upper, upper), append(planted, min(formtest.Between(random, 0, upper), upper))
	}
	d.Profit, _ = draw()
	for range 4 {
		entries, at := draw()
		d.Add([]int64{-integer.Open, -integer.Open, at - 1000, at}[random.IntN(4)], entries, at)
	}
	// No solution beats the planted one, so it is as hard to keep as an optimum.
	d.Add(-integer.Open, d.Profit, d.Form().Value(planted))
	return d.Form(), planted
}

// Floating point cannot solve most of these, but no bound may be wrong.
func TestWideRanges(t *testing.T) {
	for seed := range uint64(400) {
		f, planted := stretched(seed)
		r := referee{form: f, optimum: f.Value(planted)}
		r.solve(t, seed, Settings{Scope: reduce.Scope(seed % 3), Witness: planted}, r.optimum-1, &formtest.Effort{Left: 500_000})
	}
}

func TestWitnessNamesTheStep(t *testing.T) {
	d := formtest.Draft{Profit: []int64{3, 2}, Upper: []int64{1, 1}}
	d.Add(-integer.Open, []int64{1, 1}, 1)
	for want, presolved := range map[string]bool{"presolve": false, "a node": true} {
		t.Run(want, func(t *testing.T) {
			defer func() {
				if fault := recover(); fault != "engine: "+want+" has lost the known solution" {
					t.Errorf("got the panic %v", fault)
				}
			}()
			// The witness is no solution, so the first step is right to lose it.
			f := d.Form()
			Solve(f, Settings{Presolved: presolved, Witness: []int64{1, 1}}, rng.New(0, 0), task.NewLocal(f, task.NoProfit, formtest.Ample(), math.MaxInt))
		})
	}
}

func TestAnEmptyRowBesideComponents(t *testing.T) {
	d := formtest.Draft{Profit: []int64{1, 1}, Upper: []int64{1, 1}}
	d.Add(1, nil, integer.Open)
	r := referee{form: d.Form(), optimum: task.NoProfit}
	if got := r.solve(t, 0, Settings{Presolved: true}, task.NoProfit, formtest.Ample()); !got.Proven() {
		t.Errorf("an infeasible form has the bound %d", got.Bound)
	}
}
