package weighting

import (
	"math"
	"math/bits"
)

// longCascade is the most changes that a move is usually allowed to force.
const longCascade = 200

// move adds a step of column j to the move, with all that the structure asks
// for: what the step implies, the best of up to breadth partners in its group,
// and the dependent columns. If it returns false, the caller must undo it.
func (s *state) move(j int32, step int64, breadth int) bool {
	if s.dependent[j] {
		return s.force(j, step, breadth)
	}
	from := len(s.trail)
	s.shift(j, step)
	if g := s.groupOf[j]; g >= 0 {
		if !s.regroup(g, j, step, breadth) {
			return false
		}
	} else if len(s.implied.items) > 0 && !s.propagate(from) {
		return false
	}
	if len(s.followers.items) > 0 {
		s.follow(from)
	}
	return true
}

// force moves dependent column j by moving what it depends on. A step towards
// profit, such as closing a site, repairs each row that resists. A step away
// from it, such as opening one, takes each use of the new slack that pays.
func (s *state) force(j int32, step int64, breadth int) bool {
	c, from, before := &s.columns[j], len(s.trail), s.columns[j].x
	s.shift(j, step)
	s.forced = j
	for _, e := range s.entries[c.first:c.last] {
		if step*s.wish(j) < 0 && s.resists(e.row, j, e.value) {
			s.exploit(e.row, -e.value*step, breadth)
		}
		for step*s.wish(j) > 0 && s.resists(e.row, j, e.value) && sign(s.rows[e.row].need()) == -sign(e.value*step) {
			if len(s.trail)-from > longCascade || !s.repair(e.row, 1, breadth) {
				break
			}
		}
	}
	s.forced = -1
	s.settle(j)
	return c.x != before
}

// exploit adds the moves that pay, among up to breadth that change row i in a direction.
func (s *state) exploit(i int32, direction int64, breadth int) {
	for d := s.draw(s.moversOf(i, direction), breadth); d.left > 0; {
		e, start := &s.entries[d.next()], s.mark()
		if !s.columns[e.column].locked && (!s.move(e.column, s.stepFor(e, direction), 1) || s.cost >= start.cost) {
			s.undo(start)
		}
	}
}

// propagate makes the changes implied by those from an index of the trail on,
// unless they contradict the move or are too many.
func (s *state) propagate(from int) bool {
	for k := from; k < len(s.trail); k++ {
		j := s.trail[k].column
		implied := s.implied.at(int32(is(j, s.columns[j].x&1)))
		s.ticks += 2 * len(implied)
		for _, l := range implied {
			c := &s.columns[l.column()]
			if c.x == l.value() {
				continue
			}
			if c.locked || len(s.trail)-from > s.mostForced {
				return false
			}
			s.shift(l.column(), 1-2*c.x)
		}
	}
	return true
}

// regroup answers a step of column j in group g with the opposite change of
// another member, if the group needs one or gains by it.
func (s *state) regroup(g, j int32, step int64, breadth int) bool {
	change := s.entries[s.columns[j].last].value * step
	needed := s.rows[g].need() != 0
	if !needed && change > 0 {
		return true
	}
	best, cost := s.cheapest(s.moversOf(g, -change), breadth)
	if best >= 0 && (needed || cost < 0) {
		s.shift(best, 1-2*s.columns[best].x)
	}
	return best >= 0 || !needed
}

// cheapest returns the 0/1 column that is cheapest to flip among up to breadth
// movers, or −1.
func (s *state) cheapest(movers []int32, breadth int) (best int32, least float64) {
	best, least = -1, math.Inf(1)
	for d := s.draw(movers, breadth); d.left > 0; {
		j := s.entries[d.next()].column
		c := &s.columns[j]
		if c.locked {
			continue
		}
		if len(movers) == 1 && s.rows[s.groupOf[j]].need() != 0 {
			return j, 0
		}
		if cost := s.peek(j, 1-2*c.x); cost < least {
			best, least = j, cost
		}
	}
	return best, least
}

// draw runs through a sample of a list, from a random place and by a random stride.
type draw struct {
	items            []int32
	at, stride, left int
}

func (s *state) draw(items []int32, most int) draw {
	d := draw{items: items, at: s.random.IntN(max(len(items), 1)), stride: 1, left: min(most, len(items))}
	if len(items) >= 2*most {
		d.stride += s.random.IntN(len(items) / most)
	}
	return d
}

func (d *draw) next() int32 {
	d.left--
	if d.at += d.stride; d.at >= len(d.items) {
		d.at -= len(d.items)
	}
	return d.items[d.at]
}

// follow settles the dependent columns of the rows changed from an index of the trail on.
func (s *state) follow(from int) {
	for _, ch := range s.trail[from:] {
		c := &s.columns[ch.column]
		if !c.leads {
			continue
		}
		for _, e := range s.entries[c.first:c.last] {
			followers := s.followers.at(e.row)
			if len(followers) == 2 && s.columns[followers[1]].x > 0 {
				s.settle(followers[1]) // a surplus shrinks before a shortfall grows
			}
			for _, j := range followers {
				s.settle(j)
			}
		}
	}
}

// settle gives dependent column j the most profitable value that its rows allow.
func (s *state) settle(j int32) {
	if j == s.forced {
		return
	}
	c := &s.columns[j]
	// The column goes ahead in the direction of profit, or back if ahead is negative.
	direction, ahead, back := int64(-1), c.x, c.x-s.Upper[j]
	if s.Profit[j] > 0 {
		direction, ahead, back = 1, s.Upper[j]-c.x, -c.x
	}
	s.ticks += 8
	for _, e := range s.entries[c.first:c.last] {
		r, value := &s.rows[e.row], e.value*direction
		slack := r.upper - r.activity
		if value < 0 {
			slack, value = r.activity-r.lower, -value
		}
		if value > 1 {
			slack = floorDiv(slack, value)
		}
		s.ticks += 2
		if ahead = min(ahead, slack); ahead <= back {
			break
		}
	}
	if step := max(ahead, back) * direction; step != 0 {
		s.shift(j, step)
	}
}

// stepFor returns the step of an entry's column that changes its row by need, or
// comes closest within the column's bounds.
func (s *state) stepFor(e *entry, need int64) int64 {
	direction, room := int64(-1), s.columns[e.column].x
	if (e.value > 0) == (need > 0) {
		direction, room = 1, s.Upper[e.column]-room
	}
	if room > 1 {
		room = min(room, (abs(need)-1)/abs(e.value)+1)
	}
	return direction * room
}

// randomStep returns a step within the bounds of column j. All orders of magnitude
// are equally likely, and a step to a bound more so.
func (s *state) randomStep(j int32) int64 {
	x, upper := s.columns[j].x, s.Upper[j]
	if upper == 1 {
		return 1 - 2*x
	}
	direction, room := int64(1), upper-x
	if room == 0 || x > 0 && s.random.IntN(2) == 0 {
		direction, room = -1, x
	}
	return direction * min(room, 1<<s.random.IntN(bits.Len64(uint64(room))+2))
}

// repair adds to the move the cheapest of up to breadth moves that take row i
// towards its limits, and reports whether there was one.
func (s *state) repair(i int32, breadth, partners int) bool {
	need, start := s.rows[i].need(), s.mark()
	s.kept = s.kept[:0]
	least := math.Inf(1)
	for d := s.draw(s.moversOf(i, need), breadth); d.left > 0; {
		e := &s.entries[d.next()]
		if s.columns[e.column].locked {
			continue
		}
		if s.move(e.column, s.stepFor(e, need), partners) && s.cost < least {
			if d.left == 0 {
				return true
			}
			least, s.kept = s.cost, append(s.kept[:0], s.trail[start.length:]...)
		}
		s.undo(start)
	}
	s.replay(s.kept)
	return len(s.kept) > 0
}

// replay adds changes to the move.
func (s *state) replay(changes []change) {
	for _, ch := range changes {
		s.shift(ch.column, ch.step)
	}
}

// eject adds a link to a chain: a repair of the row that the move has pushed furthest
// beyond its limits, by weight. It reports whether there is one.
func (s *state) eject(breadth, partners int) bool {
	worst, most := int32(-1), 0.0
	for _, ch := range s.trail {
		c := &s.columns[ch.column]
		for _, e := range s.entries[c.first:c.last] {
			r := &s.rows[e.row]
			if need := r.need(); need != 0 && (need > 0) != (e.value*ch.step > 0) {
				if cost := r.weight * float64(abs(need)); cost > most {
					worst, most = e.row, cost
				}
			}
		}
		s.ticks += 2 * int(c.last-c.first)
	}
	return worst >= 0 && s.repair(worst, breadth, partners)
}

func floorDiv(a, b int64) int64 {
	if a < 0 {
		return -((b - 1 - a) / b)
	}
	return a / b
}
