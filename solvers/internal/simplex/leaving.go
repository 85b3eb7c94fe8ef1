package simplex

import "slices"

// shortlistSize is how many of very many infeasible rows are kept under watch.
const shortlistSize = 128

// shortlist holds the places that may leave the basis: all infeasible ones whose
// merit, their squared infeasibility over their weight, is above a bar.
type shortlist struct {
	places []int32
	bar    float64
	merits []float64
}

// infeasibility returns how far b is beyond its bounds, which is negative within them.
func (b *basic) infeasibility() float64 {
	if under := b.lower - b.value; under > 0 {
		return under
	}
	return b.value - b.upper
}

// list puts a place on the shortlist if it belongs there.
func (lp *LP) list(place int32) {
	b := &lp.basis[place]
	if over := b.infeasibility(); over > primalTolerance && !b.listed && over*over > lp.shortlist.bar*b.weight {
		b.listed, lp.shortlist.places = true, append(lp.shortlist.places, place)
	}
}

// relist draws up the shortlist anew. It sets a bar only where pivots change few
// rows, so that a look at all infeasible ones would be most of an iteration.
func (lp *LP) relist() {
	s := &lp.shortlist
	s.places, s.merits, s.bar = s.places[:0], s.merits[:0], 0
	for place := range lp.basis {
		lp.basis[place].listed = false
		lp.list(int32(place))
	}
	lp.ticks += 2 * len(lp.basis)
	if len(s.places) < 4*shortlistSize || len(s.places) < 4*len(lp.entering.Index) {
		return
	}
	const sampled = 8 // of the listed, one in so many
	merit := func(place int32) float64 {
		b := &lp.basis[place]
		return b.infeasibility() * b.infeasibility() / b.weight
	}
	for k := 0; k < len(s.places); k += sampled {
		s.merits = append(s.merits, merit(s.places[k]))
	}
	slices.Sort(s.merits)
	bar, ties := s.merits[len(s.merits)-shortlistSize/sampled], 0
	lp.ticks += 10 * len(s.places)
	s.bar, s.places = bar, slices.DeleteFunc(s.places, func(place int32) bool {
		value := merit(place)
		if value == bar {
			ties++
		}
		lp.basis[place].listed = value > bar || value == bar && ties <= shortlistSize
		return !lp.basis[place].listed
	})
}

// chooseLeaving returns the place of the steepest edge and sets inverseRow to its
// row of B⁻¹. It returns −1 if the basic solution is feasible.
func (lp *LP) chooseLeaving() int32 {
	for {
		place := lp.bestListed()
		if place < 0 && lp.shortlist.bar > 0 {
			lp.relist()
			place = lp.bestListed()
		}
		if place < 0 {
			return -1
		}
		lp.factor.SolveUnit(&lp.inverseRow, place)
		weight := 0.0
		for _, k := range lp.inverseRow.Index {
			weight += lp.inverseRow.Value[k] * lp.inverseRow.Value[k]
		}
		// A row that was chosen on a weight far too small has to compete again.
		b := &lp.basis[place]
		estimate := b.weight
		if b.weight = max(weight, minWeight); !(4*estimate < weight) {
			return place
		}
	}
}

// bestListed returns the listed place of most merit, or −1, and drops those that no longer belong.
func (lp *LP) bestListed() int32 {
	s := &lp.shortlist
	best, most, kept := int32(-1), 0.0, 0
	for _, place := range s.places {
		b := &lp.basis[place]
		over := b.infeasibility()
		if !(over > primalTolerance) || 2*over*over < s.bar*b.weight {
			b.listed = false
			continue
		}
		s.places[kept] = place
		kept++
		if over*over > most*b.weight {
			best, most = place, over*over/b.weight
		}
	}
	lp.ticks += 3 * len(s.places)
	s.places = s.places[:kept]
	return best
}
