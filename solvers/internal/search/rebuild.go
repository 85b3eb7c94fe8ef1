package search

import (
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/presolve"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// A neighbourhood gets rebuildTicks, or after a restart up to 2^(budgetBits−1)
	// times as many.
	rebuildTicks = 200_000
	budgetBits   = 4
	// Its number of columns adapts within this range, so that most are solved.
	minOpen = 8
	maxOpen = 1000
	// A candidate is the best by reduced profit of up to 2^(entrantBits−1) columns.
	entrantBits = 8
	// freeTries candidates that fit as it is are sought for each that needs room.
	freeTries = 12
	// The search restarts once each column has been open about patience times in vain.
	patience = 20
	// openCopies is how far a column may move either way.
	openCopies = 2
)

// rebuilder is the state of [Rebuild].
type rebuilder struct {
	walk
	room      []int64
	reduced   []float64
	random    *rng.Source
	extractor *presolve.Extractor

	// The neighbourhood: its columns, and the copies that were taken out.
	open, removed []presolve.Range
	isOpen        []bool
	ticks         int
}

// Rebuild is a large neighbourhood search. It takes a few related columns out of
// the best solution, and has an exact method refill their room from them and
// from candidates that are promising at the prices y. This finds the exchanges
// of several columns at once that tight rows leave as the only way up.
func Rebuild(p *model.Packing, y []float64, exact presolve.Exact, random *rng.Source, host task.SearchHost) {
	r := &rebuilder{
		walk: newWalk(p), room: presolve.Room(p, nil), reduced: reducedProfits(p, y), random: random,
		extractor: presolve.NewExtractor(p), isOpen: make([]bool, len(p.Profit)),
	}
	size, budget, failures, followed := float64(4*minOpen), rebuildTicks, 0, int64(-1)
	for going := true; going; {
		if host.Best() > followed {
			r.follow(host.Incumbent())
		}
		before := r.profit
		// Meeting the host takes a pass over all columns, so do enough in between.
		followed = host.Best()
		for spent := 0; going && spent < 20*len(r.x); spent += budget / 2 {
			r.openNeighbourhood(int(size))
			if r.refill(exact, host, budget) {
				size = min(size*1.02, maxOpen)
			} else {
				size = max(size/1.06, minOpen)
			}
			going, r.ticks = host.Spend(r.ticks), 0
			failures++
		}
		if r.profit > before {
			failures = 0
			r.conclude(host)
		} else if float64(failures)*size > patience*float64(len(r.x)) {
			budget, failures = rebuildTicks<<random.IntN(budgetBits), 0
			r.restart(host.Incumbent(), int(size))
		}
	}
}

// restart leaves a solution that no neighbourhood improves. It empties some
// neighbourhoods of that solution or of the incumbent, and fills them at random.
func (r *rebuilder) restart(incumbent []int64, size int) {
	if r.random.IntN(4) == 0 {
		r.follow(incumbent)
	}
	for range 1 + r.random.IntN(3) {
		r.openNeighbourhood(size)
		rng.Shuffle(r.random, r.open)
		for _, open := range r.open {
			r.move(open.Column, presolve.CopiesThatFit(r.Packing, r.room, open.Column, open.Copies))
			r.isOpen[open.Column] = false
		}
	}
}

// follow moves to the incumbent, as far as it fits.
func (r *rebuilder) follow(incumbent []int64) {
	r.ticks += 2 * len(r.x)
	for j, count := range incumbent {
		if count < r.x[j] {
			r.move(int32(j), count-r.x[j])
		}
	}
	for j, count := range incumbent {
		if count > r.x[j] {
			r.move(int32(j), presolve.CopiesThatFit(r.Packing, r.room, int32(j), min(count, r.Upper[j])-r.x[j]))
		}
	}
}

func (r *rebuilder) move(j int32, count int64) {
	r.step(j, count)
	presolve.Take(r.Packing, r.room, j, count)
}

// openNeighbourhood opens about size columns. It follows a chain: a candidate
// pushes out the columns in its way, and their rows supply the next candidates.
func (r *rebuilder) openNeighbourhood(size int) {
	r.open, r.removed = r.open[:0], r.removed[:0]
	entrants := 1 << r.random.IntN(entrantBits)
	for try := 0; try < 8*size && len(r.open) < size; try++ {
		j := r.candidate(entrants)
		if j < 0 || try%freeTries != 0 && presolve.CopiesThatFit(r.Packing, r.room, j, 1) == 0 {
			continue
		}
		r.release(j)
		rows, sizes := r.Columns.Line(int(j))
		for e, i := range rows {
			for r.room[i] < sizes[e] && len(r.open) < 2*size {
				v := r.occupant(i)
				if v < 0 {
					break
				}
				r.release(v)
			}
		}
	}
}

// candidate returns a column that could gain a copy, from a row of a removed
// column if there is one, or −1.
func (r *rebuilder) candidate(entrants int) int32 {
	var columns []int32
	if len(r.removed) > 0 {
		if rows, _ := r.Columns.Line(int(r.removed[r.random.IntN(len(r.removed))].Column)); len(rows) > 0 {
			columns, _ = r.Rows.Line(int(rows[r.random.IntN(len(rows))]))
		}
	}
	best := int32(-1)
	if columns != nil {
		entrants = min(entrants, len(columns))
	}
	for range entrants {
		j := int32(r.random.IntN(len(r.x)))
		if columns != nil {
			j = columns[r.random.IntN(len(columns))]
		}
		if !r.isOpen[j] && r.x[j] < r.Upper[j] && (best < 0 || r.reduced[j] > r.reduced[best]) {
			best = j
		}
	}
	r.ticks += 30 + 10*entrants
	return best
}

// occupant returns the worse by reduced profit of two chosen columns of row i
// that are not open, or −1 if there is none.
func (r *rebuilder) occupant(i int32) int32 {
	columns, _ := r.Rows.Line(int(i))
	worst, found := int32(-1), 0
	for k, step := r.random.IntN(len(columns)), 0; step < len(columns) && found < 2; k, step = (k+1)%len(columns), step+1 {
		r.ticks += 3
		if j := columns[k]; r.x[j] > 0 && !r.isOpen[j] {
			if found++; worst < 0 || r.reduced[j] < r.reduced[worst] {
				worst = j
			}
		}
	}
	return worst
}

// release opens column j, and takes some of its copies out of the solution.
func (r *rebuilder) release(j int32) {
	copies := min(r.x[j], openCopies)
	if copies > 0 {
		r.removed = append(r.removed, presolve.Range{Column: j, Copies: copies})
		r.move(j, -copies)
	}
	r.open, r.isOpen[j] = append(r.open, presolve.Range{Column: j, Copies: min(r.Upper[j]-r.x[j], copies+openCopies)}), true
}

// refill solves the neighbourhood within the budget, and puts back the removed
// copies unless it finds better. It reports whether the exact method finished.
func (r *rebuilder) refill(exact presolve.Exact, host task.Host, budget int) (finished bool) {
	var lost int64
	for _, removed := range r.removed {
		lost += removed.Copies * r.Profit[removed.Column]
	}
	for _, open := range r.open {
		r.isOpen[open.Column] = false
	}
	part := r.extractor.Extract(r.open, r.room)
	local := task.NewLocal(part.Packing, lost, host, budget)
	exact(part.Packing, local)
	r.ticks += 5000 + 40*len(part.Columns.Index)
	if local.X == nil {
		for _, removed := range r.removed {
			r.move(removed.Column, removed.Copies)
		}
	}
	for k, count := range local.X {
		if count > 0 {
			r.move(part.Column[k], count)
		}
	}
	return local.Proven()
}
