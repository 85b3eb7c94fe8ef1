package solvers

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/packip/packip/internal/label"
	"github.com/packip/packip/internal/numeric"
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
	readings, err := measure(r.program, form, nil)
	if err != nil {
		return nil, err
	}
	fraction := readings[0].Fraction(slices.Clone(x), nil)
	r.result.Relaxation = objectiveOf(r.program, form, fraction.X)
	choice := readings.Best(fraction)
	return r.runTheorem(form, choice, choice.Plan(fraction, 0).OrBestColumn(), meter), nil
}

// runTheorem runs a plan of the theorem, records it and returns its solution, or
// nil if the meter runs out first.
func (r *run) runTheorem(form *model.Form, choice rounding.Choice, plan *rounding.Plan, meter *work.Meter) []int64 {
	x := plan.Run(meter)
	if x == nil {
		x = plan.Run(work.New(context.WithoutCancel(meter.Context()), graceTicks))
	}
	if x == nil {
		return nil
	}
	r.result.Theorem = &Theorem{
		Method: Method(choice.Theorem.Name), Gamma: plan.Gamma, Ratio: choice.Ratio,
		Promise: promised(r.program, form, plan.Promise), Objective: objectiveOf(r.program, form, x),
		Solution: model.Solution(form, x),
	}
	return x
}

// objectiveOf returns the objective of x, a whole or fractional solution of the
// form of p. Where the form's profits were rounded up it adds p's own.
func objectiveOf[T int64 | float64](p *model.Program, form *model.Form, x []T) float64 {
	profit := 0.0
	for k, value := range x {
		profit += float64(value) * trueProfit(p, form, k)
	}
	if form.ProfitsRounded {
		return atLeast(form, profit*(1-summingError(form)))
	}
	return form.Objective(profit)
}

// summingError bounds the relative error of a sum over the form's columns.
func summingError(form *model.Form) float64 {
	return float64(len(form.ColumnOrigin)+2) * numeric.Roundoff
}

// trueProfit returns the profit of the form's column k before any rounding.
func trueProfit(p *model.Program, form *model.Form, k int) float64 {
	if !form.ProfitsRounded {
		return float64(form.Inner.Profit[k])
	}
	return math.Abs(p.Columns[form.ColumnOrigin[k]].Objective) / form.ProfitUnit
}

// promised returns an objective that every solution of the form reaches if it
// has the given profit. Profits that were rounded up overstate a solution by at
// most their excess on all columns, and by at most the worst column's share.
func promised(p *model.Program, form *model.Form, profit float64) float64 {
	if form.ProfitsRounded {
		var total, share float64
		for k, rounded := range form.Inner.Profit {
			excess := max(0, float64(rounded)*(1+4*numeric.Roundoff)-trueProfit(p, form, k))
			total, share = total+excess*float64(form.Inner.Upper[k]), max(share, excess/float64(rounded))
		}
		profit = max(0, profit-min(total, share*profit)*(1+1e-6)) * (1 - 3*summingError(form))
	}
	return atLeast(form, profit)
}

// atLeast converts a profit to the objective, and rounds against it by the
// margin by which [model.Form.Bound] rounds in its favour.
func atLeast(form *model.Form, profit float64) float64 {
	objective := form.Objective(profit)
	if whole := math.Ceil(profit); form.Bound(whole) == form.Objective(whole) {
		return objective // the conversion is exact
	}
	return objective - (form.Bound(profit) - objective)
}

// measure finds the parameters of the theorems for the form of p. The groups, if
// not nil, are those of p's columns.
func measure(p *model.Program, form *model.Form, groups []int) (rounding.Readings, error) {
	var packed []int
	if groups != nil {
		if len(groups) != len(p.Columns) {
			return nil, fmt.Errorf("there are %d groups for %d variables", len(groups), len(p.Columns))
		}
		packed = make([]int, len(form.ColumnOrigin))
		for k, j := range form.ColumnOrigin {
			packed[k] = groups[j]
		}
	}
	return rounding.Read(form, packed, rounding.Names{
		Row:    func(k int) string { return rowName(p, int(form.RowOrigin[k])) },
		Column: func(k int) string { return columnName(p, int(form.ColumnOrigin[k])) },
	})
}

func rowName(p *model.Program, i int) string { return label.Of(p.Rows[i].Name, i) }

func columnName(p *model.Program, j int) string { return label.Of(p.Columns[j].Name, j) }
