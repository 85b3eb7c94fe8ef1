package task

import (
	"iter"
	"math"
	"slices"

	"github.com/packip/packip/internal/work"
)

// Member is a technique at work in a [Team], and its host. During a turn it sees
// the team's best as it was when the turn began, and its own finds.
type Member struct {
	team      *Team
	technique Technique
	resume    func() (struct{}, bool)
	stop      func()
	pause     func(struct{}) bool
	meter     *work.Meter
	finished  bool

	x        []int64 // its best solution, if that beats the team's
	profit   int64
	bound    int64
	explored float64 // NaN until a proof reports it
	// earlier and lately are two past states of its proof.
	earlier, lately progress

	used    float64 // the share of the run for which it has had a thread
	service float64 // its turns, each divided by its weight at the time
	free    bool    // whether that was infinite in its last turn
	paid    float64 // the elapsed share at its last improvement
}

func newMember(team *Team, technique Technique) *Member {
	m := &Member{team: team, technique: technique, profit: NoProfit, bound: math.MaxInt64, explored: math.NaN()}
	m.resume, m.stop = iter.Pull(func(pause func(struct{}) bool) {
		m.pause = pause
		technique.Run(m)
	})
	return m
}

// turn lets the technique run until the meter runs out.
func (m *Member) turn(meter *work.Meter) {
	m.meter = meter
	_, paused := m.resume()
	m.finished = !paused
}

// Spend implements [Host].
func (m *Member) Spend(ticks int) bool { return m.meter.Spend(ticks) || m.pause(struct{}{}) }

// Best implements [Host].
func (m *Member) Best() int64 { return max(m.profit, m.team.Profit) }

// Offer implements [Host].
func (m *Member) Offer(x []int64) {
	m.meter.Charge(int64(len(x)))
	if profit := m.team.Problem.Value(x); profit > m.Best() && (m.team.Accept == nil || m.team.Accept(x, m.meter)) {
		m.x, m.profit = slices.Clone(x), profit
	}
}

// Incumbent implements [SearchHost].
func (m *Member) Incumbent() []int64 {
	if m.profit > m.team.Profit {
		return m.x
	}
	return m.team.X
}

// Elapsed implements [SearchHost].
func (m *Member) Elapsed() float64 {
	return m.team.Clock.Planned(m.team.Meter.Used()+m.meter.Used()*int64(m.team.busy), m.team.improved)
}

// Limit implements [ProofHost].
func (m *Member) Limit(bound int64) { m.bound = min(m.bound, bound) }

// Explored implements [ProofHost].
func (m *Member) Explored(share float64) { m.explored = min(share, 1) }
