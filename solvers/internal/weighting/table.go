package weighting

import (
	"math"
	"slices"
)

// never is the step until which a move that does not exist is tabu.
const never = math.MaxInt32

// table holds the whole effect, on the profit and on each limit, of the move that
// starts with a flip of each column: with the member of its group that makes way,
// all that it implies, and the gates that it switches. A move updates only the
// effects that it alters. They only guide the search, so they may be rounded.
type table struct {
	*trial
	*layout
	prices
	// chosen is the column at 1 in each group, or −1.
	chosen []int32
	// scratch holds a list of moves for a moment.
	scratch []int32
}

func newTable(t *trial, l *layout) *table {
	tb := &table{trial: t, layout: l, chosen: slices.Repeat([]int32{-1}, len(t.rows))}
	tb.changes, tb.hinges = make([]float32, (len(l.limits)+1)*l.width), make([]hinge, len(l.limits))
	tb.until = slices.Repeat([]int32{never}, l.width)
	t.mostForced = len(t.columns)
	t.ignore(func(i int32) bool { return len(t.followers.at(i)) > 0 })
	for move, j := range l.moves {
		if t.Upper[j] == 0 {
			continue
		}
		tb.until[move] = 0
		x := t.columns[j].x
		if g := t.groupOf[j]; g < 0 {
			tb.add(l.closure.at(int32(is(j, x))), j, 1-2*x)
		} else if x == 1 {
			tb.chosen[g] = j
		}
	}
	for g, role := range t.roles {
		if role == group {
			tb.writeGroup(int32(g))
		}
	}
	for k := range l.gates {
		g := &l.gates[k]
		g.count, g.witness = 0, 0
		for _, input := range g.inputs {
			if t.columns[input.column()].x == input.value() {
				g.count, g.witness = g.count+1, g.witness^input.column()
			}
		}
		tb.credit(g, 1)
	}
	return tb
}

// add makes a step of column j a part of each of some moves.
func (t *table) add(moves []int32, j int32, step int64) {
	c := &t.columns[j]
	if c.gain != 0 {
		t.addToLine(0, moves, -float32(c.gain)*float32(step))
	}
	for _, e := range t.entries[c.first:c.last] {
		if line := t.lineOf[2*e.row+1]; line > 0 {
			t.addToLine(line, moves, float32(e.value*step))
		}
		if line := t.lineOf[2*e.row]; line > 0 {
			t.addToLine(line, moves, -float32(e.value*step))
		}
	}
	t.ticks += 4 + int(c.last-c.first)
}

func (t *table) addToLine(line int32, moves []int32, change float32) {
	changes := t.changes[int(line)*t.width:][:t.width]
	for _, move := range moves {
		changes[move] += change
	}
	t.ticks += 3 + len(moves)/2
}

// writeGroup writes the moves of a group afresh: each member takes the place of
// the chosen one, which may leave by itself only if the group may be empty.
func (t *table) writeGroup(g int32) {
	members, _ := t.Rows.Line(int(g))
	t.scratch = t.scratch[:0]
	for _, j := range members {
		move := t.moveOf[j]
		for at := int(move); at < len(t.changes); at += t.width {
			t.changes[at] = 0
		}
		t.scratch = append(t.scratch, move)
		if j != t.chosen[g] {
			t.add(t.moveOf[j:j+1], j, 1)
		} else if t.RowLower[g] > 0 {
			t.until[move] = never
		}
	}
	if t.chosen[g] >= 0 {
		t.add(t.scratch, t.chosen[g], -1)
	}
	t.ticks += len(members) * len(t.limits) / 2
}

// credit adds the step of a gate's column to the moves that would switch it, or
// with a sign of −1 takes it out.
func (t *table) credit(g *gate, sign int64) {
	switch g.count {
	case 0:
		t.scratch = t.scratch[:0]
		for _, input := range g.inputs {
			t.scratch = append(t.scratch, t.moveOf[input.column()])
		}
		t.add(t.scratch, g.column, sign*g.step)
	case 1:
		t.add(t.moveOf[g.witness:g.witness+1], g.column, -sign*g.step)
	}
}

// apply makes a move, and makes its reverse tabu until a step.
func (t *table) apply(move int, until int32) {
	j := t.moves[move]
	t.until[move] = until
	t.shift(j, 1-2*t.columns[j].x)
	switch g := t.groupOf[j]; {
	case g >= 0:
		before := t.chosen[g]
		t.chosen[g] = j
		if before == j {
			t.chosen[g] = -1
		} else if before >= 0 {
			t.shift(before, -1)
			t.until[t.moveOf[before]] = until
		}
		t.writeGroup(g)
	case t.propagate(0):
		for _, ch := range t.trail {
			t.until[t.moveOf[ch.column]] = until
			t.flipped(ch.column, ch.step)
		}
	default: // the flip contradicts itself
		t.undo(mark{})
		t.until[move] = never
	}
	t.commit()
}

// flipped updates the moves and gates after a step of a column that is in no group.
func (t *table) flipped(j int32, step int64) {
	// The moves that forced this step no longer do, and others now force its reverse.
	t.add(t.closure.items[t.closure.start[is(j, 0)]:t.closure.start[is(j, 1)+1]], j, -step)
	for _, f := range t.feeds.at(j) {
		g := &t.gates[f.gate]
		t.credit(g, -1)
		g.witness ^= j
		if t.columns[j].x == f.input.value() {
			if g.count++; g.count == 1 {
				t.shift(g.column, g.step)
			}
		} else if g.count--; g.count == 0 {
			t.shift(g.column, -g.step)
		}
		t.credit(g, 1)
		t.ticks += 6
	}
}
