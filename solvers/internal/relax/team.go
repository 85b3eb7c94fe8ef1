package relax

import (
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sys/cpu"
)

const (
	// A goroutine that waits looks spins times, for some 20 microseconds, before it
	// yields. Yielding sooner moves it between cores, away from its data.
	spins = 1 << 15
	// patience is how often a helper yields before it sleeps.
	patience = 16
)

// team shares the pieces of a job between the calling goroutine and its helpers.
// Each member starts on a stretch of its own, which its cache holds from the last
// job, and then joins the others'. Pieces are claimed one by one and nobody waits
// for a helper that has claimed none, so a team on a busy machine slows to the
// pace of one thread and no further. The zero value has no helpers.
type team struct {
	current atomic.Pointer[job]
	wake    chan struct{}
	helpers sync.WaitGroup
}

type job struct {
	prepare   func() // nil, or called by each member before its first piece
	do        func(piece int)
	stretches []stretch // one for each member
	left      atomic.Int32
}

// stretch is the pieces from next up to end that nobody has claimed.
type stretch struct {
	next atomic.Int32
	end  int32
	_    cpu.CacheLinePad
}

// hire starts helpers, which stay until dismiss.
func (t *team) hire(helpers int) {
	t.wake = make(chan struct{}, helpers)
	for k := range helpers {
		t.helpers.Go(func() { t.help(1 + k) })
	}
}

func (t *team) dismiss() {
	t.current.Store(nil)
	close(t.wake)
	t.helpers.Wait()
	t.wake = nil
}

func (t *team) help(member int) {
	for range t.wake {
		for j := t.current.Load(); j != nil; j = t.after(j) {
			j.work(member)
		}
	}
}

// after returns the job that follows j, or nil if none comes soon.
func (t *team) after(j *job) *job {
	for range patience {
		for range spins {
			if next := t.current.Load(); next != j {
				return next
			}
		}
		runtime.Gosched()
	}
	return nil
}

// work does pieces until all are claimed.
func (j *job) work(member int) {
	var done int32
	for k := range j.stretches {
		s := &j.stretches[(member+k)%len(j.stretches)]
		for s.next.Load() < s.end {
			if piece := s.next.Add(1) - 1; piece < s.end {
				if done == 0 && j.prepare != nil {
					j.prepare()
				}
				j.do(int(piece))
				done++
			}
		}
	}
	j.left.Add(-done)
}

// each calls do for the pieces from 0 to pieces−1, and returns when all are done.
func (t *team) each(pieces int, do func(piece int)) { t.eachAfter(nil, pieces, do) }

// eachAfter is like each. If the job is shared, each member first calls prepare.
func (t *team) eachAfter(prepare func(), pieces int, do func(piece int)) {
	members := 1 + cap(t.wake)
	if members == 1 || pieces < 2 {
		for piece := range pieces {
			do(piece)
		}
		return
	}
	j := &job{prepare: prepare, do: do, stretches: make([]stretch, members)}
	j.left.Store(int32(pieces))
	for k := range j.stretches {
		j.stretches[k].next.Store(int32(k * pieces / members))
		j.stretches[k].end = int32((k + 1) * pieces / members)
	}
	t.current.Store(j)
	for len(t.wake) < min(members, pieces)-1 {
		t.wake <- struct{}{}
	}
	j.work(0)
	for looks := 1; j.left.Load() > 0; looks++ {
		if looks%spins == 0 {
			runtime.Gosched()
		}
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
func (t *team) sum(cuts []int, do func(from, to int) float64) float64 {
	return t.sumAfter(nil, cuts, do)
}

// sumAfter is like sum, with the preparation of eachAfter.
func (t *team) sumAfter(prepare func(), cuts []int, do func(from, to int) float64) (total float64) {
	parts := make([]float64, len(cuts)-1)
	t.eachAfter(prepare, len(parts), func(piece int) { parts[piece] = do(cuts[piece], cuts[piece+1]) })
	for _, part := range parts {
		total += part
	}
	return total
}
