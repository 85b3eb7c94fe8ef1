package solvers

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/rounding"
)

// graceTicks is the work, some 30 ms, that a theorem may do after the run has
// been stopped, so that an interrupted run still has its promise.
const graceTicks = 1 << 25

// promise rounds x, a fractional solution of form, by the theorem that promises
// most. It records that in the result and returns the theorem's solution, or nil
// if the meter runs out first.
func (r *run) promise(form *model.Form, x []float64, meter *work.Meter) ([]int64, error) {
	measured, err := measure(r.program, form, nil)
	if err != nil {
		return nil, err
	}
	fraction := measured.Fraction(slices.Clone(x), nil)
	r.result.Relaxation = form.Objective(fraction.Value)
	theorem := rounding.Best(fraction)
	return r.runTheorem(form, measured, theorem, theorem.Plan(fraction, 0), meter), nil
}

// runTheorem runs a plan of the theorem, records it and returns its solution, or
// nil if the meter runs out first.
func (r *run) runTheorem(form *model.Form, p *rounding.Program, theorem rounding.Theorem, plan *rounding.Plan, meter *work.Meter) []int64 {
	x := plan.Run(meter)
	if x == nil {
		x = plan.Run(work.New(context.WithoutCancel(meter.Context()), graceTicks))
	}
	if x == nil {
		return nil
	}
	ratio, _ := theorem.Ratio(p) // a theorem with a plan applies
	r.result.Theorem = &Theorem{
		Method: Method(theorem.Name), Gamma: plan.Gamma, Ratio: ratio,
		Promise: form.Objective(plan.Promise), Objective: form.Objective(float64(p.Value(x))),
		Solution: model.Solution(form, x),
	}
	return x
}

// measure finds the parameters of the theorems for the form of p. The groups, if
// not nil, are those of p's columns.
func measure(p *model.Program, form *model.Form, groups []int) (*rounding.Program, error) {
	var packed []int
	if groups != nil {
		if len(groups) != len(p.Columns) {
			return nil, fmt.Errorf("there are %d groups for %d columns", len(groups), len(p.Columns))
		}
		packed = make([]int, len(form.ColumnOrigin))
		for k, j := range form.ColumnOrigin {
			packed[k] = groups[j]
		}
	}
	return rounding.New(form, packed, rounding.Names{
		Row:    func(k int) string { return rowName(p, int(form.RowOrigin[k])) },
		Column: func(k int) string { return columnName(p, int(form.ColumnOrigin[k])) },
	})
}

func rowName(p *model.Program, i int) string { return cmp.Or(p.Rows[i].Name, "#"+strconv.Itoa(i)) }

func columnName(p *model.Program, j int) string {
	return cmp.Or(p.Columns[j].Name, "#"+strconv.Itoa(j))
}
