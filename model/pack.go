package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/packip/packip/internal/numeric"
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
// adds slack. So covering programs have a packing form too, even without upper bounds. A row with
// one variable becomes a bound. Columns that earn nothing or cannot fit alone
// are left out. A large program is packed on up to GOMAXPROCS cores, with the
// same result.
//
// The error wraps [ErrNotPacking], [ErrInfeasible] or [ErrUnbounded] where one
// of them is the cause, and is the context's if that ends first.
func (p *Program) Pack(ctx context.Context) (*Form, error) {
	census, err := p.survey()
	if err != nil {
		return nil, err
	}
	reading := p.reading(census)
	k := &packer{program: reading.Program, reading: reading, form: &Form{program: p}, census: census, shares: shares{len(p.Columns), len(census)}}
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
	program *Program // that of the reading
	reading Reading
	form    *Form
	shares  shares
	census  []census // of each share

	lower, upper []float64 // column bounds, tightened by absorbed rows
	absorbed     []bool    // rows that became bounds
	binds        []binding
	gains        []float64 // what moving each column one step from the base point earns
	unbounded    error     // the first column that improves for ever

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
	single := make([]bool, len(p.Rows))
	for i := range single {
		nonzeros := 0
		for _, part := range k.census {
			nonzeros += int(part.nonzeros[i])
		}
		single[i] = nonzeros == 1
	}
	hasSingles := slices.Contains(single, true)
	k.lower, k.upper = make([]float64, len(p.Columns)), make([]float64, len(p.Columns))
	k.absorbed = make([]bool, len(p.Rows))
	return cmp.Or(gather(k.shares, func(s share) error {
		for j := s.from; j < s.to; j++ {
			k.lower[j], k.upper[j] = p.bounds(j)
			if hasSingles {
				k.absorbSingles(j, single)
			}
			if k.lower[j] > k.upper[j] {
				return fmt.Errorf("%w: no value of variable %s lies within its bounds", ErrInfeasible, p.columnName(j))
			}
		}
		return nil
	})...)
}

// absorbSingles turns the rows that hold only column j into bounds, where it can.
func (k *packer) absorbSingles(j int, single []bool) {
	for _, entry := range k.program.Columns[j].Entries {
		if entry.Value != 0 && single[entry.Row] {
			k.absorbed[entry.Row] = k.absorb(j, entry, upperSide) && k.absorb(j, entry, lowerSide)
		}
	}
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
		lower = numeric.Nearest(bound)
		if upper = lower; !usable(lower) || numeric.Decimal(lower).Cmp(bound) != 0 {
			return false
		}
	} else if !numeric.IsWhole(lower) || !numeric.IsWhole(upper) {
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
			return fmt.Errorf("%w: the lower limit of constraint %s is above its upper limit", ErrInfeasible, p.rowName(i))
		case k.absorbed[i]:
		case above[i] > 0 && below[i] > 0:
			return fmt.Errorf("%w: constraint %s is an equality or a range", ErrNotPacking, p.rowName(i))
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
				return fmt.Errorf("%w: constraint %s cannot be met within the variables' bounds", ErrInfeasible, p.rowName(i))
			}
			k.room[i] = math.Abs(amount)
			if exact, ok := over.exact[i]; ok && exact.Abs(exact).Cmp(numeric.Decimal(k.room[i])) != 0 {
				k.exactRoom[i] = exact
			}
		}
	}
	return k.unbounded
}
