package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/packip/packip/internal/numeric"
)

// hugeRange is the range of a column from which counting down from its upper
// bound would drown all other numbers.
const hugeRange = 1 << 20

// orientation is what is left to do once a share of the columns is oriented.
type orientation struct {
	huge           []int // the columns for cutLooseBound
	unbounded, err error
}

// orientColumns chooses the end of each column's range that loads the rows
// least, and fixes the columns for which that is also the best end.
func (k *packer) orientColumns() error {
	p, f := k.program, k.form
	f.base, f.flipped, k.gains = make([]float64, len(p.Columns)), make([]bool, len(p.Columns)), make([]float64, len(p.Columns))
	var huge []int
	for _, o := range gather(k.shares, func(s share) (o orientation) {
		for j := s.from; j < s.to && o.err == nil; j++ {
			if err := k.orient(j, &o); err != nil {
				o.err = fmt.Errorf("%w: variable %s %w", ErrNotPacking, p.columnName(j), err)
			}
		}
		return o
	}) {
		if o.err != nil {
			return o.err
		}
		huge, k.unbounded = append(huge, o.huge...), cmp.Or(k.unbounded, o.unbounded)
	}
	if len(huge) > 0 {
		shortfall := map[side][]float64{upperSide: k.worstExcess(upperSide, true), lowerSide: k.worstExcess(lowerSide, true)}
		for _, j := range huge {
			if k.cutLooseBound(j, shortfall); !numeric.IsWhole(k.upper[j]) {
				return fmt.Errorf("%w: variable %s has no upper bound, and its constraints imply none", ErrNotPacking, p.columnName(j))
			}
		}
	}
	return nil
}

func (k *packer) orient(j int, o *orientation) error {
	p, f := k.program, k.form
	if k.lower[j] == k.upper[j] {
		f.base[j] = k.lower[j]
		return nil
	}
	column := &p.Columns[j]
	fills, frees := -1, -1
	for _, entry := range column.Entries {
		if a := k.binds[entry.Row].sign() * entry.Value; a > 0 {
			fills = entry.Row
		} else if a < 0 {
			frees = entry.Row
		}
	}
	switch gain := p.sense() * column.Objective; {
	case fills < 0 && frees < 0:
		if !k.settleLoose(j) && o.unbounded == nil {
			o.unbounded = fmt.Errorf("%w: no constraint or bound limits variable %s, which improves the objective", ErrUnbounded, p.columnName(j))
		}
	case fills >= 0 && frees >= 0:
		return fmt.Errorf("tightens constraint %s but loosens constraint %s as it rises", p.rowName(fills), p.rowName(frees))
	case !column.Integer:
		return errors.New("is continuous")
	case fills >= 0 && !numeric.IsWhole(k.lower[j]):
		return fmt.Errorf("has no lower bound above -9e15, and loosens constraint %s as it falls", p.rowName(fills))
	case frees >= 0 && !numeric.IsWhole(k.upper[j]) && (gain > 0 || !numeric.IsWhole(k.lower[j])):
		return fmt.Errorf("has no upper bound below 9e15, and loosens constraint %s as it rises", p.rowName(frees))
	case frees >= 0:
		f.base[j], f.flipped[j], k.gains[j] = k.upper[j], true, -gain
		if k.upper[j]-k.lower[j] >= hugeRange && gain <= 0 {
			o.huge = append(o.huge, j)
		}
	default:
		f.base[j], k.gains[j] = k.lower[j], gain
	}
	return nil
}

// cutLooseBound lowers the upper bound of column j, which only adds slack and
// earns nothing, to a value at which it meets the worst shortfall of all its rows
// alone. That keeps an optimum, and gives a covering program the bounds it lacks.
func (k *packer) cutLooseBound(j int, shortfall map[side][]float64) {
	enough := 0.0
	for _, entry := range k.program.Columns[j].Entries {
		if s := side(k.binds[entry.Row].sign()); s != 0 && entry.Value != 0 {
			enough = max(enough, math.Ceil(shortfall[s][entry.Row]/math.Abs(entry.Value)*(1+4*numeric.Roundoff)))
		}
	}
	if cut := k.lower[j] + enough; numeric.IsWhole(k.lower[j]) && enough < numeric.MaxWhole && cut < k.upper[j] {
		k.upper[j], k.form.base[j] = cut, cut
	}
}

// settleLoose fixes column j, which no row limits, at its best value, and
// reports whether it has one.
func (k *packer) settleLoose(j int) (bounded bool) {
	p := k.program
	value := min(max(0, k.lower[j]), k.upper[j])
	best := value
	if gain := p.sense() * p.Columns[j].Objective; gain > 0 {
		best = k.upper[j]
	} else if gain < 0 {
		best = k.lower[j]
	}
	if bounded = !math.IsInf(best, 0); bounded {
		value = best
	}
	k.form.base[j], k.lower[j], k.upper[j] = value, value, value
	return bounded
}
