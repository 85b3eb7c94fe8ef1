package hull

import (
	"math"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/instance"
)

// The constants were measured on backbone networks, grids and random graphs of
// 12 to 225 nodes.
const (
	// passes come between two moves of the centre.
	passes = 5
	// The penalty starts at firstPenalty times a typical multiplier. It shrinks by
	// decay with each move that is for the worse, and a run ends at lastPenalty.
	firstPenalty, decay, lastPenalty = 12, 0.88, 0.1
	// A run that closes less than leastGain of the gap is the last.
	leastGain = 0.03
	// negligible is below any share that matters, and above the slow subnormal numbers.
	negligible = 1e-9
)

// Bound improves the multipliers by the augmented Lagrangian method, whose inner
// problems it solves roughly by block-coordinate Frank-Wolfe steps (after Swoboda
// and Kolmogorov, 2019). It keeps a mixture of paths for each class and one of
// packings for each row. A multiplier is its centre plus a penalty on the excess
// of the paths over the packings, and now and then the centre moves there.
//
// A Bound belongs to one goroutine.
type Bound struct {
	*decomposition
	// Proven is the most profit, or the fewest rounds, that has been proven.
	Proven int64

	// best are the multipliers of the least value, which is their scaled bound on
	// the profit, or their bound on the rounds negated.
	best  []int32
	value float64

	// centre and the two mixtures are stored like the multipliers. earned is the
	// scaled profit of each class's mixture.
	centre, routed, held, earned []float32
	// copies is the number of packings that a row has: 1, or the rounds to refute.
	copies float32
	// typical is a multiplier for the largest demand.
	typical, penalty float32
	// last is the value at the centre, and opening the best one when the run began.
	last, opening float64
	settled       bool
	// mixed tells that the mixtures have had their first step.
	mixed bool
}

// New returns the bound on the profit of the given requests or, if rounds is
// set, on the rounds that serve them all. It starts from the rows' dual values.
func New(meter *work.Meter, in *instance.Instance, requests []int, prices []float64, rounds bool) *Bound {
	d := newDecomposition(in, requests, rounds)
	b := &Bound{decomposition: d, Proven: math.MaxInt64, best: make([]int32, len(d.cost)), value: math.Inf(1), copies: 1}
	b.centre, b.routed, b.held = make([]float32, len(d.cost)), make([]float32, len(d.cost)), make([]float32, len(d.cost))
	b.earned = make([]float32, len(d.classes))
	var squares, top float64
	for _, price := range prices {
		squares, top = squares+price*price, max(top, price)
	}
	scale, shapes := math.Ldexp(1, d.shift), dualFeasible[:1]
	if rounds { // only the ratios of the multipliers matter
		b.Proven, scale, shapes = 0, maxMultiplier/8/max(top*d.largest, 1e-300), dualFeasible
	}
	b.typical = float32(min(max(scale*d.largest*math.Sqrt(squares/float64(max(1, len(d.tight)))), 1), maxMultiplier))
	for _, shape := range shapes {
		d.price(prices, scale, shape)
		b.evaluate(meter)
	}
	b.restart()
	return b
}

// Settled reports whether more work is unlikely to improve the bound.
func (b *Bound) Settled() bool { return b.settled }

// Improve works until the bound meets the incumbent's profit or rounds, it has
// settled, or the meter runs out. It can then be called again.
func (b *Bound) Improve(meter *work.Meter, incumbent int64) {
	target := float64(b.scaled(incumbent))
	if b.rounds {
		target = -float64(incumbent)
	}
	for !b.settled && b.Proven != incumbent && !meter.Done() {
		if b.rounds {
			b.copies = float32(max(1, b.Proven))
		}
		for range passes {
			b.pass(meter)
		}
		b.move(meter)
		if b.penalty < lastPenalty {
			b.settled = b.opening-b.value <= leastGain*(b.opening-target)
			b.restart()
		}
	}
}

// restart begins a run from the best multipliers.
func (b *Bound) restart() {
	for i, cost := range b.best {
		b.centre[i] = float32(cost)
	}
	b.penalty, b.opening, b.last = firstPenalty, b.value, math.Inf(1)
}

// evaluate records what the current costs prove, and returns their value, or
// +Inf if the meter runs out.
func (b *Bound) evaluate(meter *work.Meter) float64 {
	var profit, paid, worth int64
	for c := 0; c < len(b.classes) && meter.Spend(b.ticks()); c++ {
		earned, cost := b.route(c)
		profit, paid = profit+earned, paid+cost
	}
	for k := 0; k < len(b.tight) && meter.Spend(b.ticks()); k++ {
		worth += b.pack(b.tight[k])
	}
	if meter.Done() {
		return math.Inf(1)
	}
	value := float64(profit - paid + worth)
	if !b.rounds {
		b.Proven = min(b.Proven, b.unscaled(profit-paid+worth))
	} else if value = 0; worth > 0 {
		b.Proven, value = max(b.Proven, (paid+worth-1)/worth), -float64(paid)/float64(worth)
	}
	if value < b.value {
		b.value = value
		copy(b.best, b.cost)
	}
	return value
}

// stiffness returns how fast a class's multipliers rise with its excess.
func (b *Bound) stiffness(c int) float32 { return b.penalty * b.typical * b.classes[c].size / b.copies }

// refresh sets the cost at index i, which is of a class with the given stiffness.
func (b *Bound) refresh(i int, stiffness float32) {
	multiplier := b.centre[i] + stiffness*(b.routed[i]-b.copies*b.held[i])
	if b.cost[i] = 0; multiplier > 0 {
		b.cost[i] = int32(min(multiplier, maxMultiplier))
	}
}

// move takes the centre to the current multipliers.
func (b *Bound) move(meter *work.Meter) {
	for _, row := range b.tight {
		for c := range b.classes {
			i := row*len(b.classes) + c
			b.refresh(i, b.stiffness(c))
			b.centre[i] = float32(b.cost[i])
		}
	}
	value := b.evaluate(meter)
	if value >= b.last {
		b.penalty *= decay
	}
	b.last = value
}

// pass takes one step in each mixture.
func (b *Bound) pass(meter *work.Meter) {
	for c := 0; c < len(b.classes) && meter.Spend(b.ticks()+12*len(b.tight)); c++ {
		b.mixPaths(c)
	}
	for k := 0; k < len(b.tight) && meter.Spend(b.ticks()+12*len(b.classes)); k++ {
		b.mixPackings(b.tight[k])
	}
	b.mixed = b.mixed || !meter.Done()
}

// mixPaths moves a class's mixture towards its cheapest paths, by Newton's step.
func (b *Bound) mixPaths(c int) {
	stride, stiffness := len(b.classes), b.stiffness(c)
	for _, row := range b.tight {
		b.refresh(row*stride+c, stiffness)
	}
	profit, _ := b.route(c)
	slope, curvature := float32(profit)-b.earned[c], float32(0)
	for _, row := range b.tight {
		i := row*stride + c
		if change := b.used[row] - b.routed[i]; change > 0 || b.cost[i] > 0 {
			slope, curvature = slope-change*float32(b.cost[i]), curvature+change*change
		}
	}
	step := b.step(slope, curvature*stiffness)
	b.earned[c] = mix(b.earned[c], float32(profit), step)
	for _, row := range b.tight {
		b.routed[row*stride+c] = mix(b.routed[row*stride+c], b.used[row], step)
	}
}

// mixPackings does the same for a row and its best packing.
func (b *Bound) mixPackings(row int) {
	first := row * len(b.classes)
	for c := range b.classes {
		b.refresh(first+c, b.stiffness(c))
	}
	b.pack(row)
	var slope, curvature float32
	held := b.held[first:][:len(b.classes)]
	for c, count := range b.packed {
		if change := count - held[c]; change < 0 || b.cost[first+c] > 0 {
			slope, curvature = slope+change*float32(b.cost[first+c]), curvature+change*change*b.stiffness(c)
		}
	}
	step := b.step(slope, curvature*b.copies)
	for c, count := range b.packed {
		held[c] = mix(held[c], count, step)
	}
}

// step returns how far to move a mixture. An empty one moves all the way.
func (b *Bound) step(slope, curvature float32) float32 {
	switch {
	case !b.mixed:
		return 1
	case slope <= 0:
		return 0
	case slope >= curvature:
		return 1
	}
	return slope / curvature
}

func mix(from, to, step float32) float32 {
	if mixed := from + step*(to-from); mixed > negligible {
		return mixed
	}
	return 0
}
