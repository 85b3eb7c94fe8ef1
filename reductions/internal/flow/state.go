package flow

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/reductions/internal/instance"
)

// The constants were measured on grids, random graphs and backbone networks of
// 12 to 10,000 nodes. More passes or a higher gain fit the prices to the paths
// at hand, which the next sweep then undercuts.
const (
	// stiffness is how fast a price grows with its row's relative load: it is
	// multiplied by e for each 1/stiffness.
	stiffness = 8
	// profitGain and congestionGain are the part of that factor by which a pass
	// moves the multipliers.
	profitGain, congestionGain = 0.1, 0.4
	// floorShare is the part of the current gap that the least prices may cost the bound.
	floorShare = 0.3
	// passes come between two sweeps, and a path without flow is kept for maxIdle sweeps.
	passes, maxIdle = 5, 3
	// maxStalled sweeps that do not narrow the gap end the run.
	maxStalled = 200
	// An unserved request whose paths all cost hopeless times its profit drops
	// them. A sweep offers it one again if prices fall.
	hopeless = 2
)

type row struct {
	// price is for a unit of size. inverse is 1/capacity, and 0 for a row that
	// can never be full, whose price stays 0.
	price, inverse float64
	load           float64
	mark           uint64
}

type strand struct {
	Strand
	rows []int32
	cost float64
	idle int32
}

// bundle is a request's paths. unserved is the share that takes none of them.
type bundle struct {
	strands  []strand
	unserved float64
}

type state struct {
	in         *instance.Instance
	congestion bool
	requests   []int
	bundles    []bundle
	rows       []row
	// level is the relative load at which a row's price stays as it is: 1, or the
	// current estimate of the least congestion.
	level  float64
	mark   uint64
	random *rng.Source
}

func newState(in *instance.Instance, start []instance.Path, goal Goal) *state {
	congestion := goal.Congestion
	s := &state{in: in, congestion: congestion, level: 1, random: rng.New(0, 0)}
	s.bundles, s.rows = make([]bundle, len(start)), make([]row, len(in.Room))
	total, volume := 0.0, 0.0
	for r, path := range start {
		if path == nil {
			continue
		}
		s.requests = append(s.requests, r)
		if s.bundles[r] = (bundle{strands: []strand{s.newStrand(path, 1)}}); !congestion {
			s.bundles[r].strands[0].Share, s.bundles[r].unserved = 0, 1
		}
		if goal.Feasible != nil && goal.Feasible[r] != nil {
			s.bundles[r] = bundle{strands: []strand{s.newStrand(goal.Feasible[r], 1)}}
		}
		total, volume = total+in.Requests[r].Size, volume+in.Requests[r].Size*float64(in.Hops(path))
	}
	// At this price the average request is just worth its shortest path. Prices
	// start well below it, unless the rows' volume alone calls for more.
	price := float64(max(1, in.Profit(start))) / max(volume, total, 1e-150)
	if price *= 0.1; !congestion {
		price = max(price, volumePrice(in, start)/2)
	}
	for k, capacity := range in.Capacity {
		if capacity > 0 && !math.IsInf(capacity, 1) && (congestion || capacity < 2*total) {
			s.rows[k] = row{price: price, inverse: 1 / max(capacity, 1e-150)}
		}
	}
	if s.recount(); congestion {
		s.level = max(s.peak(), 1e-150)
	}
	return s
}

func (s *state) newStrand(path instance.Path, share float64) strand {
	rows := s.in.Rows(make([]int32, 0, s.in.Hops(path)+1), path)
	return strand{Strand: Strand{path, share}, rows: rows}
}

// recount computes the loads afresh, free of accumulated rounding errors.
func (s *state) recount() {
	for k := range s.rows {
		s.rows[k].load = 0
	}
	for _, r := range s.requests {
		for _, strand := range s.bundles[r].strands {
			for _, k := range strand.rows {
				s.rows[k].load += strand.Share * s.in.Requests[r].Size
			}
		}
	}
}

// peak returns the largest relative load.
func (s *state) peak() float64 {
	peak := 0.0
	for _, row := range s.rows {
		peak = max(peak, row.load*row.inverse)
	}
	return peak
}

// overload returns the largest relative load of some rows, or 1 if none is full.
func (s *state) overload(rows []int32) float64 {
	peak := 1.0
	for _, k := range rows {
		peak = max(peak, s.rows[k].load*s.rows[k].inverse*(1+1e-12))
	}
	return peak
}

// pass balances every request once, and reports whether the meter let it.
func (s *state) pass(meter *work.Meter) bool {
	rng.Shuffle(s.random, s.requests)
	for _, r := range s.requests {
		if !meter.Spend(s.balance(r)) {
			return false
		}
	}
	return meter.Spend(20 * len(s.rows))
}

// balance moves flow from each of a request's choices to its cheapest, and
// returns the work done. Going unserved is a choice that costs the profit.
func (s *state) balance(r int) (ticks int) {
	b, size := &s.bundles[r], s.in.Requests[r].Size
	unserved := strand{Strand: Strand{Share: b.unserved}, cost: math.Inf(1)}
	if !s.congestion {
		unserved.cost = float64(s.in.Requests[r].Profit)
	}
	cheapest := &unserved
	for k := range b.strands {
		strand, sum := &b.strands[k], 0.0
		for _, row := range strand.rows {
			sum += s.rows[row].price
		}
		if strand.cost = sum * size; strand.cost < cheapest.cost {
			cheapest = strand
		}
		ticks += 10 + len(strand.rows)
	}
	if b.unserved > 1-1e-9 && !slices.ContainsFunc(b.strands, func(st strand) bool { return st.Share > 0 || st.cost < hopeless*unserved.cost }) {
		b.strands = nil
	}
	for k := range b.strands {
		ticks += s.shift(&b.strands[k], cheapest, size)
	}
	ticks += s.shift(&unserved, cheapest, size)
	b.unserved = unserved.Share
	return ticks + 20
}

// shift takes a Newton step from one strand to a cheaper one, and returns the work done.
func (s *state) shift(from, to *strand, size float64) int {
	if from.Share <= 0 || from.cost <= to.cost {
		return 0
	}
	s.mark += 2
	onlyTo, both := s.mark, s.mark+1
	for _, k := range to.rows {
		s.rows[k].mark = onlyTo
	}
	var saving, curvature, steepest float64
	for _, k := range from.rows {
		if row := &s.rows[k]; row.mark == onlyTo {
			row.mark = both
		} else {
			saving, curvature = saving+row.price, curvature+row.price*row.inverse
			steepest = max(steepest, row.inverse)
		}
	}
	for _, k := range to.rows {
		if row := &s.rows[k]; row.mark == onlyTo {
			saving, curvature = saving-row.price, curvature+row.price*row.inverse
			steepest = max(steepest, row.inverse)
		}
	}
	if saving *= size; from.Path == nil {
		saving += from.cost
	} else if to.Path == nil {
		saving -= to.cost
	}
	rate := stiffness / s.level * size
	// No price moves by more than a factor of about e, beyond which the quadratic model fails.
	share := min(from.Share, saving/(rate*size*curvature), 1/(rate*steepest))
	if share > 0 {
		from.Share, to.Share = from.Share-share, to.Share+share
		s.addLoad(from.rows, both, -share*size)
		s.addLoad(to.rows, both, share*size)
	}
	return 30 + 5*(len(from.rows)+len(to.rows))
}

// addLoad changes the load and the price of the rows that do not bear the mark.
func (s *state) addLoad(rows []int32, mark uint64, amount float64) {
	half := amount * stiffness / s.level / 2
	for _, k := range rows {
		if row := &s.rows[k]; row.mark != mark {
			z := half * row.inverse
			row.load += amount
			row.price *= (1 + z) / (1 - z) // Padé's approximation of e^2z
		}
	}
}

// adjustPrices is the step of the multipliers. A price that fell without limit
// would take as long to come back, so none falls below a floor, which is low
// enough to explain only a little of the current gap.
func (s *state) adjustPrices(gap float64) {
	var worth, paid, count float64
	for _, row := range s.rows {
		if row.inverse > 0 {
			worth, paid, count = worth+row.price/row.inverse, paid+row.price*row.load, count+1
		}
	}
	gain, scale, floor := profitGain, 1.0, floorShare*max(gap, 1e-9)*max(worth, 1e-3)/count
	if s.congestion && paid > 0 {
		// Only the ratios of these prices matter.
		s.level, gain, scale, floor = paid/worth, congestionGain, 1/worth, floorShare*max(gap, 1e-9)/count
	}
	for k := range s.rows {
		row := &s.rows[k]
		step := min(gain*stiffness*(row.load*row.inverse/s.level-1), 1)
		row.price = max(row.price*scale*math.Exp(max(step, -1)), floor*row.inverse)
	}
}
