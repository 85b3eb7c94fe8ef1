package tighten

import (
	"cmp"
	"slices"

	"github.com/packip/packip/solvers/internal/task"
)

// addCovers adds lifted cover cuts (Balas, 1975). A cover is a set of 0/1 columns
// that overfill a row together, so a solution leaves out at least one. Any other
// column that is as large as the h largest of them counts for h. It returns
// false if effort runs out.
func (p *pool) addCovers(x []float64, effort task.Spender) bool {
	for i, capacity := range p.packing.Capacity {
		r := originalRow(p.packing, i)
		if capacity == 1 || r.slack(x) > maxSlack*float64(capacity) {
			continue
		}
		// Columns that x nearly takes come first; then also those that are large.
		for _, bySize := range []float64{0, 1} {
			if cover := p.cover(r, x, bySize); cover != nil {
				p.addCut(lifted(r, cover), x)
			}
		}
		if !effort.Spend(100 * len(r.columns)) {
			return false
		}
	}
	return true
}

// cover returns the places in the row of a minimal cover, largest first, or nil.
func (p *pool) cover(r row, x []float64, bySize float64) []int {
	var places []int
	for k, j := range r.columns {
		if p.packing.Upper[j] == 1 && x[j] > minViolation {
			places = append(places, k)
		}
	}
	doubt := func(k int) float64 { return (1 - x[r.columns[k]]) / (1 + bySize*float64(r.values[k])) }
	slices.SortFunc(places, func(a, b int) int { return cmp.Compare(doubt(a), doubt(b)) })
	over, count := -r.capacity, 0
	for ; count < len(places) && over <= 0; count++ {
		over += r.values[places[count]]
	}
	if over <= 0 {
		return nil
	}
	var cover []int
	for _, k := range slices.Backward(places[:count]) {
		if r.values[k] < over {
			over -= r.values[k]
		} else {
			cover = append(cover, k)
		}
	}
	slices.SortFunc(cover, func(a, b int) int { return cmp.Compare(r.values[b], r.values[a]) })
	return cover
}

// lifted returns the cut of a cover of the row, which is sorted largest first.
func lifted(r row, cover []int) row {
	sums, inCover, sum := make([]int64, len(cover)), make([]bool, len(r.columns)), int64(0)
	for h, k := range cover {
		sum += r.values[k]
		sums[h], inCover[k] = sum, true
	}
	cut := row{capacity: int64(len(cover) - 1)}
	for k, size := range r.values {
		counts, _ := slices.BinarySearch(sums, size+1)
		if inCover[k] {
			counts = 1
		}
		if counts > 0 {
			cut.columns, cut.values = append(cut.columns, r.columns[k]), append(cut.values, int64(counts))
		}
	}
	return cut
}
