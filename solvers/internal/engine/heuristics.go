package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/reduce"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// heuristicShare is the part of the tree's work that goes to looking for
	// solutions. It doubles while that succeeds.
	heuristicShare = 0.1
	// minFixedShare is the share of the open columns that a neighbourhood has to fix.
	minFixedShare = 0.4
)

// heuristics is the state of a search's own hunt for solutions.
type heuristics struct {
	// active is the direction in which most columns of the root's point can move:
	// up in a packing, and down in the packing form of a covering. A step that way
	// decides much, and a step back little.
	active         direction
	heuristicTicks int
	// coreShare is the size of the next core over the number of fractional columns.
	coreShare           float64
	attempts, successes int
}

// diveRule chooses the column that a dive rounds next.
type diveRule int

const (
	mostActive diveRule = iota
	leastFractional
	guided
	byPseudocost
	diveRules
)

func (s *search) orient() {
	balance := 0
	for j, value := range s.x {
		balance += cmp.Compare(float64(s.form.Upper[j]), 2*value)
	}
	if s.active = down; balance >= 0 {
		s.active = up
	}
}

// preferred returns the side of a branch to explore first.
func (s *search) preferred(b branch) direction {
	if b.distance[s.active] > 0.7 || b.distance[s.active] == 0 && b.falls[s.active] > 0 {
		return 1 - s.active
	}
	return s.active
}

// searchRoot dives and searches the neighbourhoods of the root's point.
func (s *search) searchRoot() outcome {
	allowance := 2*s.spent + 2_000_000
	for _, attempt := range []func(){
		func() { s.dive(mostActive, allowance) },
		func() { s.searchAround(nil, allowance) },
		func() { s.searchCore(allowance) },
		func() { s.searchAround(s.Incumbent(), allowance) },
	} {
		attempt()
		if result := s.settleRoot(); result != open || s.worthRestarting(earlyRestartShare) {
			return result
		}
	}
	return open
}

// searchNode runs a heuristic if one is due, and reports whether it has.
func (t *tree) searchNode() bool {
	share := heuristicShare * (1 + 10*float64(t.successes)/float64(t.attempts+5))
	if t.settings.Brief || float64(t.heuristicTicks) > share*float64(t.spent-t.rootTicks) || t.nodes < 10 {
		return false
	}
	before, best := t.spent, t.Best()
	allowance := t.rootTicks/2 + t.spent/50 + 1_000_000
	switch t.attempts++; t.attempts % 3 {
	case 0:
		t.searchAround(t.Incumbent(), allowance)
	case 1:
		t.searchCore(2 * allowance)
	default:
		t.round()
		t.dive(diveRule(t.attempts/3)%diveRules, allowance)
	}
	if t.heuristicTicks += t.spent - before + t.spent/t.nodes; t.Best() > best {
		t.successes++
	}
	return true
}

// round fixes the columns one by one at the value nearest to the point's, the
// most active first, and propagates each. Then it moves each as far as it gains.
func (s *search) round() {
	mark := s.domain.Mark()
	defer s.undo(mark)
	var order []int32
	activity := func(j int32) float64 {
		if s.active == up {
			return s.x[j] - float64(s.domain.Lower[j])
		}
		return float64(s.domain.Upper[j]) - s.x[j]
	}
	for j := range int32(len(s.x)) {
		if activity(j) > wholeTolerance {
			order = append(order, j)
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(activity(b), activity(a)) })
	for _, j := range order {
		if !s.fixNear(j) {
			return
		}
	}
	for j := range int32(len(s.x)) {
		if !s.fixNear(j) {
			return
		}
	}
	copy(s.candidate, s.domain.Lower)
	s.fill(s.candidate)
	s.offer(s.candidate)
}

// fixNear fixes column j at the value nearest to the point's, or failing that
// beside it, and reports whether the box may still hold a solution.
func (s *search) fixNear(j int32) bool {
	if s.domain.Fixed(j) {
		return true
	}
	mark, value := s.domain.Mark(), s.nearest(j)
	other := value - 1
	if value == s.domain.Lower[j] || value < s.domain.Upper[j] && s.x[j] > float64(value) {
		other = value + 1
	}
	for _, value := range [...]int64{value, other} {
		if s.domain.Narrow(domain.Range{Column: j, Lower: value, Upper: value}) && s.domain.Propagate() {
			return s.Spend(0)
		}
		s.domain.Undo(mark)
	}
	return false
}

// fill moves each column of the solution x in turn as far as it gains and the rows allow.
func (s *search) fill(x []int64) {
	f, activity := s.form, make([]int64, len(s.form.RowLower))
	for i := range activity {
		activity[i] = f.Activity(i, x)
	}
	for j, profit := range f.Profit {
		sign, steps := int64(1), f.Upper[j]-x[j]
		if profit <= 0 {
			sign, steps = -1, x[j]
		}
		rows, values := f.Columns.Line(j)
		for e := 0; e < len(rows) && steps > 0; e++ {
			if i, a := rows[e], sign*values[e]; a > 0 {
				steps = min(steps, (f.RowUpper[i]-activity[i])/a)
			} else {
				steps = min(steps, (f.RowLower[i]-activity[i])/a)
			}
		}
		if steps > 0 && profit != 0 {
			x[j] += sign * steps
			for e, i := range rows {
				activity[i] += sign * steps * values[e]
			}
		}
	}
	s.Spend(4 * len(f.Rows.Index))
}

// dive rounds fractional columns and solves again until the point is whole, or
// both ways of one column fail, or the allowance is spent. It leaves the point stale.
func (s *search) dive(rule diveRule, allowance int) {
	const batchShare = 20 // one in so many fractional columns is rounded at a time
	mark, basis, end, incumbent := s.domain.Mark(), s.lp.Basis(), s.spent+allowance, s.Incumbent()
	for result, share := open, batchShare; result == open && len(s.fractional) > 0 && s.spent < end; {
		moves, before := s.rank(rule, incumbent), s.domain.Mark()
		moves = moves[:1+len(moves)/share]
		for _, m := range moves {
			if at := s.domain.Mark(); !s.take(m.split, m.way) {
				s.domain.Undo(at)
			}
		}
		if result = pruned; s.domain.Mark() > before {
			result = s.settle()
		}
		if result == pruned {
			s.undo(before)
			if share = min(4*share, 1<<30); len(moves) > 1 || s.take(moves[0].split, 1-moves[0].way) {
				result = s.settle()
			}
		}
		if result == open && s.spent >= end {
			s.round()
		}
	}
	s.undo(mark)
	s.lp.SetBasis(basis)
}

// move is a side of a branch, which a dive takes in order of cost.
type move struct {
	branch
	way  direction
	cost float64
}

func (s *search) rank(rule diveRule, incumbent []int64) []move {
	moves := make([]move, len(s.fractional))
	for k, j := range s.fractional {
		m := move{branch: s.branchOn(j), way: s.active}
		switch {
		case rule == guided && incumbent != nil:
			if m.way = down; incumbent[j] > m.floor {
				m.way = up
			}
		case rule != mostActive && m.distance[m.way] > 0.5:
			m.way = 1 - m.way
		}
		if m.cost = m.distance[m.way] + 0.05*s.random.Float64(); rule == byPseudocost {
			m.cost = (m.falls[m.way] + 1e-9) / (m.falls[1-m.way] + 1e-9)
		}
		moves[k] = m
	}
	slices.SortFunc(moves, func(a, b move) int { return cmp.Compare(a.cost, b.cost) })
	s.Spend(100 * len(moves))
	return moves
}

// searchAround solves the problem with the columns fixed on which the point and a
// solution agree (RINS: Danna, Rothberg and Le Pape, 2005), or without one, those
// on which the point is whole (RENS: Berthold, 2014).
func (s *search) searchAround(solution []int64, allowance int) {
	lower, upper := make([]int64, len(s.x)), make([]int64, len(s.x))
	left := 0
	for j, value := range s.x {
		most := float64(s.form.Upper[j])
		lower[j], upper[j] = int64(min(max(math.Floor(value+wholeTolerance), 0), most)), int64(min(max(math.Ceil(value-wholeTolerance), 0), most))
		if solution != nil {
			lower[j], upper[j] = min(lower[j], solution[j]), max(upper[j], solution[j])
		}
		if lower[j] < upper[j] {
			left++
		}
	}
	if float64(left) <= (1-minFixedShare)*float64(len(s.rootRanges)) {
		s.searchBox(lower, upper, allowance)
	}
}

// searchCore solves the problem on the columns whose reduced profits are nearest
// to 0, with the others at the bound that the duals favour. The core grows while
// it is solved within the allowance (kernel search: Angelelli, Mansini and Speranza, 2010).
func (s *search) searchCore(allowance int) {
	for end := s.spent + allowance; s.spent < end; s.coreShare *= 1.5 {
		s.coreShare = max(s.coreShare, 2)
		order := slices.Clone(s.rootRanges)
		size := int(s.coreShare * float64(len(s.fractional)+10))
		if float64(size) > (1-minFixedShare)*float64(len(order)) {
			s.coreShare /= 1.5
			return
		}
		for j, value := range s.x {
			if value > float64(s.domain.Lower[j]) && value < float64(s.domain.Upper[j]) {
				s.candidate[j] = -1
			} else {
				s.candidate[j] = int64(math.Float64bits(math.Abs(s.proof.Reduced[j])))
			}
		}
		order = slices.DeleteFunc(order, func(r domain.Range) bool { return s.domain.Fixed(r.Column) })
		slices.SortFunc(order, func(a, b domain.Range) int { return cmp.Compare(s.candidate[a.Column], s.candidate[b.Column]) })
		lower := make([]int64, len(s.x))
		for j := range lower {
			lower[j] = s.nearest(int32(j))
		}
		upper := slices.Clone(lower)
		for _, r := range order[:min(size, len(order))] {
			lower[r.Column], upper[r.Column] = r.Lower, r.Upper
		}
		if s.Spend(100 * len(order)); !s.searchBox(lower, upper, end-s.spent) {
			s.coreShare /= 1.2
			return
		}
	}
}

// searchBox solves the problem within some ranges, and reports whether the allowance was enough.
func (s *search) searchBox(lower, upper []int64, allowance int) (solved bool) {
	settings, effort := Settings{Scope: max(s.settings.Scope, reduce.KeepOptimumQuickly), Brief: true}, task.Allow(s, allowance)
	p := &problem{form: s.form, lower: lower, upper: upper, history: s.history, wrap: unwrapped}
	p.solve(settings, s.random, excursion{s, effort})
	return effort.Spend(0)
}
