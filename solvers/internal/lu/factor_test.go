package lu

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/formtest"
)

// basis is a factor beside the matrix that it stands for.
type basis struct {
	Factor
	t      *testing.T
	seed   uint64
	random *rng.Source
	a      Columns
	// variables holds the one at each place, or −1 if that is retired.
	variables []int32
}

// newBasis draws twice as many columns as rows, from very sparse to full. Some are empty or repeat others.
func newBasis(t *testing.T, seed uint64) *basis {
	b := &basis{t: t, seed: seed, random: rng.New(seed, 0), a: Columns{Start: []int32{0}}}
	rows := 1 + b.random.IntN([]int{6, 40, 200}[seed%3])
	length := []float64{1.5, 3, 5, 30}[b.random.IntN(4)]
	for j := range int32(2 * rows) {
		if j > 0 && b.random.IntN(20) == 0 {
			index, value := b.a.Line(j - 1)
			b.a.Index, b.a.Value = append(b.a.Index, index...), append(b.a.Value, value...)
		} else {
			for i := range int32(rows) {
				if b.random.Float64()*float64(rows) < length {
					b.a.add(i, []float64{1, 1, -1, 2, 0.5, -1.5}[b.random.IntN(6)])
				}
			}
		}
		b.a.endLine()
	}
	b.Reset(rows)
	return b
}

// draw returns some different variables, most of them columns of A.
func (b *basis) draw(count int) []int32 {
	all := make([]int32, 2*b.rows+b.random.IntN(b.rows+1))
	for v := range all {
		all[v] = int32(v)
	}
	rng.Shuffle(b.random, all)
	return all[:count]
}

// column returns that of variable v, by the rows' places.
func (b *basis) column(v int32) *Vector {
	column := new(Vector)
	column.Reset(&b.Factor)
	if i := int(v) - 2*b.rows; i >= 0 {
		column.Add(b.Place[i], 1)
		return column
	}
	rows, values := b.a.Line(v)
	for e, i := range rows {
		column.Add(b.Place[i], values[e])
	}
	return column
}

// entries calls visit with each entry of the basis matrix, by the places of its row and its column.
func (b *basis) entries(visit func(row int32, place int, value float64)) {
	for place, v := range b.variables {
		if i := int(v) - 2*b.rows; i >= 0 {
			visit(b.Place[i], place, 1)
		} else if v >= 0 {
			rows, values := b.a.Line(v)
			for e, i := range rows {
				visit(b.Place[i], place, values[e])
			}
		}
	}
}

// check solves both ways for a side with the given number of entries, and multiplies back.
func (b *basis) check(count int) {
	b.t.Helper()
	var x, y Vector
	x.Reset(&b.Factor)
	y.Reset(&b.Factor)
	for range count {
		x.Add(int32(b.random.IntN(b.rows)), b.random.Float64())
		if place := b.random.IntN(len(b.variables)); b.variables[place] >= 0 {
			y.Add(int32(place), b.random.Float64())
		}
	}
	right, left := slices.Clone(x.Value), slices.Clone(y.Value)
	b.Solve(&x)
	b.SolveTransposed(&y)
	size := 1.0
	b.entries(func(row int32, place int, value float64) {
		right[row] -= value * x.Value[place]
		left[place] -= value * y.Value[row]
		size = max(size, math.Abs(x.Value[place]), math.Abs(y.Value[row]))
	})
	if slices.ContainsFunc(append(right, left...), func(residual float64) bool { return !(math.Abs(residual) < 1e-7*size) }) {
		b.t.Fatalf("seed %d, after %d updates: the residuals are %v and %v", b.seed, b.Updates(), right, left)
	}
	x.Clear()
	y.Clear()
	if slices.ContainsFunc(append(x.Value, y.Value...), func(value float64) bool { return value != 0 }) {
		b.t.Fatalf("seed %d: a solve has left a nonzero out of its index", b.seed)
	}
}

// exchange brings in a random variable at its largest entry, unless that is small.
func (b *basis) exchange() {
	v := b.draw(1)[0]
	entering, row := b.column(v), b.column(v)
	b.SolveEntering(entering)
	var place int32
	for _, k := range entering.Index {
		if math.Abs(entering.Value[k]) > math.Abs(entering.Value[place]) {
			place = k
		}
	}
	if math.Abs(entering.Value[place]) < 0.1 {
		return
	}
	b.SolveUnit(row, place)
	if fresh := b.Update(place, entering.Value[place]); int(fresh) != len(b.variables) {
		b.t.Fatalf("seed %d: the new place is %d, want %d", b.seed, fresh, len(b.variables))
	}
	b.variables[place] = -1
	b.variables = append(b.variables, v)
}

// The drawn variables are mostly dependent, and may be too few or too many.
func TestFactoriseMendsAnyBasis(t *testing.T) {
	for seed := range uint64(400) {
		b := newBasis(t, seed)
		for _, effort := range []*formtest.Effort{{Left: b.random.IntN(3000)}, formtest.Ample()} {
			b.variables = b.Factorise(&b.a, b.draw(b.rows-1+b.random.IntN(3)), effort)
			b.check(1)
			b.check(b.rows)
		}
		regular := slices.Sorted(slices.Values(b.variables))
		if again := slices.Sorted(slices.Values(b.Factorise(&b.a, b.variables, formtest.Ample()))); !slices.Equal(again, regular) {
			t.Fatalf("seed %d: the regular basis %v is changed to %v", seed, regular, again)
		}
	}
}

func TestUpdateAndRewind(t *testing.T) {
	for seed := range uint64(90) {
		b := newBasis(t, seed)
		b.variables = b.Factorise(&b.a, b.draw(b.rows/2), formtest.Ample())
		for tries := 0; b.Room() > 0 && tries < 1000; tries++ {
			updates, variables := b.Updates(), slices.Clone(b.variables)
			for range min(3, b.Room()) {
				b.exchange()
			}
			if b.random.IntN(4) == 0 {
				b.Rewind(updates)
				b.variables = variables
			}
			b.check(1 + tries%2*b.rows)
		}
		if !b.Stale(math.MaxInt32) {
			t.Errorf("seed %d: the factor is not stale after %d updates", seed, b.Updates())
		}
	}
}
