package branch

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/packip/packip/internal/numeric"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// The first pass keeps firstWidth states, and each further one eight times as
	// many, up to maxWidth: 64 MB in the two lists.
	firstWidth = 1 << 8
	maxWidth   = 1 << 20
	// maxHistory keeps the record of earlier decisions within 64 MB.
	maxHistory = 4 << 20
	// maxBundles keeps the list of bundles within 128 MB.
	maxBundles = 4 << 20
)

// bundle is some copies of a column, taken or left together.
type bundle struct {
	size, profit, copies int64
	column               int32
}

// state is a way to decide the bundles of the core.
type state struct {
	size, profit int64
	history
}

// history tells which bundles differ from the greedy solution: a bit for each
// of the latest decisions, and the index of the history of the 64 before them.
type history struct {
	changed uint64
	earlier int32
}

// knapsack is the state of one pass of [Knapsack].
type knapsack struct {
	host     task.ProofHost
	capacity int64
	bundles  []bundle // by falling profit for their size
	split    int      // the first bundle that the greedy solution leaves out
	x        []int64
	width    int

	states, next []state
	decided      []int32 // the bundles of the core, in the order they joined it
	archive      []history
	dropped      int64 // the largest bound of a state that the width had no room for
}

// Knapsack solves a packing that suits it by dynamic programming on a core that
// grows outward from the greedy solution's last bundle (Pisinger, 1997). It
// keeps only states that no other dominates and whose bound beats the best.
//
// Where those are too many it keeps the ones with the highest bounds, and tries
// again with more. So it finds good solutions early, and has a bound even when
// it cannot finish.
func Knapsack(p *model.Packing, host task.ProofHost) {
	k := &knapsack{host: host, capacity: p.Capacity[0], bundles: bundles(p), x: make([]int64, len(p.Profit))}
	var greedy state
	for k.split < len(k.bundles) && greedy.size+k.bundles[k.split].size <= k.capacity {
		greedy.size += k.bundles[k.split].size
		greedy.profit += k.bundles[k.split].profit
		k.split++
	}
	for k.width = firstWidth; k.width <= maxWidth && k.pass(greedy); k.width *= 8 {
		if host.Limit(k.dropped); k.dropped <= host.Best() {
			return
		}
	}
}

// SuitsKnapsack reports whether p has one row, and few enough copies for [Knapsack].
func SuitsKnapsack(p *model.Packing) bool {
	return len(p.Capacity) == 1 && countBundles(p) <= maxBundles
}

func countBundles(p *model.Packing) (count int) {
	for _, upper := range p.Upper {
		count += bits.Len64(uint64(upper))
	}
	return count
}

// bundles splits each column into 1, 2, 4, … copies, which can make up any count.
func bundles(p *model.Packing) []bundle {
	columns := make([]bundle, len(p.Profit))
	for j, profit := range p.Profit {
		columns[j] = bundle{profit: profit, copies: p.Upper[j], column: int32(j)}
		if _, values := p.Columns.Line(j); len(values) > 0 {
			columns[j].size = values[0]
		}
	}
	slices.SortFunc(columns, func(a, b bundle) int {
		aHigh, aLow := bits.Mul64(uint64(a.profit), uint64(b.size))
		bHigh, bLow := bits.Mul64(uint64(b.profit), uint64(a.size))
		return cmp.Or(cmp.Compare(bHigh, aHigh), cmp.Compare(bLow, aLow), cmp.Compare(b.size, a.size), cmp.Compare(a.column, b.column))
	})
	all := make([]bundle, 0, countBundles(p))
	for _, c := range columns {
		for copies, left := int64(1), c.copies; left > 0; copies = min(2*copies, left) {
			all = append(all, bundle{c.size * copies, c.profit * copies, copies, c.column})
			left -= copies
		}
	}
	return all
}

// pass runs the program once at the present width, and returns false if the host stops it.
func (k *knapsack) pass(greedy state) bool {
	k.states, k.decided, k.archive, k.dropped = append(k.states[:0], greedy), k.decided[:0], k.archive[:0], 0
	k.offer(greedy)
	from, to := k.split, k.split // the core is bundles[from:to]
	for len(k.states) > 0 && to-from < len(k.bundles) {
		if len(k.decided)%64 == 0 {
			if len(k.archive)+len(k.states) > maxHistory {
				k.trim(k.outlook(from, to), 0)
				break
			}
			k.closeHistories()
		}
		joins, sign := to, int64(1)
		if to == len(k.bundles) || from > 0 && len(k.decided)%2 == 1 {
			from--
			joins, sign = from, -1
		} else {
			to++
		}
		outlook := k.outlook(from, to)
		k.decide(joins, sign, outlook)
		if len(k.states) > k.width {
			k.trim(outlook, k.width)
		}
		if !k.host.Spend(16*len(k.states) + 32) {
			return false
		}
	}
	return true
}

// outlook is what the bundles outside the core can do for a state.
type outlook struct {
	capacity int64
	// fill is the most profit that a unit of room can earn, and free the least
	// that making a unit of room costs.
	fill, free float64
}

func (k *knapsack) outlook(from, to int) outlook {
	o := outlook{capacity: k.capacity, free: 1 << 63}
	if to < len(k.bundles) {
		o.fill = float64(k.bundles[to].profit) / float64(k.bundles[to].size) * (1 + 4*numeric.Roundoff)
	}
	if from > 0 && k.bundles[from-1].size > 0 {
		o.free = float64(k.bundles[from-1].profit) / float64(k.bundles[from-1].size) * (1 - 4*numeric.Roundoff)
	}
	return o
}

// margin bounds by how much the completions of s can pass the profit need. Its
// sign is safe, because the rates are rounded outward by more than its own error.
func (o outlook) margin(s state, need int64) float64 {
	room, rate := o.capacity-s.size, o.fill
	if room < 0 {
		rate = o.free
	}
	return float64(s.profit-need) + float64(room)*rate
}

// decide merges the states with their copies in which the bundle is added
// (sign 1) or taken out (sign −1). Both lists ascend in size and in profit.
func (k *knapsack) decide(joins int, sign int64, o outlook) {
	size, profit, bit := sign*k.bundles[joins].size, sign*k.bundles[joins].profit, uint64(1)<<(len(k.decided)%64)
	k.decided = append(k.decided, int32(joins))
	states, next, need := k.states, k.next[:0], k.host.Best()+1
	best, highest := state{profit: -1}, int64(-1)
	for same, other := 0, 0; same < len(states) || other < len(states); {
		var s state
		if other == len(states) || same < len(states) && states[same].size <= states[other].size+size {
			s = states[same]
			same++
		} else {
			s = states[other]
			s.size, s.profit, s.changed = s.size+size, s.profit+profit, s.changed|bit
			other++
		}
		if s.profit <= highest {
			continue
		}
		if highest = s.profit; s.size <= k.capacity {
			best = s
		}
		if last := len(next) - 1; last >= 0 && next[last].size == s.size {
			next[last] = s
		} else if s.size <= 2*k.capacity && o.margin(s, need) >= 0 {
			next = append(next, s)
		}
	}
	k.states, k.next = next, states
	k.offer(best)
}

// offer hands the solution of s to the host if it is better.
func (k *knapsack) offer(s state) {
	if s.profit <= k.host.Best() {
		return
	}
	clear(k.x)
	for _, b := range k.bundles[:k.split] {
		k.x[b.column] += b.copies
	}
	h := s.history
	for d, joined := range slices.Backward(k.decided) {
		if b := k.bundles[joined]; h.changed>>(d%64)&1 == 1 && int(joined) < k.split {
			k.x[b.column] -= b.copies
		} else if h.changed>>(d%64)&1 == 1 {
			k.x[b.column] += b.copies
		}
		if d%64 == 0 {
			h = k.archive[h.earlier]
		}
	}
	k.host.Offer(k.x)
	k.host.Spend(3 * len(k.bundles))
	if k.host.Best() < s.profit {
		k.dropped = max(k.dropped, s.profit) // turned down, yet it dominates others
	}
}

// closeHistories moves the states' full histories to the archive.
func (k *knapsack) closeHistories() {
	for i := range k.states {
		k.archive = append(k.archive, k.states[i].history)
		k.states[i].history = history{earlier: int32(len(k.archive) - 1)}
	}
}

// trim drops all but about keep states, those with the lowest bounds.
func (k *knapsack) trim(o outlook, keep int) {
	const samples = 127
	need := k.host.Best() + 1
	var margins [samples]float64
	for i := range margins {
		margins[i] = o.margin(k.states[i*len(k.states)/samples], need)
	}
	slices.Sort(margins[:])
	least, kept := margins[min(samples-1, samples-samples*keep/len(k.states))], k.states[:0]
	for _, s := range k.states {
		if margin := o.margin(s, need); margin >= least && len(kept) < keep {
			kept = append(kept, s)
		} else {
			k.dropped = max(k.dropped, need+min(task.Floor(margin*(1+4*numeric.Roundoff)), 1<<61))
		}
	}
	k.states = kept
}
