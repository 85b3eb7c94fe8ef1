package relax

import "math"

const (
	// lanes is the number of lines that a block holds side by side.
	lanes = 8
	// longLine is the length from which a line has a block to itself.
	longLine = 256
	// maxChange keeps the squares of the core's numbers finite.
	maxChange = 1e16
)

// core is the part of a side that moves during one epoch, rescaled so that its
// step is 1, and shifted so that the epoch starts at 0. Because it holds only
// the change from an exact point, single precision does not limit the accuracy.
//
// The matrix is in the sliced ELLPACK layout: lines are sorted by length, and
// the entries of a block of them are interleaved and padded with zeros. Each line
// has a slot in the vectors; a block has lanes slots, of which a long line uses
// the first.
type core struct {
	// These have an element for each line of the side.
	slot   []int32   // −1 if the line is left out
	length []int32   // entries that the other core shares
	size   []float64 // the side's, or 0 if the line is left out
	scale  []float64 // the square root of the step, if the line is in

	lines   int // how many are in
	blocks  []block
	entries []group
	cuts    []int // the blocks in pieces for the team
	// shown has, for each slot, what the other core multiplies.
	shown []float32
}

// block holds the variables of some lines. A lane without a line has no range.
type block struct {
	slope, lower, upper [lanes]float32
	// point is the Halpern iterate, and next the result of the last step from it.
	point, next [lanes]float32
	from, to    int  // its range of the entries
	long        bool // whether it is one line, spread over the lanes
}

// group is one entry of each line of a block.
type group struct {
	slot  [lanes]int32
	value [lanes]float32
}

func newCore(lines int) core {
	return core{slot: make([]int32, lines), length: make([]int32, lines), size: make([]float64, lines), scale: make([]float64, lines)}
}

// resized returns n items of any value, in the memory of v if it is enough.
func resized[T any](v []T, n int) []T {
	if cap(v) < n {
		return make([]T, n)
	}
	return v[:n]
}

// choose picks the lines of the core: all but those that rest on a bound and are
// pressed against it by more than margin times their target.
func (s *side) choose(t *team, margin float64) {
	c := &s.core
	t.over(s.cuts, func(from, to int) {
		for k := from; k < to; k++ {
			v, slope, pressure := s.point[k], s.slope[k], margin*float64(s.target[k])
			if v == 0 && slope < -pressure || v == s.limit(k) && slope > pressure {
				c.slot[k], c.size[k] = -1, 0
			} else {
				c.slot[k], c.size[k] = 0, s.size[k]
			}
		}
	})
}

// precondition gives each line of the core the step weight·size / Σ entry·size
// over the other core. By Schur's test the scaled matrix then has a norm of at
// most 1, for any sizes and for weights whose product is 1; equal sizes give the
// steps of Pock and Chambolle (2011).
func (s *side) precondition(t *team, other *side, weight float64) {
	c, sizes := &s.core, other.core.size
	t.over(s.cuts, func(from, to int) {
		for k := from; k < to; k++ {
			if c.slot[k] < 0 {
				continue
			}
			indices, values := s.lines.Line(k)
			sum, length := 0.0, int32(0)
			for e, i := range indices {
				sum += float64(values[e]) * sizes[i]
				length += int32(-math.Float64bits(sizes[i]) >> 63) // 1 unless the size is 0, without a branch
			}
			if length == 0 {
				sum = max(dot(s.lines, k, other.size), tiny) / float64(max(len(indices), 1))
			}
			c.length[k], c.scale[k] = length, math.Sqrt(weight*s.size[k]/sum)
		}
	})
}

// arrange gives the chosen lines their slots, longest first, and the blocks their room.
func (c *core) arrange() {
	var next [longLine + 1]int32 // for each length the count, and then the next slot
	c.lines = 0
	for k, slot := range c.slot {
		if slot >= 0 {
			next[min(c.length[k], longLine)]++
			c.lines++
		}
	}
	next[longLine] *= lanes
	var slots int32
	for length := longLine; length >= 0; length-- {
		next[length], slots = slots, slots+next[length]
	}
	c.blocks = resized(c.blocks, (int(slots)+lanes-1)/lanes)
	clear(c.blocks)
	for k, slot := range c.slot {
		if slot < 0 {
			continue
		}
		length := min(c.length[k], longLine)
		c.slot[k] = next[length]
		next[length]++
		if b := &c.blocks[c.slot[k]/lanes]; length == longLine {
			b.to, b.long = (int(c.length[k])+lanes-1)/lanes, true
			next[length] += lanes - 1
		} else if c.slot[k]%lanes == 0 {
			b.to = int(length)
		}
	}
	groups := 0
	for k := range c.blocks {
		b := &c.blocks[k]
		b.from, b.to = groups, groups+b.to
		groups = b.to
	}
	c.entries, c.shown = resized(c.entries, groups), resized(c.shown, lanes*len(c.blocks))
	c.cuts = split(c.cuts, len(c.blocks), func(k int) int { return lanes * (1 + c.blocks[k].to - c.blocks[k].from) })
}

// ticks returns the work of one step.
func (c *core) ticks() int { return 20 + 5*len(c.entries) + lanes*len(c.blocks) }

// fill copies the chosen lines into their slots.
func (s *side) fill(t *team, other *core) {
	c := &s.core
	t.over(c.cuts, func(from, to int) {
		clear(c.entries[c.blocks[from].from:c.blocks[to-1].to])
		clear(c.shown[from*lanes : to*lanes])
	})
	t.over(s.cuts, func(from, to int) {
		for k := from; k < to; k++ {
			slot, scale := int(c.slot[k]), c.scale[k]
			if slot < 0 {
				continue
			}
			b, lane := &c.blocks[slot/lanes], slot%lanes
			b.slope[lane] = float32(s.slope[k] * scale)
			b.lower[lane] = float32(-min(s.point[k]/scale, maxChange))
			b.upper[lane] = float32(min((s.limit(k)-s.point[k])/scale, maxChange))
			groups, at, stride := c.entries[b.from:b.to], uint(lane), uint(lanes)
			if b.long {
				stride = 1
			}
			indices, values := s.lines.Line(k)
			for e, i := range indices {
				if other.slot[i] >= 0 {
					g := &groups[at/lanes]
					g.slot[at%lanes], g.value[at%lanes] = other.slot[i], float32(s.sign*float64(values[e])*scale*other.scale[i])
					at += stride
				}
			}
		}
	})
}
