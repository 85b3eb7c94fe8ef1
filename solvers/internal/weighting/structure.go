package weighting

import (
	"cmp"
	"slices"

	"github.com/packip/packip/solvers/internal/integer"
)

// mostConditions is the most rows that may resist a dependent column with a
// profit. Moves of other columns would seldom meet more of them by chance.
const mostConditions = 4

// role says how a search keeps a row.
type role uint8

const (
	weighted    role = iota // may be violated, at a price
	idle                    // cannot be violated
	group                   // counts 0/1 columns that are in no other group; always holds
	implication             // forbids one pair of values of two 0/1 columns; always holds
)

// literal is the statement that a 0/1 column has a value.
type literal int32

func is(j int32, value int64) literal { return literal(2*j + int32(value)) }
func (l literal) column() int32       { return int32(l >> 1) }
func (l literal) value() int64        { return int64(l & 1) }
func (l literal) not() literal        { return l ^ 1 }

// lists holds many short lists in one array.
type lists[T any] struct {
	start []int32
	items []T
}

// newLists makes n lists of what each puts in them. It calls each twice.
func newLists[T any](n int, each func(put func(k int32, item T))) lists[T] {
	start := make([]int32, n+2)
	each(func(k int32, _ T) { start[k+2]++ })
	for k := range n {
		start[k+2] += start[k+1]
	}
	items := make([]T, start[n+1])
	each(func(k int32, item T) {
		items[start[k+1]] = item
		start[k+1]++
	})
	return lists[T]{start[:n+1], items}
}

func (l *lists[T]) at(k int32) []T { return l.items[l.start[k]:l.start[k+1]] }

// structure is what the moves know of a form's rows and columns.
type structure struct {
	*integer.Form
	roles []role
	// groupOf is the row of each column's group, or −1.
	groupOf []int32
	// implied lists what each literal forces.
	implied lists[literal]
	// A dependent column takes the most profitable value that its rows allow.
	// followers lists the ones that each row holds back.
	dependent []bool
	followers lists[int32]
}

// recognise finds the groups, dependent columns and implications of f.
func recognise(f *integer.Form) *structure {
	n, m := len(f.Profit), len(f.RowLower)
	s := &structure{
		Form: f, roles: make([]role, m), groupOf: slices.Repeat([]int32{-1}, n), dependent: make([]bool, n),
	}
	for i := range m {
		if least, most := s.reach(i); least >= f.RowLower[i] && most <= f.RowUpper[i] {
			s.roles[i] = idle
		}
	}
	s.findGroups()
	s.findDependents()
	s.findImplications()
	return s
}

// reach returns the least and the greatest activity of row i.
func (s *structure) reach(i int) (least, most int64) {
	columns, values := s.Rows.Line(i)
	for e, j := range columns {
		least += min(values[e], 0) * s.Upper[j]
		most += max(values[e], 0) * s.Upper[j]
	}
	return least, most
}

// counts reports whether row i has only 0/1 columns and entries of ±1.
func (s *structure) counts(i int) bool {
	columns, values := s.Rows.Line(i)
	for e, j := range columns {
		if s.Upper[j] > 1 || abs(values[e]) != 1 {
			return false
		}
	}
	return true
}

// findGroups picks disjoint rows of the kinds "exactly k of these" and, after
// those, "at most one of these".
func (s *structure) findGroups() {
	var exact, optional []int
	for i, lower := range s.RowLower {
		if s.roles[i] != weighted || !s.counts(i) {
			continue
		}
		least, most := s.reach(i)
		switch upper := s.RowUpper[i]; {
		case lower == upper && least <= lower && upper <= most:
			exact = append(exact, i)
		case upper == least+1 && lower <= least && most-least > 2:
			optional = append(optional, i)
		}
	}
	for _, i := range append(exact, optional...) {
		columns, _ := s.Rows.Line(i)
		if slices.ContainsFunc(columns, func(j int32) bool { return s.groupOf[j] >= 0 }) {
			continue
		}
		s.roles[i] = group
		for _, j := range columns {
			s.groupOf[j] = int32(i)
		}
	}
}

// singleChoices reports whether each group is a sum of 0/1 columns that is at most 1.
func (s *structure) singleChoices() bool {
	for i, role := range s.roles {
		if role != group {
			continue
		}
		if least, _ := s.reach(i); least != 0 || s.RowUpper[i] != 1 {
			return false
		}
	}
	return true
}

// wish returns the direction in which column j goes if nothing holds it back.
func (s *structure) wish(j int32) int64 {
	if s.Profit[j] > 0 {
		return 1
	}
	return -1
}

// resists reports whether row i, where column j has the given entry, may keep j
// from its more profitable bound.
func (s *structure) resists(i, j int32, entry int64) bool {
	if s.roles[i] != weighted {
		return false
	}
	if (entry > 0) == (s.Profit[j] > 0) {
		return s.RowUpper[i] < integer.Open
	}
	return s.RowLower[i] > -integer.Open
}

// findDependents picks the columns that only record what others do: a fixed
// charge, a covered element, a product, a slack. A row holds back one of them, or
// two slacks of opposite effect, and none depends on another.
func (s *structure) findDependents() {
	candidates := s.absorbers()
	holder, touched := slices.Repeat([]int32{-1}, len(s.roles)), make([]bool, len(s.roles))
	for _, j := range candidates {
		rows, values := s.Columns.Line(int(j))
		s.dependent[j] = true
		for e, i := range rows {
			if holder[i] >= 0 && !s.opposed(holder[i], j) || holder[i] < 0 && touched[i] && s.resists(i, j, values[e]) {
				s.dependent[j] = false
			}
		}
		for e, i := range rows {
			touched[i] = touched[i] || s.dependent[j]
			if s.dependent[j] && s.resists(i, j, values[e]) {
				holder[i] = j
			}
		}
	}
	s.followers = newLists(len(s.roles), func(put func(i, j int32)) {
		for _, j := range candidates {
			rows, values := s.Columns.Line(int(j))
			for e, i := range rows {
				if s.dependent[j] && s.resists(i, j, values[e]) {
					put(i, j)
				}
			}
		}
	})
}

// absorbers returns the columns that could be dependent, shortest first.
func (s *structure) absorbers() []int32 {
	excess := make([]int64, len(s.roles))
	for i := range excess {
		least, most := s.reach(i)
		excess[i] = max(most-s.RowUpper[i], s.RowLower[i]-least)
	}
	var columns []int32
	chained := s.chained()
	for j := range int32(len(s.Profit)) {
		if s.groupOf[j] < 0 && !chained[j] && s.absorbs(j, excess) {
			columns = append(columns, j)
		}
	}
	length := func(j int32) int32 { return s.Columns.Start[j+1] - s.Columns.Start[j] }
	slices.SortStableFunc(columns, func(j, k int32) int { return cmp.Compare(length(j), length(k)) })
	return columns
}

// opposed reports whether two columns are the shortfall and the surplus of a row.
func (s *structure) opposed(j, k int32) bool {
	_, a := s.Columns.Line(int(j))
	_, b := s.Columns.Line(int(k))
	return len(a) == 1 && len(b) == 1 && a[0] == -b[0] && abs(a[0]) == 1 && s.Profit[j] < 0 && s.Profit[k] < 0
}

// absorbs reports whether column j is a slack, or outweighs the greatest excess
// of every row that resists it. The switch of a bin is neither: closing it while it
// is in use is the move that empties it.
func (s *structure) absorbs(j int32, excess []int64) bool {
	rows, values := s.Columns.Line(int(j))
	resisted := 0
	for e, i := range rows {
		if !s.resists(i, j, values[e]) {
			continue
		}
		slack := len(rows) == 1 && s.Profit[j] < 0 && (s.Upper[j] > 1 || abs(values[e]) == 1)
		if s.RowLower[i] == s.RowUpper[i] {
			slack = len(rows) == 1 && abs(values[e]) == 1
		}
		if !slack && abs(values[e])*s.Upper[j] < excess[i] {
			return false
		}
		resisted++
	}
	if s.Profit[j] == 0 && resisted == len(rows) {
		return false // nothing draws it back
	}
	return resisted > 0 && (s.Profit[j] <= 0 || resisted <= mostConditions)
}

// chained marks the columns that are in a chain of two implications or more.
func (s *structure) chained() []bool {
	forces := make([]bool, 2*len(s.Profit))
	s.eachImplication(func(_ int, a, b literal) { forces[a], forces[b] = true, true })
	chained := make([]bool, len(s.Profit))
	s.eachImplication(func(_ int, a, b literal) {
		if forces[a.not()] || forces[b.not()] {
			chained[a.column()], chained[b.column()] = true, true
		}
	})
	return chained
}

// eachImplication visits the weighted rows that forbid just one pair of literals.
func (s *structure) eachImplication(visit func(i int, a, b literal)) {
	for i, role := range s.roles {
		columns, values := s.Rows.Line(i)
		if role != weighted || len(columns) != 2 || s.Upper[columns[0]] != 1 || s.Upper[columns[1]] != 1 {
			continue
		}
		var forbidden, last int64
		for pair := range int64(4) {
			if activity := values[0]*(pair&1) + values[1]*(pair>>1); activity < s.RowLower[i] || activity > s.RowUpper[i] {
				forbidden, last = forbidden+1, pair
			}
		}
		if forbidden == 1 {
			visit(i, is(columns[0], last&1), is(columns[1], last>>1))
		}
	}
}

// findImplications picks the implications between columns that nothing else moves.
func (s *structure) findImplications() {
	free := func(l literal) bool { return s.groupOf[l.column()] < 0 && !s.dependent[l.column()] }
	var rows []int
	s.implied = newLists(2*len(s.Profit), func(put func(int32, literal)) {
		rows = rows[:0]
		s.eachImplication(func(i int, a, b literal) {
			if free(a) && free(b) {
				put(int32(a), b.not())
				put(int32(b), a.not())
				rows = append(rows, i)
			}
		})
	})
	for _, i := range rows {
		s.roles[i] = implication
	}
}

// sideOf numbers the two directions in which the activity of row i can change.
func sideOf(i int32, change int64) int32 {
	if change > 0 {
		return 2*i + 1
	}
	return 2 * i
}

func abs(v int64) int64  { return max(v, -v) }
func sign(v int64) int64 { return int64(cmp.Compare(v, 0)) }
