package relax

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// spins is how often a helper looks for a job before it sleeps: for some tens of
// microseconds, which spans the pause between two halves of an iteration.
const spins = 400

// team shares the pieces of a job between the calling goroutine and its helpers.
// Pieces are claimed one by one and nobody waits for a helper that has claimed
// none, so a team on a busy machine slows to the pace of one thread and no
// further. The zero value has no helpers.
type team struct {
	current atomic.Pointer[job]
	wake    chan struct{}
	helpers sync.WaitGroup
}

type job struct {
	do            func(piece int)
	pieces        int32
	claimed, done atomic.Int32
}

// hire starts helpers, which stay until dismiss.
func (t *team) hire(helpers int) {
	t.wake = make(chan struct{}, helpers)
	for range helpers {
		t.helpers.Go(t.help)
	}
}

func (t *team) dismiss() {
	close(t.wake)
	t.helpers.Wait()
	t.wake = nil
}

func (t *team) help() {
	for range t.wake {
		for idle := 0; idle < spins; idle++ {
			if j := t.current.Load(); j != nil && j.work() {
				idle = 0
			}
			runtime.Gosched()
		}
	}
}

// work does pieces until none is left, and reports whether it did any.
func (j *job) work() (worked bool) {
	for j.claimed.Load() < j.pieces {
		if piece := j.claimed.Add(1) - 1; piece < j.pieces {
			j.do(int(piece))
			j.done.Add(1)
			worked = true
		}
	}
	return worked
}

// each calls do for the pieces from 0 to pieces−1, and returns when all are done.
func (t *team) each(pieces int, do func(piece int)) {
	if cap(t.wake) == 0 || pieces < 2 {
		for piece := range pieces {
			do(piece)
		}
		return
	}
	j := &job{do: do, pieces: int32(pieces)}
	t.current.Store(j)
	for len(t.wake) < min(cap(t.wake), pieces-1) {
		t.wake <- struct{}{}
	}
	for j.work(); j.done.Load() < j.pieces; {
		runtime.Gosched()
	}
}

// pieceTicks is the work in one piece of a job. It does not depend on the number
// of threads, and so neither does any sum, nor the result.
const pieceTicks = 1 << 14

// teamPieces is the number of pieces in a model from which helpers pay.
const teamPieces = 12

// split cuts the items from 0 to count−1 into pieces of about pieceTicks, and
// returns where each starts and the last ends. It reuses cuts.
func split(cuts []int, count int, ticks func(item int) int) []int {
	cuts = append(cuts[:0], 0)
	for item, filled := 0, 0; item < count; item++ {
		if filled += ticks(item); filled >= pieceTicks || item == count-1 {
			cuts, filled = append(cuts, item+1), 0
		}
	}
	return cuts
}

// over calls do for each piece that split made.
func (t *team) over(cuts []int, do func(from, to int)) {
	t.each(len(cuts)-1, func(piece int) { do(cuts[piece], cuts[piece+1]) })
}

// sum is like over, and adds up the results in order.
func (t *team) sum(cuts []int, do func(from, to int) float64) (total float64) {
	parts := make([]float64, len(cuts)-1)
	t.each(len(parts), func(piece int) { parts[piece] = do(cuts[piece], cuts[piece+1]) })
	for _, part := range parts {
		total += part
	}
	return total
}
