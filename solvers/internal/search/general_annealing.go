package search

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/task"
)

// These were tuned on random sparse models with 2 to 8 entries a column.
const (
	// The range of [heat], as multiples of the gap to the relaxation's bound, which
	// tells how much must be given up to make things fit. It counts up to maxGap.
	generalHot    = 0.8
	generalCold   = 0.35
	generalHotter = 2.5
	maxGap        = 0.25
	// A run starts with a rent that is discount times that gap below a column's
	// cost. The rent falls to 0 as late as rentPower makes it.
	discount  = 2.9
	rentPower = 4.0
	// An occupant too small to make room alone is charged shortfall times its
	// worth for each of its size that is lacking.
	shortfall = 2.5
)

// generalAnnealer is the state of [GeneralAnnealing].
type generalAnnealer struct {
	bins
	random *rng.Source
	costs  []float32 // of each column at the relaxation's prices
	rent   float32
	// apart tells that two columns seldom share two rows, so estimates hold.
	apart   bool
	victims []int32
}

// GeneralAnnealing is simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983)
// on any packing. Its one move adds a copy of a column, and ejects from each row
// that lacks slack the occupants that are worth least.
//
// While it is hot, a column's worth is near its reduced profit: its profit less
// a share, the rent, of its cost at the dual values y. Slack that a move leaves
// then counts for something, as it should, since later moves will fill it.
func GeneralAnnealing(p *model.Packing, y []float64, schedule Schedule, random *rng.Source, host task.SearchHost) {
	a := newGeneralAnnealer(p, y, random)
	for j, count := range Fitted(p, host.Incumbent(), y) {
		if count > 0 {
			a.move(int32(j), count)
		}
	}
	draws, bound := newDraws(random), p.Bound(y)
	for plan := newCooling(heat{generalHot, generalCold, generalHotter}, schedule, random, host); ; plan.restart() {
		gap := min(max(1-float64(host.Best())/bound, 1e-9), maxGap)
		unit, rebate := gap*a.meanProfit(), min(1, discount*gap*plan.factor)
		for progress := 0.0; progress < 1; progress = plan.sweep() {
			a.charge(float32(1 - math.Pow(rebate, 1-math.Pow(progress, rentPower))))
			going := a.sweep(draws, float32(unit*plan.temperature(progress)), host)
			if a.publish(host); !going {
				return
			}
		}
		a.conclude(host)
	}
}

func newGeneralAnnealer(p *model.Packing, y []float64, random *rng.Source) *generalAnnealer {
	a := &generalAnnealer{bins: newBins(p), random: random, costs: make([]float32, len(p.Profit)), rent: -1, apart: seldomOverlap(p, random)}
	for j := range a.costs {
		a.costs[j] = float32(cost(p, j, y))
	}
	return a
}

// charge sets the rent, in steps, since each change visits every occupant.
func (a *generalAnnealer) charge(rent float32) {
	const step = 0.05
	if math.Abs(float64(rent-a.rent)) < step*float64(1-rent) {
		return
	}
	if a.rent = rent; rent < step {
		rent = 0
	}
	for j, profit := range a.Profit {
		a.worth[j] = float32(profit) - rent*a.costs[j]
	}
	a.reprice()
}

// sweep tries each column once, and returns false if the host stops it.
func (a *generalAnnealer) sweep(draws []float32, temperature float32, host task.Host) bool {
	for from := 0; from < len(a.x); from += drawWindow {
		to := min(from+drawWindow, len(a.x))
		window := draws[a.random.IntN(drawCount-drawWindow):]
		ticks := 8*(to-from) + 2*int(a.Columns.Start[to]-a.Columns.Start[from])
		for j := from; j < to; j++ {
			allowed := a.worth[j] + temperature*window[j-from]
			if a.x[j] < a.Upper[j] && (!a.apart || a.estimate(j) <= allowed) {
				ticks += a.try(int32(j), allowed)
			}
		}
		if !host.Spend(ticks) {
			return false
		}
	}
	return true
}

// try adds a copy of column j if ejecting at most the allowed worth makes room
// for it. It returns its ticks.
func (a *generalAnnealer) try(j int32, allowed float32) (ticks int) {
	rows, sizes := a.Columns.Line(int(j))
	a.victims = a.victims[:0]
	for k, i := range rows {
		lack := sizes[k] - a.rows[i].room
		if lack <= 0 {
			continue
		}
		occupants := a.in(i)
		if len(occupants) > maxScanned {
			occupants = occupants[a.random.IntN(len(occupants)-maxScanned+1):][:maxScanned]
		}
		for _, v := range a.victims {
			lack -= a.sizeIn(v, i)
		}
		for ticks += 20; lack > 0; ticks += 20 + 4*len(occupants) {
			victim := a.cheapest(occupants, lack, j)
			if victim == nil {
				return ticks
			}
			if allowed -= victim.worth; allowed < 0 {
				return ticks + 20 + 4*len(occupants)
			}
			a.victims, lack = append(a.victims, victim.column), lack-victim.size
		}
	}
	if allowed < 0 {
		return ticks
	}
	return ticks + a.replace(j)
}

// sizeIn returns the entry in row i of the chosen column j.
func (a *generalAnnealer) sizeIn(j, i int32) int64 {
	if occupants := a.in(i); len(occupants) <= maxScanned {
		for k := range occupants {
			if occupants[k].column == j {
				return occupants[k].size
			}
		}
		return 0
	}
	rows, sizes := a.Columns.Line(int(j))
	if k := slices.Index(rows, i); k >= 0 {
		return sizes[k]
	}
	return 0
}

// cheapest returns the occupant to eject for the lack of room, other than the
// entering column, or nil.
func (a *generalAnnealer) cheapest(occupants []occupant, lack int64, entering int32) *occupant {
	var best *occupant
	least, need := float32(math.MaxFloat32), float32(lack)*shortfall
	for k := range occupants {
		o := &occupants[k]
		price := o.worth
		if o.size < lack {
			price *= need / float32(o.size)
		}
		if price < least && o.column != entering && a.remains(o.column) {
			best, least = o, price
		}
	}
	return best
}

// remains reports whether the victims leave a copy of the chosen column j.
func (a *generalAnnealer) remains(j int32) bool {
	const maxVictims = 64
	var taken int64
	for _, v := range a.victims {
		if v == j {
			taken++
		}
	}
	return len(a.victims) < maxVictims && (taken == 0 || taken < a.x[j])
}

// replace ejects the victims and adds a copy of column j. It returns its ticks.
func (a *generalAnnealer) replace(j int32) (ticks int) {
	for _, v := range a.victims {
		ticks += a.move(v, -1)
	}
	ticks += a.move(j, 1)
	a.keep()
	if !a.apart {
		return ticks
	}
	for _, changed := range append(a.victims, j) {
		rows, _ := a.Columns.Line(int(changed))
		for _, i := range rows {
			a.requote(i)
		}
	}
	return 3 * ticks
}
