package modeltest

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
)

// Disguised returns a tiny packing program as someone might write it: in either
// sense, with rows negated, bounds shifted, columns counted downwards, and
// numbers from 1e-6 to 1e15. Each capacity is what some columns add up to in
// floating point, so that ties and near misses are common.
func Disguised(seed uint64) *model.Program {
	random := rng.New(seed, 1)
	p := &model.Program{Maximize: true, Constant: float64(random.IntN(3))}
	profit := numbers(random)
	for j := range 3 + random.IntN(5) {
		p.AddColumn("x"+strconv.Itoa(j), profit(), float64(1+random.IntN(4)/3))
		if random.IntN(8) == 0 {
			p.Columns[j].Objective *= -1
		}
		if random.IntN(4) == 0 {
			p.Columns[j].Lower--
		}
	}
	for i := range 1 + random.IntN(3) {
		entry, capacity := numbers(random), 0.0
		for j := range p.Columns {
			if column := &p.Columns[j]; random.IntN(4) > 0 {
				column.Entries = append(column.Entries, model.Entry{Row: i, Value: entry()})
				capacity += column.Entries[len(column.Entries)-1].Value * (column.Lower + float64(random.IntN(2)))
			}
		}
		p.AddRow("r"+strconv.Itoa(i), capacity)
	}
	mirror(p, random)
	return p
}

// numbers returns a source of positive numbers of one random style.
func numbers(random *rng.Source) func() float64 {
	digit := func() float64 { return float64(1 + random.IntN(9)) }
	return []func() float64{
		digit,
		func() float64 { return digit() / 10 },
		func() float64 { return digit() / 3 },
		func() float64 { return 1e10 + digit() },
		func() float64 { return 1e15 - digit() },
		func() float64 { return math.Pow10(random.IntN(22) - 6) },
		func() float64 { return random.Float64() + 1e-6 },
	}[random.IntN(7)]
}

// mirror negates some rows and columns of p, and perhaps its objective.
func mirror(p *model.Program, random *rng.Source) {
	sign := func() float64 { return float64(1 - 2*random.IntN(2)) }
	sense, rowSigns := sign(), make([]float64, len(p.Rows))
	p.Maximize = sense > 0
	for i := range p.Rows {
		if rowSigns[i] = sign(); rowSigns[i] < 0 {
			p.Rows[i].Lower, p.Rows[i].Upper = -p.Rows[i].Upper, math.Inf(1)
		}
	}
	for j := range p.Columns {
		column, flip := &p.Columns[j], sign()
		if column.Objective *= sense * flip; flip < 0 {
			column.Lower, column.Upper = -column.Upper, -column.Lower
		}
		for e, entry := range column.Entries {
			column.Entries[e].Value *= flip * rowSigns[entry.Row]
		}
	}
}

// BestAsWritten returns the optimum of a tiny integer program with finite bounds,
// by putting every point to the exact check. It is NaN if there is none.
func BestAsWritten(t testing.TB, p *model.Program) float64 {
	t.Helper()
	var objectives []float64
	x := make([]float64, len(p.Columns))
	var from func(j int)
	from = func(j int) {
		if j < len(x) {
			for x[j] = p.Columns[j].Lower; x[j] <= p.Columns[j].Upper; x[j]++ {
				from(j + 1)
			}
		} else if verdict, err := p.Check(x); err != nil {
			t.Fatal(err)
		} else if verdict.Feasible() {
			objectives = append(objectives, verdict.Objective)
		}
	}
	switch from(0); {
	case len(objectives) == 0:
		return math.NaN()
	case p.Maximize:
		return slices.Max(objectives)
	}
	return slices.Min(objectives)
}

// Divided returns a copy of p in which each row, and the objective as row −1, is
// divided by a number and printed to so many digits.
func Divided(p *model.Program, digits int, divisor func(row int) float64) *model.Program {
	q, divisors := *p, make([]float64, 1+len(p.Rows))
	for k := range divisors {
		divisors[k] = divisor(k - 1)
	}
	divide := func(v *float64, row int) {
		*v, _ = strconv.ParseFloat(strconv.FormatFloat(*v/divisors[row+1], 'g', digits, 64), 64)
	}
	q.Rows, q.Columns = slices.Clone(p.Rows), slices.Clone(p.Columns)
	divide(&q.Constant, -1)
	for i := range q.Rows {
		divide(&q.Rows[i].Lower, i)
		divide(&q.Rows[i].Upper, i)
	}
	for j := range q.Columns {
		column := &q.Columns[j]
		column.Entries = slices.Clone(column.Entries)
		divide(&column.Objective, -1)
		for e := range column.Entries {
			divide(&column.Entries[e].Value, column.Entries[e].Row)
		}
	}
	return &q
}
