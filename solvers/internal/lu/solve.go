package lu

import (
	"math"
	"math/bits"
	"slices"
)

const (
	// negligible is the magnitude below which a result counts as 0.
	negligible = 1e-14
	// denseShare is the share of nonzeros from which tracking them costs more
	// than looking at every place.
	denseShare = 0.15
)

// Vector is a vector over the places of a [Factor].
type Vector struct {
	Value []float64
	// Index lists the nonzeros. Before a solve it may list some twice.
	Index []int32
	// share is a running mean of the share of nonzeros in its results.
	share float64
}

// Reset makes v a zero vector for f.
func (v *Vector) Reset(f *Factor) { v.Value, v.Index = resized(v.Value, f.Places()), v.Index[:0] }

// Clear makes v zero.
func (v *Vector) Clear() {
	if 4*len(v.Index) > len(v.Value) {
		clear(v.Value)
	} else {
		for _, i := range v.Index {
			v.Value[i] = 0
		}
	}
	v.Index = v.Index[:0]
}

// Add adds to the value at a place.
func (v *Vector) Add(place int32, value float64) {
	if v.Value[place] == 0 {
		v.Index = append(v.Index, place)
	}
	v.Value[place] += value
}

// Solve replaces v, which is indexed by the rows' places, by B⁻¹v.
func (f *Factor) Solve(v *Vector) { f.solve(v, false) }

// SolveEntering is [Factor.Solve] for the column that the next update brings in.
func (f *Factor) SolveEntering(v *Vector) { f.solve(v, true) }

// SolveUnit sets v to the row of B⁻¹ for a place, which the next update may retire.
func (f *Factor) SolveUnit(v *Vector, place int32) {
	v.Clear()
	v.Add(place, 1)
	f.solveTransposed(v, true)
}

// SolveTransposed replaces v by vB⁻¹, which is indexed by the rows' places.
func (f *Factor) SolveTransposed(v *Vector) { f.solveTransposed(v, false) }

func (f *Factor) solve(v *Vector, keep bool) {
	x, dense := v.Value, f.begin(v)
	if dense {
		for k := f.firstLower; k < int32(f.rows); k++ {
			if x[k] != 0 {
				f.Ticks += f.lower.subtract(k, x[k], x)
			}
		}
	} else {
		f.ascend(&f.lower, nil, f.firstLower, x)
	}
	for k, old := range f.retired {
		value := f.etas.dot(int32(k), x)
		if x[old.place] = 0; math.Abs(value) > negligible {
			x[f.rows+k] = value
			f.mark(int32(f.rows + k))
		}
	}
	f.dragged(len(f.etas.Index) + 4*len(f.retired))
	if keep {
		f.gather(&f.spike, x, dense)
	}
	f.descend(&f.upper, f.inverse, int32(f.rows+len(f.retired)), v, dense)
}

func (f *Factor) solveTransposed(v *Vector, keep bool) {
	x, dense := v.Value, f.begin(v)
	if dense {
		for k, inverse := range f.inverse[:f.rows] {
			if x[k] != 0 {
				x[k] *= inverse
				f.Ticks += f.upperRows.subtract(int32(k), x[k], x)
			}
		}
	} else {
		f.ascend(&f.upperRows, f.inverse, 0, x)
	}
	for k := int32(f.rows); k < int32(f.rows+len(f.retired)); k++ {
		if f.inverse[k] == 0 {
			x[k] = 0
		} else if x[k] = (x[k] - f.upper.dot(k, x)) * f.inverse[k]; x[k] != 0 {
			f.mark(k)
		}
	}
	f.dragged(2*(len(f.upper.Index)-len(f.upperRows.Index)) + 4*len(f.retired))
	if keep {
		f.gather(&f.eta, x, dense)
	}
	for k := range slices.Backward(f.retired) {
		value := x[f.rows+k]
		if x[f.rows+k] = 0; math.Abs(value) <= negligible {
			continue
		}
		if dense {
			f.dragged(f.etas.subtract(int32(k), -value, x))
		} else {
			f.dragged(f.etas.subtractMarking(int32(k), -value, x, f.marks))
		}
	}
	f.descend(&f.lowerRows, nil, int32(f.rows), v, dense)
}

// begin reports whether the result is likely to be dense, and otherwise marks v's nonzeros.
func (f *Factor) begin(v *Vector) (dense bool) {
	if v.share > denseShare || float64(len(v.Index)) > denseShare*float64(f.rows) {
		f.Ticks += 2 * f.rows
		return true
	}
	for _, i := range v.Index {
		f.mark(i)
	}
	f.Ticks += 30 + 2*len(f.marks)
	return false
}

func (f *Factor) mark(place int32) { f.marks[place>>6] |= 1 << (place & 63) }

func (f *Factor) dragged(ticks int) { f.Ticks, f.drag = f.Ticks+ticks, f.drag+ticks }

// ascend solves with a triangle whose lines point to later places, from the
// given place on. It keeps the marks. A nil inverse is a unit diagonal.
func (f *Factor) ascend(t *Columns, inverse []float64, from int32, x []float64) {
	marks, ticks := f.marks, 0
	for w := from >> 6; w <= int32(f.rows-1)>>6; w++ {
		for left := marks[w]; left != 0; {
			bit := int32(bits.TrailingZeros64(left))
			k := w<<6 | bit
			if k >= int32(f.rows) {
				break
			}
			if inverse != nil {
				x[k] *= inverse[k]
			}
			if math.Abs(x[k]) > negligible {
				ticks += t.subtractMarking(k, x[k], x, marks)
			}
			left = marks[w] & (^uint64(1) << bit)
		}
	}
	f.Ticks += ticks
}

// descend solves with a triangle of the given size whose lines point to earlier
// places. It clears the marks and lists the nonzeros of the result.
func (f *Factor) descend(t *Columns, inverse []float64, size int32, v *Vector, dense bool) {
	x, index, marks, ticks := v.Value, v.Index[:0], f.marks, 0
	settle := func(k int32) float64 {
		value := x[k]
		if inverse != nil {
			value *= inverse[k]
		}
		if math.Abs(value) > negligible {
			index = append(index, k)
		} else {
			value = 0
		}
		x[k] = value
		return value
	}
	if dense {
		clear(marks)
		for k := size - 1; k >= 0; k-- {
			if x[k] != 0 && settle(k) != 0 && k >= f.units {
				ticks += t.subtract(k, x[k], x)
			}
		}
	}
	for w := int32(len(marks) - 1); w >= 0 && !dense; w-- {
		for marks[w] != 0 {
			bit := int32(bits.Len64(marks[w]) - 1)
			marks[w] &^= 1 << bit
			if k := w<<6 | bit; settle(k) != 0 && k >= f.units {
				ticks += t.subtractMarking(k, x[k], x, marks)
			}
		}
	}
	v.Index, v.share = index, 0.9*v.share+0.1*float64(len(index))/float64(f.rows+1)
	f.Ticks += ticks + 3*len(index)
}

// gather copies the nonzeros of x.
func (f *Factor) gather(to *Columns, x []float64, dense bool) {
	to.Index, to.Value = to.Index[:0], to.Value[:0]
	if dense {
		for k, value := range x[:f.rows+len(f.retired)] {
			if math.Abs(value) > negligible {
				to.add(int32(k), value)
			}
		}
		return
	}
	for w, left := range f.marks {
		for ; left != 0; left &= left - 1 {
			if k := w<<6 | bits.TrailingZeros64(left); math.Abs(x[k]) > negligible {
				to.add(int32(k), x[k])
			}
		}
	}
}

// subtract takes a multiple of line k from x, and returns its ticks.
func (c *Columns) subtract(k int32, times float64, x []float64) int {
	index, values := c.Line(k)
	values = values[:len(index)]
	for e, i := range index {
		x[i] -= times * values[e]
	}
	return 6 + len(index)
}

// subtractMarking is subtract that also marks the places that it changes.
func (c *Columns) subtractMarking(k int32, times float64, x []float64, marks []uint64) int {
	index, values := c.Line(k)
	values = values[:len(index)]
	for e, i := range index {
		x[i] -= times * values[e]
		marks[i>>6] |= 1 << (i & 63)
	}
	return 8 + 2*len(index)
}

func (c *Columns) dot(k int32, x []float64) (sum float64) {
	index, values := c.Line(k)
	values = values[:len(index)]
	for e, i := range index {
		sum += x[i] * values[e]
	}
	return sum
}
