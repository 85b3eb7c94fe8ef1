package weighting

// coverState is a choice of columns, which need not cover all rows, with the
// weight that each column would gain or lose by a move.
type coverState struct {
	*Covering
	x     []int32
	spent int64 // the cost of x
	// chosen lists the columns of x, and short the rows that lack cover.
	chosen, short set
	row           []coverRow
	column        []coverColumn
	// gain is the weight of each column's short rows.
	gain  []int64
	ticks int

	// best is the last cover kept. It differs from x in the changed columns at most.
	best, changed []int32
}

type coverRow struct {
	weight int64
	// surplus is the number of chosen copies in the row less its demand. sum adds
	// up their indices, so it names the column if there is one copy.
	surplus, sum int32
	single       bool // its demand is 1
}

type coverColumn struct {
	// loss is the weight of a chosen column's rows that have no surplus.
	loss      int64
	cheapness float64 // 1/cost
	moved     int64   // the step of its last move, for the search
	changed   bool
}

// newCoverState returns the empty choice under the given row weights.
func newCoverState(c *Covering, weights []int64) *coverState {
	n := len(c.cost)
	s := &coverState{
		Covering: c, x: make([]int32, n), best: make([]int32, n), gain: make([]int64, n),
		row: make([]coverRow, len(c.demand)), column: make([]coverColumn, n), chosen: newSet(n), short: newSet(len(c.demand)), ticks: 10 * n,
	}
	for j, cost := range c.cost {
		s.column[j].cheapness = 1 / float64(cost)
	}
	for i, demand := range c.demand {
		if s.row[i] = (coverRow{weight: weights[i], surplus: -demand, single: demand == 1}); demand > 0 {
			s.uncover(int32(i))
		}
	}
	return s
}

// add chooses one more copy of column j.
func (s *coverState) add(j int32) {
	rows, loss := s.columns.line(j), int64(0)
	for _, i := range rows {
		r := &s.row[i]
		switch {
		case r.surplus > 0:
		case r.surplus == 0:
			s.addLoss(i, -r.weight)
		case r.surplus == -1:
			s.cover(i)
			fallthrough
		default:
			loss += r.weight
		}
		r.surplus++
		r.sum += j
	}
	if s.column[j].loss = loss; s.x[j] == 0 {
		s.chosen.add(j)
	}
	s.count(j, 1)
}

// remove gives up one copy of column j.
func (s *coverState) remove(j int32) {
	for _, i := range s.columns.line(j) {
		r := &s.row[i]
		r.surplus--
		r.sum -= j
		switch r.surplus {
		case 0:
			s.addLoss(i, r.weight)
		case -1:
			s.uncover(i)
		}
	}
	if s.x[j] == 1 {
		s.chosen.remove(j)
	}
	s.count(j, -1)
}

func (s *coverState) count(j, copies int32) {
	s.x[j] += copies
	s.spent += int64(copies) * s.cost[j]
	s.ticks += 30 + 4*len(s.columns.line(j))
	if c := &s.column[j]; !c.changed {
		c.changed, s.changed = true, append(s.changed, j)
	}
}

func (s *coverState) uncover(i int32) {
	s.short.add(i)
	s.addGain(i, s.row[i].weight)
}

func (s *coverState) cover(i int32) {
	s.short.remove(i)
	s.addGain(i, -s.row[i].weight)
}

// addGain adds to the gain of each column of row i.
func (s *coverState) addGain(i int32, weight int64) {
	gain, columns := s.gain, s.rows.line(i)
	for _, j := range columns {
		gain[j] += weight
	}
	s.ticks += 12 + len(columns)/2
}

// addLoss adds to the loss of each chosen column of row i, which has no surplus.
func (s *coverState) addLoss(i int32, weight int64) {
	if r := &s.row[i]; !r.single {
		columns := s.rows.line(i)
		for _, j := range columns {
			s.column[j].loss += weight
		}
		s.ticks += 12 + len(columns)
	} else if r.surplus == 0 {
		s.column[r.sum].loss += weight
	}
}

// weighShortRows adds 1 to the weight of each short row.
func (s *coverState) weighShortRows() {
	for _, i := range s.short.items {
		s.row[i].weight++
		s.addGain(i, 1)
		s.addLoss(i, 1)
	}
}

// keep makes x the best cover.
func (s *coverState) keep() {
	for _, j := range s.changed {
		s.best[j], s.column[j].changed = s.x[j], false
	}
	s.changed = s.changed[:0]
}

// moveTo moves column j to the given number of copies.
func (s *coverState) moveTo(j, copies int32) {
	for s.x[j] < copies {
		s.add(j)
	}
	for s.x[j] > copies {
		s.remove(j)
	}
}

// follow moves to the cover that the packing's solution leaves, and keeps it.
func (s *coverState) follow(solution []int64) {
	for j, left := range solution {
		s.moveTo(int32(j), s.upper[j]-int32(left))
	}
	s.ticks += 3 * len(solution)
	s.keep()
}

// takeTicks returns the ticks since the last call.
func (s *coverState) takeTicks() (ticks int) {
	ticks, s.ticks = s.ticks, 0
	return ticks
}
