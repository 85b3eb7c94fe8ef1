package model

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/packip/packip/internal/numeric"
)

const (
	// doubtfulPlaces is the fraction part from which a number counts as rounded
	// even if no fraction explains it. Amounts of money have up to 8 places.
	doubtfulPlaces = 9
	// mostDoubts limits the widening of a row to so many times the doubt of one entry.
	mostDoubts = 1000
	// mostKnownBits sizes a cache of fractions: a model repeats few numbers often.
	mostKnownBits = 16
)

// Reading is the one exact meaning that packip gives to a [Program], whose
// rounded numbers stand for what their author meant:
//
//   - A row in which each of them is a simple fraction, as 0.666666666667 is 2/3
//     and 0.7999999999999999 is 0.8, has those fractions. So has the objective,
//     and so has a bound of an integer column.
//   - A row with another number of 12 or more digits, 9 or more of them after the
//     point, is widened by what rounding can have moved it.
//
// A row with a continuous column has a tolerance instead (see [Program.Check]).
type Reading struct {
	// Program has the same rows and columns, and is to be taken literally. It is
	// the original where that has no rounded number, and else shares its memory.
	Program *Program
	// Rows and the objective are multiplied by their least common denominators.
	// RowScale is nil if all of the rows' are 1.
	RowScale       []float64
	ObjectiveScale float64
}

// Reading returns the meaning of p. Checking, packing and solving all work on
// it, so most users need not ask. The error is for an invalid program.
func (p *Program) Reading() (Reading, error) {
	census, err := p.survey()
	if err != nil {
		return Reading{}, err
	}
	return p.reading(census), nil
}

func (r Reading) rowScale(i int) float64 {
	if r.RowScale == nil {
		return 1
	}
	return r.RowScale[i]
}

// objective returns the float64 nearest to the exact objective of x.
func (r Reading) objective(x []float64) float64 {
	total := r.Program.objective(x)
	return numeric.Nearest(total.Quo(total, numeric.Decimal(r.ObjectiveScale)))
}

func (p *Program) reading(parts []census) Reading {
	rounded := len(p.Exact) > 0 || numeric.LooksRounded(p.Constant) ||
		slices.ContainsFunc(parts, func(c census) bool { return c.rounded }) ||
		slices.ContainsFunc(p.Rows, func(r Row) bool { return numeric.LooksRounded(r.Lower) || numeric.LooksRounded(r.Upper) })
	if p.Literal || !rounded {
		return Reading{Program: p, ObjectiveScale: 1}
	}
	meant := *p
	meant.Literal, meant.Rows, meant.Columns, meant.Exact = true, slices.Clone(p.Rows), slices.Clone(p.Columns), nil
	r := &reader{Program: &meant, lines: make([]line, len(p.Rows)+1)}
	r.known = make([]knownFraction, 1<<min(bits.Len(uint(len(p.Columns))), mostKnownBits))
	for i := range r.lines {
		r.lines[i].denominator, r.lines[i].scale = 1, 1
	}
	r.keepExact(p.Exact)
	r.readColumns()
	r.each(r.recover)
	if slices.ContainsFunc(r.lines, line.isScaled) {
		r.each(r.measure)
	}
	reading := r.scale()
	r.widen()
	return reading
}

// reader turns a copy of a program into its reading.
type reader struct {
	*Program
	lines []line // the rows, and then the objective
	known []knownFraction
}

// knownFraction is what a number stands for on its own: the fraction that it rounds,
// or else the one that it spells. The denominator is 0 if that is too long.
type knownFraction struct {
	numeric.Printed
	fraction  numeric.Fraction
	recovered bool
}

// line is what is known of a row or the objective.
type line struct {
	// denominator is common to the fractions that its numbers show on their own,
	// and scale to all of its numbers.
	denominator, scale int64
	largest            float64
	recovered          bool // some number is a fraction that it does not spell
	doubtful           bool // some number is rounded, and the line is not to be scaled
	long               bool // some number has more digits than its float64
	tolerant           bool // it holds a continuous column
}

func (l line) isScaled() bool { return l.recovered && !l.doubtful && !l.tolerant }

// keepExact copies the exact values whose last digits say something.
func (r *reader) keepExact(values map[Place]*big.Rat) {
	for place, exact := range values {
		if numeric.SpellsOut(exact) {
			continue
		}
		if r.Exact == nil {
			r.Exact = map[Place]*big.Rat{}
		}
		switch r.Exact[place] = exact; place.Field {
		case FieldConstant, FieldObjective:
			r.lines[len(r.Rows)].long = true
		case FieldEntry, FieldRowLower, FieldRowUpper:
			if place.Row >= 0 && place.Row < len(r.Rows) {
				r.lines[place.Row].long = true
			}
		case FieldColumnLower, FieldColumnUpper:
		}
	}
}

// readColumns reads the bounds, and finds the rows that continuous columns affect.
func (r *reader) readColumns() {
	for j := range r.Columns {
		column := &r.Columns[j]
		if column.Integer {
			column.Lower = r.wholeBound(column.Lower, Place{Field: FieldColumnLower, Column: j})
			column.Upper = r.wholeBound(column.Upper, Place{Field: FieldColumnUpper, Column: j})
			continue
		}
		free, doubtful := column.Lower != column.Upper, isDoubtful(numeric.Print(column.Lower))
		for _, entry := range column.Entries {
			if l := &r.lines[entry.Row]; entry.Value != 0 {
				l.tolerant, l.doubtful = l.tolerant || free, l.doubtful || doubtful
			}
		}
	}
}

// wholeBound returns the integer that bound stands for, or else bound.
func (r *reader) wholeBound(bound float64, place Place) float64 {
	if printed := numeric.Print(bound); printed.LooksRounded() && r.exact(place) == nil {
		if f, ok := printed.Over(1); ok {
			return float64(f.Numerator)
		}
	}
	return bound
}

func isDoubtful(v numeric.Printed) bool {
	return v.Digits >= numeric.PrintedDigits && v.Places >= doubtfulPlaces
}

// each visits every finite number of the rows and the objective.
func (r *reader) each(visit func(l *line, v *float64)) {
	objective := &r.lines[len(r.Rows)]
	visit(objective, &r.Constant)
	for j := range r.Columns {
		column := &r.Columns[j]
		visit(objective, &column.Objective)
		for e := range column.Entries {
			visit(&r.lines[column.Entries[e].Row], &column.Entries[e].Value)
		}
	}
	for i := range r.Rows {
		for _, limit := range [...]*float64{&r.Rows[i].Lower, &r.Rows[i].Upper} {
			if !math.IsInf(*limit, 0) {
				visit(&r.lines[i], limit)
			}
		}
	}
}

// lookUp returns what v, which is not 0, stands for on its own, until the next call.
func (r *reader) lookUp(v float64) *knownFraction {
	const spread = 0x9e3779b97f4a7c15 // Fibonacci hashing
	known := &r.known[int(math.Float64bits(v)*spread>>(64-mostKnownBits))&(len(r.known)-1)]
	if known.Value == v {
		return known
	}
	if *known = (knownFraction{Printed: numeric.Print(v)}); known.LooksRounded() {
		known.fraction, known.recovered = known.Fraction()
	}
	if !known.recovered {
		known.fraction, _ = known.Literal()
	}
	return known
}

// recover finds whether the line has fractions, and their common denominator.
func (r *reader) recover(l *line, v *float64) {
	if l.doubtful || l.tolerant || !numeric.LooksRounded(*v) {
		return
	}
	if known := r.lookUp(*v); known.recovered {
		l.recovered, l.doubtful = true, l.long || !include(&l.denominator, known.fraction.Denominator)
	} else {
		l.doubtful = isDoubtful(known.Printed)
	}
}

// include makes common a multiple of denominator, and reports whether float64 holds that.
func include(common *int64, denominator int64) bool {
	if *common%denominator == 0 {
		return true
	}
	factor := denominator / numeric.GCD(*common, denominator)
	if *common > numeric.MaxWhole/factor {
		return false
	}
	*common *= factor
	return true
}

// meaning returns what v stands for in a line that has fractions.
func (r *reader) meaning(l *line, v float64) (numeric.Fraction, bool) {
	if numeric.IsWhole(v) {
		return numeric.Fraction{Numerator: int64(v), Denominator: 1}, true
	}
	known := r.lookUp(v)
	if !known.recovered && known.LooksRounded() {
		if f, ok := known.Over(l.denominator); ok {
			return f, true
		}
	}
	return known.fraction, known.fraction.Denominator != 0
}

// measure finds the scale that makes the line whole, if float64 can hold it then.
func (r *reader) measure(l *line, v *float64) {
	if l.isScaled() {
		f, ok := r.meaning(l, *v)
		l.largest = max(l.largest, math.Abs(*v))
		l.doubtful = !ok || !include(&l.scale, f.Denominator) || l.largest*float64(l.scale) > numeric.MaxWhole/2
	}
}

// scale multiplies out the lines that have fractions.
func (r *reader) scale() Reading {
	reading := Reading{Program: r.Program, ObjectiveScale: 1}
	if objective := r.lines[len(r.Rows)]; objective.isScaled() {
		reading.ObjectiveScale = float64(objective.scale)
	}
	if rows := r.lines[:len(r.Rows)]; slices.ContainsFunc(rows, line.isScaled) {
		reading.RowScale = make([]float64, len(rows))
		for i, l := range rows {
			if reading.RowScale[i] = 1; l.isScaled() {
				reading.RowScale[i] = float64(l.scale)
			}
		}
		r.copyEntries()
	}
	if slices.ContainsFunc(r.lines, line.isScaled) {
		r.each(func(l *line, v *float64) {
			if l.isScaled() {
				f, _ := r.meaning(l, *v)
				*v = float64(f.Numerator * (l.scale / f.Denominator))
			}
		})
	}
	return reading
}

func (r *reader) copyEntries() {
	count := 0
	for j := range r.Columns {
		count += len(r.Columns[j].Entries)
	}
	all := make([]Entry, 0, count)
	for j := range r.Columns {
		from := len(all)
		all = append(all, r.Columns[j].Entries...)
		r.Columns[j].Entries = slices.Clip(all[from:])
	}
}
