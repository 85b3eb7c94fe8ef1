// Package cuts finds cutting planes for an integer form: cliques, lifted covers,
// {0, ½}-cuts, and mixed-integer rounding of single rows and of tableau rows.
//
// The relaxation only suggests which cuts to build. Each is derived from the
// form's rows in exact integers, so it is valid whatever the relaxation's errors.
package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/clique"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/simplex"
	"github.com/packip/packip/solvers/internal/task"
)

// atBound is how near to a bound, or to a whole number, a value counts as there.
const atBound = 1e-6

// Separator finds cuts for one form, round after round.
type Separator struct {
	Pool
	model   *integer.Form
	cliques *clique.Table
	random  *rng.Source

	// The present round: the model's rows and then the cuts so far, the ranges
	// that hold for every solution sought, the point to cut off, its activities,
	// and the most that each row's terms add up to in magnitude.
	rows         *integer.Form
	lower, upper []int64
	x, activity  []float64
	reach        []float64
	ticks        int

	sums    []int64 // by column; zero between calls
	touched []int32
	base    knapsack
}

// NewSeparator returns a separator for f with an empty pool.
func NewSeparator(f *integer.Form, random *rng.Source) *Separator {
	return &Separator{Pool: newPool(len(f.Profit)), model: f, cliques: clique.New(f), random: random, sums: make([]int64, len(f.Profit))}
}

// Separate adds to the pool cuts that the point x breaks. x is the solution of
// lp, whose rows are those of the model followed by cuts. The new cuts hold for
// all solutions of those rows within the ranges from lower to upper.
func (s *Separator) Separate(rows *integer.Form, lower, upper []int64, lp *simplex.LP, x []float64, effort task.Spender) {
	s.rows, s.lower, s.upper, s.x = rows, lower, upper, x
	s.activity, s.reach = s.activity[:0], s.reach[:0]
	for i := range rows.RowLower {
		row := rows.Row(i)
		least, most := row.Reach(upper)
		s.activity, s.reach = append(s.activity, activity(row, x)), append(s.reach, float64(most-least))
	}
	s.ticks += 4 * len(rows.Rows.Index)
	allow := func() task.Spender { return task.Allow(effort, 100*len(rows.Rows.Index)+200_000) }
	s.separateCliques(allow())
	s.separateRows(allow())
	s.separateHalves(allow())
	s.separateTableau(lp, allow())
}

func activity(row integer.Row, x []float64) (sum float64) {
	for e, j := range row.Index {
		sum += float64(row.Value[e]) * x[j]
	}
	return sum
}

// spend charges the work so far, and reports whether to go on.
func (s *Separator) spend(effort task.Spender) bool {
	ticks := s.ticks + 10
	s.ticks = 0
	return effort.Spend(ticks)
}

// fractional reports whether a value is not whole.
func fractional(value float64) bool { return math.Abs(value-math.Round(value)) > atBound }

// separateCliques grows a clique greedily from each fractional literal, and then
// adds the literals that are false.
func (s *Separator) separateCliques(effort task.Spender) {
	const minWeight = 1.02
	if len(s.cliques.Source) == 0 {
		return
	}
	weight := make([]float64, 2*len(s.x))
	var seeds, grown []clique.Literal
	for j, value := range s.x {
		if s.model.Upper[j] == 1 && fractional(value) {
			noise := 1 + 0.01*s.random.Float64()
			weight[2*j], weight[2*j+1] = value*noise, (1-value)*noise
			seeds = append(seeds, clique.Literal(2*j), clique.Literal(2*j+1))
		}
	}
	support, uses := s.cliques.Among(weight), make([]uint8, len(weight))
	rng.Shuffle(s.random, seeds)
	for _, seed := range seeds {
		s.ticks += support.Ticks + s.cliques.Ticks
		if support.Ticks, s.cliques.Ticks = 0, 0; !s.spend(effort) {
			return
		}
		if uses[seed] > 1 || len(support.Holders(seed)) < 2 {
			continue
		}
		grown = support.Grow(append(grown[:0], seed), weight)
		total := 0.0
		for _, l := range grown {
			total += weight[l]
		}
		if total < minWeight {
			continue
		}
		for _, l := range grown {
			uses[l] |= uses[l]<<1 | 1
		}
		grown = s.cliques.Grow(grown, weight)
		s.offer(clique.Row(grown))
	}
}

// separateRows tries a cover and a rounding on each side of a model row that is nearly tight.
func (s *Separator) separateRows(effort task.Spender) {
	count := len(s.model.RowLower)
	for k, first := 0, s.random.IntN(max(count, 1)); k < count && s.spend(effort); k++ {
		i := (first + k) % count
		row := s.rows.Row(i)
		var largest int64
		open := false
		for e, j := range row.Index {
			largest, open = max(largest, row.Value[e], -row.Value[e]), open || fractional(s.x[j])
		}
		s.ticks += 3 * len(row.Index)
		for _, sign := range integer.Signs {
			if open && largest > 1 && float64(row.Side(sign))-float64(sign)*s.activity[i] < float64(largest) {
				s.load(row.Index, row.Value, sign, row.Side(sign))
				s.cover()
				s.round(s.divisors())
			}
		}
	}
}

// separateTableau makes Gomory's mixed-integer cut from the tableau rows of the
// fractional columns, those with the shortest multipliers first.
func (s *Separator) separateTableau(lp *simplex.LP, effort task.Spender) {
	const minFraction = 0.005
	type source struct {
		column int32
		merit  float64
	}
	var sources []source
	for j, value := range s.x {
		if away := math.Abs(value - math.Round(value)); away > minFraction {
			sources = append(sources, source{int32(j), away * (1 - away) * (1 + s.random.Float64()) / lp.EdgeWeight(int32(j))})
		}
	}
	slices.SortFunc(sources, func(a, b source) int { return cmp.Compare(b.merit, a.merit) })
	var multipliers []simplex.Multiplier
	var sum []multiple
	for _, from := range sources {
		if !s.spend(effort) {
			return
		}
		multipliers = lp.TableauRow(from.column, multipliers[:0])
		s.ticks += lp.TakeTicks()
		var scale int64
		if sum, scale = s.wholeMultiples(multipliers, sum[:0]); scale > 1 && s.aggregate(sum) {
			s.round([]int64{scale})
		}
	}
}
