package rounding

// Fraction is a feasible fractional solution of a program.
type Fraction struct {
	X     []float64
	Value float64

	program *Program
	support []int32 // the columns with X > 0, in the order in which they are fixed
}

// Fraction prepares x for rounding, and takes it over. Columns in a row that x
// overloads, as a solver's tolerance lets it, are scaled down to fit. They will
// be fixed in the given order, or by index if that is nil; any order keeps the
// promises.
func (p *Program) Fraction(x []float64, order []int32) *Fraction {
	f := &Fraction{X: x, program: p}
	load := make([]float64, len(p.Capacity))
	for j := range x {
		if !(x[j] > 0) {
			x[j] = 0
			continue
		}
		x[j] = min(x[j], float64(p.Upper[j]))
		f.support = append(f.support, int32(j))
		rows, values := p.Columns.Line(j)
		for e, i := range rows {
			load[i] += float64(values[e]) * x[j]
		}
	}
	for _, j := range f.support {
		rows, _ := p.Columns.Line(int(j))
		overload := 1.0
		for _, i := range rows {
			if capacity := float64(p.Capacity[i]); load[i] > overload*capacity {
				overload = load[i] / capacity
			}
		}
		x[j] /= overload
		f.Value += float64(p.Profit[j]) * x[j]
	}
	if order != nil {
		f.support = f.support[:0]
		for _, j := range order {
			if x[j] > 0 {
				f.support = append(f.support, j)
			}
		}
	}
	return f
}

// part is a subset of a fraction's support, with its share of the value.
type part struct {
	columns []int32
	value   float64
}

// split divides columns into those that pass the test and the others.
func (f *Fraction) split(columns []int32, test func(j int32) bool) (pass, fail part) {
	for _, j := range columns {
		side := &fail
		if test(j) {
			side = &pass
		}
		side.columns = append(side.columns, j)
		side.value += float64(f.program.Profit[j]) * f.X[j]
	}
	return pass, fail
}

// splitAtOne is the first step of Corollary 5.1: the values up to 1 are rounded
// by a theorem, and the floors of the others keep half of their worth.
func (f *Fraction) splitAtOne() (low, high part) {
	if !f.program.multiple {
		return part{f.support, f.Value}, part{}
	}
	return f.split(f.support, func(j int32) bool { return f.X[j] <= 1 })
}

// heavierSize returns the paper's S for a balanced program: of the columns up to
// half the least capacity (S₀) and the large ones (S₁), those that are worth more.
func (f *Fraction) heavierSize(of part) (s part, large bool) {
	p := f.program
	if p.least < 0 {
		return of, false
	}
	half := p.writtenCapacity(p.least) / 2 * (1 + sizeTolerance)
	s0, s1 := f.split(of.columns, func(j int32) bool { return p.size(int(j)) <= half })
	if s0.value >= s1.value {
		return s0, false
	}
	return s1, true
}
