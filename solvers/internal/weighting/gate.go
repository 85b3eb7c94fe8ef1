package weighting

import "github.com/packip/packip/solvers/internal/integer"

// gate is a dependent 0/1 column that says whether any of some literals is true:
// an element that a chosen set covers, a resource that a chosen item needs, or a
// product whose factors are not all there.
type gate struct {
	column int32
	// step is the change of the column when the first input becomes true.
	step   int64
	inputs []literal
	// count is the number of true inputs, and witness the exclusive or of their
	// columns, which names the only one when count is 1.
	count, witness int32
}

// gates returns the dependent columns as gates, or false if some are not.
func (s *structure) gates() ([]gate, bool) {
	var gates []gate
	for j, dependent := range s.dependent {
		if !dependent {
			continue
		}
		g, ok := s.gate(int32(j))
		if !ok {
			return nil, false
		}
		gates = append(gates, g)
	}
	return gates, true
}

// gate reads the rows that resist dependent column j. Either any one literal in
// them denies the column its wish, or there is one row, where any one grants it.
func (s *structure) gate(j int32) (gate, bool) {
	g := gate{column: j, step: -s.wish(j)}
	anyDenies, anyGrants, resisted := true, true, 0
	rows, values := s.Columns.Line(int(j))
	for e, i := range rows {
		if !s.resists(i, j, values[e]) {
			continue
		}
		resisted++
		push := sign(values[e]) * s.wish(j)
		// With the wish granted, slack is left if no other column pushes the same way.
		least, most := s.reach(int(i))
		slack, other := s.RowUpper[i]-least, -s.RowLower[i]
		if push < 0 {
			slack, other = most-s.RowLower[i], s.RowUpper[i]
		}
		own := abs(values[e])
		slack -= own
		others := most - least - own
		if other < integer.Open || s.Upper[j] != 1 || others-slack > own {
			return g, false
		}
		columns, entries := s.Rows.Line(int(i))
		for e, k := range columns {
			if k != j {
				g.inputs = append(g.inputs, is(k, max(sign(entries[e])*push, 0)))
				anyDenies = anyDenies && abs(entries[e]) > slack
				anyGrants = anyGrants && abs(entries[e]) >= others-slack
			}
		}
		anyDenies = anyDenies && slack >= 0
	}
	if anyDenies {
		return g, true
	}
	g.step = -g.step
	for k, l := range g.inputs {
		g.inputs[k] = l.not()
	}
	return g, anyGrants && resisted == 1
}
