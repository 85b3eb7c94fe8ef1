package cuts

import (
	"cmp"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// maxLoss is the most slack that a sum of rows may have for its half to be cut off clearly.
	maxLoss = 0.95
	// maxSummands limits the rows of one {0, ½}-cut.
	maxSummands = 200
)

// parity is a sum of rows modulo 2, with each column measured from its nearer bound.
type parity struct {
	rows    []int32
	columns []int32 // those with an odd entry that are off their bounds
	odd     bool    // the limit
	slack   float64
	spent   bool
}

// separateHalves finds {0, ½}-cuts (Caprara and Fischetti, 1996): half a sum of
// rows with an odd limit, rounded down. It is violated if the rows' slacks and
// the distances of the odd columns from their bounds add up to less than 1. As in
// Koster, Zymolka and Kutschka (2009), Gaussian elimination cancels the columns.
func (s *Separator) separateHalves(effort task.Spender) {
	distance := make([]float64, len(s.x))
	var order []int32
	for j, value := range s.x {
		if distance[j] = min(value-float64(s.lower[j]), float64(s.upper[j])-value); distance[j] > atBound {
			order = append(order, int32(j))
		}
	}
	rng.Shuffle(s.random, order)
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(int(8*distance[b]+atBound), int(8*distance[a]+atBound)) })
	sums, holders := s.parities(distance)
	for _, j := range order {
		// The lists have entries that no longer hold, and some twice.
		slices.Sort(holders[j])
		live := slices.DeleteFunc(slices.Compact(holders[j]), func(k int32) bool {
			_, holds := slices.BinarySearch(sums[k].columns, j)
			return !holds || sums[k].spent
		})
		if s.ticks += 20 * len(holders[j]); !s.spend(effort) {
			return
		}
		if len(live) == 0 {
			continue
		}
		cost := func(k int32) float64 { return 1000*sums[k].slack + float64(len(sums[k].columns)+len(sums[k].rows)) }
		pivot := &sums[slices.MinFunc(live, func(a, b int32) int { return cmp.Compare(cost(a), cost(b)) })]
		pivot.spent = true
		for _, k := range live {
			if sum := &sums[k]; !sum.spent && s.addParity(sum, pivot) {
				for _, column := range pivot.columns {
					holders[column] = append(holders[column], k)
				}
				s.tryHalf(sum, distance)
			}
		}
	}
}

// parities returns the rows with little slack, and those that each column is odd in.
func (s *Separator) parities(distance []float64) (sums []parity, holders [][]int32) {
	holders = make([][]int32, len(distance))
	for i := range int32(len(s.activity)) {
		sign, slack := s.nearerSide(i)
		if slack > maxLoss {
			continue
		}
		row := s.rows.Row(int(i))
		sum, limit := parity{slack: max(slack, 0)}, row.Side(sign)
		for e, j := range row.Index {
			if row.Value[e]&1 == 0 {
				continue
			}
			if 2*(s.x[j]-float64(s.lower[j])) > float64(s.upper[j]-s.lower[j]) {
				limit ^= s.upper[j]
			} else {
				limit ^= s.lower[j]
			}
			if distance[j] > atBound {
				sum.columns, holders[j] = append(sum.columns, j), append(holders[j], int32(len(sums)))
			}
		}
		if s.ticks += 50 + 8*len(row.Index); len(sum.columns) > 0 {
			sum.rows, sum.odd = []int32{i}, limit&1 != 0
			sums = append(sums, sum)
		}
	}
	return sums, holders
}

// addParity adds one sum to another, and reports whether the result is still of use.
func (s *Separator) addParity(sum, other *parity) bool {
	s.ticks += 60 + 4*(len(sum.rows)+len(sum.columns)+len(other.rows)+len(other.columns))
	sum.rows, sum.columns = eitherNotBoth(sum.rows, other.rows), eitherNotBoth(sum.columns, other.columns)
	sum.odd, sum.slack = sum.odd != other.odd, 0
	for _, i := range sum.rows {
		_, slack := s.nearerSide(i)
		sum.slack += slack
	}
	sum.spent = sum.slack > maxLoss || len(sum.rows) > maxSummands
	return !sum.spent
}

// eitherNotBoth returns the symmetric difference of two ascending lists.
func eitherNotBoth(a, b []int32) []int32 {
	result := make([]int32, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			result, a = append(result, a[0]), a[1:]
		case a[0] > b[0]:
			result, b = append(result, b[0]), b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	return append(append(result, a...), b...)
}

// tryHalf makes the cut from a sum if it is violated, and then retires the sum.
func (s *Separator) tryHalf(sum *parity, distance []float64) {
	loss := sum.slack
	for _, j := range sum.columns {
		loss += distance[j]
	}
	if !sum.odd || loss > maxLoss {
		return
	}
	sum.spent = true
	multiples := make([]multiple, len(sum.rows))
	for k, i := range sum.rows {
		sign, _ := s.nearerSide(i)
		multiples[k] = multiple{i, sign}
	}
	if s.aggregate(multiples) {
		s.round([]int64{2})
	}
}
