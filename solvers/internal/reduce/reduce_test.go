package reduce

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/formtest"
	"github.com/packip/packip/solvers/internal/integer"
)

func smallForm(seed uint64) *integer.Form {
	if seed%3 == 0 {
		return formtest.SmallPacking(seed)
	}
	return formtest.Small(seed)
}

// fault compares a reduction of f, or nil, with the solutions that it was to reduce.
func fault(f *integer.Form, solutions [][]int64, r *Reduction, keepsAll bool) error {
	if r == nil {
		if len(solutions) > 0 {
			return fmt.Errorf("it is called infeasible, but has the solution %v", solutions[0])
		}
		return nil
	}
	left := formtest.Solutions(r.Form, nil, r.Upper)
	known := make(map[string]bool, len(solutions))
	for _, x := range solutions {
		known[key(x)] = true
	}
	for _, x := range left {
		switch whole := Lift(r, x); {
		case !known[key(whole)]:
			return fmt.Errorf("%v is lifted to %v, which is no solution", x, whole)
		case f.Value(whole) != r.Value(x)+r.Offset:
			return fmt.Errorf("%v earns %d + %d, and lifted %d", x, r.Value(x), r.Offset, f.Value(whole))
		case !slices.Equal(Project(r, whole), x):
			return fmt.Errorf("%v is lifted and projected to %v", x, Project(r, whole))
		}
	}
	if keepsAll && len(left) != len(solutions) {
		return fmt.Errorf("%d of %d solutions are left", len(left), len(solutions))
	}
	_, want := formtest.Best(f, solutions)
	if _, got := formtest.Best(r.Form, left); len(solutions) > 0 && got+r.Offset != want {
		return fmt.Errorf("the optimum is %d, want %d", got+r.Offset, want)
	}
	return nil
}

// key names a point of a small form.
func key(x []int64) string {
	name := make([]rune, len(x))
	for j, value := range x {
		name[j] = rune(value)
	}
	return string(name)
}

func TestEachRule(t *testing.T) {
	for _, rule := range rules {
		name := runtime.FuncForPC(reflect.ValueOf(rule.propose).Pointer()).Name()
		t.Run(name[strings.LastIndex(name, ".")+1:], func(t *testing.T) {
			applied := 0
			for seed := range uint64(1500) {
				// A rule may count on tight bounds and simplified rows.
				start := Identity(smallForm(seed))
				first := newEdit(start.Form)
				if first.changed = true; !start.settle(first, KeepAll, formtest.Ample()) {
					continue
				}
				f, r, e := start.Form, Identity(start.Form), newEdit(start.Form)
				if rule.propose(e, formtest.Ample()); !e.changed {
					continue
				}
				if applied++; !r.apply(e) {
					r = nil
				}
				if err := fault(f, formtest.Solutions(f, nil, f.Upper), r, !rule.dual); err != nil {
					t.Fatalf("seed %d: %v\n%s", seed, err, formtest.Describe(f))
				}
			}
			if applied < 30 {
				t.Errorf("it applied to only %d forms", applied)
			}
		})
	}
}

func TestAllRules(t *testing.T) {
	for seed := range uint64(1500) {
		f, random := smallForm(seed), rng.New(seed, 2)
		lower, upper := formtest.Box(f, random)
		solutions := formtest.Solutions(f, lower, upper)
		for _, scope := range []Scope{KeepOptimum, KeepOptimumQuickly, KeepAll} {
			effort := formtest.Ample()
			if random.IntN(4) == 0 {
				effort.Left = random.IntN(12_000)
			}
			if err := fault(f, solutions, Reduce(f, lower, upper, scope, effort), scope == KeepAll); err != nil {
				t.Fatalf("seed %d, scope %d, from %v to %v: %v\n%s", seed, scope, lower, upper, err, formtest.Describe(f))
			}
		}
	}
}

func TestAPackingStaysOne(t *testing.T) {
	for seed := range uint64(5000) {
		f := formtest.SmallPacking(seed)
		huge := slices.ContainsFunc(f.RowUpper, func(limit int64) bool { return limit > 1<<40 })
		if r := Reduce(f, nil, nil, KeepOptimum, formtest.Ample()); !huge && r.Packing() == nil {
			t.Fatalf("seed %d: the packing\n%s\nbecomes\n%s", seed, formtest.Describe(f), formtest.Describe(r.Form))
		}
	}
}

func TestCarry(t *testing.T) {
	carried := 0
	for seed := range uint64(1500) {
		f, random := smallForm(seed), rng.New(seed, 2)
		r := Reduce(f, nil, nil, Scope(random.IntN(3)), formtest.Ample())
		if r == nil {
			continue
		}
		row := integer.Row{Lower: -integer.Open, Upper: formtest.Between(random, 0, 12)}
		for j := range int32(len(f.Upper)) {
			if a := formtest.Between(random, -3, 6); a != 0 {
				row.Index, row.Value = append(row.Index, j), append(row.Value, a)
			}
		}
		image, useful := r.Carry(row)
		if !useful {
			continue
		}
		carried++
		r.Carry(integer.Row{Index: row.Index, Value: slices.Repeat([]int64{7}, len(row.Index))}) // must not spoil the image
		for _, x := range formtest.Solutions(r.Form, nil, r.Upper) {
			if image.Holds(x) != row.Holds(Lift(r, x)) {
				t.Fatalf("seed %d: %+v and its image %+v disagree on %v", seed, row, image, x)
			}
		}
	}
	if carried < 250 {
		t.Errorf("only %d rows were carried", carried)
	}
}

// Substituting x₀ = 2⁴⁰·x₁ would give x₁ an entry beyond the limits of a form.
func TestNumbersStayWithinLimits(t *testing.T) {
	d := formtest.Draft{Profit: []int64{1, 1, 1 << 41}, Upper: []int64{1 << 41, 2, 2}}
	d.Add(0, []int64{1, -1 << 40, 0}, 0)
	d.Add(-integer.Open, []int64{1<<17 + 1, 0, 1 << 53}, 1<<58+1<<53)
	d.Add(1, []int64{1<<17 + 1, 0, 1 << 52}, 1<<58+1<<52)
	r := Reduce(d.Form(), nil, nil, KeepAll, formtest.Ample())
	if slices.ContainsFunc(r.Rows.Value, func(a int64) bool { return max(a, -a) > integer.MaxEntry }) {
		t.Errorf("an entry is too large:\n%s", formtest.Describe(r.Form))
	}
}
