package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/simplex"
)

const (
	// A column's record is trusted once each direction has been seen reliability times.
	reliability = 3
	// Strong branching ends after lookahead columns in a row that are no better.
	lookahead = 6
	// It may take strongShare of the work, and at the start some times that of the root.
	strongShare = 0.3
	trialPivots = 25
)

// direction is one side of a branch.
type direction int

const (
	down direction = iota
	up
)

// split divides a box in two: a column's range between floor and floor+1, or if
// the column is −1, by a pair of rows.
type split struct {
	column int32
	floor  int64
	pair   pair
}

// take narrows the box to one side of a split and propagates, and reports whether it may hold a solution.
func (s *search) take(by split, way direction) bool {
	side := domain.Range{Column: by.column, Upper: by.floor}
	switch {
	case by.column < 0:
		return s.separate(by.pair, way) && s.domain.Propagate()
	case way == up:
		side.Lower, side.Upper = by.floor+1, math.MaxInt64
	}
	return s.domain.Narrow(side) && s.domain.Propagate()
}

// branch is a split that cuts off the point.
type branch struct {
	split
	distance [2]float64 // from the point to each side
	falls    [2]float64 // the expected fall of the bound on each side
	score    float64
	seen     float64 // how often both sides have been tried
}

// branchOn returns the branch on a fractional column.
func (s *search) branchOn(j int32) branch {
	floor := math.Floor(s.x[j])
	return s.rated(branch{split: split{column: j, floor: int64(floor)}, distance: [2]float64{s.x[j] - floor, floor + 1 - s.x[j]}})
}

// choose is reliability branching (Achterberg, Koch and Martin, 2005). If a trial
// prunes one side of a branch, it returns that branch and the side that is left.
func (t *tree) choose() (best branch, left direction, halved bool) {
	t.branches = t.branches[:0]
	for _, j := range t.fractional {
		t.branches = append(t.branches, t.branchOn(j))
	}
	t.addPairs()
	best = t.branches[0]
	for k := range t.branches {
		if t.branches[k].score > best.score {
			best = t.branches[k]
		}
	}
	t.Spend(30 * len(t.branches))
	doubtful := func(b branch) bool { return b.seen < reliability }
	if !t.mayTry() || len(t.branches) == 1 || !slices.ContainsFunc(t.branches, doubtful) {
		return best, down, false
	}
	slices.SortFunc(t.branches, func(a, b branch) int { return cmp.Compare(b.score, a.score) })
	t.Spend(200 * len(t.branches))
	t.lp.Save(t)
	best.score = -1
	for k, failures := 0, 0; k < len(t.branches) && failures < lookahead && (k == 0 || t.mayTry()); k++ {
		b := t.branches[k]
		if doubtful(b) {
			if way, empty := t.try(&b); empty {
				return b, 1 - way, true
			}
		}
		if failures++; b.score > best.score {
			best, failures = b, 0
		}
	}
	return best, down, false
}

func (t *tree) mayTry() bool {
	return float64(t.trialTicks) < strongShare*float64(t.spent-t.rootTicks)+float64(t.rootTicks)
}

// try is strong branching on both sides of b. It reports whether one was pruned, and which.
func (t *tree) try(b *branch) (way direction, empty bool) {
	before, objective := t.spent, t.lp.Objective()
	defer func() { t.trialTicks += t.spent - before }()
	for way := down; way <= up; way++ {
		mark, fall := t.domain.Mark(), objective-t.cutoff()
		if empty = !t.take(b.split, way); !empty {
			check := t.guard("strong branching")
			t.lp.Begin()
			t.tell()
			status := t.lp.Try(t.cutoff(), trialPivots, t)
			if empty = (status == simplex.CutOff || status == simplex.Infeasible) && t.prunes(status, &t.atTrial); !empty {
				fall = max(objective-t.lp.Objective(), 0)
			}
			t.lp.Restore()
			check(empty)
		}
		t.domain.Undo(mark)
		t.told, b.falls[way] = mark, fall
		if t.history.learn(b.split, way, b.distance[way], fall, empty); empty {
			return way, true
		}
	}
	own, _ := t.history.records(b.split)
	b.score = t.history.score(own, b.falls)
	return down, false
}

// halve splits the range of the first open column, if there is any. It is needed
// only where the point is whole, and yet is no solution or does not prune the box.
func (s *search) halve() (b branch, found bool) {
	for j := range int32(len(s.x)) {
		if r := s.rangeOf(j); r.Lower < r.Upper {
			b = branch{split: split{column: j, floor: r.Lower + (r.Upper-r.Lower)/2}}
			if s.nearest(j) > b.floor {
				b.falls[down] = 1
			} else {
				b.falls[up] = 1
			}
			return b, true
		}
	}
	return b, false
}
