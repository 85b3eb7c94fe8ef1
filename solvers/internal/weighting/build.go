package weighting

import "github.com/packip/packip/internal/rng"

// buildBreadth is the most members of a group that are compared to fill a place.
const buildBreadth = 256

// build moves a new state to a point close to near that satisfies the structure.
// It fails only if the implications contradict each other.
func (s *state) build(near []int64) bool {
	for j := range int32(len(s.columns)) {
		if !s.columns[j].locked && !s.place(j, near[j]) {
			return false
		}
	}
	s.commit()
	s.fillGroups()
	for j, dependent := range s.dependent {
		if dependent {
			s.settle(int32(j))
		}
	}
	s.commit()
	return true
}

// place gives column j a value, unless its group has no room for that or the
// implications demand the other. Those are a 2-SAT problem, so a value whose
// consequences agree can be kept for good (Even, Itai and Shamir, 1976).
func (s *state) place(j int32, value int64) bool {
	if g := s.groupOf[j]; g >= 0 {
		r := &s.rows[g]
		if value > 0 && r.violation(r.activity+s.entries[s.columns[j].last].value) <= r.violation(r.activity) {
			s.shift(j, 1)
		}
		return true
	}
	if s.Upper[j] == 1 {
		return s.assume(is(j, value)) || s.assume(is(j, 1-value))
	}
	s.shift(j, value)
	return true
}

// assume locks the column of a literal at its value, with all that this implies,
// or changes nothing and returns false. Columns that are not locked are at 0.
func (s *state) assume(l literal) bool {
	start := s.mark()
	s.shift(l.column(), l.value())
	for k := start.length; k < len(s.trail); k++ {
		for _, next := range s.implied.at(int32(is(s.trail[k].column, s.trail[k].step))) {
			if c := &s.columns[next.column()]; !c.locked {
				s.shift(next.column(), next.value())
			} else if c.x != next.value() {
				s.undo(start)
				return false
			}
		}
	}
	return true
}

// fillGroups satisfies the groups greedily, in random order.
func (s *state) fillGroups() {
	var groups []int32
	for i, role := range s.roles {
		if role == group {
			groups = append(groups, int32(i))
		}
	}
	rng.Shuffle(s.random, groups)
	for _, g := range groups {
		for need := s.rows[g].need(); need != 0; need = s.rows[g].need() {
			j, _ := s.cheapest(s.moversOf(g, need), buildBreadth)
			s.shift(j, 1-2*s.columns[j].x)
			s.commit()
		}
	}
}
