package symmetry

import (
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// maxOrder is the largest order of a generator.
	maxOrder = 32
	// maxDraws is how many groups are drawn in search of a fresh kind.
	maxDraws = 12
)

// Sampler draws small groups within the one that some symmetries generate.
type Sampler struct {
	symmetries []Permutation
	random     *rng.Source
	given      map[int]int // how many groups it has given, by their number of orbits
}

// NewSampler returns a sampler that takes the symmetries over.
func NewSampler(symmetries []Permutation, random *rng.Source) *Sampler {
	return &Sampler{symmetries: symmetries, random: random, given: map[int]int{}}
}

// Next returns the generators of a group: one element of small order, or two of
// order 2, which make a dihedral group. The groups that fold best are often rare,
// so it prefers a number of orbits that it has seldom given.
func (s *Sampler) Next(effort task.Spender) (generators []Permutation) {
	kind := 0
	for draw := 0; draw < maxDraws && (draw == 0 || s.given[kind] > 1); draw++ {
		effort.Spend(100 * len(s.symmetries[0]))
		group := []Permutation{element(s.symmetries, maxOrder, s.random)}
		if s.random.IntN(3) == 0 {
			group = []Permutation{element(s.symmetries, 2, s.random), element(s.symmetries, 2, s.random)}
		}
		if count := len(orbits(group)); draw == 0 || s.given[count] < s.given[kind] {
			generators, kind = group, count
		}
	}
	s.given[kind]++
	return generators
}

// element returns a random element whose order is at most limit, and if it can
// find one, above 1. It draws by product replacement (Celler and others, 1995).
func element(symmetries []Permutation, limit int, random *rng.Source) Permutation {
	const tries = 8
	for range tries {
		a, b := random.IntN(len(symmetries)), random.IntN(len(symmetries))
		if a != b {
			symmetries[a] = symmetries[a].then(symmetries[b])
		}
		order := symmetries[a].order()
		var orders []int
		for d := 2; d <= limit; d++ {
			if order%d == 0 {
				orders = append(orders, d)
			}
		}
		if len(orders) > 0 {
			return symmetries[a].power(order / orders[max(random.IntN(len(orders)), random.IntN(len(orders)))])
		}
	}
	return identity(len(symmetries[0]))
}

func identity(n int) Permutation {
	same := make(Permutation, n)
	for j := range same {
		same[j] = int32(j)
	}
	return same
}

// then returns p followed by q.
func (p Permutation) then(q Permutation) Permutation {
	product := make(Permutation, len(p))
	for j, image := range p {
		product[j] = q[image]
	}
	return product
}

// order returns the least power of p that is the identity, or 1 if that is huge.
func (p Permutation) order() int {
	const huge = 1 << 30
	order := 1
	for _, cycle := range orbits([]Permutation{p}) {
		for multiple := order; order%len(cycle) != 0; {
			if order += multiple; order > huge {
				return 1
			}
		}
	}
	return order
}

func (p Permutation) power(exponent int) Permutation {
	result := make(Permutation, len(p))
	for _, cycle := range orbits([]Permutation{p}) {
		for k, j := range cycle {
			result[j] = cycle[(k+exponent)%len(cycle)]
		}
	}
	return result
}

// orbits returns the sets of columns that the generators map among themselves.
// For one generator these are its cycles, each in order.
func orbits(generators []Permutation) [][]int32 {
	var all [][]int32
	seen, columns := make([]bool, len(generators[0])), make([]int32, 0, len(generators[0]))
	for first := range seen {
		if seen[first] {
			continue
		}
		from := len(columns)
		seen[first], columns = true, append(columns, int32(first))
		for k := from; k < len(columns); k++ {
			for _, generator := range generators {
				if image := generator[columns[k]]; !seen[image] {
					seen[image], columns = true, append(columns, image)
				}
			}
		}
		all = append(all, slices.Clip(columns[from:]))
	}
	return all
}
