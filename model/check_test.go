package model_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/packip/packip/model"
)

func check(t *testing.T, p *model.Program, x ...float64) model.Verdict {
	t.Helper()
	verdict, err := p.Check(x)
	if err != nil {
		t.Fatal(err)
	}
	return verdict
}

func TestCheckReadsDecimalsAsWritten(t *testing.T) {
	for _, c := range []struct {
		capacity, a, b, excess float64
	}{
		{0.3, 0.1, 0.2, 0},
		{0.7999999999999999, 0.1, 0.7, 1e-16},
		{2e10, 1e10, 1e10 + 1, 1},
		{1e15, 1e15, 1e-6, 1e-6},
		{3e18, 1e18, 2e18, 0},
	} {
		var want []model.Violation
		if c.excess > 0 {
			want = []model.Violation{{Kind: model.ViolatesRow, Name: "room", Excess: c.excess}}
		}
		p := oneRow(c.capacity, c.a, c.b)
		p.Literal = true
		if got := check(t, p, 1, 1).Violations; !slices.Equal(got, want) {
			t.Errorf("%v + %v ≤ %v: got %v, want %v", c.a, c.b, c.capacity, got, want)
		}
	}
}

func TestCheckUsesDigitsBeyondFloat64(t *testing.T) {
	p := oneRow(3, 1, 2)
	long, _ := new(big.Rat).SetString("1.00000000000000000001")
	p.Exact = map[model.Place]*big.Rat{{Field: model.FieldEntry}: long}
	if got := check(t, p, 1, 1).Violations; len(got) != 1 || got[0].Excess != 1e-20 {
		t.Errorf("got %v, want an excess of 1e-20", got)
	}
}

func TestCheckFindsEachKindOfViolation(t *testing.T) {
	p := oneRow(9, 1, 1)
	p.Rows[0].Lower = 4
	want := []model.Violation{
		{Kind: model.ViolatesRow, Name: "room", Excess: 1.75},
		{Kind: model.ViolatesIntegrality, Name: "a", Excess: 0.25},
		{Kind: model.ViolatesBound, Index: 1, Name: "b", Excess: 1},
	}
	if got := check(t, p, 0.25, 2).Violations; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := p.Check([]float64{1}); err == nil {
		t.Error("a solution that is too short was checked")
	}
}

func TestOnlyContinuousColumnsBringATolerance(t *testing.T) {
	p := oneRow(1, 1, 1e-7)
	if check(t, p, 1, 1).Feasible() {
		t.Error("an integer row passed its limit")
	}
	p.Columns[1].Integer = false
	if !check(t, p, 1, 1).Feasible() {
		t.Error("a continuous row had no tolerance")
	}
}

func TestObjectiveIsExact(t *testing.T) {
	p := oneRow(9, 1, 1, 1)
	p.Constant, p.Columns[0].Objective, p.Columns[1].Objective, p.Columns[2].Objective = -1e20, 0.1, 0.2, 1e20
	if got := check(t, p, 1, 1, 1).Objective; got != 0.3 {
		t.Errorf("got %v, want 0.3", got)
	}
}

func TestBoundsBeyondFloat64AreKept(t *testing.T) {
	const edge = 1 << 53
	p := &model.Program{Exact: map[model.Place]*big.Rat{
		{Field: model.FieldColumnLower, Column: 0}: big.NewRat(edge+1, 1),
		{Field: model.FieldColumnUpper, Column: 1}: big.NewRat(-edge-1, 1),
	}}
	p.Columns = []model.Column{{Lower: edge, Upper: inf, Integer: true}, {Lower: -inf, Upper: -edge, Integer: true}}
	if got := check(t, p, edge, -edge).Violations; len(got) != 2 || got[0].Excess != 1 || got[1].Excess != 1 {
		t.Errorf("got %v, want both columns 1 past their bounds", got)
	}
	if got := check(t, p, edge+2, -edge-2); !got.Feasible() {
		t.Errorf("got %v", got.Violations)
	}
}
