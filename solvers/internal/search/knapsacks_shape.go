package search

import (
	"cmp"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/conflict"
)

const (
	// In a multiple knapsack at least minAllowed of the pairs of an item and a bin
	// have a column, and minUniform of the columns have their item's usual size and profit.
	minAllowed = 0.25
	minUniform = 0.7
	// noColumn is the column of leaving an item out, and forbidden that of a bin
	// that it may not go to.
	noColumn  = -1
	forbidden = -2
)

// Knapsacks is a packing read as a multiple knapsack problem: each column puts an
// item into a bin, each item goes to one bin at most, and an item has the same
// size and profit in most bins.
type Knapsacks struct {
	*model.Packing
	// binRow gives the row of each bin. One further bin, the last, has no limit
	// and holds the items that are in no other.
	binRow []int32
	sizes  []int64 // the items' usual sizes, ascending
	// places has an element for each item and bin, item by item.
	places []place
}

// place is what an item takes and earns in a bin.
type place struct {
	size, profit int64
	column       int32
}

// AsKnapsacks returns p as a multiple knapsack problem, or nil if it is none.
func AsKnapsacks(p *model.Packing) *Knapsacks {
	isBin := findBins(p)
	k, binOf := &Knapsacks{Packing: p}, slices.Repeat([]int{-1}, len(p.Capacity))
	for i := range isBin {
		if isBin[i] {
			binOf[i], k.binRow = len(k.binRow), append(k.binRow, int32(i))
		}
	}
	if len(k.binRow) < 2 {
		return nil
	}
	groups := itemColumns(p, isBin)
	if float64(len(p.Profit)) < minAllowed*float64(len(k.binRow))*float64(len(groups)) {
		return nil
	}
	items, uniform := make([]knapsacksItem, len(groups)), 0
	for n, columns := range groups {
		if items[n] = k.readItem(columns, binOf); items[n].places == nil {
			return nil
		}
		uniform += items[n].uniform
	}
	if float64(uniform) < minUniform*float64(len(p.Profit)) {
		return nil
	}
	slices.SortStableFunc(items, func(a, b knapsacksItem) int { return cmp.Compare(a.size, b.size) })
	for _, it := range items {
		k.sizes, k.places = append(k.sizes, it.size), append(k.places, it.places...)
	}
	return k
}

// knapsacksItem is an item with its usual size, and the number of bins in which it is as usual.
type knapsacksItem struct {
	places  []place
	size    int64
	uniform int
}

// readItem returns the item of the given columns. It has no places if two of them share a bin.
func (k *Knapsacks) readItem(columns []int32, binOf []int) (it knapsacksItem) {
	out := len(k.binRow)
	it.places = append(slices.Repeat([]place{{column: forbidden}}, out), place{column: noColumn})
	var found []place
	for _, j := range columns {
		bin, p := out, place{profit: k.Profit[j], column: j}
		rows, sizes := k.Columns.Line(int(j))
		if e := slices.IndexFunc(rows, func(i int32) bool { return binOf[i] >= 0 }); e >= 0 {
			bin, p.size = binOf[rows[e]], sizes[e]
		}
		if it.places[bin].column >= 0 {
			return knapsacksItem{}
		}
		it.places[bin], found = p, append(found, p)
	}
	slices.SortStableFunc(found, func(a, b place) int { return cmp.Compare(a.size, b.size) })
	usual := found[len(found)/2]
	found = slices.DeleteFunc(found, func(p place) bool { return p.size != usual.size || p.profit != usual.profit })
	it.size, it.uniform = usual.size, len(found)
	return it
}

// itemColumns returns the columns of each item: those of a row that is no bin,
// or one that is in no such row.
func itemColumns(p *model.Packing, isBin []bool) (groups [][]int32) {
	for i := range isBin {
		if columns, _ := p.Rows.Line(i); !isBin[i] {
			groups = append(groups, columns)
		}
	}
	for j := range p.Profit {
		if rows, _ := p.Columns.Line(j); !slices.ContainsFunc(rows, func(i int32) bool { return !isBin[i] }) {
			groups = append(groups, []int32{int32(j)})
		}
	}
	return groups
}

// findBins divides the rows into bins and items, so that no column is in two of
// a kind and each item's row holds one column at most. It returns nil if it cannot.
func findBins(p *model.Packing) (isBin []bool) {
	queue, ok := conflict.Budgets(p, len(p.Capacity))
	if !ok || len(p.Columns.Index) > 2*len(p.Profit) {
		return nil
	}
	isBin, known := make([]bool, len(p.Capacity)), make([]bool, len(p.Capacity))
	for _, i := range queue {
		isBin[i], known[i] = true, true
	}
	for next := 0; next < len(queue); next++ {
		i := queue[next]
		columns, _ := p.Rows.Line(int(i))
		for _, j := range columns {
			rows, _ := p.Columns.Line(int(j))
			for _, other := range rows {
				if !known[other] {
					isBin[other], known[other], queue = !isBin[i], true, append(queue, other)
				} else if other != i && isBin[other] == isBin[i] {
					return nil
				}
			}
		}
	}
	if len(queue) < len(known) {
		return nil
	}
	return isBin
}
