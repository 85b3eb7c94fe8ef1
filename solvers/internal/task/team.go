package task

import (
	"math"
	"slices"
	"sync"

	"github.com/packip/packip/internal/work"
)

// A turn lasts from shortestTurn to longestTurn ticks or nanoseconds, growing
// with the run, and at least as long as some passes over the matrix.
const (
	shortestTurn = 1e6
	longestTurn  = 30e6
	turnGrowth   = 1.1
	turnPasses   = 20
)

// Technique is one member of a team.
type Technique struct {
	// Name is a word or two that tells the user which technique found a solution.
	Name string
	Run  func(*Member)
	// Weight scales its claim on the threads. If infinite, it runs in every turn
	// unless the gap is tight.
	Weight float64
	Role   Role
}

// Role tells how a technique is given threads.
type Role int

// The roles.
const (
	// Searches is a heuristic, and Improves one that waits for a first solution.
	Searches Role = iota
	Improves
	// Prepares is a step that the next team needs.
	Prepares
	// Proves is an exact method, as are the roles that follow.
	Proves
	// Leads is the exact method that is tried first, and ends only when nothing is
	// left to find. Helps works on its proof once that is within reach.
	Leads
	Helps
)

// last reports whether the team has no more to do once such a technique ends.
func (r Role) last() bool { return r == Prepares || r == Leads }

// Team runs techniques side by side on one problem, sharing one best solution
// and one bound.
//
// It works in turns. In each, the members that have had least for their weight
// run on a thread each. They exchange results only between turns and in a fixed
// order, so they need no locks, and a run that counts work repeats exactly.
type Team struct {
	Problem Problem
	// Entries is the size of its matrix.
	Entries int
	Threads int
	Meter   *work.Meter
	Clock   Clock
	// Accept, if not nil, has the last word on each better solution. It is called concurrently.
	Accept func(x []int64, meter *work.Meter) bool
	// Exchange, if not nil, is called between turns, with whether the leader is to be
	// helped. It reports whether it can be.
	Exchange func(wanted bool) bool

	// X is the best solution or nil, Profit its profit, and Bound what none exceeds. The
	// caller sets them before Run. X is replaced, never changed.
	X             []int64
	Profit, Bound int64

	// Gap is the relative gap in the user's terms, or NaN. The caller keeps it up to date.
	Gap float64
	// Finder names the technique that found X, if a member did.
	Finder string

	busy, turns int // members at work in this turn, and turns so far
	// improved is the elapsed share at the last better solution, and engineImproved
	// that at the last one that no local search found.
	improved, engineImproved float64
}

// Run works until the bound is met, the meter runs out or the techniques end.
// It calls improved after each turn that raises Profit or lowers Bound, and
// stops if that returns false.
func (t *Team) Run(techniques []Technique, improved func() bool) {
	members := make([]*Member, len(techniques))
	for k, technique := range techniques {
		members[k] = newMember(t, technique)
	}
	length, going := max(shortestTurn, float64(turnPasses*t.Entries)), true
	for going && t.Profit < t.Bound && !t.Meter.Done() {
		picked := t.pick(members)
		if len(picked) == 0 {
			break
		}
		t.turn(picked, length)
		going = (!t.collect(picked) || improved()) && !slices.ContainsFunc(picked, func(m *Member) bool { return m.finished && m.technique.Role.last() })
		members = slices.DeleteFunc(members, func(m *Member) bool { return m.finished })
		length = max(length, min(length*turnGrowth, longestTurn))
	}
	// Stopping a member lets it hand over what it has not yet offered.
	for _, m := range members {
		m.stop()
	}
	if t.collect(members) {
		improved()
	}
}

// turn runs the members at once for the given length.
func (t *Team) turn(members []*Member, length float64) {
	t.busy = len(members)
	length = min(length, float64(t.Meter.Left()/int64(t.busy))+1)
	before := t.Clock.Elapsed(t.Meter.Used())
	var running sync.WaitGroup
	for _, m := range members {
		meter := t.Clock.part(t.Meter, int64(length))
		running.Go(func() { m.turn(meter) })
	}
	running.Wait()
	for _, m := range members {
		t.Meter.Charge(m.meter.Used())
	}
	now := t.Clock.Elapsed(t.Meter.Used())
	for _, m := range members {
		m.used += now - before
		m.note()
		weight := m.weight(now)
		m.service, m.free = m.service+length/weight, math.IsInf(weight, 1)
	}
}

// collect takes over the members' solutions and bounds, and reports whether any was better.
func (t *Team) collect(members []*Member) (improved bool) {
	for _, m := range members {
		if m.profit > t.Profit {
			t.X, t.Profit, t.Finder, improved = m.x, m.profit, m.technique.Name, true
			m.paid = t.Clock.Elapsed(t.Meter.Used())
			if t.improved = m.paid; m.technique.Role != Searches {
				t.engineImproved = m.paid
			}
		}
	}
	for _, m := range members {
		if bound := max(m.bound, t.Profit); bound < t.Bound {
			t.Bound, improved = bound, true
		}
	}
	return improved
}
