package hull

import (
	"cmp"
	"math/bits"
	"slices"
)

// maxStates is the longest list of states. A knapsack that needs more gets the
// bound of those that are open.
const maxStates = 400

// item is some copies of a class, which are packed together or not at all.
type item struct {
	// profit and weight are those of one copy.
	profit, weight int64
	copies         int64
	class          int32
}

// state is the break solution with some items of the core flipped.
type state struct {
	profit, weight int64
	flipped        uint64
}

// knapsack is dynamic programming over an expanding core (Pisinger, "A minimal
// algorithm for the 0-1 knapsack problem", 1997), in whole numbers. Profits and
// the room must be below 2^26.
type knapsack struct {
	items        []item
	states, next []state
	core         []int // the item of each bit of state.flipped
	ticks        int

	room int64
	// The items from low up to high have been through the core. Those before
	// split are in the break solution.
	low, split, high int
	best             state
}

// add enters up to count copies of a class, in bundles of 1, 2, 4 and so on.
func (k *knapsack) add(class int32, profit, weight, count, room int64) {
	if weight > 0 && count*weight > room {
		count = room / weight
	}
	for bundle := int64(1); count > 0; bundle *= 2 {
		k.items, count = append(k.items, item{profit, weight, min(bundle, count), class}), count-bundle
	}
}

// solve returns a profit that no packing of the items exceeds. It is that of
// the best packing unless the core grew too large.
func (k *knapsack) solve(room int64) int64 {
	slices.SortFunc(k.items, func(a, b item) int { return cmp.Compare(b.profit*a.weight, a.profit*b.weight) })
	k.ticks += 20 + 8*len(k.items)*bits.Len(uint(len(k.items)))
	k.room, k.best, k.core = room, state{}, k.core[:0]
	for k.split = 0; k.split < len(k.items); k.split++ {
		it := &k.items[k.split]
		if k.best.weight+it.copies*it.weight > room {
			break
		}
		k.best.profit, k.best.weight = k.best.profit+it.copies*it.profit, k.best.weight+it.copies*it.weight
	}
	first := k.best
	k.low, k.high, k.states = k.split, k.split, append(k.states[:0], first)
	for turn := 0; k.high < len(k.items) || k.low > 0 && k.split < len(k.items); turn++ {
		if len(k.states) == 0 || len(k.states) > maxStates || len(k.core) == 64 {
			break
		}
		if k.low == 0 || turn%2 == 0 && k.high < len(k.items) {
			k.high++
			k.widen(first, k.high-1, 1)
		} else {
			k.low--
			k.widen(first, k.low, -1)
		}
	}
	bound := k.best.profit
	for _, s := range k.states {
		bound = max(bound, k.reach(s))
	}
	return bound
}

// reach returns the most that the items outside the core can make of a state.
func (k *knapsack) reach(s state) int64 {
	switch left := k.room - s.weight; {
	case left >= 0 && k.high == len(k.items):
		return s.profit
	case left >= 0:
		return s.profit + left*k.items[k.high].profit/k.items[k.high].weight
	case k.low == 0 || k.items[k.low-1].weight == 0:
		return 0
	default:
		return s.profit + left*k.items[k.low-1].profit/k.items[k.low-1].weight
	}
}

// widen lets the states add item i or, with the sign −1, drop it.
func (k *knapsack) widen(first state, i int, sign int64) {
	it, edge := &k.items[i], &k.items[k.split]
	flip := state{sign * it.copies * it.profit, sign * it.copies * it.weight, 1 << len(k.core)}
	// The bound of Dembo and Hammer shows most items to be not worth flipping.
	if k.ticks += 10; first.profit+flip.profit+(k.room-first.weight-flip.weight)*edge.profit/edge.weight <= k.best.profit {
		return
	}
	k.core, k.next = append(k.core, i), k.next[:0]
	k.ticks += 20 * len(k.states)
	for a, b, top := 0, 0, int64(-1); a < len(k.states) || b < len(k.states); {
		var s state
		if b == len(k.states) || a < len(k.states) && k.states[a].weight <= k.states[b].weight+flip.weight {
			s, a = k.states[a], a+1
		} else {
			s, b = state{k.states[b].profit + flip.profit, k.states[b].weight + flip.weight, k.states[b].flipped | flip.flipped}, b+1
		}
		if s.profit <= top {
			continue
		}
		if top = s.profit; s.weight <= k.room && s.profit > k.best.profit {
			k.best = s
		}
		if k.reach(s) > k.best.profit {
			k.next = append(k.next, s)
		}
	}
	k.states, k.next = k.next, k.states
}

// packed adds the copies in the best packing to counts, by class.
func (k *knapsack) packed(counts []float32) {
	for _, it := range k.items[:k.split] {
		counts[it.class] += float32(it.copies)
	}
	for set := k.best.flipped; set != 0; set &= set - 1 {
		i := k.core[bits.TrailingZeros64(set)]
		if it := &k.items[i]; i < k.split {
			counts[it.class] -= float32(it.copies)
		} else {
			counts[it.class] += float32(it.copies)
		}
	}
}
