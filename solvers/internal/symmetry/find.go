// Package symmetry finds permutations of the columns that map a packing to
// itself, and folds the packing along them.
//
// Many records in coding and design theory were found among the solutions that a
// prescribed group leaves unchanged (Kramer and Mesner, 1976). Those are the
// solutions of a far smaller packing. Folding is sound for any permutation, so
// symmetries are found by hashing and never need to be verified.
package symmetry

import (
	"cmp"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// maxDepth is the most columns that are singled out. A packing that needs more
	// has many small, local symmetries, which fold nothing worth having.
	maxDepth = 24
	// maxTries is how many columns are tried as the image of one.
	maxTries = 12
)

// Permutation maps each column to its image.
type Permutation []int32

// colouring gives each column a hash of its place in the packing. Columns that a
// symmetry exchanges have the same colour.
type colouring struct {
	colours []uint64
	sorted  []uint64
	classes int
}

// Find returns up to count random symmetries of p, or none if it finds none that
// fold p well.
//
// It singles out columns one by one, refining the colours until all differ
// (McKay, 1981). A second such path with the same colours gives a symmetry.
func Find(p *model.Packing, count int, random *rng.Source, effort task.Spender) []Permutation {
	start := make([]uint64, len(p.Profit))
	for j := range start {
		start[j] = mix(mix(uint64(p.Profit[j])) + uint64(p.Upper[j]))
	}
	f := finder{p, random, effort}
	path := []colouring{f.refine(start)}
	for last := path[0]; last.classes < len(start); last = path[len(path)-1] {
		if len(path) > maxDepth || !effort.Spend(1) {
			return nil
		}
		path = append(path, f.singleOut(last))
	}
	var found []Permutation
	for try := 0; try < 2*count && len(found) < count && len(path) > 1; try++ {
		if leaf, ok := f.follow(path); ok {
			from, to := path[len(path)-1].byColour(), leaf.byColour()
			image := make(Permutation, len(from))
			for k, j := range from {
				image[j] = to[k]
			}
			found = append(found, image)
		}
	}
	if len(found) == 0 || len(orbits(found)) > MaxFolded(p) {
		return nil
	}
	return found
}

// MaxFolded returns the most columns that a folding of p may have and be worth a search.
func MaxFolded(p *model.Packing) int { return 2 * len(p.Profit) / 3 }

type finder struct {
	packing *model.Packing
	random  *rng.Source
	effort  task.Spender
}

// follow seeks another path with the same colours at each depth, and returns its end.
func (f finder) follow(path []colouring) (colouring, bool) {
	at := path[0]
	for _, want := range path[1:] {
		next := f.singleOut(at)
		for try := 1; !slices.Equal(next.sorted, want.sorted); try++ {
			if try == maxTries || !f.effort.Spend(1) {
				return at, false
			}
			next = f.singleOut(at)
		}
		at = next
	}
	return at, true
}

// singleOut gives a random column of the largest class a colour of its own, and refines.
func (f finder) singleOut(c colouring) colouring {
	var largest uint64
	size := 0
	for from, to := 0, 0; from < len(c.sorted); from = to {
		for to < len(c.sorted) && c.sorted[to] == c.sorted[from] {
			to++
		}
		if to-from > size {
			largest, size = c.sorted[from], to-from
		}
	}
	colours, skip := slices.Clone(c.colours), f.random.IntN(size)
	for j, colour := range colours {
		if colour == largest {
			if skip--; skip < 0 {
				colours[j] = mix(colour + 1)
				break
			}
		}
	}
	return f.refine(colours)
}

// refine mixes into each colour those of the columns that share its rows, until
// no class splits. It takes the slice over.
func (f finder) refine(colours []uint64) colouring {
	p, c := f.packing, colouring{colours: colours}
	rows := make([]uint64, len(p.Capacity))
	for before := -1; before < c.classes && c.classes < len(colours); {
		for i, capacity := range p.Capacity {
			rows[i] = gather(&p.Rows, i, uint64(capacity), colours)
		}
		for j, colour := range colours {
			colours[j] = gather(&p.Columns, j, colour, rows)
		}
		c.sorted = append(c.sorted[:0], colours...)
		slices.Sort(c.sorted)
		before, c.classes = c.classes, len(slices.Compact(slices.Clone(c.sorted)))
		if !f.effort.Spend(3*len(p.Rows.Index) + 60*len(colours)) {
			break
		}
	}
	return c
}

// gather hashes a line's own colour with the colours at its entries, in any order.
func gather(m *model.Matrix, line int, own uint64, colours []uint64) uint64 {
	indices, values := m.Line(line)
	sum := mix(own)
	for e, k := range indices {
		sum += colours[k] * uint64(2*values[e]+1)
	}
	return mix(sum)
}

// byColour returns the columns in the order of their colours.
func (c colouring) byColour() []int32 {
	columns := identity(len(c.colours))
	slices.SortFunc(columns, func(a, b int32) int { return cmp.Compare(c.colours[a], c.colours[b]) })
	return columns
}

func mix(v uint64) uint64 { return rng.New(v, 0).Uint64() }
