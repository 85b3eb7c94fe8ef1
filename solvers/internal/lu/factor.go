// Package lu factorises a sparse simplex basis and keeps the factors up to date
// as columns are exchanged.
//
// It follows Suhl and Suhl (1990) for the factorisation and Forrest and Tomlin
// (1972) for the updates, with two departures that keep it short. Vectors are
// indexed by place in the pivot order, so a bit set visits their nonzeros in
// order and a hypersparse solve needs no depth-first search. And an update
// retires the leaving column's place and appends a new one, so the factors only
// grow, and updates are undone by cutting them off.
package lu

// Columns is a sparse matrix: column j is the range Start[j] to Start[j+1].
type Columns struct {
	Start, Index []int32
	Value        []float64
}

// Line returns the indices and values of column j.
func (c *Columns) Line(j int32) ([]int32, []float64) {
	from, to := c.Start[j], c.Start[j+1]
	return c.Index[from:to], c.Value[from:to:to]
}

func (c *Columns) add(i int32, value float64) {
	c.Index, c.Value = append(c.Index, i), append(c.Value, value)
}

func (c *Columns) endLine() { c.Start = append(c.Start, int32(len(c.Index))) }

// truncate keeps the first lines.
func (c *Columns) truncate(lines int) {
	end := c.Start[lines]
	c.Start, c.Index, c.Value = c.Start[:lines+1], c.Index[:end], c.Value[:end]
}

// Factor is the factorisation of a basis drawn from the columns of [A I]. Of n
// columns of A, variable n+i is the unit column of row i.
type Factor struct {
	// Place is each row's place in the pivot order, and Row its inverse.
	Place, Row []int32
	// Ticks is the work done since the caller last reset it.
	Ticks int

	rows, maxUpdates int
	// lower and upper hold the off-diagonal entries by columns, and the others by
	// rows. An update appends its spike to upper, but not to upperRows.
	lower, lowerRows, upper, upperRows Columns
	// inverse is 1 over the diagonal of U, or 0 for a retired place.
	inverse []float64
	// firstLower is the first place with entries in L, and units the number of
	// leading places that hold unit columns.
	firstLower, units int32

	etas    Columns // a row transformation for each update
	retired []retirement
	// spike and eta are the partial results that the next update needs.
	spike, eta Columns
	marks      []uint64

	elimination elimination
	// cost is the work of the last factorisation, and drag what its updates have added since.
	cost, drag int
}

// retirement is a place that an update gave up, and its diagonal's inverse.
type retirement struct {
	place   int32
	inverse float64
}

// Reset prepares for bases of the given number of rows, keeping the memory.
func (f *Factor) Reset(rows int) {
	f.rows, f.maxUpdates = rows, min(100+rows/8, 2000)
	f.Place, f.Row = resized(f.Place, rows), resized(f.Row, rows)
	f.inverse, f.marks = resized(f.inverse, f.Places()), resized(f.marks, f.Places()/64+1)
	f.etas.Start, f.retired = append(f.etas.Start[:0], 0), f.retired[:0]
}

// resized returns count zeros, in the memory of s if they fit.
func resized[T any](s []T, count int) []T {
	if cap(s) < count {
		return make([]T, count)
	}
	clear(s[:count])
	return s[:count]
}

// Places returns the length of the vectors that the factor works on.
func (f *Factor) Places() int { return f.rows + f.maxUpdates }

// Updates returns the number of updates since the factorisation.
func (f *Factor) Updates() int { return len(f.retired) }

// Room returns how many more updates fit.
func (f *Factor) Room() int { return f.maxUpdates - len(f.retired) }

// Stale reports whether the updates have cost more than factorising again
// would, with the given work of the caller's own.
func (f *Factor) Stale(extra int) bool { return f.Room() == 0 || f.drag > f.cost+extra }

// Update replaces the column at the given place by that of the last [Factor.SolveEntering],
// whose entry there was pivot. [Factor.SolveUnit] must have been called for that place. It
// returns the new column's place.
func (f *Factor) Update(place int32, pivot float64) int32 {
	fresh, inverse := int32(f.rows+len(f.retired)), f.inverse[place]
	for e, i := range f.spike.Index {
		if i != place {
			f.upper.add(i, f.spike.Value[e])
		}
	}
	f.upper.endLine()
	for e, i := range f.eta.Index {
		f.etas.add(i, f.eta.Value[e]/inverse)
	}
	f.etas.endLine()
	f.retired = append(f.retired, retirement{place, inverse})
	f.inverse[place], f.inverse[fresh] = 0, inverse/pivot
	f.Ticks += 3 * (len(f.spike.Index) + len(f.eta.Index))
	return fresh
}

// Rewind undoes all but the first updates.
func (f *Factor) Rewind(updates int) {
	for k := len(f.retired) - 1; k >= updates; k-- {
		f.inverse[f.retired[k].place] = f.retired[k].inverse
	}
	f.retired = f.retired[:updates]
	f.upper.truncate(f.rows + updates)
	f.etas.truncate(updates)
}
