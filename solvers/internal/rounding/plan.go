package rounding

import (
	"math"
	"slices"

	"github.com/packip/packip/internal/work"
)

// Theorem is a rounding method with a promise.
type Theorem struct {
	Name string
	// Ratio returns the share of any fractional solution's value that the
	// method promises on p, or the hypothesis that p fails.
	Ratio func(p *Program) (float64, error)
	// Plan prepares the rounding of f, whose program must meet the hypothesis,
	// for a gamma ≥ 1, or for the proof's own if gamma is 0.
	Plan func(f *Fraction, gamma float64) *Plan
}

// Theorems lists the methods that make a promise.
var Theorems = []Theorem{
	{"fkg", fkgRatio, planFKG},
	{"markov", markovRatio, planMarkov},
	{"chernoff", chernoffRatio, planChernoff},
	{"alteration", alterationRatio, planAlteration},
}

// estimator bounds the outcome of rounding the open variables at random.
type estimator interface {
	// open adds column j as a variable that is 1 with probability q.
	open(j int32, q float64)
	// fix sets the open column j to the value that is better for the estimate,
	// and reports whether that is 1. A column that does not fit becomes 0.
	fix(j int32, q float64, fits bool) bool
}

// The ticks that each of a run's two loops spends on one entry.
const (
	arithmeticTicks  = 8
	exponentialTicks = 40
)

// Plan is one rounding of a fraction, ready to run.
type Plan struct {
	// Promise is the profit that Run reaches at least.
	Gamma, Promise float64

	fraction *Fraction
	columns  []int32 // those that the estimator rounds
	floors   bool    // whether ⌊x/γ⌋ is taken first, and only the rest is rounded
	ticks    int
	// estimator makes the estimator, given the room that the floors leave.
	estimator func(room []int64) estimator
	// alter, if set, makes the rounded solution feasible.
	alter func(s *selection)
	// rivals are solutions that need no rounding. The best of all is the result.
	rivals [][]copies
}

// copies is a number of copies of one column.
type copies struct {
	column int32
	count  int64
}

// addRival enters a solution that needs no rounding, and raises the promise to its value.
func (pl *Plan) addRival(rival []copies) {
	var value int64
	for _, c := range rival {
		value += pl.fraction.program.Profit[c.column] * c.count
	}
	pl.rivals, pl.Promise = append(pl.rivals, rival), max(pl.Promise, float64(value))
}

// OrBestColumn enters the column of the largest profit, alone, as in Corollary
// 3.1. The promise is then never weaker than that trivial one. It returns pl.
func (pl *Plan) OrBestColumn() *Plan {
	if p := pl.fraction.program; len(p.Profit) > 0 && p.Upper[p.topColumn] > 0 {
		pl.addRival([]copies{{int32(p.topColumn), 1}})
	}
	return pl
}

// orFloors completes Corollary 5.1 with the floors of the values above 1.
func (pl *Plan) orFloors(high part) *Plan {
	if len(high.columns) == 0 {
		return pl
	}
	s, rival := newSelection(pl.fraction.program), make([]copies, len(high.columns))
	for k, j := range high.columns {
		rival[k] = copies{j, s.addUpTo(j, int64(pl.fraction.X[j]))}
	}
	pl.addRival(rival)
	return pl
}

// Run returns the rounded solution, or nil if the meter runs out first.
func (pl *Plan) Run(meter *work.Meter) []int64 {
	p := pl.fraction.program
	s := newSelection(p)
	if pl.floors {
		for _, j := range pl.columns {
			s.addUpTo(j, int64(pl.fraction.X[j]/pl.Gamma))
		}
	}
	e := pl.estimator(s.room)
	for _, j := range pl.columns {
		if !pl.spend(meter, j) {
			return nil
		}
		if q := pl.probability(j); q > 0 {
			e.open(j, q)
		}
	}
	for _, j := range pl.columns {
		if !pl.spend(meter, j) {
			return nil
		}
		if q := pl.probability(j); q > 0 && e.fix(j, q, pl.alter != nil || s.fits(j)) {
			s.add(j, 1)
		}
	}
	if pl.alter != nil {
		pl.alter(s)
	}
	return pl.best(s.x)
}

func (pl *Plan) spend(meter *work.Meter, j int32) bool {
	start := pl.fraction.program.Columns.Start
	return meter.Spend(pl.ticks * int(1+start[j+1]-start[j]))
}

func (pl *Plan) probability(j int32) float64 {
	q := pl.fraction.X[j] / pl.Gamma
	if pl.floors {
		q -= math.Floor(q)
	}
	return q
}

// best returns the best of x and the rivals.
func (pl *Plan) best(x []int64) []int64 {
	p := pl.fraction.program
	for _, rival := range pl.rivals {
		other := make([]int64, len(x))
		for _, c := range rival {
			other[c.column] = c.count
		}
		if p.Value(other) > p.Value(x) {
			x = other
		}
	}
	return x
}

// selection is a whole solution under construction.
type selection struct {
	*Program
	x, room []int64
}

func newSelection(p *Program) *selection {
	return &selection{p, make([]int64, len(p.Profit)), slices.Clone(p.Capacity)}
}

func (s *selection) fits(j int32) bool {
	rows, values := s.Columns.Line(int(j))
	for e, i := range rows {
		if values[e] > s.room[i] {
			return false
		}
	}
	return true
}

func (s *selection) add(j int32, count int64) {
	s.x[j] += count
	rows, values := s.Columns.Line(int(j))
	for e, i := range rows {
		s.room[i] -= values[e] * count
	}
}

// addUpTo adds a floor of the fractional solution and returns it, cut to what
// fits in case floating point hid an overload.
func (s *selection) addUpTo(j int32, count int64) int64 {
	if count == 0 {
		return 0
	}
	rows, values := s.Columns.Line(int(j))
	for e, i := range rows {
		count = min(count, s.room[i]/values[e])
	}
	s.add(j, count)
	return count
}
