package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
)

// The reasons, apart from invalid data, for which a program has no packing
// form. [Program.Pack] wraps them with the row or column at fault.
var (
	ErrNotPacking = errors.New("not a packing program")
	ErrInfeasible = errors.New("infeasible")
	ErrUnbounded  = errors.New("unbounded")
)

// Pack returns the packing form of p. It negates rows and the objective as
// needed, shifts lower bounds to 0, removes fixed columns, drops row sides that
// can never bind, and counts a column down from its upper bound if it only
// makes room. So bounded covering programs have a packing form too. A row with
// one variable becomes a bound. Columns that earn nothing or cannot fit alone
// are left out.
//
// The error wraps [ErrNotPacking], [ErrInfeasible] or [ErrUnbounded] where one
// of them is the cause, and is the context's if that ends first.
func (p *Program) Pack(ctx context.Context) (*Form, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	k := &packer{program: p, form: &Form{program: p}}
	for _, step := range []func() error{
		k.readBounds, k.chooseSides, k.orientColumns, k.measureRoom,
		k.scaleRows, k.collectColumns, k.scaleProfits, k.finish,
	} {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := step(); err != nil {
			return nil, err
		}
	}
	return k.form, nil
}

// packer holds the state between the steps of [Program.Pack]. Its slices are
// indexed by the program's rows and columns.
type packer struct {
	program *Program
	form    *Form

	lower, upper []float64 // column bounds, tightened by absorbed rows
	absorbed     []bool    // rows that became bounds
	binds        []binding
	shortfall    map[side][]float64 // worstExcess, once a loose bound needs it
	unbounded    error              // the first column that improves for ever

	room      []float64        // what each kept row has left at the base point
	exactRoom map[int]*big.Rat // the same, where room is not the whole truth
	scales    []rowScale
}

// binding tells which limits of a row some point within the bounds would pass.
type binding struct{ upper, lower bool }

// sign returns the factor that makes the row a ≤ row, or 0 if it never binds.
func (b binding) sign() float64 {
	switch {
	case b.upper:
		return 1
	case b.lower:
		return -1
	}
	return 0
}

func (k *packer) readBounds() error {
	p := k.program
	count := make([]int32, len(p.Rows))
	for j := range p.Columns {
		for _, entry := range p.Columns[j].Entries {
			if entry.Value != 0 {
				count[entry.Row]++
			}
		}
	}
	k.lower, k.upper = make([]float64, len(p.Columns)), make([]float64, len(p.Columns))
	k.absorbed = make([]bool, len(p.Rows))
	hasSingles := slices.Contains(count, 1)
	for j := range p.Columns {
		k.lower[j], k.upper[j] = p.bounds(j)
		for _, entry := range p.Columns[j].Entries {
			if hasSingles && entry.Value != 0 && count[entry.Row] == 1 {
				k.absorbed[entry.Row] = k.absorb(j, entry, upperSide) && k.absorb(j, entry, lowerSide)
			}
		}
		if k.lower[j] > k.upper[j] {
			return fmt.Errorf("%w: no value of column %s meets its bounds", ErrInfeasible, p.columnName(j))
		}
	}
	return nil
}

// absorb turns side s of a row whose only entry is in column j into a bound. It
// fails where the column is continuous and the bound is no short decimal.
func (k *packer) absorb(j int, entry Entry, s side) bool {
	p := k.program
	limit, place := p.limit(entry.Row, s)
	if math.IsInf(limit, 0) {
		return true
	}
	bound := new(big.Rat).Quo(p.rat(place, limit), p.rat(Place{Field: FieldEntry, Row: entry.Row, Column: j}, entry.Value))
	lower, upper := ceilRat(bound), floorRat(bound)
	if !p.Columns[j].Integer {
		lower = nearest(bound)
		if upper = lower; !usable(lower) || decimalRat(lower).Cmp(bound) != 0 {
			return false
		}
	} else if !isWhole(lower) || !isWhole(upper) {
		return false
	}
	if float64(s)*entry.Value > 0 {
		k.upper[j] = min(k.upper[j], upper)
	} else {
		k.lower[j] = max(k.lower[j], lower)
	}
	return true
}

func (k *packer) chooseSides() error {
	p := k.program
	k.binds = make([]binding, len(p.Rows))
	above, below := k.worstExcess(upperSide, false), k.worstExcess(lowerSide, false)
	for i, row := range p.Rows {
		switch {
		case row.Lower > row.Upper:
			return fmt.Errorf("%w: the limits of row %s cross", ErrInfeasible, p.rowName(i))
		case k.absorbed[i]:
		case above[i] > 0 && below[i] > 0:
			return fmt.Errorf("%w: row %s is limited from both sides", ErrNotPacking, p.rowName(i))
		default:
			k.binds[i] = binding{upper: above[i] > 0, lower: below[i] > 0}
		}
	}
	return nil
}

// worstExcess returns the most by which each row can pass its limit on side s.
func (k *packer) worstExcess(s side, precise bool) []float64 {
	worst := point{positive: k.upper, negative: k.lower}
	if s == lowerSide {
		worst = point{positive: k.lower, negative: k.upper}
	}
	return k.program.excess(s, worst, precise).amount
}

// orientColumns chooses the end of each column's range that loads the rows
// least, and fixes the columns for which that is also the best end.
func (k *packer) orientColumns() error {
	p, f := k.program, k.form
	f.base, f.flipped = make([]float64, len(p.Columns)), make([]bool, len(p.Columns))
	for j := range p.Columns {
		if k.lower[j] == k.upper[j] {
			f.base[j] = k.lower[j]
			continue
		}
		if err := k.orient(j); err != nil {
			return fmt.Errorf("%w: column %s %w", ErrNotPacking, p.columnName(j), err)
		}
	}
	return nil
}

func (k *packer) orient(j int) error {
	p, f := k.program, k.form
	column := &p.Columns[j]
	fills, frees := -1, -1
	for _, entry := range column.Entries {
		if a := k.binds[entry.Row].sign() * entry.Value; a > 0 {
			fills = entry.Row
		} else if a < 0 {
			frees = entry.Row
		}
	}
	switch {
	case fills < 0 && frees < 0:
		k.settleLoose(j)
		return nil
	case fills >= 0 && frees >= 0:
		return fmt.Errorf("takes room in row %s but makes room in row %s", p.rowName(fills), p.rowName(frees))
	case !column.Integer:
		return errors.New("is continuous")
	case fills >= 0 && !isWhole(k.lower[j]):
		return fmt.Errorf("takes room in row %s and has no lower bound within ±2^53", p.rowName(fills))
	case frees >= 0 && !isWhole(k.upper[j]):
		return fmt.Errorf("makes room in row %s and has no upper bound within ±2^53", p.rowName(frees))
	case frees >= 0:
		k.cutLooseBound(j)
		f.base[j], f.flipped[j] = k.upper[j], true
	default:
		f.base[j] = k.lower[j]
	}
	return nil
}

// cutLooseBound lowers a huge upper bound on column j, which only makes room, to
// a value at which the column meets all its rows alone. Where it has a cost, that
// keeps an optimum, and counting down from the bound would drown all other numbers.
func (k *packer) cutLooseBound(j int) {
	const huge = 1 << 20
	column := &k.program.Columns[j]
	if k.upper[j]-k.lower[j] < huge || k.program.sense()*column.Objective > 0 {
		return
	}
	if k.shortfall == nil {
		k.shortfall = map[side][]float64{upperSide: k.worstExcess(upperSide, true), lowerSide: k.worstExcess(lowerSide, true)}
	}
	enough := 0.0
	for _, entry := range column.Entries {
		if s := side(k.binds[entry.Row].sign()); s != 0 && entry.Value != 0 {
			enough = max(enough, math.Ceil(k.shortfall[s][entry.Row]/math.Abs(entry.Value)*(1+4*roundoff)))
		}
	}
	if cut := k.lower[j] + enough; isWhole(k.lower[j]) && enough < maxWhole && cut < k.upper[j] {
		k.upper[j] = cut
	}
}

// settleLoose fixes column j, which no row limits, at its best value.
func (k *packer) settleLoose(j int) {
	p := k.program
	value := min(max(0, k.lower[j]), k.upper[j])
	best := value
	if gain := p.sense() * p.Columns[j].Objective; gain > 0 {
		best = k.upper[j]
	} else if gain < 0 {
		best = k.lower[j]
	}
	if !math.IsInf(best, 0) {
		value = best
	} else if k.unbounded == nil {
		k.unbounded = fmt.Errorf("%w: nothing limits column %s", ErrUnbounded, p.columnName(j))
	}
	k.form.base[j], k.lower[j], k.upper[j] = value, value, value
}

// measureRoom finds each row's capacity above the base point. That point loads
// every row least, so the program is feasible exactly if it is.
func (k *packer) measureRoom() error {
	p := k.program
	k.room, k.exactRoom = make([]float64, len(p.Rows)), map[int]*big.Rat{}
	for _, s := range []side{upperSide, lowerSide} {
		over := p.excess(s, point{k.form.base, k.form.base}, true)
		for i, amount := range over.amount {
			if k.binds[i].sign() != float64(s) {
				continue
			}
			if amount > 0 {
				return fmt.Errorf("%w: row %s cannot be met within the columns' bounds", ErrInfeasible, p.rowName(i))
			}
			k.room[i] = math.Abs(amount)
			if exact, ok := over.exact[i]; ok && exact.Abs(exact).Cmp(decimalRat(k.room[i])) != 0 {
				k.exactRoom[i] = exact
			}
		}
	}
	return k.unbounded
}
