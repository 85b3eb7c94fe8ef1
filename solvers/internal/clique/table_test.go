package clique_test

import (
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/clique"
	"github.com/packip/packip/solvers/internal/formtest"
	"github.com/packip/packip/solvers/internal/integer"
)

// conflict reports whether two literals of different columns share a clique.
func conflict(table *clique.Table, a, b clique.Literal) bool {
	return a.Column() != b.Column() && slices.ContainsFunc(table.Holders(a), func(c int32) bool { return slices.Contains(table.Members(c), b) })
}

func checkGrown(t *testing.T, seed uint64, table *clique.Table, start clique.Literal, weight []float64, solutions [][]int64) (size int) {
	t.Helper()
	grown := table.Grow([]clique.Literal{start}, weight)
	for other := range clique.Literal(len(weight)) {
		if !slices.ContainsFunc(grown, func(l clique.Literal) bool { return !conflict(table, l, other) }) {
			t.Fatalf("seed %d: the clique %v could take %d", seed, grown, other)
		}
	}
	row := clique.Row(grown)
	if at := slices.IndexFunc(solutions, func(x []int64) bool { return !row.Holds(x) }); at >= 0 {
		t.Fatalf("seed %d: the clique %v loses %v", seed, grown, solutions[at])
	}
	return len(grown)
}

func TestGrownCliquesAreValidAndMaximal(t *testing.T) {
	large := 0
	for seed := range uint64(1500) {
		f, random := formtest.Small(seed), rng.New(seed, 2)
		table, solutions, weight := clique.New(f), formtest.Solutions(f, nil, f.Upper), make([]float64, 2*len(f.Upper))
		for l := range weight {
			weight[l] = max(random.Float64()-0.3, 0)
		}
		among := table.Among(weight)
		for l := range clique.Literal(len(weight)) {
			if weight[l] == 0 && len(among.Holders(l)) > 0 {
				t.Fatalf("seed %d: literal %d has no weight, and yet is in a clique", seed, l)
			}
			if len(table.Holders(l)) > 0 && min(checkGrown(t, seed, table, l, weight, solutions), checkGrown(t, seed, among, l, weight, solutions)) > 2 {
				large++
			}
		}
	}
	if large < 500 {
		t.Errorf("only %d cliques have grown beyond a pair", large)
	}
}

func TestSourcesSayNoMoreThanTheirCliques(t *testing.T) {
	sources := 0
	for seed := range uint64(500) {
		f := formtest.Small(seed)
		table, points := clique.New(f), formtest.Solutions(integer.NewBuilder(f.Profit, f.Upper, 0, 0).Form(), nil, f.Upper)
		for c, i := range table.Source {
			if i < 0 {
				continue
			}
			sources++
			row, source := clique.Row(slices.Clone(table.Members(int32(c)))), f.Row(int(i))
			if slices.ContainsFunc(points, func(x []int64) bool { return row.Holds(x) != source.Holds(x) }) {
				t.Fatalf("seed %d: the row %+v is not the clique %+v", seed, source, row)
			}
		}
	}
	if sources < 100 {
		t.Errorf("only %d cliques have a source", sources)
	}
}

// Nobody can stop a call of Grow, so it must not take the square of a long row.
func TestGrowingInALongRowIsBrief(t *testing.T) {
	const columns = 5000
	ones := slices.Repeat([]int64{1}, columns)
	d := formtest.Draft{Profit: ones, Upper: ones}
	d.Add(-integer.Open, ones, 1)
	table := clique.New(d.Form())
	if table.Grow([]clique.Literal{clique.Raising(0, 1)}, make([]float64, 2*columns)); table.Ticks > 1000*columns {
		t.Errorf("growing a clique in a row of %d took %d ticks", columns, table.Ticks)
	}
}
