package solvers

import (
	"errors"
	"math"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/relax"
	"github.com/packip/packip/solvers/internal/simplex"
)

const (
	// [LPAuto] tries the simplex method on up to maxAutoEntries, for autoPivotTicks.
	maxAutoEntries = 20_000
	autoPivotTicks = 2e6
	// siftPasses over the matrix by the first-order method tell sifting which columns matter.
	siftPasses = 300
)

// consultSimplex solves the relaxation of p by a simplex method, if Options.LP
// calls for that, and hands the answer to lp as a start. That checks it: lp keeps
// only a feasible point and the bound that the duals prove, and when run it makes
// up what was left undone.
func (r *run) consultSimplex(lp *relax.Solver, p *model.Packing, meter *work.Meter) error {
	ticks := meter.Left()
	switch asked := r.options.LP; {
	case asked == LPSolve:
		return r.consultLPSolve(lp, p, meter)
	case asked == LPBuiltin || asked != LPSimplex && len(p.Rows.Index) > maxAutoEntries:
		return nil
	case asked != LPSimplex:
		ticks = min(ticks/2, autoPivotTicks)
	}
	part := meter.Part(ticks)
	defer func() { meter.Charge(part.Used()) }()
	var rough []float64
	if simplex.Wide(len(p.Capacity), len(p.Profit)) && len(p.Rows.Index) > maxAutoEntries {
		passes := part.Part(siftPasses * int64(len(p.Rows.Index)))
		lp.Run(passes, 0)
		part.Charge(passes.Used())
		rough = lp.Y()
	}
	f, _ := integer.FromPacking(p)
	if x, y, status := solveLP(f, rough, part); status == simplex.Optimal || r.options.LP == LPSimplex {
		for i := range y {
			y[i] = max(y[i], 0)
		}
		lp.WarmStart(x, y)
	}
	return nil
}

// solveLP returns the point and the duals at which the simplex method ends, or
// for an infeasible relaxation the ray in place of the duals.
func solveLP(f *integer.Form, rough []float64, meter *work.Meter) (x, y []float64, status simplex.Status) {
	lp := simplex.New(f)
	if status = lp.Sift(rough, meter); status == simplex.Optimal {
		status = lp.Polish(simplex.NoCutoff, meter)
	}
	x, y = make([]float64, len(f.Profit)), make([]float64, len(f.RowLower))
	lp.Point(x)
	if lp.Duals(y); status == simplex.Infeasible {
		lp.Ray(y)
	}
	return x, y, status
}

// relaxSideRows solves the relaxation of the program's integer form.
func (r *run) relaxSideRows() error {
	m, err := r.integerForm()
	if errors.Is(err, integer.ErrUnsupported) {
		return r.delegateRelaxation(err)
	}
	if m == nil {
		return err
	}
	f, lower := m.Form, make([]int64, len(m.Form.Upper))
	x, y, status := solveLP(f, nil, r.meter)
	var proof domain.Proof
	if refuted, _ := proof.Refutes(f, lower, f.Upper, y); refuted {
		r.result.Status = Infeasible
		return nil
	}
	proof.Prove(f, lower, f.Upper, y)
	whole := min(proof.Floor(), f.Ceiling())
	bound := m.Bound(whole) + min(proof.Bound-float64(whole), 1)*(m.Bound(whole+1)-m.Bound(whole))
	objective := math.NaN()
	if status == simplex.Optimal {
		for j := range x {
			x[j] = min(max(x[j], 0), float64(f.Upper[j]))
		}
		r.result.Solution, r.result.Duals, r.result.Status = m.Fractional(x), m.Duals(y), Feasible
		objective = r.program.Constant
		for j, value := range r.result.Solution {
			objective += r.program.Columns[j].Objective * value
		}
	}
	r.result.Relaxation = objective
	if r.report(objective, bound); r.result.Gap() <= closedGap {
		r.result.Status = Optimal
	}
	return nil
}
