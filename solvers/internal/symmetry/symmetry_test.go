package symmetry

import (
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
)

// cube returns the independent set program of the hypercube with 2^bits corners.
func cube(t *testing.T, bits int) *model.Packing {
	p := &model.Program{Maximize: true}
	for range 1 << bits {
		p.AddColumn("", 1, 1)
	}
	for u := range p.Columns {
		for bit := range bits {
			if v := u ^ 1<<bit; u < v {
				entry := model.Entry{Row: p.AddRow("", 1), Value: 1}
				p.Columns[u].Entries, p.Columns[v].Entries = append(p.Columns[u].Entries, entry), append(p.Columns[v].Entries, entry)
			}
		}
	}
	return modeltest.Pack(t, p).Inner
}

func TestFindsTheSymmetriesOfACube(t *testing.T) {
	p, random := cube(t, 5), rng.New(1, 0)
	symmetries := Find(p, 4, random, work.New(t.Context(), 0))
	if len(symmetries) != 4 || len(orbits(symmetries)) != 1 {
		t.Fatalf("got %v, want four that take any corner to any other", symmetries)
	}
	groups := NewSampler(symmetries, random)
	for range 20 {
		for _, image := range groups.Next(work.New(t.Context(), 0)) {
			for i := range p.Capacity {
				ends, _ := p.Rows.Line(i)
				if differ := image[ends[0]] ^ image[ends[1]]; differ == 0 || differ&(differ-1) != 0 {
					t.Fatalf("%v takes the edge %v to no edge", image, ends)
				}
			}
		}
	}
}

func TestOnePairOfTwinsIsNoUsefulSymmetry(t *testing.T) {
	program := modeltest.Shape{Rows: 5, Columns: 40, Density: 1, MaxEntry: 99, Width: 4, MaxProfit: 1, MaxUpper: 1}.Program(1)
	program.Columns[1] = program.Columns[0]
	p := modeltest.Pack(t, program).Inner
	if found := Find(p, 4, rng.New(1, 0), work.New(t.Context(), 0)); found != nil {
		t.Errorf("got %v", found)
	}
}

func TestFoldingHasExactlyTheUnchangedSolutions(t *testing.T) {
	random := rng.New(1, 0)
	modeltest.Each(t, 30, func(t *testing.T, program *model.Program) {
		p := modeltest.Pack(t, program).Inner
		image := identity(len(p.Profit))
		rng.Shuffle(random, image[:len(image)/2])
		want := 0
		modeltest.Enumerate(p, func(x []int64) {
			if !slices.ContainsFunc(identity(len(x)), func(j int32) bool { return x[j] != x[image[j]] }) {
				want++
			}
		})
		folding, got := Fold(p, []Permutation{image}), 0
		modeltest.Enumerate(folding.Packing, func(x []int64) {
			if got++; !modeltest.Fits(p, folding.Unfold(x)) || p.Value(folding.Unfold(x)) != folding.Value(x) {
				t.Fatalf("%v unfolds to %v", x, folding.Unfold(x))
			}
		})
		if got != want {
			t.Errorf("the folding has %d solutions, want %d", got, want)
		}
	})
}
