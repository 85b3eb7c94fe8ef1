package engine

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/task"
)

// A part's first turn is turnTicks for each of its entries and columns, and each later one twice the last.
const turnTicks = 4000

// part is a set of columns that shares no row with the others, and the host of their own problem.
type part struct {
	columns, rows []int32
	form          *integer.Form
	whole         *parts

	x             []int64 // its best solution, or nil
	profit, bound int64
	explored      float64

	left   int // ticks in this turn
	pause  func(struct{}) bool
	resume func() (struct{}, bool)
	stop   func()
}

// parts is a problem that has fallen apart.
type parts struct {
	host task.ProofHost
	all  []*part
	// bound is the sum of the parts' bounds, and seen the host's best when its solution was last shared out.
	bound, seen int64
	empty       bool // whether some part has no solution
}

// components returns the connected components of f, smallest first.
func components(f *integer.Form) (all []*part) {
	reached, crossed := make([]bool, len(f.Profit)), make([]bool, len(f.RowLower))
	for first := range reached {
		if reached[first] {
			continue
		}
		p := &part{columns: []int32{int32(first)}, profit: task.NoProfit}
		reached[first], all = true, append(all, p)
		for next := 0; next < len(p.columns); next++ {
			rows, _ := f.Columns.Line(int(p.columns[next]))
			for _, i := range rows {
				if crossed[i] {
					continue
				}
				crossed[i], p.rows = true, append(p.rows, i)
				columns, _ := f.Rows.Line(int(i))
				for _, j := range columns {
					if !reached[j] {
						reached[j], p.columns = true, append(p.columns, j)
					}
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b *part) int { return cmp.Compare(len(a.columns), len(b.columns)) })
	return all
}

// extract gives the part its own form. local is scratch memory for each of f's columns.
func (p *part) extract(f *integer.Form, local []int32) {
	slices.Sort(p.columns)
	slices.Sort(p.rows)
	for k, j := range p.columns {
		local[j] = int32(k)
	}
	b := integer.NewBuilder(p.of(f.Profit), p.of(f.Upper), len(p.rows), 0)
	var index []int32
	for _, i := range p.rows {
		row := f.Row(int(i))
		index = index[:0]
		for _, j := range row.Index {
			index = append(index, local[j])
		}
		row.Index = index
		b.Add(row)
	}
	p.form = b.Form()
	p.bound = p.form.Ceiling()
}

// of returns the part's share of a vector over all columns.
func (p *part) of(whole []int64) []int64 {
	share := make([]int64, len(p.columns))
	for k, j := range p.columns {
		share[k] = whole[j]
	}
	return share
}

// solveParts solves the components by turns, which double. If all but the largest
// end in their first, it returns the problem with their columns fixed.
func (p *problem) solveParts(all []*part, settings Settings, random *rng.Source, host task.ProofHost) *problem {
	whole, local := &parts{host: host, all: all, seen: task.NoProfit}, make([]int32, len(p.form.Profit))
	settings = Settings{Scope: settings.Scope, Presolved: true, Brief: settings.Brief, NoCuts: settings.NoCuts}
	if p.tolerance != nil {
		share := p.tolerance() / int64(2*len(all))
		settings.Tolerance = func(int64) int64 { return share }
	}
	for _, part := range all {
		part.extract(p.form, local)
		part.whole, whole.bound = whole, whole.bound+part.bound
	}
	defer func() {
		for _, part := range all {
			if part.stop != nil {
				part.stop()
			}
		}
	}()
	waiting, largest := slices.Clone(all[:len(all)-1]), all[len(all)-1]
	for length := turnTicks; len(waiting) > 0 && host.Spend(20*len(local)); length = min(2*length, 1<<16) {
		whole.shareOut()
		waiting = slices.DeleteFunc(waiting, func(part *part) bool { return whole.settled() || !part.turn(length, settings, random) })
		if whole.gather(len(local)); whole.settled() {
			return nil
		}
		if length == turnTicks {
			if !slices.ContainsFunc(all[:len(all)-1], func(part *part) bool { return part.profit < part.bound }) {
				return p.without(all[:len(all)-1])
			}
			waiting = append(waiting, largest)
		}
	}
	return nil
}

// without returns the problem with the solved parts fixed.
func (p *problem) without(solved []*part) *problem {
	rest := *p
	rest.lower, rest.upper, rest.witness = make([]int64, len(p.form.Upper)), slices.Clone(p.form.Upper), slices.Clone(p.witness)
	for _, part := range solved {
		for k, j := range part.columns {
			if rest.lower[j], rest.upper[j] = part.x[k], part.x[k]; rest.witness != nil {
				rest.witness[j] = part.x[k]
			}
		}
	}
	return &rest
}

// turn lets the part work for a length for each entry and column, and reports whether it has more to do.
func (p *part) turn(length int, settings Settings, random *rng.Source) bool {
	if p.resume == nil {
		p.resume, p.stop = iter.Pull(func(pause func(struct{}) bool) {
			p.pause = pause
			Solve(p.form, settings, random, p)
		})
	}
	p.left = length * (len(p.form.Rows.Index) + len(p.columns) + 50)
	_, paused := p.resume()
	return paused
}

func (w *parts) settled() bool { return w.empty || w.bound <= w.host.Best() }

// shareOut offers each part its share of the host's solution.
func (w *parts) shareOut() {
	if best := w.host.Best(); best > w.seen {
		w.seen = best
		if x := w.host.Incumbent(); x != nil {
			for _, p := range w.all {
				if share := p.of(x); p.form.Feasible(share) {
					p.Offer(share)
				}
			}
		}
	}
}

// gather gives the host the parts' solutions and bounds, put together.
func (w *parts) gather(columns int) {
	x, explored := make([]int64, columns), 0.0
	for _, p := range w.all {
		if explored += p.explored * float64(len(p.columns)) / float64(columns); p.x == nil {
			x = nil
		}
		for k := 0; x != nil && k < len(p.columns); k++ {
			x[p.columns[k]] = p.x[k]
		}
	}
	if x != nil {
		w.host.Offer(x)
	}
	if w.all[len(w.all)-1].explored > 0 {
		w.host.Explored(explored)
	}
	if w.empty {
		w.host.Limit(task.NoProfit)
	} else {
		w.host.Limit(w.bound)
	}
}

// Spend implements [task.Host].
func (p *part) Spend(ticks int) bool {
	p.left -= ticks
	return p.whole.host.Spend(ticks) && (p.left > 0 || p.pause(struct{}{}))
}

// Best implements [task.Host]. A part has to earn what the others cannot.
func (p *part) Best() int64 {
	return max(p.profit, shifted(p.whole.host.Best(), p.bound-p.whole.bound))
}

// Offer implements [task.Host].
func (p *part) Offer(x []int64) {
	if profit := p.form.Value(x); profit > p.profit {
		p.x, p.profit = slices.Clone(x), profit
	}
}

// Incumbent implements [task.ProofHost].
func (p *part) Incumbent() []int64 { return p.x }

// Limit implements [task.ProofHost].
func (p *part) Limit(bound int64) {
	switch bound = max(bound, p.Best()); {
	case bound < -integer.MaxProfit:
		p.whole.empty = true
	case bound < p.bound:
		p.whole.bound, p.bound = p.whole.bound-p.bound+bound, bound
	}
	if p.bound <= p.Best() {
		p.explored = 1
	}
}

// Explored implements [task.ProofHost].
func (p *part) Explored(share float64) { p.explored = max(share, math.SmallestNonzeroFloat32) }
