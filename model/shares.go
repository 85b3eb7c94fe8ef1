package model

import (
	"runtime"
	"sync"
)

const (
	// leastShare is the number of lines for which a goroutine pays.
	leastShare = 2048
	// mostShares is about where memory, not the cores, sets the pace of a pass.
	mostShares = 8
)

// shares cuts a pass over the lines of a matrix into equal ranges, one for each
// goroutine. No result depends on their count.
type shares struct{ lines, count int }

// shareOut plans a pass in which each goroutine may keep a tally for each of the
// crossing lines. The tallies of more than two stay within the size of the matrix.
func shareOut(lines, crossing int) shares {
	return shares{lines, max(1, min(runtime.GOMAXPROCS(0), mostShares, lines/leastShare, max(2, lines/max(crossing, 1))))}
}

func (p *Program) shares() shares { return shareOut(len(p.Columns), len(p.Rows)) }

// share is the range of lines from from up to to, and its number among the shares.
type share struct{ number, from, to int }

// each calls do for all shares at once, and waits for them.
func (s shares) each(do func(share)) {
	numbered := func(k int) share {
		return share{k, int(int64(k) * int64(s.lines) / int64(s.count)), int(int64(k+1) * int64(s.lines) / int64(s.count))}
	}
	var others sync.WaitGroup
	for k := 1; k < s.count; k++ {
		others.Go(func() { do(numbered(k)) })
	}
	do(numbered(0))
	others.Wait()
}

// gather is like each, and returns the results in order.
func gather[T any](s shares, do func(share) T) []T {
	results := make([]T, s.count)
	s.each(func(part share) { results[part.number] = do(part) })
	return results
}

// tallies returns n zeros. Fresh memory that is read before it is written costs
// two page faults, so it writes them.
func tallies[T any](n int) []T {
	zeros := make([]T, n)
	clear(zeros)
	return zeros
}
