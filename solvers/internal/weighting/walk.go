package weighting

import "math"

const (
	// walkBreadth is the most moves tried in a row, and partners tried in a group.
	// Each further link of a chain is the best of chainBreadth.
	walkBreadth, chainBreadth = 100, 4
	// A change may not be taken back for leastTenure steps and up to tenureSpread more.
	leastTenure, tenureSpread = 2, 5
	// openingWorth is the objective's first weight, where a row's is 1.
	openingWorth = 0.01
	// One in stumbling of the steps that find no improvement is random.
	stumbling = 200
	// The weights fade by the factor fading once in memory/pace such steps.
	fading, memory = 0.8, 10
)

// walker is the breakout method (Morris, 1993) with a tabu list. It makes the
// best move that helps a violated row, and if that is no improvement, raises the
// weights of all violated rows. At a solution, the objective is the violated row.
// A move may be a chain of as many links as the plan's depth.
type walker struct {
	*trial
	step int64
	// tabu is the step until which each column may not go down or up, by sideOf.
	tabu []int64
	// choice is the best move of this step so far, and least its cost.
	choice []change
	least  float64
	plan   plan
}

// walk runs the trial from a point close to near.
func walk(t *trial, p plan, near []int64) {
	t.worth = openingWorth * t.unit[t.objective]
	if !t.build(near) {
		return
	}
	w := walker{trial: t, plan: p, tabu: make([]int64, 2*len(t.columns))}
	for w.record(); w.going(); w.record() {
		w.advance()
	}
}

// advance makes one move.
func (w *walker) advance() {
	w.step++
	w.ticks += 50
	w.choice, w.least = w.choice[:0], math.Inf(1)
	if w.feasible() {
		w.scan(w.objective, w.best+1-w.profit())
	} else {
		i := w.violated.items[w.random.IntN(len(w.violated.items))]
		w.scan(i, w.rows[i].need())
	}
	if w.least >= 0 {
		w.raiseWeights()
		if w.random.IntN(stumbling) == 0 {
			w.stumble()
		}
	}
	w.replay(w.choice)
	for _, ch := range w.choice {
		w.tabu[sideOf(ch.column, -ch.step)] = w.step + int64(leastTenure+w.random.IntN(tenureSpread))
	}
	w.commit()
}

// raiseWeights raises those of the violated rows, and that of the objective if it is
// not beaten. Now and then it lets all of them fade, which keeps them from setting hard.
func (w *walker) raiseWeights() {
	for _, i := range w.violated.items {
		w.rows[i].weight += w.unit[i]
	}
	w.ticks += 2 * len(w.violated.items)
	if w.feasible() {
		w.worth += w.unit[w.objective]
	} else if w.profit() <= w.best {
		w.worth += w.plan.pace * w.unit[w.objective]
	}
	if w.random.Float64()*memory < w.plan.pace {
		for _, i := range w.adaptive {
			w.rows[i].weight = fading*w.rows[i].weight + (1-fading)*w.unit[i]
		}
		w.worth *= fading
		w.ticks += 2 * len(w.adaptive)
	}
}

// stumble chooses a random move instead, which breaks the cycles that weights do not.
func (w *walker) stumble() {
	if j := int32(w.random.IntN(len(w.columns))); len(w.columns) > 0 && w.Upper[j] > 0 && w.move(j, w.randomStep(j), 1) {
		w.choice = append(w.choice[:0], w.trail...)
	}
	w.undo(mark{})
}

// scan tries moves that change the activity of row i by need.
func (w *walker) scan(i int32, need int64) {
	for d := w.draw(w.moversOf(i, need), walkBreadth); d.left > 0; {
		e := &w.entries[d.next()]
		step := w.stepFor(e, need)
		if i == w.objective && w.Upper[e.column] > 1 {
			// More than is needed is better still.
			step = sign(step) * max(abs(step), w.randomStep(e.column)*sign(step))
		}
		if w.tabu[sideOf(e.column, step)] > w.step {
			continue
		}
		ok := w.move(e.column, step, walkBreadth)
		for links := 1; ok; links++ {
			if w.cost < w.least && w.allowed() {
				w.choice, w.least = append(w.choice[:0], w.trail...), w.cost
			}
			ok = links < w.plan.depth && w.eject(chainBreadth, walkBreadth)
		}
		w.undo(mark{})
	}
}

// allowed reports whether no part of the move is tabu.
func (w *walker) allowed() bool {
	for _, ch := range w.trail {
		if w.tabu[sideOf(ch.column, ch.step)] > w.step && !w.dependent[ch.column] {
			return false
		}
	}
	return true
}
