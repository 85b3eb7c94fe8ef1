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

// record sums what branching one way has done: the fall of the bound for each
// unit that the column moved (its pseudocost), and how often nothing was left.
type record struct{ fall, prunings, count float64 }

// history holds the records of each column, and of all together.
type history struct {
	columns [][2]record
	all     record
}

// of returns the history of some columns.
func (h history) of(columns []int32) history {
	if h.columns == nil {
		return h
	}
	part := history{make([][2]record, len(columns)), h.all}
	for k, j := range columns {
		part.columns[k] = h.columns[j]
	}
	return part
}

func (h *history) learn(j int32, way direction, distance, fall float64, wasPruned bool) {
	if !(fall < math.MaxFloat64/4) {
		fall = 2 * h.fall(j, way) * distance
	}
	for _, r := range [...]*record{&h.columns[j][way], &h.all} {
		if r.fall, r.count = r.fall+max(fall, 0)/max(distance, 0.01), r.count+1; wasPruned {
			r.prunings++
		}
	}
}

// fall returns the pseudocost, or the mean of all for a column that has none.
func (h *history) fall(j int32, way direction) float64 {
	if r := h.columns[j][way]; r.count > 0 {
		return r.fall / r.count
	}
	return h.typical()
}

func (h *history) typical() float64 { return (h.all.fall + 1e-6) / (h.all.count + 1e-6) }

// score rates a branch by the product of its two falls, and breaks ties by prunings.
func (h *history) score(j int32, falls [2]float64) float64 {
	least, prunings := 1e-3*h.typical(), 0.0
	for _, r := range h.columns[j] {
		prunings += r.prunings / (r.count + 1)
	}
	return (falls[down] + least) * (falls[up] + least) * (1 + prunings)
}

// branch is a split of one column's range between floor and floor+1.
type branch struct {
	column   int32
	floor    int64
	distance [2]float64 // from the point to each side
	falls    [2]float64 // the expected fall of the bound on each side
	score    float64
}

func (b branch) side(way direction) domain.Range {
	if way == down {
		return domain.Range{Column: b.column, Upper: b.floor}
	}
	return domain.Range{Column: b.column, Lower: b.floor + 1, Upper: math.MaxInt64}
}

// branchOn returns the branch on a fractional column, as its history rates it.
func (s *search) branchOn(j int32) branch {
	floor := math.Floor(s.x[j])
	b := branch{column: j, floor: int64(floor), distance: [2]float64{s.x[j] - floor, floor + 1 - s.x[j]}}
	b.falls = [2]float64{b.distance[down] * s.history.fall(j, down), b.distance[up] * s.history.fall(j, up)}
	b.score = s.history.score(j, b.falls)
	return b
}

// choose is reliability branching (Achterberg, Koch and Martin, 2005). If a trial
// prunes one side, it narrows the box to the other instead, and reports that.
func (t *tree) choose() (best branch, narrowed bool) {
	t.branches = t.branches[:0]
	for _, j := range t.fractional {
		b := t.branchOn(j)
		if t.branches = append(t.branches, b); b.score > best.score || len(t.branches) == 1 {
			best = b
		}
	}
	t.Spend(15 * len(t.branches))
	doubtful := func(b branch) bool {
		return min(t.history.columns[b.column][down].count, t.history.columns[b.column][up].count) < reliability
	}
	if !t.mayTry() || len(t.branches) == 1 || !slices.ContainsFunc(t.branches, doubtful) {
		return best, false
	}
	slices.SortFunc(t.branches, func(a, b branch) int { return cmp.Compare(b.score, a.score) })
	t.lp.Save(t)
	best.score = -1
	for k, failures := 0, 0; k < len(t.branches) && failures < lookahead && (k == 0 || t.mayTry()); k++ {
		b := t.branches[k]
		if doubtful(b) && t.try(&b) {
			return b, true
		}
		if failures++; b.score > best.score {
			best, failures = b, 0
		}
	}
	return best, false
}

func (t *tree) mayTry() bool {
	return float64(t.trialTicks) < strongShare*float64(t.spent-t.rootTicks)+float64(t.rootTicks)
}

// try is strong branching on both sides of b. It reports whether one was pruned,
// and has then narrowed the box to the other.
func (t *tree) try(b *branch) (narrowed bool) {
	before, objective := t.spent, t.lp.Objective()
	defer func() { t.trialTicks += t.spent - before }()
	for way := down; way <= up; way++ {
		mark := t.domain.Mark()
		t.domain.Narrow(b.side(way))
		check, side, empty := t.guard("strong branching"), t.rangeOf(b.column), false
		t.lp.Try(side.Column, side.Lower, side.Upper, t.cutoff(), trialPivots, t, func(status simplex.Status) {
			b.falls[way] = max(objective-t.lp.Objective(), 0)
			empty = (status == simplex.CutOff || status == simplex.Infeasible) && t.prunes(status, &t.atTrial)
		})
		check(empty)
		if t.domain.Undo(mark); empty {
			t.history.learn(b.column, way, b.distance[way], objective-t.cutoff(), true)
			t.domain.Narrow(b.side(1 - way))
			return true
		}
		t.history.learn(b.column, way, b.distance[way], b.falls[way], false)
	}
	b.score = t.history.score(b.column, b.falls)
	return false
}

// halve splits the range of the first open column, if there is any. It is needed
// only where the point is whole, and yet is no solution or does not prune the box.
func (s *search) halve() (b branch, found bool) {
	for j := range int32(len(s.x)) {
		if r := s.rangeOf(j); r.Lower < r.Upper {
			b = branch{column: j, floor: r.Lower + (r.Upper-r.Lower)/2}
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
