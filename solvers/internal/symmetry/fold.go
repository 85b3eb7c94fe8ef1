package symmetry

import (
	"slices"

	"github.com/packip/packip/model"
)

// Folding is a packing with a column for each orbit of a larger one's columns.
// Its solutions are those of the larger that are the same throughout each orbit.
type Folding struct {
	*model.Packing
	orbits  [][]int32
	columns int
}

// Fold returns p folded along the group with the given generators. It leaves out
// the orbits that do not fit, and rows that repeat others.
func Fold(p *model.Packing, generators []Permutation) *Folding {
	f := &Folding{Packing: &model.Packing{}, columns: len(p.Profit)}
	matrix, load := model.Matrix{Start: []int32{0}}, make([]int64, len(p.Capacity))
	for _, orbit := range orbits(generators) {
		from, upper, profit := len(matrix.Index), p.Upper[orbit[0]], int64(0)
		for _, j := range orbit {
			upper, profit = min(upper, p.Upper[j]), profit+p.Profit[j]
			rows, values := p.Columns.Line(int(j))
			for e, i := range rows {
				if load[i] == 0 {
					matrix.Index = append(matrix.Index, i)
				}
				load[i] = min(load[i]+values[e], p.Capacity[i]+1)
			}
		}
		for _, i := range matrix.Index[from:] {
			upper, matrix.Value = min(upper, p.Capacity[i]/load[i]), append(matrix.Value, load[i])
			load[i] = 0
		}
		if upper == 0 {
			matrix.Index, matrix.Value = matrix.Index[:from], matrix.Value[:from]
			continue
		}
		matrix.Start = append(matrix.Start, int32(len(matrix.Index)))
		f.orbits, f.Profit, f.Upper = append(f.orbits, orbit), append(f.Profit, profit), append(f.Upper, upper)
	}
	f.keepDistinct(matrix.Transpose(len(p.Capacity)), p.Capacity)
	return f
}

// keepDistinct makes the first of each set of equal rows a row of the folding.
func (f *Folding) keepDistinct(rows model.Matrix, capacities []int64) {
	colours := make([]uint64, len(f.Profit))
	for j := range colours {
		colours[j] = mix(uint64(j))
	}
	f.Rows = model.Matrix{Start: []int32{0}}
	kept := map[uint64]int{} // by hash
	for i, capacity := range capacities {
		columns, values := rows.Line(i)
		hash := gather(&rows, i, uint64(capacity), colours)
		if k, seen := kept[hash]; seen && f.Capacity[k] == capacity {
			if sameColumns, sameValues := f.Rows.Line(k); slices.Equal(columns, sameColumns) && slices.Equal(values, sameValues) {
				continue
			}
		}
		kept[hash], f.Capacity = len(f.Capacity), append(f.Capacity, capacity)
		f.Rows.Index, f.Rows.Value = append(f.Rows.Index, columns...), append(f.Rows.Value, values...)
		f.Rows.Start = append(f.Rows.Start, int32(len(f.Rows.Index)))
	}
	f.Columns = f.Rows.Transpose(len(f.Profit))
}

// Unfold returns the larger packing's solution for a solution x of the folding.
func (f *Folding) Unfold(x []int64) []int64 {
	whole := make([]int64, f.columns)
	for k, orbit := range f.orbits {
		for _, j := range orbit {
			whole[j] = x[k]
		}
	}
	return whole
}
