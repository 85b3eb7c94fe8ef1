package weighting

import (
	"slices"

	"github.com/packip/packip/solvers/internal/integer"
)

// A table has at most mostCells numbers, and its closures take at most mostEffort ticks.
const mostCells, mostEffort = 1 << 19, 1 << 25

// limit is the upper limit of a row, or with a sign of −1 the lower one.
type limit struct {
	row         int32
	sign, bound int64
}

// layout is the fixed part of a table.
type layout struct {
	// moves lists the columns that are not dependent, and moveOf inverts it.
	moves, moveOf []int32
	// width is their number rounded up to whole blocks.
	width int
	// limits are those of the weighted rows that define no dependent column.
	// lineOf gives their lines in the table by sideOf, or 0.
	limits []limit
	lineOf []int32
	// closure lists for each literal the moves of all the columns that it forces,
	// its own among them.
	closure lists[int32]
	gates   []gate
	// feeds lists the gates of which each column is an input.
	feeds lists[feed]
}

type feed struct {
	gate  int32
	input literal
}

// newLayout returns nil unless all columns are 0/1, each group has room for one,
// each dependent column is a gate, and the table is small.
func newLayout(s *structure) *layout {
	l := &layout{moveOf: make([]int32, len(s.Profit)), lineOf: make([]int32, 2*len(s.roles))}
	for j, dependent := range s.dependent {
		l.moveOf[j] = int32(len(l.moves))
		if !dependent {
			l.moves = append(l.moves, int32(j))
		}
	}
	l.width = (len(l.moves)/block + 1) * block
	for i, role := range s.roles {
		if role == weighted && len(s.followers.at(int32(i))) == 0 {
			l.addLimit(limit{int32(i), 1, s.RowUpper[i]})
			l.addLimit(limit{int32(i), -1, -s.RowLower[i]})
		}
	}
	if (len(l.limits)+1)*l.width > mostCells || slices.ContainsFunc(s.Upper, func(u int64) bool { return u > 1 }) || !s.singleChoices() {
		return nil
	}
	var ok bool
	if l.gates, ok = s.gates(); !ok || !l.findClosures(s) {
		return nil
	}
	l.feeds = newLists(len(s.Profit), func(put func(int32, feed)) {
		for k, g := range l.gates {
			for _, input := range g.inputs {
				put(input.column(), feed{int32(k), input})
				ok = ok && s.groupOf[input.column()] < 0 && s.Upper[input.column()] == 1
			}
		}
	})
	if !ok {
		return nil
	}
	return l
}

func (l *layout) addLimit(added limit) {
	if added.bound < integer.Open {
		l.limits = append(l.limits, added)
		l.lineOf[sideOf(added.row, added.sign)] = int32(len(l.limits))
	}
}

// findClosures follows the implications from each literal, unless that takes too long.
func (l *layout) findClosures(s *structure) bool {
	literals := literal(2 * len(s.Profit))
	l.closure.start = make([]int32, 1, literals+1)
	reachedFrom := slices.Repeat([]literal{-1}, int(literals))
	var queue []literal
	effort := 0
	for from := range literals {
		queue, reachedFrom[from] = append(queue[:0], from), from
		for k := 0; k < len(queue); k++ {
			l.closure.items = append(l.closure.items, l.moveOf[queue[k].column()])
			effort += 4 + len(s.implied.at(int32(queue[k])))
			for _, next := range s.implied.at(int32(queue[k])) {
				if reachedFrom[next] != from {
					queue, reachedFrom[next] = append(queue, next), from
				}
			}
		}
		if effort > mostEffort {
			return false
		}
		l.closure.start = append(l.closure.start, int32(len(l.closure.items)))
	}
	return true
}
