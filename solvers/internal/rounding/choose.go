package rounding

import (
	"slices"

	"github.com/packip/packip/model"
)

// Readings are the ways to read one packing: with the caller's groups, or else
// without groups and with those that it is found to have. They differ in m, d, B
// and balance, and each theorem takes the one that suits it best.
type Readings []*Program

// Read measures the inner packing of form. If groups is nil it looks for them.
func Read(form *model.Form, groups []int, names Names) (Readings, error) {
	p, err := New(form, groups, names)
	if err != nil || groups != nil {
		return Readings{p}, err
	}
	if groups = p.recogniseGroups(); groups == nil {
		return Readings{p}, nil
	}
	grouped, err := New(form, groups, names)
	return Readings{p, grouped}, err
}

// Choice is a theorem with a reading that meets its hypothesis.
type Choice struct {
	Theorem Theorem
	Ratio   float64
	program *Program
}

// Choose returns the reading on which the theorem has its best ratio, or the
// hypothesis that fails.
func (rs Readings) Choose(theorem Theorem) (Choice, error) {
	best := Choice{Theorem: theorem}
	var failure error
	for _, p := range rs {
		if ratio, err := theorem.Ratio(p); err != nil {
			failure = err
		} else if best.program == nil || ratio > best.Ratio {
			best.Ratio, best.program = ratio, p
		}
	}
	if best.program == nil {
		return best, failure
	}
	return best, nil
}

// Best returns the theorem that promises most for f. Alteration always applies.
func (rs Readings) Best(f *Fraction) Choice {
	best, most := Choice{}, -1.0
	for _, theorem := range Theorems {
		choice, err := rs.Choose(theorem)
		if err != nil {
			continue
		}
		if promise := choice.Plan(f, 0).Promise; promise > most {
			best, most = choice, promise
		}
	}
	return best
}

// Grouped reports whether the reading has groups.
func (c Choice) Grouped() bool { return c.program.grouped() }

// Plan is [Theorem.Plan] for a fraction of any of the readings.
func (c Choice) Plan(f *Fraction, gamma float64) *Plan {
	read := *f
	read.program = c.program
	return c.Theorem.Plan(&read, gamma)
}

// recogniseGroups returns groups for findGroups, or nil if there are none: the
// rows x₁ + … + x_k ≤ 1 over columns of one profit. Of two that overlap it
// takes the first.
func (p *Program) recogniseGroups() []int {
	var groups []int
	for i, capacity := range p.Capacity {
		columns, values := p.Rows.Line(i)
		if len(columns) < 2 || values[0] != capacity || p.writtenCapacity(int32(i)) != 1 || slices.Min(values) != capacity {
			continue
		}
		if slices.ContainsFunc(columns, func(j int32) bool { return p.Profit[j] != p.Profit[columns[0]] || groups != nil && groups[j] >= 0 }) {
			continue
		}
		if groups == nil {
			groups = slices.Repeat([]int{-1}, len(p.Profit))
		}
		for _, j := range columns {
			groups[j] = i
		}
	}
	return groups
}
