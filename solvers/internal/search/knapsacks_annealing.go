package search

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/task"
)

// These were tuned on the models of Kataoka and Yamada and of Dell'Amico and
// others, and on random ones with 3 to 10 items for each bin.
const (
	// The range of [heat], as multiples of an item's mean profit over the number of items.
	knapsacksHot    = 3.0
	knapsacksCold   = 0.25
	knapsacksHotter = 2.5
	// The penalties let firstOverloaded bins be overloaded at a time as a run
	// begins, and lastOverloaded as it ends. They adapt by penaltyStep at a time.
	firstOverloaded = 8.0
	lastOverloaded  = 1.5
	penaltyStep     = 0.02
	// An exchange takes in an item that fills the bin, or one up to fitMargin away in order of size.
	fitMargin = 2
	// A sweep has roundsEach rounds, each of triesEach tries for each item.
	roundsEach = 8
	triesEach  = 8
)

// knapsack is a bin with its items.
type knapsack struct {
	items []int32
	room  int64
	// penalty is the cost of a unit of overload.
	penalty float64
}

// knapsacksAnnealer is the state of [KnapsacksAnnealing].
type knapsacksAnnealer struct {
	*Knapsacks
	walk       walk
	random     *rng.Source
	bins       []knapsack
	bin, seat  []int32 // of each item
	overloaded int     // bins
	// firstOfSize[s>>shift] is the first item whose size, so shifted, is at least that.
	firstOfSize []int32
	shift       int
}

// KnapsacksAnnealing is simulated annealing for the multiple knapsack problem,
// with the adaptive penalties on overload of Yagiura, Ibaraki and Glover (2004).
// Its move exchanges up to two items of a bin for up to two of another bin, or
// that are left out. The last is chosen by size so that the bin is about full,
// since good solutions waste next to nothing.
func KnapsacksAnnealing(k *Knapsacks, y []float64, schedule Schedule, random *rng.Source, host task.SearchHost) {
	a, draws := newKnapsacksAnnealer(k, Fitted(k.Packing, host.Incumbent(), y), random), newDraws(random)
	h := heat{knapsacksHot, knapsacksCold, knapsacksHotter}
	for plan := newCooling(h, schedule, random, host); ; plan.restart() {
		unit := a.walk.meanProfit() / float64(len(k.sizes))
		for progress := 0.0; progress < 1; progress = plan.sweep() {
			temperature := unit * plan.temperature(progress)
			for range roundsEach {
				ticks := 0
				for range triesEach * len(k.sizes) {
					ticks += a.try(draws, temperature)
				}
				a.adapt(firstOverloaded * math.Pow(lastOverloaded/firstOverloaded, progress))
				if a.walk.publish(host); !host.Spend(ticks) {
					return
				}
			}
		}
	}
}

// newKnapsacksAnnealer starts at the solution x.
func newKnapsacksAnnealer(k *Knapsacks, x []int64, random *rng.Source) *knapsacksAnnealer {
	items, out := len(k.sizes), int32(len(k.binRow))
	a := &knapsacksAnnealer{
		Knapsacks: k, walk: newWalk(k.Packing), random: random,
		bins: make([]knapsack, out+1), bin: make([]int32, items), seat: make([]int32, items),
	}
	for b, i := range k.binRow {
		columns, sizes := k.Rows.Line(int(i))
		profit, size := 0.0, 0.0
		for e, j := range columns {
			profit, size = profit+float64(k.Profit[j]), size+float64(sizes[e])
		}
		a.bins[b] = knapsack{room: k.Capacity[i], penalty: 4 * profit / size}
	}
	for item := range int32(items) {
		b := slices.IndexFunc(k.places[item*(out+1):][:out], func(p place) bool { return p.column >= 0 && x[p.column] > 0 })
		if b < 0 {
			b = int(out)
		}
		a.enter(item, int32(b))
	}
	a.indexSizes()
	return a
}

// indexSizes fills firstOfSize, with up to 16 slots for each item and an empty one at the end.
func (a *knapsacksAnnealer) indexSizes() {
	items := len(a.sizes)
	for a.sizes[items-1]>>a.shift > 16*int64(items) {
		a.shift++
	}
	for item, size := range a.sizes {
		for int64(len(a.firstOfSize)) <= size>>a.shift {
			a.firstOfSize = append(a.firstOfSize, int32(item))
		}
	}
	a.firstOfSize = append(a.firstOfSize, int32(items), int32(items))
}

func (a *knapsacksAnnealer) place(item, bin int32) *place {
	return &a.places[int(item)*len(a.bins)+int(bin)]
}

// adapt raises the penalties of the overloaded bins and lowers the others, which
// balances when so many are overloaded.
func (a *knapsacksAnnealer) adapt(overloaded float64) {
	const extreme = 1e18
	share := min(overloaded/float64(len(a.binRow)), 0.5)
	for b := range a.binRow {
		if bin := &a.bins[b]; bin.room < 0 {
			bin.penalty = min(bin.penalty*(1+penaltyStep*(1-share)), extreme)
		} else {
			bin.penalty = max(bin.penalty*(1-penaltyStep*share), 1/extreme)
		}
	}
}

// try draws an exchange, and makes it if it passes the Metropolis test. It returns its ticks.
func (a *knapsacksAnnealer) try(draws []float32, temperature float64) (ticks int) {
	const tryTicks = 35
	var sent, taken [2]int32
	bits, from := a.random.Uint64(), int32(a.random.IntN(len(a.binRow)))
	own, sending, taking := a.bins[from].items, 0, 0
	want := a.bins[from].room
	if len(own) > 0 && bits&15 != 0 {
		sent[0], sent[1], sending = own[a.random.IntN(len(own))], own[a.random.IntN(len(own))], 1
		if want += a.sizes[sent[0]]; bits&16 != 0 && sent[1] != sent[0] {
			want, sending = want+a.sizes[sent[1]], 2
		}
	}
	to := int32(-1)
	if bits&96 == 0 {
		taken[0], taking = int32(a.random.IntN(len(a.sizes))), 1
		want, to = want-a.sizes[taken[0]], a.bin[taken[0]]
	}
	last := a.nearSize(want)
	switch {
	case last < 0 && taking == 0:
		to = int32(a.random.IntN(len(a.bins)))
	case last < 0:
	case int(last) >= len(a.sizes) || taking > 0 && (a.bin[last] != to || last == taken[0]):
		return tryTicks
	default:
		taken[taking], to = last, a.bin[last]
		taking++
	}
	if to == from || a.loss(sent[:sending], taken[:taking], from, to) > temperature*float64(max(draws[bits>>32%drawCount], 0)) {
		return tryTicks
	}
	for _, item := range sent[:sending] {
		a.move(item, to)
	}
	for _, item := range taken[:taking] {
		a.move(item, from)
	}
	if a.overloaded == 0 {
		a.walk.keep()
	}
	return tryTicks + 25*(sending+taking)
}

// nearSize draws an item of the given size or of the few next to it. Beyond
// either end of the items it returns an index that none has.
func (a *knapsacksAnnealer) nearSize(size int64) int32 {
	slot := min(max(size, 0)>>a.shift, int64(len(a.firstOfSize)-2))
	first, end := a.firstOfSize[slot]-fitMargin, a.firstOfSize[slot+1]+fitMargin
	return first + int32(a.random.IntN(int(end-first)))
}

// loss returns what it costs, penalties included, if the bin from sends items to
// the bin to and takes others from it.
func (a *knapsacksAnnealer) loss(sent, taken []int32, from, to int32) float64 {
	first, second := &a.bins[from], &a.bins[to]
	firstRoom, secondRoom, lost := first.room, second.room, int64(0)
	for _, item := range sent {
		old, fresh := a.place(item, from), a.place(item, to)
		if fresh.column == forbidden {
			return math.Inf(1)
		}
		firstRoom, secondRoom, lost = firstRoom+old.size, secondRoom-fresh.size, lost+old.profit-fresh.profit
	}
	for _, item := range taken {
		old, fresh := a.place(item, to), a.place(item, from)
		if fresh.column == forbidden {
			return math.Inf(1)
		}
		firstRoom, secondRoom, lost = firstRoom-fresh.size, secondRoom+old.size, lost+old.profit-fresh.profit
	}
	return float64(lost) + first.penalty*float64(min(first.room, 0)-min(firstRoom, 0)) + second.penalty*float64(min(second.room, 0)-min(secondRoom, 0))
}

// move takes the item from its bin to another.
func (a *knapsacksAnnealer) move(item, to int32) {
	bin := &a.bins[a.bin[item]]
	last := bin.items[len(bin.items)-1]
	bin.items[a.seat[item]], a.seat[last] = last, a.seat[item]
	bin.items = bin.items[:len(bin.items)-1]
	a.load(item, -1)
	a.enter(item, to)
}

func (a *knapsacksAnnealer) enter(item, to int32) {
	bin := &a.bins[to]
	a.bin[item], a.seat[item], bin.items = to, int32(len(bin.items)), append(bin.items, item)
	a.load(item, 1)
}

// load counts the item into its bin, or out of it if count is −1.
func (a *knapsacksAnnealer) load(item int32, count int64) {
	bin, p := &a.bins[a.bin[item]], a.place(item, a.bin[item])
	if p.column != noColumn {
		a.walk.step(p.column, count)
		room := bin.room - count*p.size
		bin.room, a.overloaded = room, a.overloaded+int(bin.room>>63-room>>63)
	}
}
