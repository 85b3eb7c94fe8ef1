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
	ejectHot    = 0.8
	ejectCold   = 0.35
	ejectHotter = 2.5
	maxGap      = 0.25
	// A run starts with a rent that is discount times that gap below a column's
	// cost. The rent falls to 0 as late as rentPower makes it.
	discount  = 2.9
	rentPower = 4.0
	// An occupant too small to make room alone is charged shortfall times its
	// worth for each of its size that is lacking.
	shortfall = 2.5
)

// ejector is the state of [Eject].
type ejector struct {
	bins
	random *rng.Source
	costs  []float32 // of each column at the relaxation's prices
	rent   float32
	// apart tells that two columns seldom share two rows, so estimates hold.
	apart   bool
	victims []int32
}

// Eject anneals any packing. Its one move adds a copy of a column, and ejects
// from each row that lacks room the occupants that are worth least.
//
// While it is hot, a column's worth is its profit less a rent on the room that
// it takes, at the prices y. Room that a move leaves empty then counts for
// something, as it should, since later moves will fill it.
func Eject(p *model.Packing, y []float64, temper Temper, random *rng.Source, host task.SearchHost) {
	e := newEjector(p, y, random)
	for j, count := range Fitted(p, host.Incumbent(), y) {
		if count > 0 {
			e.move(int32(j), count)
		}
	}
	draws, bound := newDraws(random), p.Bound(y)
	for plan := newCooling(heat{ejectHot, ejectCold, ejectHotter}, temper, random, host); ; plan.restart() {
		gap := min(max(1-float64(host.Best())/bound, 1e-9), maxGap)
		unit, rebate := gap*e.meanProfit(), min(1, discount*gap*plan.factor)
		for progress := 0.0; progress < 1; progress = plan.sweep() {
			e.charge(float32(1 - math.Pow(rebate, 1-math.Pow(progress, rentPower))))
			going := e.sweep(draws, float32(unit*plan.temperature(progress)), host)
			if e.publish(host); !going {
				return
			}
		}
		e.conclude(host)
	}
}

func newEjector(p *model.Packing, y []float64, random *rng.Source) *ejector {
	e := &ejector{bins: newBins(p), random: random, costs: make([]float32, len(p.Profit)), rent: -1, apart: seldomOverlap(p, random)}
	for j := range e.costs {
		e.costs[j] = float32(cost(p, j, y))
	}
	return e
}

// charge sets the rent, in steps, since each change visits every occupant.
func (e *ejector) charge(rent float32) {
	const step = 0.05
	if math.Abs(float64(rent-e.rent)) < step*float64(1-rent) {
		return
	}
	if e.rent = rent; rent < step {
		rent = 0
	}
	for j, profit := range e.Profit {
		e.worth[j] = float32(profit) - rent*e.costs[j]
	}
	e.reprice()
}

// sweep tries each column once, and returns false if the host stops it.
func (e *ejector) sweep(draws []float32, temperature float32, host task.Host) bool {
	for from := 0; from < len(e.x); from += drawWindow {
		to := min(from+drawWindow, len(e.x))
		window := draws[e.random.IntN(drawCount-drawWindow):]
		ticks := 8*(to-from) + 2*int(e.Columns.Start[to]-e.Columns.Start[from])
		for j := from; j < to; j++ {
			allowed := e.worth[j] + temperature*window[j-from]
			if e.x[j] < e.Upper[j] && (!e.apart || e.estimate(j) <= allowed) {
				ticks += e.try(int32(j), allowed)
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
func (e *ejector) try(j int32, allowed float32) (ticks int) {
	rows, sizes := e.Columns.Line(int(j))
	e.victims = e.victims[:0]
	for k, i := range rows {
		lack := sizes[k] - e.rows[i].room
		if lack <= 0 {
			continue
		}
		occupants := e.in(i)
		if len(occupants) > maxScanned {
			occupants = occupants[e.random.IntN(len(occupants)-maxScanned+1):][:maxScanned]
		}
		for _, v := range e.victims {
			lack -= e.sizeIn(v, i)
		}
		for ticks += 20; lack > 0; ticks += 20 + 4*len(occupants) {
			victim := e.cheapest(occupants, lack, j)
			if victim == nil {
				return ticks
			}
			if allowed -= victim.worth; allowed < 0 {
				return ticks + 20 + 4*len(occupants)
			}
			e.victims, lack = append(e.victims, victim.column), lack-victim.size
		}
	}
	if allowed < 0 {
		return ticks
	}
	return ticks + e.replace(j)
}

// sizeIn returns the entry in row i of the chosen column j.
func (e *ejector) sizeIn(j, i int32) int64 {
	if occupants := e.in(i); len(occupants) <= maxScanned {
		for k := range occupants {
			if occupants[k].column == j {
				return occupants[k].size
			}
		}
		return 0
	}
	rows, sizes := e.Columns.Line(int(j))
	if k := slices.Index(rows, i); k >= 0 {
		return sizes[k]
	}
	return 0
}

// cheapest returns the occupant to eject for the lack of room, other than the
// entering column, or nil.
func (e *ejector) cheapest(occupants []occupant, lack int64, entering int32) *occupant {
	var best *occupant
	least, need := float32(math.MaxFloat32), float32(lack)*shortfall
	for k := range occupants {
		o := &occupants[k]
		price := o.worth
		if o.size < lack {
			price *= need / float32(o.size)
		}
		if price < least && o.column != entering && e.remains(o.column) {
			best, least = o, price
		}
	}
	return best
}

// remains reports whether the victims leave a copy of the chosen column j.
func (e *ejector) remains(j int32) bool {
	const maxVictims = 64
	var taken int64
	for _, v := range e.victims {
		if v == j {
			taken++
		}
	}
	return len(e.victims) < maxVictims && (taken == 0 || taken < e.x[j])
}

// replace ejects the victims and adds a copy of column j. It returns its ticks.
func (e *ejector) replace(j int32) (ticks int) {
	for _, v := range e.victims {
		ticks += e.move(v, -1)
	}
	ticks += e.move(j, 1)
	e.keep()
	if !e.apart {
		return ticks
	}
	for _, changed := range append(e.victims, j) {
		rows, _ := e.Columns.Line(int(changed))
		for _, i := range rows {
			e.requote(i)
		}
	}
	return 3 * ticks
}
