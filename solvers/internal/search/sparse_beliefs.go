package search

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/task"
)

// These were tuned on random sparse models with 2 to 8 entries a column, and
// checked on assignment, path and auction models. Values nearby do as well.
const (
	// A run starts at firstFee. The fee rises, by at most feeGrowth over the run,
	// while the unrest is above a line that falls to 0. The line starts at
	// mostUnrest, or a little below the unrest after openingSweeps.
	firstFee      = 0.03
	feeGrowth     = 15.0
	mostUnrest    = 0.3
	openingSweeps = 3
	openingShare  = 0.9
	// damping is the share of its old value that a price keeps.
	damping = 0.28
	// jitter is the most by which a run raises a profit, as a share, to break ties.
	jitter = 0.001
	// Bidding ends after so many runs in a row without a better solution. One that
	// falls short of the best by more than farBehind counts for half of them.
	beliefPatience = 8
	farBehind      = 0.02
)

// beliefPace leaves time for a few runs, since a short one is nearly as good as a long one.
var beliefPace = pace{growth: 4, allIn: 0.4}

// beliefs is the state of [SparseBeliefs].
type beliefs struct {
	*model.Packing
	base []int64 // the copies that are not in question
	room []int64 // what those leave in each row
	// exclusive tells the rows that have room for one column at most.
	exclusive []bool
	prices    []float32 // for each entry of Rows
	surplus   []float32 // each column's profit less its prices
	wanted    []bool    // whether that was positive at the last call of unrest
	bids      []float32
	auction   auction
}

// SparseBeliefs is max-product belief propagation (Pearl, 1988). On a large model
// whose columns seldom share two rows, a few dozen sweeps beat a long annealing run.
//
// The messages read as an auction in each row. A column's message is its bid: its
// profit less what its other rows charge. The row's is its price: what the
// column's rivals there lose by it.
//
// Plain bids never settle. So a column deducts a fee, a share of the row's own
// last charge, which favours the columns that are winning. The fee rises until
// hardly any column changes its mind: it plays the part of the reinforcement of
// Braunstein and Zecchina (2006), and needs no memory.
//
// Runs start from the relaxation's dual values y. Of a general integer only one copy
// is in question, the one that the relaxation's solution x has a part of.
// It returns once it has stopped paying.
func SparseBeliefs(p *model.Packing, x, y []float64, random *rng.Source, host task.SearchHost) {
	b, plan := newBeliefs(p, x), newCooling(heat{hotter: 1}, ShortRuns, random, host)
	plan.pace = beliefPace
	for failures := 0; failures < beliefPatience && !plan.late(); plan.restart() {
		b.open(y, random)
		going := b.settle(plan, host)
		found, best := b.solution(), host.Best()
		if host.Offer(found); !going {
			return
		}
		host.Offer(Merge(p, host.Incumbent(), found))
		switch {
		case host.Best() > best:
			failures = 0
		case float64(p.Value(found)) < (1-farBehind)*float64(best):
			failures += beliefPatience / 2
		default:
			failures++
		}
		if !host.Spend(10 * len(b.prices)) {
			return
		}
	}
}

// settle sweeps to the end of the plan's run. It returns false if the host stops it.
func (b *beliefs) settle(plan *cooling, host task.Host) bool {
	fee, allowed := firstFee, mostUnrest
	for progress := 0.0; progress < 1; {
		if !b.sweep(float32(fee), plan, host) {
			return false
		}
		plan.stretch()
		step, unrest := max(plan.sweep()-progress, 0), b.unrest()
		progress += step
		if plan.sweeps == openingSweeps {
			allowed = min(allowed, openingShare*unrest)
		}
		if unrest > allowed*(1-progress) {
			fee *= math.Pow(feeGrowth, step)
		}
	}
	return true
}

func newBeliefs(p *model.Packing, x []float64) *beliefs {
	n := len(p.Profit)
	b := &beliefs{
		Packing: p, base: make([]int64, n), exclusive: make([]bool, len(p.Capacity)),
		prices: make([]float32, len(p.Rows.Index)), surplus: make([]float32, n), wanted: make([]bool, n),
	}
	for j, value := range x {
		b.base[j] = max(min(int64(value), p.Upper[j]-1), 0)
	}
	if !Fits(p, b.base) {
		clear(b.base)
	}
	b.room = roomLeft(p, b.base)
	for i, room := range b.room {
		_, sizes := p.Rows.Line(i)
		b.exclusive[i] = len(sizes) > 0 && slices.Min(sizes) > room/2
		b.bids = slices.Grow(b.bids, len(sizes))
	}
	return b
}

// open starts a run at the row prices y.
func (b *beliefs) open(y []float64, random *rng.Source) {
	for j, profit := range b.Profit {
		b.surplus[j] = float32(float64(profit) * (1 + jitter*random.Float64()))
	}
	for i, price := range y {
		for e := b.Rows.Start[i]; e < b.Rows.Start[i+1]; e++ {
			j, size := b.Rows.Index[e], b.Rows.Value[e]
			b.prices[e] = float32(price * float64(size))
			if b.surplus[j] -= b.prices[e]; size > b.room[i] {
				b.surplus[j] = float32(math.Inf(-1))
			}
		}
	}
}

// sweep holds each row's auction in turn, for as long as the plan has time. It
// returns false if the host stops it.
func (b *beliefs) sweep(fee float32, plan *cooling, host task.Host) bool {
	const batch = 1 << 16 // ticks between two looks at the clock
	ticks := 0
	for i, room := range b.room {
		columns, sizes := b.Rows.Line(i)
		bids, prices := b.bids[:len(columns)], b.prices[b.Rows.Start[i]:][:len(columns)]
		for e, j := range columns {
			bids[e] = b.surplus[j] + (1-fee)*prices[e]
		}
		if b.exclusive[i] {
			priceExclusive(bids)
		} else {
			ticks += b.auction.price(bids, sizes, room)
		}
		for e, j := range columns {
			rise := (1 - damping) * (bids[e] - prices[e])
			prices[e] += rise
			b.surplus[j] -= rise
		}
		if ticks += 10 + 4*len(columns); ticks >= batch {
			if !host.Spend(ticks) {
				return false
			}
			if ticks = 0; plan.late() {
				break
			}
		}
	}
	return host.Spend(ticks + len(b.surplus))
}

// unrest returns how many columns have changed their mind since the last call,
// for each one that is wanted.
func (b *beliefs) unrest() float64 {
	changed, wanted := 0, 0
	for j, surplus := range b.surplus {
		wants := surplus > 0
		if wants != b.wanted[j] {
			changed++
		}
		if b.wanted[j] = wants; wants {
			wanted++
		}
	}
	return float64(changed) / float64(max(wanted, 1))
}

// solution fills the base with columns by falling surplus.
func (b *beliefs) solution() []int64 {
	order := orderBy(len(b.surplus), func(j int) float32 { return -b.surplus[j] / float32(b.Profit[j]) })
	x, room := slices.Clone(b.base), slices.Clone(b.room)
	for _, j := range order {
		if b.surplus[j] > 0 && copiesThatFit(b.Packing, room, j, 1) > 0 {
			x[j]++
			take(b.Packing, room, j, 1)
		}
	}
	Fill(b.Packing, x, order)
	return x
}
