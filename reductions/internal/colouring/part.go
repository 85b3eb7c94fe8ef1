package colouring

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/reductions/internal/flow"
	"github.com/packip/packip/reductions/internal/instance"
)

// part is some of the requests, with a flow that serves each in full.
type part struct {
	in       *instance.Instance
	strands  [][]flow.Strand
	requests []int
	gamma    float64
}

// whole returns the part of all requests, those that take the most first.
func whole(input Input) part {
	in, strands := input.In, input.Strands
	p, volume := part{in, strands, make([]int, len(strands)), input.Gamma}, make([]float64, len(strands))
	for r := range strands {
		p.requests[r] = r
		for _, strand := range strands[r] {
			volume[r] += strand.Share * float64(len(strand.Path)) * in.Requests[r].Size
		}
	}
	slices.SortStableFunc(p.requests, func(r, s int) int { return cmp.Compare(volume[s], volume[r]) })
	return p
}

// shape holds the quantities in which the theorems are stated. Rows of which a
// request takes nothing do not count.
type shape struct {
	congestion float64 // y
	longest    float64 // d
	// least is η, or 1 if there is no ρ > 0, and largest the largest ρ.
	least, largest float64
}

func (p part) shape() shape {
	s, loads := shape{least: 1}, make([]float64, len(p.in.Room))
	for _, r := range p.requests {
		for _, strand := range p.strands[r] {
			for _, a := range strand.Path {
				row := p.in.Arcs[a].Row
				if ratio := p.in.Ratio(r, row); ratio > 0 {
					loads[row] += strand.Share * ratio
					s.congestion, s.least, s.largest = max(s.congestion, loads[row]), min(s.least, ratio), max(s.largest, ratio)
				}
			}
			s.longest = max(s.longest, p.length(r, strand.Path))
		}
	}
	return s
}

func (p part) length(r int, path instance.Path) float64 {
	length := 0.0
	for _, a := range path {
		if p.in.Ratio(r, p.in.Arcs[a].Row) > 0 {
			length++
		}
	}
	return length
}

// rows returns the paper's m.
func (p part) rows() float64 { return max(1, float64(len(p.in.Room))) }

// split returns the requests that pass a test, and the others.
func (p part) split(test func(r int) bool) (passed, failed part) {
	passed, failed = p, p
	passed.requests, failed.requests = nil, nil
	for _, r := range p.requests {
		if test(r) {
			passed.requests = append(passed.requests, r)
		} else {
			failed.requests = append(failed.requests, r)
		}
	}
	return passed, failed
}

// splitAt returns the requests whose every ρ is at most limit, and the others.
func (p part) splitAt(limit float64) (small, large part) {
	return p.split(func(r int) bool {
		for _, strand := range p.strands[r] {
			if slices.ContainsFunc(strand.Path, func(a int32) bool { return p.in.Ratio(r, p.in.Arcs[a].Row) > limit }) {
				return false
			}
		}
		return true
	})
}

// filtered drops each path that is longer than twice its request's mean, and
// scales up the others, which at most doubles them (Lin and Vitter).
func (p part) filtered() part {
	strands := make([][]flow.Strand, len(p.strands))
	for _, r := range p.requests {
		mean, kept := 0.0, 0.0
		for _, strand := range p.strands[r] {
			mean += strand.Share * p.length(r, strand.Path)
		}
		for _, strand := range p.strands[r] {
			if p.length(r, strand.Path) <= 2*mean {
				strands[r], kept = append(strands[r], strand), kept+strand.Share
			}
		}
		for k := range strands[r] {
			strands[r][k].Share /= math.Max(kept, 0.5)
		}
	}
	p.strands = strands
	return p
}
