package model_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
)

// beats reports whether the objective a is better than b for p.
func beats(p *model.Program, a, b float64) bool { return a != b && (a > b) == p.Maximize }

func TestFormsEncloseTheProgram(t *testing.T) {
	rounded := 0
	for seed := range uint64(400) {
		p := modeltest.Disguised(seed)
		best := modeltest.BestAsWritten(t, p)
		form, err := p.Pack(t.Context())
		if errors.Is(err, model.ErrInfeasible) != math.IsNaN(best) || err != nil && !math.IsNaN(best) {
			t.Fatalf("seed %d: the optimum is %v, and the error %v", seed, best, err)
		}
		if err != nil {
			continue
		}
		reached := math.NaN()
		modeltest.Enumerate(form.Outer, func(x []int64) {
			verdict := check(t, p, model.Solution(form, x)...)
			if !verdict.Feasible() && modeltest.Fits(form.Inner, x) {
				t.Fatalf("seed %d: %v fits the inner form, but %v", seed, x, verdict.Violations)
			}
			if verdict.Feasible() && (math.IsNaN(reached) || beats(p, verdict.Objective, reached)) {
				reached = verdict.Objective
			}
		})
		if bound := form.Bound(float64(modeltest.Optimum(form.Outer))); reached != best || beats(p, best, bound) {
			t.Fatalf("seed %d: the optimum is %v, but the outer form reaches %v and bounds it by %v", seed, best, reached, bound)
		}
		random, y := rng.New(seed, 0), make([]float64, len(form.RowOrigin))
		for i, capacity := range form.Outer.Capacity {
			y[i] = random.Float64() * float64(modeltest.Optimum(form.Outer)) / float64(capacity+1)
		}
		if bound, err := form.PriceBound(form.Prices(y)); err != nil || beats(p, best, bound) {
			t.Fatalf("seed %d: the optimum is %v, but prices prove %v (%v)", seed, best, bound, err)
		}
		if form.Inner != form.Outer {
			rounded++
		}
	}
	if rounded < 60 || rounded > 300 {
		t.Errorf("%d of 400 programs were rounded; both kinds should be common", rounded)
	}
}

func TestPackSaysWhyNot(t *testing.T) {
	for _, c := range []struct {
		want   error
		naming string
		change func(p *model.Program)
	}{
		{model.ErrNotPacking, "constraint room is an equality or a range", func(p *model.Program) { p.Rows[0].Lower = 1 }},
		{model.ErrNotPacking, "variable b is continuous", func(p *model.Program) { p.Columns[1].Integer = false }},
		{model.ErrNotPacking, "variable a has no lower bound above -9e15, and loosens constraint room", func(p *model.Program) { p.Columns[0].Lower = -inf }},
		{model.ErrNotPacking, "variable c has no upper bound below 9e15, and loosens constraint room", func(p *model.Program) {
			p.AddColumn("c", 1, inf, model.Entry{Value: -1})
		}},
		{model.ErrNotPacking, "variable c has no upper bound, and its constraints imply none", func(p *model.Program) {
			p.AddColumn("c", -1, inf, model.Entry{Value: -1})
			p.Columns[0].Upper = inf
		}},
		{model.ErrNotPacking, "variable a tightens constraint room but loosens constraint other", func(p *model.Program) {
			row := p.AddRow("other", 0)
			p.Columns[0].Entries = append(p.Columns[0].Entries, model.Entry{Row: row, Value: -1})
			p.Columns[1].Entries = append(p.Columns[1].Entries, model.Entry{Row: row, Value: 1})
		}},
		{model.ErrNotPacking, "variable c can exceed 9e15", func(p *model.Program) {
			c := p.AddColumn("c", 1, inf, model.Entry{Row: p.AddRow("far", 1<<55), Value: 4})
			p.AddColumn("d", 1, 1, p.Columns[c].Entries...)
			p.Columns[c].Lower = 1 << 53
		}},
		{model.ErrInfeasible, "constraint room", func(p *model.Program) { p.Columns[0].Lower, p.Columns[1].Lower = 1, 1 }},
		{model.ErrInfeasible, "variable a", func(p *model.Program) { p.Columns[0].Lower, p.Columns[0].Upper = 0.2, 0.8 }},
		{model.ErrInfeasible, "constraint empty", func(p *model.Program) { p.AddRow("empty", -1); p.AddColumn("c", 1, inf) }},
		{model.ErrUnbounded, "variable c", func(p *model.Program) { p.AddColumn("c", 1, inf) }},
	} {
		p := oneRow(3, 2, 2)
		c.change(p)
		if _, err := p.Pack(t.Context()); !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.naming) {
			t.Errorf("got %v, want %v naming %q", err, c.want, c.naming)
		}
	}
}

func TestCoveringNeedsNoUpperBounds(t *testing.T) {
	for seed := range uint64(100) {
		p := modeltest.Shape{Rows: 3, Columns: 4, Density: 0.8, MaxEntry: 4, Width: 2, MaxProfit: 9, MaxUpper: 1}.Program(seed)
		p.Maximize = false
		for i, row := range p.Rows {
			p.Rows[i] = model.Row{Lower: row.Upper, Upper: inf}
		}
		withUpper := func(upper float64) *model.Program {
			for j := range p.Columns {
				p.Columns[j].Lower, p.Columns[j].Upper = float64(j%2), upper
			}
			return p
		}
		want, got := modeltest.Best(withUpper(9)), math.NaN()
		form, err := withUpper(inf).Pack(t.Context())
		if err == nil {
			got = form.Objective(float64(modeltest.Optimum(form.Inner)))
		}
		if got != want && !(math.IsNaN(want) && errors.Is(err, model.ErrInfeasible)) {
			t.Errorf("seed %d: got %v (%v), want %v", seed, got, err, want)
		}
	}
}

func TestPackFindsTheClass(t *testing.T) {
	general := oneRow(3, 2, 2)
	row := general.AddRow("other", 1)
	for j := range general.Columns {
		general.Columns[j].Entries = append(general.Columns[j].Entries, model.Entry{Row: row, Value: 1})
	}
	for want, p := range map[model.Class]*model.Program{
		model.ZeroOne: oneRow(1, 1, 1), model.ColumnRestricted: oneRow(0.3, 0.2, 0.25), model.General: general,
	} {
		if got := modeltest.Pack(t, p).Class; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTransposeOfNothing(t *testing.T) {
	if got := new(model.Matrix).Transpose(2); len(got.Start) != 3 || len(got.Index) != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestPackStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := oneRow(1, 1, 1).Pack(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestPriceBoundRefusesBadPrices(t *testing.T) {
	form := modeltest.Pack(t, oneRow(3, 2, 2))
	for _, prices := range [][]float64{nil, {-1}, {math.NaN()}, {inf}} {
		if bound, err := form.PriceBound(prices); err == nil {
			t.Errorf("the prices %v proved %v", prices, bound)
		}
	}
}
