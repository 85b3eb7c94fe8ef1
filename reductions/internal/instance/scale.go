package instance

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sort"

	"github.com/packip/packip/internal/numeric"
)

// maxTotal bounds the sum of all needs, and that of all profits.
const maxTotal = 1 << 60

// amounts are decimals, each distinct one held once.
type amounts struct {
	values []*big.Rat
	index  []int // into values
}

func collect(ctx context.Context, count int, value func(int) float64, exact map[int]*big.Rat) (amounts, error) {
	a, seen := amounts{index: make([]int, count)}, map[float64]int{}
	for i := range count {
		k, known := seen[value(i)]
		if long := exact[i]; long != nil {
			k, a.values = len(a.values), append(a.values, long)
		} else if !known {
			if err := ctx.Err(); err != nil {
				return a, err
			}
			k, a.values = len(a.values), append(a.values, numeric.Decimal(value(i)))
			seen[value(i)] = k
		}
		a.index[i] = k
	}
	return a, nil
}

// unit returns the largest number of which every amount is a whole multiple. If
// the multiples would add up to more than maxTotal it returns a unit at which
// they do not, and false.
func (a amounts) unit() (unit *big.Rat, exact bool) {
	numerator, denominator, scratch := new(big.Int), big.NewInt(1), new(big.Int)
	floats := make([]float64, len(a.values))
	for k, v := range a.values {
		numerator.GCD(nil, nil, numerator, v.Num())
		if scratch.Rem(denominator, v.Denom()).Sign() != 0 {
			denominator.Mul(denominator, scratch.Quo(v.Denom(), scratch.GCD(nil, nil, denominator, v.Denom())))
		}
		floats[k], _ = v.Float64()
	}
	if numerator.Sign() == 0 {
		return big.NewRat(1, 1), true
	}
	total := math.SmallestNonzeroFloat64
	for _, k := range a.index {
		total += floats[k]
	}
	unit, coarse := new(big.Rat).SetFrac(numerator, denominator), new(big.Rat).SetFloat64(total)
	if coarse.Quo(coarse, big.NewRat(maxTotal, 1)); unit.Cmp(coarse) < 0 {
		return coarse, false
	}
	return unit, true
}

// multiple returns v/unit rounded down and rounded up, each at most 2·maxTotal.
func multiple(v, unit *big.Rat) (down, up int64) {
	var above, below, rest big.Int
	above.QuoRem(above.Mul(v.Num(), unit.Denom()), below.Mul(v.Denom(), unit.Num()), &rest)
	if !above.IsInt64() || above.Int64() >= 2*maxTotal {
		return 2 * maxTotal, 2 * maxTotal
	}
	return above.Int64(), above.Int64() + int64(rest.Sign())
}

func (in *Instance) scaleWeights(ctx context.Context) error {
	requests := in.Network.Requests
	weights, err := collect(ctx, len(requests), func(r int) float64 { return requests[r].Weight }, nil)
	if err != nil {
		return err
	}
	unit, exact := weights.unit()
	in.profitUnit, in.ExactProfits = unit, exact
	for r, k := range weights.index {
		_, in.Requests[r].Profit = multiple(weights.values[k], unit)
	}
	return ctx.Err()
}

// Weight returns what a profit is worth in the network's units.
func (in *Instance) Weight(profit int64) float64 {
	weight, _ := new(big.Rat).Mul(in.profitUnit, big.NewRat(profit, 1)).Float64()
	return weight
}

// demandScale turns capacities into whole numbers that go with the needs.
type demandScale struct {
	unit *big.Rat
	// Where demands are rounded, sorted has them in rising order, and needs
	// has what they became.
	sorted []*big.Rat
	needs  []int64
}

// roundDemands rounds each demand up and adds a margin, of at least the number
// of demands but less than twice that, which grows with its rank. A room can
// then be raised to admit exactly the demands that fit it alone, and still
// admit no two that do not fit together.
func (s *demandScale) roundDemands(demands amounts) {
	s.sorted = slices.SortedFunc(slices.Values(demands.values), (*big.Rat).Cmp)
	for rank, demand := range s.sorted {
		_, need := multiple(demand, s.unit)
		if need > 0 {
			need += int64(len(s.sorted) + rank)
		}
		s.needs = append(s.needs, need)
	}
}

// room returns the whole number for a capacity, or for a demand.
func (s *demandScale) room(capacity *big.Rat) int64 {
	room, _ := multiple(capacity, s.unit)
	if fitting := sort.Search(len(s.sorted), func(k int) bool { return s.sorted[k].Cmp(capacity) > 0 }); fitting > 0 {
		room = max(room, s.needs[fitting-1])
	}
	return room
}

// scaleDemands sets the needs and the links' rows, and returns the links' widths.
func (in *Instance) scaleDemands(ctx context.Context, times int) ([]int64, error) {
	n := in.Network
	demands, err := collect(ctx, len(n.Requests), func(r int) float64 { return n.Requests[r].Demand }, n.ExactDemand)
	if err != nil {
		return nil, err
	}
	unit, exact := demands.unit()
	scale := &demandScale{unit: unit}
	if in.ExactNeeds = exact; !exact {
		scale.roundDemands(demands)
	}
	for r, k := range demands.index {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		need := scale.room(demands.values[k])
		in.Requests[r].Demand, in.Requests[r].Need = need, need
	}
	return in.scaleLinks(ctx, scale, times)
}

func (in *Instance) scaleLinks(ctx context.Context, scale *demandScale, times int) ([]int64, error) {
	n := in.Network
	capacities, err := collect(ctx, len(n.Links), func(l int) float64 { return min(n.Links[l].Capacity, math.MaxFloat64) }, n.ExactCapacity)
	if err != nil {
		return nil, err
	}
	type row struct {
		width, room      int64
		capacity, usable float64
		exact            *big.Rat
	}
	rows := make([]row, len(capacities.values))
	for k, once := range capacities.values {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		all := new(big.Rat).Mul(once, big.NewRat(int64(times), 1))
		rows[k] = row{width: scale.room(once), room: scale.room(all)}
		rows[k].capacity, _ = all.Float64()
		if rows[k].usable = rows[k].capacity; scale.sorted == nil && rows[k].room < 2*maxTotal {
			rows[k].usable, _ = new(big.Rat).Mul(scale.unit, big.NewRat(rows[k].room, 1)).Float64()
		}
		if rows[k].capacity >= math.MaxFloat64 {
			rows[k].capacity, rows[k].usable = math.Inf(1), math.Inf(1)
		} else if numeric.Decimal(rows[k].capacity).Cmp(all) != 0 {
			rows[k].exact = all
		}
	}
	widths := make([]int64, len(n.Links))
	in.ExactCapacity = map[int]*big.Rat{}
	for l, k := range capacities.index {
		widths[l] = rows[k].width
		in.Room, in.Capacity, in.Usable = append(in.Room, rows[k].room), append(in.Capacity, rows[k].capacity), append(in.Usable, rows[k].usable)
		if rows[k].exact != nil {
			in.ExactCapacity[l] = rows[k].exact
		}
	}
	return widths, nil
}
