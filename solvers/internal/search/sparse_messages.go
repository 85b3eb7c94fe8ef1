package search

import (
	"cmp"
	"math"
	"slices"
)

// maxDoubtful is the most bidders of a row whose subsets are weighed exactly.
const maxDoubtful = 10

// bidder is a column that wants room in a row, and what it would gain there.
type bidder struct {
	size  int64
	gain  float32
	entry int32 // its place in the row
}

// shedding is a set of bidders to turn away: the room that frees, and the gain lost.
type shedding struct {
	size int64
	loss float32
}

// frontier lists sheddings of which none frees more for less, by rising size
// and loss. The first is the empty one.
type frontier []shedding

// with appends to out the frontier in which b may be shed too. It ends with the
// first shedding that frees enough.
func (f frontier) with(out frontier, b bidder, enough int64) frontier {
	out = append(out, shedding{})
	for old, grown := 1, 0; grown < len(f) && out[len(out)-1].size < enough; {
		next := shedding{f[grown].size + b.size, f[grown].loss + b.gain}
		if old < len(f) && f[old].loss <= next.loss {
			next = f[old]
			old++
		} else {
			grown++
		}
		if next.size > out[len(out)-1].size {
			out = append(out, next)
		}
	}
	return out
}

// loss returns the least loss that frees the room, or what all of f loses.
func (f frontier) loss(room int64) float32 {
	k := 0
	for _, s := range f[:len(f)-1] {
		k += int(uint64(s.size-room) >> 63) // 1 if it frees less, without a branch
	}
	return f[k].loss
}

// jointLoss returns the least loss at which a shedding of f and one of g free
// the room, if any do. It has no branch that depends on the numbers.
func jointLoss(f, g frontier, room int64) (loss float32, possible bool) {
	if room <= 0 {
		return 0, true
	}
	least := int32(math.MaxInt32)
	for a, b := 0, len(g)-1; a < len(f) && b >= 0; {
		short := int((f[a].size + g[b].size - room) >> 63) // −1 or 0
		least = min(least, rank(f[a].loss+g[b].loss)|int32(short)&math.MaxInt32)
		a, b = a-short, b-1-short
	}
	return unrank(least), least != math.MaxInt32
}

// auction computes a row's messages: what room in it costs each of its columns.
type auction struct {
	bidders      []bidder
	before       [maxDoubtful + 1]frontier // of the first so many doubtful bidders
	after, spare frontier
}

// price replaces each column's gain by what the row's other columns lose if it is
// in the row, and returns its ticks. Only columns with a positive gain compete.
//
// Those mostly overfill the row by little, so it lists what to shed, not what to
// keep: by the method of Nemhauser and Ullmann (1969), once from each end, so
// that each bidder can be left out in turn.
func (a *auction) price(gains []float32, sizes []int64, capacity int64) (ticks int) {
	bidders, excess, largest := a.gather(gains, sizes, capacity)
	if excess+largest <= 0 {
		clear(gains)
		return 2 * len(gains)
	}
	var sure []bidder
	if len(bidders) > maxDoubtful {
		ticks += 60 * len(bidders)
		bidders, sure, excess = nearEdge(bidders, excess)
	}
	a.before[0] = append(a.before[0][:0], shedding{})
	for k, b := range bidders {
		a.before[k+1] = a.before[k].with(a.before[k+1][:0], b, excess+largest)
		ticks += 12 * len(a.before[k])
	}
	all := a.before[len(bidders)]
	least := all.loss(excess)
	for e, size := range sizes {
		gains[e] = all.loss(excess+size) - least
	}
	for _, b := range sure {
		gains[b.entry] = least - all.loss(excess-b.size)
	}
	a.priceDoubtful(gains, bidders, excess)
	return ticks + len(gains)*(4+len(all))
}

// gather returns the bidders, by how much they overfill the row, and its largest entry.
func (a *auction) gather(gains []float32, sizes []int64, capacity int64) (_ []bidder, excess, largest int64) {
	const crowd = 1 << 61 // beyond this the sum of the sizes could overflow
	bidders, count := slices.Grow(a.bidders[:0], len(gains))[:len(gains)], 0
	excess = -capacity
	for e := 0; e < len(gains) && excess < crowd; e++ {
		bidders[count] = bidder{sizes[e], gains[e], int32(e)}
		wants := -int64(max(rank(gains[e]), 0)) >> 63 // −1 or 0, without a branch
		count, excess, largest = count-int(wants), excess+sizes[e]&wants, max(largest, sizes[e])
	}
	a.bidders = bidders
	return bidders[:count], excess, largest
}

// priceDoubtful prices each of the bidders against the others, given before.
func (a *auction) priceDoubtful(prices []float32, bidders []bidder, excess int64) {
	all := a.before[len(bidders)]
	a.after = append(a.after[:0], shedding{})
	for k, b := range slices.Backward(bidders) {
		// The others shed the whole excess if b stays, and the rest if it leaves.
		stays, possible := jointLoss(a.before[k], a.after, excess)
		if !possible {
			stays = all[len(all)-1].loss
		}
		leaves, _ := jointLoss(a.before[k], a.after, excess-b.size)
		prices[b.entry] = stays - leaves
		a.after, a.spare = a.after.with(a.spare[:0], b, excess), a.after
	}
}

// nearEdge ranks many bidders by gain for size, and sheds those well below the
// edge at which the rest fit. It returns those near the edge, those above them,
// and the excess that is left.
func nearEdge(bidders []bidder, excess int64) (doubtful, sure []bidder, _ int64) {
	slices.SortFunc(bidders, func(p, q bidder) int { return cmp.Compare(p.gain*float32(q.size), q.gain*float32(p.size)) })
	edge := 0
	for left := excess; left > 0; edge++ {
		left -= bidders[edge].size
	}
	first := min(max(edge-maxDoubtful/2, 0), len(bidders)-maxDoubtful)
	for _, b := range bidders[:first] {
		excess -= b.size
	}
	return bidders[first : first+maxDoubtful], bidders[first+maxDoubtful:], excess
}

// priceExclusive is price for a row that has room for one column only.
func priceExclusive(gains []float32) {
	var first, second int32
	for _, gain := range gains {
		first, second = max(first, rank(gain)), max(second, min(first, rank(gain)))
	}
	for e, gain := range gains {
		rival := first
		if rank(gain) == first {
			rival = second
		}
		gains[e] = unrank(rival)
	}
}
