package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/solvers/internal/integer"
)

const (
	// minDepth is how far a cut must be from the point to be of use.
	minDepth = 1e-4
	// A cut leaves the pool after maxAge rounds without being chosen.
	maxAge = 8
	// maxCosine is how near to parallel two cuts of one round may be.
	maxCosine = 0.7
)

// Pool holds cuts that are not in the relaxation.
type Pool struct {
	cuts []pooled
	// chosen lists, for each column, its entries in the cuts chosen so far this round.
	chosen [][]share
}

type pooled struct {
	integer.Row
	norm, merit float64
	age         int
}

// share is an entry of a chosen cut, divided by the cut's norm.
type share struct {
	cut   int32
	value float64
}

func newPool(columns int) Pool { return Pool{chosen: make([][]share, columns)} }

// Add puts in a ≤ row that holds for every solution sought.
func (p *Pool) Add(cut integer.Row) {
	squares := 1e-9
	for _, a := range cut.Value {
		squares += float64(a) * float64(a)
	}
	p.cuts = append(p.cuts, pooled{Row: cut, norm: math.Sqrt(squares)})
}

// offer adds a cut if the point breaks it and its numbers are within the limits of a row.
func (s *Separator) offer(cut integer.Row) {
	reach := math.Abs(float64(cut.Upper))
	for e, j := range cut.Index {
		reach += math.Abs(float64(cut.Value[e])) * float64(s.model.Upper[j])
	}
	if reach < integer.MaxReach && activity(cut, s.x) > float64(cut.Upper)+minDepth {
		s.Add(cut)
	}
}

// Choose takes out the cuts that x breaks most for their length, but none that is
// nearly parallel to a better one, up to the given numbers of cuts and of entries.
// The others age. It also returns its ticks.
func (p *Pool) Choose(x []float64, most, entries int) (chosen []integer.Row, ticks int) {
	for k := range p.cuts {
		c := &p.cuts[k]
		c.age++
		if c.merit = (activity(c.Row, x) - float64(c.Upper)) / c.norm; c.merit < minDepth {
			c.merit = 0
		}
		c.merit /= math.Sqrt(math.Sqrt(float64(len(c.Index) + 10)))
		ticks += 100 + 2*len(c.Index)
	}
	slices.SortFunc(p.cuts, func(a, b pooled) int { return cmp.Compare(b.merit, a.merit) })
	var cosines []float64
	for k := 0; k < len(p.cuts) && p.cuts[k].merit > 0 && len(chosen) < most && entries > 0; k++ {
		c := &p.cuts[k]
		cosine, work := p.largestCosine(c, cosines)
		if ticks += work; cosine > maxCosine {
			if cosine > 0.999 {
				c.age = maxAge
			}
			continue
		}
		for e, j := range c.Index {
			p.chosen[j] = append(p.chosen[j], share{int32(len(chosen)), float64(c.Value[e]) / c.norm})
		}
		chosen, cosines, entries, c.age = append(chosen, c.Row), append(cosines, 0), entries-len(c.Index), maxAge
	}
	for _, cut := range chosen {
		for _, j := range cut.Index {
			p.chosen[j] = p.chosen[j][:0]
		}
	}
	p.cuts = slices.DeleteFunc(p.cuts, func(c pooled) bool { return c.age >= maxAge })
	return chosen, ticks
}

// largestCosine compares c with the chosen cuts. cosines is zero before and after.
func (p *Pool) largestCosine(c *pooled, cosines []float64) (largest float64, ticks int) {
	for e, j := range c.Index {
		for _, other := range p.chosen[j] {
			cosines[other.cut] += other.value * float64(c.Value[e])
		}
		ticks += 5 + 3*len(p.chosen[j])
	}
	for _, j := range c.Index {
		for _, other := range p.chosen[j] {
			if cosines[other.cut] > largest {
				largest = cosines[other.cut]
			}
			cosines[other.cut] = 0
		}
	}
	return largest / c.norm, ticks
}
