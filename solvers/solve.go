package solvers

import (
	"context"
	"errors"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/search"
)

// Solve returns a greedy solution of the packing program p.
func Solve(ctx context.Context, p *model.Program, o Options) (*Result, error) {
	r, err := begin(ctx, p, o)
	if err != nil {
		return nil, err
	}
	defer r.cancel()
	form, err := r.pack()
	if errors.Is(err, model.ErrNotPacking) {
		return r.delegate(err)
	}
	if err != nil {
		return nil, err
	}
	if form == nil {
		return r.end(), nil
	}
	x, y := make([]int64, len(form.ColumnOrigin)), make([]float64, len(form.RowOrigin))
	search.Fill(form.Inner, x, search.Order(form.Inner, nil, nil))
	if err := r.setPrices(form, y); err != nil {
		return nil, err
	}
	if err := r.accept(model.Solution(form, x)); err != nil {
		return nil, err
	}
	r.report(r.result.Objective, r.result.PriceBound)
	return r.end(), nil
}
