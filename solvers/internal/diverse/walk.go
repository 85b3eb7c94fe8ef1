package diverse

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/solvers/internal/integer"
)

// longestChain is the most columns that one move changes.
const longestChain = 6

// Walk leaves a solution greedily, by feasible moves, until it is far enough from
// all earlier ones. A move is an ejection chain (Glover, 1996): one column steps by
// 1, and others follow to mend the rows that it breaks. Each move taken is the one
// that loses least for the distance that it gains.
type Walk struct {
	form    *integer.Form
	differ  int
	earlier [][]int64

	x, activity []int64
	broken      int   // rows that x violates
	distance    []int // from each earlier solution, before the chain
	chain, best []step
	score       float64 // of best
	cursor      int     // the column at which the next scan for chains starts
}

type step struct {
	column int32
	by     int64
}

// NewWalk returns a walk on f that keeps a distance of differ columns.
func NewWalk(f *integer.Form, differ int) *Walk {
	return &Walk{form: f, differ: differ, activity: make([]int64, len(f.RowLower))}
}

// Add makes x an earlier solution.
func (w *Walk) Add(x []int64) { w.earlier = append(w.earlier, x) }

// Next returns a solution that is far enough from the earlier ones, or nil. It sets
// out from the best of them, and failing that from the last. It spends about ticks
// on chains, and looks at single steps until the meter runs out.
func (w *Walk) Next(meter *work.Meter, ticks int64) []int64 {
	best := slices.MaxFunc(w.earlier, func(a, b []int64) int { return int(min(max(w.form.Value(a)-w.form.Value(b), -1), 1)) })
	for _, origin := range [...][]int64{best, w.earlier[len(w.earlier)-1]} {
		if w.leave(origin, meter, ticks/int64(w.differ+1)) {
			return w.x
		}
	}
	return nil
}

func (w *Walk) leave(origin []int64, meter *work.Meter, ticks int64) bool {
	w.x, w.broken, w.distance = slices.Clone(origin), 0, make([]int, len(w.earlier))
	for i := range w.activity {
		w.activity[i] = w.form.Activity(i, w.x)
		w.broken += w.breaks(int32(i), w.activity[i])
	}
	for k, other := range w.earlier {
		for j, value := range other {
			if value != w.x[j] {
				w.distance[k]++
			}
		}
	}
	meter.Charge(int64(len(w.form.Rows.Index) + 3*len(w.earlier)*len(w.x)))
	for deficit := w.deficit(false); deficit > 0; {
		w.best, w.score = w.best[:0], math.Inf(-1)
		w.scan(deficit, 1, meter)
		chains := meter.Part(ticks)
		w.scan(deficit, longestChain, chains)
		if meter.Charge(chains.Used()); len(w.best) == 0 {
			return false
		}
		for _, s := range w.best {
			w.push(s)
		}
		deficit, w.chain = w.deficit(true), w.chain[:0]
	}
	return true
}

// scan tries the chains of up to length steps that begin with each column in turn.
func (w *Walk) scan(deficit, length int, meter *work.Meter) {
	for range w.x {
		w.cursor = (w.cursor + 1) % len(w.x)
		for _, by := range [...]int64{1, -1} {
			first := step{int32(w.cursor), by}
			if !w.allows(first) {
				continue
			}
			ticks := 2 * w.push(first)
			for mended := true; w.broken > 0 && len(w.chain) < length && mended; {
				mended = w.mend(&ticks)
			}
			if w.broken == 0 {
				ticks += w.consider(deficit)
			}
			for _, s := range w.chain {
				w.move(step{s.column, -s.by})
			}
			if w.chain = w.chain[:0]; !meter.Spend(2 * ticks) {
				return
			}
		}
	}
}

// mend adds the step that helps a broken row, leaves fewest broken and earns most.
func (w *Walk) mend(ticks *int) bool {
	f, i := w.form, w.brokenRow()
	if i < 0 {
		return false
	}
	best, fewest, most := step{}, math.MaxInt, int64(0)
	columns, values := f.Rows.Line(i)
	for e, j := range columns {
		s := step{j, 1}
		if values[e] > 0 == (w.activity[i] > f.RowUpper[i]) {
			s.by = -1
		}
		if *ticks++; !w.allows(s) {
			continue
		}
		rows, entries := f.Columns.Line(int(j))
		broken := 0
		for k, row := range rows {
			broken += w.breaks(row, w.activity[row]+s.by*entries[k]) - w.breaks(row, w.activity[row])
		}
		*ticks += len(rows)
		if gain := s.by * f.Profit[j]; broken < fewest || broken == fewest && gain > most {
			best, fewest, most = s, broken, gain
		}
	}
	if best.by != 0 {
		*ticks += 2 * w.push(best)
	}
	return best.by != 0
}

// brokenRow returns a row of the chain's columns that x violates, or −1.
func (w *Walk) brokenRow() int {
	for _, s := range w.chain {
		rows, _ := w.form.Columns.Line(int(s.column))
		for _, i := range rows {
			if w.breaks(i, w.activity[i]) > 0 {
				return int(i)
			}
		}
	}
	return -1
}

// consider keeps the chain if it is the best move so far, and returns its work.
func (w *Walk) consider(deficit int) (ticks int) {
	gain := 0.0
	for _, s := range w.chain {
		gain += float64(s.by * w.form.Profit[s.column])
	}
	score := func(progress int) float64 { return max(gain, gain/float64(progress)) }
	if score(deficit) <= w.score {
		return 0
	}
	if progress := deficit - w.deficit(false); progress > 0 && score(progress) > w.score {
		w.best, w.score = append(w.best[:0], w.chain...), score(progress)
	}
	return len(w.chain) * len(w.earlier)
}

// deficit returns the distance that x lacks, summed over the earlier solutions. If
// keep is set, the chain's steps are counted into the distances for good.
func (w *Walk) deficit(keep bool) (deficit int) {
	for k, other := range w.earlier {
		distance := w.distance[k]
		for _, s := range w.chain {
			switch other[s.column] {
			case w.x[s.column]:
				distance--
			case w.x[s.column] - s.by:
				distance++
			}
		}
		if deficit += max(0, w.differ-distance); keep {
			w.distance[k] = distance
		}
	}
	return deficit
}

// allows reports whether s stays within the bounds, on a column not yet in the chain.
func (w *Walk) allows(s step) bool {
	value := w.x[s.column] + s.by
	return value >= 0 && value <= w.form.Upper[s.column] && !slices.ContainsFunc(w.chain, func(t step) bool { return t.column == s.column })
}

func (w *Walk) push(s step) (ticks int) {
	w.chain = append(w.chain, s)
	return w.move(s)
}

func (w *Walk) move(s step) (ticks int) {
	w.x[s.column] += s.by
	rows, values := w.form.Columns.Line(int(s.column))
	for e, i := range rows {
		w.broken -= w.breaks(i, w.activity[i])
		w.activity[i] += s.by * values[e]
		w.broken += w.breaks(i, w.activity[i])
	}
	return 1 + len(rows)
}

// breaks returns 1 if the activity violates row i, and else 0.
func (w *Walk) breaks(i int32, activity int64) int {
	if activity < w.form.RowLower[i] || activity > w.form.RowUpper[i] {
		return 1
	}
	return 0
}
