package relax

import "runtime"

// step takes a projected gradient step on the core against what the other core
// shows, and then Halpern's step: it reflects the point in the result and keeps
// a share of that, the rest going to the anchor at 0. The other core is shown
// another share of the reflection. It returns the gradient step's squared length.
func (c *core) step(t *team, other []float32, keep, show float32) float64 {
	if len(c.cuts) == 2 { // spares a small model the allocations of a job
		return float64(stepBlocks(c.blocks, c.entries, other, c.shown, keep, show))
	}
	return t.sumAfter(func() { fetch(other) }, c.cuts, func(from, to int) float64 {
		return float64(stepBlocks(c.blocks[from:to], c.entries, other, c.shown[from*lanes:to*lanes], keep, show))
	})
}

// fetch brings v, which other cores have just written, into this one's cache.
// In order that is far quicker than entry by entry. With CLAIM_SHOWN it saves a
// quarter of a step where the cores share no cache.
func fetch(v []float32) {
	const cacheLine = 16 // elements
	var sum float32
	for k := 0; k < len(v); k += cacheLine {
		sum += v[k]
	}
	runtime.KeepAlive(sum)
}

// stepPortable is stepBlocks for any processor.
func stepPortable(blocks []block, entries []group, other, shown []float32, keep, show float32) (squares float32) {
	for k := range blocks {
		b, out := &blocks[k], (*[lanes]float32)(shown[k*lanes:])
		products := multiply(entries[b.from:b.to], other)
		if b.long {
			for _, product := range products[1:] {
				products[0] += product
			}
		}
		for lane, product := range &products {
			point := b.point[lane]
			next := min(max(point+b.slope[lane]-product, b.lower[lane]), b.upper[lane])
			change := next - point
			b.next[lane], b.point[lane], out[lane] = next, keep*(next+change), show*(next+change)
			squares += change * change
		}
	}
	return squares
}

// multiply returns each lane's product with v. The sums are separate variables
// so that they stay in registers.
func multiply(groups []group, v []float32) [lanes]float32 {
	var s0, s1, s2, s3, s4, s5, s6, s7 float32
	for k := range groups {
		g := &groups[k]
		s0 += g.value[0] * v[g.slot[0]]
		s1 += g.value[1] * v[g.slot[1]]
		s2 += g.value[2] * v[g.slot[2]]
		s3 += g.value[3] * v[g.slot[3]]
		s4 += g.value[4] * v[g.slot[4]]
		s5 += g.value[5] * v[g.slot[5]]
		s6 += g.value[6] * v[g.slot[6]]
		s7 += g.value[7] * v[g.slot[7]]
	}
	return [lanes]float32{s0, s1, s2, s3, s4, s5, s6, s7}
}
