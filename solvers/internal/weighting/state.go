package weighting

import (
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/integer"
)

// row is a constraint at the current point.
type row struct {
	activity, lower, upper int64
	// weight is the price of a unit of violation.
	weight float64
}

// violation returns how far an activity is outside the row's limits.
func (r *row) violation(activity int64) int64 { return max(activity-r.upper, r.lower-activity, 0) }

// need returns the least change of activity that satisfies the row.
func (r *row) need() int64 { return min(max(r.activity, r.lower), r.upper) - r.activity }

// column is a variable at the current point.
type column struct {
	x int64
	// gain is what the search takes a unit to earn.
	gain float64
	// Its entries are from first to end: up to last those in weighted rows, then
	// any in its group and in the objective.
	first, last, end int32
	// locked keeps a move from changing it twice.
	locked bool
	// leads says that a dependent column may have to follow it.
	leads bool
}

// entry is a coefficient of a column.
type entry struct {
	value       int64
	row, column int32
}

// change is a step of one column.
type change struct {
	column int32
	step   int64
}

// state is a point that satisfies the groups and implications, with the activity
// and weight of every other row. A move is a series of changes, which are undone
// or committed. Its cost is the rise in weighted violation less the gain.
type state struct {
	*structure
	random  *rng.Source
	columns []column
	entries []entry
	// rows ends with the objective, which has no limits.
	rows      []row
	objective int32
	// adaptive lists the rows whose weights may fall.
	adaptive []int32
	// unit is the weight at which a row's average entry costs 1.
	unit []float64
	// worth multiplies the gains.
	worth float64

	// mostForced limits the columns that one move may force through implications.
	mostForced int

	// The move so far, and its cost.
	trail []change
	kept  []change // the best continuation so far
	cost  float64
	// forced is the dependent column that leads the move, or −1.
	forced int32

	// violated holds the rows violated at the last commit.
	violated set
	// changed collects the columns of the committed moves.
	changed set
	// movers lists, for each side of each row, the entries whose columns could at
	// the last commit move its activity that way: the first moverCount of them.
	movers     lists[int32]
	moverCount []int32
	moverPlace []int32 // by sideOf(entry, change): one more than the index, or 0

	// unlisted lets movers go out of date, for a search that has no use for it.
	unlisted bool

	ticks int // work not yet reported
}

// newState returns the state at the point 0, which may break the structure
// until [state.build] is called.
func newState(st *structure, random *rng.Source) *state {
	n, m := len(st.Profit), len(st.roles)
	s := &state{
		structure: st, random: random, columns: make([]column, n), entries: make([]entry, 0, len(st.Columns.Index)+n),
		rows: make([]row, m+1), objective: int32(m), unit: make([]float64, m+1), worth: 1, forced: -1,
		violated: newSet(m), changed: newSet(n), mostForced: longCascade,
	}
	for j := range int32(n) {
		s.addColumn(j)
	}
	for i := range m {
		s.rows[i] = row{lower: st.RowLower[i], upper: st.RowUpper[i]}
	}
	s.rows[m] = row{lower: -integer.Open, upper: integer.Open}
	s.movers = newLists(2*(m+1), func(put func(side, e int32)) {
		for _, e := range s.entries {
			put(2*e.row, 0)
			put(2*e.row+1, 0)
		}
	})
	s.moverCount, s.moverPlace = make([]int32, 2*(m+1)), make([]int32, 2*len(s.entries))
	for _, e := range s.entries {
		s.unit[e.row] += float64(abs(e.value))
	}
	for i := range s.objective + 1 {
		s.unit[i] = float64(max(len(s.movers.at(2*i)), 1)) / max(s.unit[i], 1)
		s.rows[i].weight = s.unit[i]
	}
	for j := range int32(n) {
		s.list(j)
	}
	for i := range s.objective {
		if st.roles[i] != weighted {
			continue
		}
		s.adaptive = append(s.adaptive, i)
		if s.rows[i].need() != 0 {
			s.violated.add(i)
		}
	}
	return s
}

func (s *state) addColumn(j int32) {
	c := &s.columns[j]
	c.gain, c.first = float64(s.Profit[j]), int32(len(s.entries))
	rows, values := s.Columns.Line(int(j))
	var inGroup int64
	for e, i := range rows {
		switch s.roles[i] {
		case weighted:
			s.entries = append(s.entries, entry{values[e], i, j})
			c.leads = c.leads || len(s.followers.at(i)) > 0
		case group:
			inGroup = values[e]
		}
	}
	c.last = int32(len(s.entries))
	if inGroup != 0 {
		s.entries = append(s.entries, entry{inGroup, s.groupOf[j], j})
	}
	if s.Profit[j] != 0 {
		s.entries = append(s.entries, entry{s.Profit[j], s.objective, j})
	}
	c.end = int32(len(s.entries))
}

func (s *state) profit() int64  { return s.rows[s.objective].activity }
func (s *state) feasible() bool { return len(s.violated.items) == 0 }

// discount lowers the gains by a share of what the columns use at the dual values y.
func (s *state) discount(y []float64, share float64) {
	for j := range s.columns {
		c := &s.columns[j]
		for _, e := range s.entries[c.first:c.last] {
			c.gain -= share * y[e.row] * float64(e.value)
		}
	}
}

// ignore stops keeping the movers, and the rows that the caller keeps satisfied.
func (s *state) ignore(kept func(i int32) bool) {
	s.unlisted, s.adaptive = true, slices.DeleteFunc(s.adaptive, kept)
	for j := range s.columns {
		c := &s.columns[j]
		for e := c.first; e < c.last; e++ {
			if kept(s.entries[e].row) {
				s.entries[e] = s.entries[c.first]
				c.first++
			}
		}
	}
}

// peek returns what a step of column j would cost by itself.
func (s *state) peek(j int32, step int64) float64 {
	c := &s.columns[j]
	cost := -s.worth * c.gain * float64(step)
	for _, e := range s.entries[c.first:c.last] {
		r := &s.rows[e.row]
		cost += r.weight * float64(r.violation(r.activity+e.value*step)-r.violation(r.activity))
	}
	s.ticks += 12 + 3*int(c.last-c.first)
	return cost
}

// shift adds a step of column j, and nothing else, to the move.
func (s *state) shift(j int32, step int64) {
	c := &s.columns[j]
	cost := -s.worth * c.gain * float64(step)
	for _, e := range s.entries[c.first:c.last] {
		r := &s.rows[e.row]
		before := r.violation(r.activity)
		r.activity += e.value * step
		cost += r.weight * float64(r.violation(r.activity)-before)
	}
	for _, e := range s.entries[c.last:c.end] {
		s.rows[e.row].activity += e.value * step
	}
	c.x += step
	c.locked = true
	s.cost += cost
	s.trail = append(s.trail, change{j, step})
	s.ticks += 20 + 4*int(c.end-c.first)
}

// mark is a moment in a move.
type mark struct {
	length int
	cost   float64
}

func (s *state) mark() mark { return mark{len(s.trail), s.cost} }

// undo takes back the changes since a mark. The zero mark is the start of the move.
func (s *state) undo(to mark) {
	for _, ch := range s.trail[to.length:] {
		c := &s.columns[ch.column]
		for _, e := range s.entries[c.first:c.end] {
			s.rows[e.row].activity -= e.value * ch.step
		}
		c.x -= ch.step
		c.locked = false
	}
	s.trail, s.cost = s.trail[:to.length], to.cost
}

// commit ends the move and keeps it.
func (s *state) commit() {
	for _, ch := range s.trail {
		c := &s.columns[ch.column]
		c.locked = false
		for _, e := range s.entries[c.first:c.last] {
			if s.rows[e.row].need() != 0 {
				s.violated.add(e.row)
			} else {
				s.violated.remove(e.row)
			}
		}
		if !s.unlisted {
			s.list(ch.column)
		}
		s.changed.add(ch.column)
	}
	s.trail, s.cost = s.trail[:0], 0
}

// list brings the entries of column j up to date in movers.
func (s *state) list(j int32) {
	c := &s.columns[j]
	first := c.first
	if s.dependent[j] {
		first = c.last // only the objective moves it
	}
	for e := first; e < c.end; e++ {
		value := s.entries[e].value
		s.setMover(e, value, c.x < s.Upper[j])
		s.setMover(e, -value, c.x > 0)
	}
	s.ticks += 12 * int(c.end-c.first)
}

func (s *state) setMover(e int32, change int64, can bool) {
	side, place := sideOf(s.entries[e].row, change), &s.moverPlace[sideOf(e, change)]
	movers, count := s.movers.at(side), &s.moverCount[side]
	switch {
	case can && *place == 0:
		movers[*count] = e
		*count++
		*place = *count
	case !can && *place != 0:
		*count--
		last := movers[*count]
		movers[*place-1], s.moverPlace[sideOf(last, change)] = last, *place
		*place = 0
	}
}

// moversOf returns the entries that can change the activity of row i in the
// direction of need.
func (s *state) moversOf(i int32, need int64) []int32 {
	side := sideOf(i, need)
	return s.movers.at(side)[:s.moverCount[side]]
}
