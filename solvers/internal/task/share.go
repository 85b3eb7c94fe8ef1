package task

import (
	"cmp"
	"math"
	"slices"
)

// The weights of the techniques, where a search that is not paying has 1.
const (
	payingWeight   = 5
	openingWeight  = 0.7 // of a proof whose length is not yet known
	closingWeight  = 4   // of a proof that will end in time
	hopelessWeight = 0.03
	// A proof keeps its opening weight until it has had a thread for this share of the run.
	openingShare = 0.02
	// The leader starts with leadWeight, which halves with each leadShare of the run that
	// it has a thread, or in a short run with each leadTicks.
	leadWeight = 24
	leadShare  = 0.03
	leadTicks  = 150e6
	// Beyond wideGap the relaxation is too weak for that, and it starts with wideWeight.
	wideGap, wideWeight = 0.25, 2
	// The leader gets every thread in all but one of rushTurns turns, if it should
	// then end within reach of the time that is left.
	rushTurns = 5
	reach     = 1.0
	// Where the gap is tight, the relaxation knows more than the searches. A member
	// that would run in every turn then has tightWeight, and so has the leader at its
	// root, for up to rootShare of the run.
	tightGap    = 0.025
	tightWeight = 4
	rootShare   = 0.3
	// A search then has idleWeight, if the exact engine has gone on improving for
	// idleFactor times as long as it did.
	idleWeight, idleFactor = 0.1, 8
)

// pick returns the members for the next turn.
func (t *Team) pick(members []*Member) []*Member {
	slices.SortStableFunc(members, func(a, b *Member) int { return cmp.Compare(a.service, b.service) })
	leader := slices.IndexFunc(members, func(m *Member) bool { return m.technique.Role == Leads })
	rush := leader >= 0 && members[leader].overrun(t.Clock.Elapsed(t.Meter.Used())) < reach*float64(t.Threads)
	if t.Exchange != nil {
		rush = t.Exchange(rush) && rush
	}
	t.turns++
	// A member that has run for free, or has waited, has no claim to more for that.
	if paying := slices.IndexFunc(members, func(m *Member) bool { return !m.free && !m.waits() }); paying >= 0 {
		for _, m := range members[:paying] {
			m.service = members[paying].service
		}
	}
	picked := slices.DeleteFunc(slices.Clone(members), func(m *Member) bool {
		if rush && t.turns%rushTurns != 0 {
			return m.technique.Role != Leads && m.technique.Role != Helps
		}
		return m.waits()
	})
	return picked[:min(t.Threads, len(picked))]
}

// waits reports whether the member has nothing to do in an ordinary turn.
func (m *Member) waits() bool {
	return m.technique.Role == Helps || m.technique.Role == Improves && m.team.X == nil
}

// progress is the share of a proof that was done after a share of the run.
type progress struct{ used, explored float64 }

// note keeps the leader's progress, so that its recent pace is known. A restart begins the record again.
func (m *Member) note() {
	switch {
	case m.technique.Role != Leads:
	case !(m.explored >= m.lately.explored/2):
		m.earlier, m.lately = progress{used: m.used}, progress{used: m.used}
	case m.used > 1.5*m.lately.used:
		m.earlier, m.lately = m.lately, progress{m.used, m.explored}
	}
}

// overrun returns the estimated rest of a proof over the time that is left at the elapsed share now.
func (m *Member) overrun(now float64) float64 {
	if !(m.explored > m.earlier.explored) {
		return math.Inf(1)
	}
	return (m.used - m.earlier.used) * (1 - m.explored) / (m.explored - m.earlier.explored) / max(1-now, openingShare)
}

// weight returns the member's claim on the threads at the elapsed share now. A
// technique counts more if it improved in the later half of the time so far. A
// proof counts by how its estimated length compares with the time left.
func (m *Member) weight(now float64) float64 {
	weight := 1.0
	switch {
	case m.technique.Role < Proves:
	case math.IsNaN(m.explored) || m.used < openingShare:
		weight = openingWeight
	default:
		// Depth-first estimates start far too long, hence the gentle fall.
		weight = min(closingWeight, max(hopelessWeight, closingWeight/math.Sqrt(m.overrun(now))))
	}
	tight := m.team.Gap < tightGap
	if m.technique.Role == Leads {
		start := float64(leadWeight)
		if m.team.Gap > wideGap {
			start = wideWeight
		}
		weight = max(weight, start*math.Exp2(-m.used/max(leadShare, leadTicks/m.team.Clock.Span())))
		if math.IsNaN(m.explored) && m.used < rootShare && !(m.team.Gap > 4*tightGap) {
			weight = max(weight, 2*tightWeight)
		} else if tight {
			weight = max(weight, openingWeight)
		}
	}
	switch {
	case tight && m.technique.Role == Searches && m.paid < m.team.engineImproved/idleFactor:
		weight *= idleWeight
	case m.paid <= now/2:
	case m.technique.Role < Proves:
		weight *= payingWeight
	case m.technique.Role == Leads:
		weight = max(weight, payingWeight/2.0)
	}
	if tight && math.IsInf(m.technique.Weight, 1) {
		return tightWeight * weight
	}
	return m.technique.Weight * weight
}
