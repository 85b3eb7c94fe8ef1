// Package calendar gives paths their slots: rounds, which a path holds on all of
// its rows at once, or steps, which a packet takes one after another.
package calendar

import (
	"math/bits"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/instance"
)

// lookupTicks is the work of a look at a slot that is partly full.
const lookupTicks = 30

type cell struct{ row, slot int32 }

// calendar holds each row's load in each slot, in space that grows with what is
// booked. Slots count from 0.
type calendar struct {
	in    *instance.Instance
	meter *work.Meter
	// full has a bit for each slot of a row that has no room left, and partial
	// the loads of the other slots.
	full    [][]uint64
	partial map[cell]int64
}

func newCalendar(meter *work.Meter, in *instance.Instance) *calendar {
	return &calendar{in: in, meter: meter, full: make([][]uint64, len(in.Room)), partial: map[cell]int64{}}
}

// earliest returns the first slot, from the given one on, in which all of the
// rows have room for need.
func (c *calendar) earliest(rows []int32, need int64, from int) int {
	if need == 0 {
		return from
	}
	for word, open := from/64, ^uint64(0)<<(from%64); ; word, open = word+1, ^uint64(0) {
		c.meter.Spend(2 * len(rows))
		for _, row := range rows {
			if word < len(c.full[row]) {
				open &^= c.full[row][word]
			}
		}
		for ; open != 0; open &= open - 1 {
			if slot := 64*word + bits.TrailingZeros64(open); c.fits(rows, need, slot) {
				return slot
			}
		}
	}
}

func (c *calendar) fits(rows []int32, need int64, slot int) bool {
	for _, row := range rows {
		c.meter.Spend(lookupTicks)
		if c.partial[cell{row, int32(slot)}]+need > c.in.Room[row] {
			return false
		}
	}
	return true
}

func (c *calendar) book(row int32, need int64, slot int) {
	key := cell{row, int32(slot)}
	if load := c.partial[key] + need; load < c.in.Room[row] {
		c.partial[key] = load
		return
	}
	delete(c.partial, key)
	for slot/64 >= len(c.full[row]) {
		c.full[row] = append(c.full[row], 0)
	}
	c.full[row][slot/64] |= 1 << (slot % 64)
}

// FirstFit puts each of the requests in turn into the first round, from base on,
// that has room for its path. It returns the number of rounds that they take, or
// false if the meter ran out.
func FirstFit(meter *work.Meter, in *instance.Instance, plan instance.Plan, requests []int, base int) (int, bool) {
	c, count := newCalendar(meter, in), 0
	var rows []int32
	for _, r := range requests {
		if !meter.Spend(lookupTicks * len(plan.Paths[r])) {
			return 0, false
		}
		rows = in.Rows(rows[:0], plan.Paths[r])
		round := c.earliest(rows, in.Requests[r].Need, 0)
		for _, row := range rows {
			c.book(row, in.Requests[r].Need, round)
		}
		plan.Rounds[r], count = int32(base+round), max(count, round+1)
	}
	return count, true
}
