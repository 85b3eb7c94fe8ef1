package reduce

import (
	"slices"

	"github.com/packip/packip/solvers/internal/clique"
	"github.com/packip/packip/solvers/internal/task"
)

// mergeCliques grows each row that is a clique, and puts the result in the place
// of all rows that it contains, if there are several.
func mergeCliques(e *edit, effort task.Spender) {
	const maxSeed = 32 // longer rows seldom grow, and take long to try
	table := clique.New(e.Form)
	// A literal's weight is the number of its rows that are yet to be merged.
	weight, hits := make([]float64, 2*len(e.Profit)), make([]int32, len(table.Source))
	for l := range weight {
		weight[l] = float64(len(table.Holders(clique.Literal(l))))
	}
	pending := func(c int32) bool { i := table.Source[c]; return i >= 0 && (e.limits(i, 1) || e.limits(i, -1)) }
	var grown []clique.Literal
	var contained []int32
	for seed := range int32(len(table.Source)) {
		if !pending(seed) || len(table.Members(seed)) > maxSeed {
			continue
		}
		if !effort.Spend(table.Ticks + 20) {
			return
		}
		table.Ticks = 0
		if grown = table.Grow(append(grown[:0], table.Members(seed)...), weight); len(grown) == len(table.Members(seed)) {
			continue
		}
		if contained = slices.DeleteFunc(within(table, grown, hits, contained[:0]), func(c int32) bool { return !pending(c) }); len(contained) < 2 {
			continue
		}
		for _, c := range contained {
			e.open(table.Source[c], 1)
			e.open(table.Source[c], -1)
			for _, l := range table.Members(c) {
				weight[l]--
			}
		}
		e.added = append(e.added, clique.Row(grown))
	}
}

// within appends the cliques of the table that lie within the literals. hits is
// zero before and after.
func within(table *clique.Table, literals []clique.Literal, hits, found []int32) []int32 {
	for _, l := range literals {
		for _, c := range table.Holders(l) {
			if hits[c]++; int(hits[c]) == len(table.Members(c)) {
				found = append(found, c)
			}
		}
		table.Ticks += 4 * len(table.Holders(l))
	}
	for _, l := range literals {
		for _, c := range table.Holders(l) {
			hits[c] = 0
		}
	}
	return found
}
