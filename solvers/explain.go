package solvers

import (
	"errors"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/engine"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/reduce"
	"github.com/packip/packip/solvers/internal/task"
)

// Each test of a set of rows gets trialTicks more than the first proof took, and all together trials times that.
const (
	trialTicks = 30_000_000
	trials     = 40
)

// explain names rows of an infeasible program that cannot hold together. It is
// the deletion filter of Chinneck (2008), on ever smaller groups. A group goes
// only where the rest is proven infeasible, so the set is right whenever the work
// runs out, and irreducible if it does not.
func (r *run) explain() {
	rows := make([]int, len(r.program.Rows))
	for i := range rows {
		rows[i] = i
	}
	each := int(min(trialTicks+r.meter.Used(), math.MaxInt32))
	effort := task.Allow(r.meter, trials*each)
	for group := len(rows); group > 0; group = (group + min(group-1, 1)) / 2 {
		for from := 0; from < len(rows) && effort.Spend(0); {
			rest := slices.Delete(slices.Clone(rows), from, min(from+group, len(rows)))
			if r.refutes(rest, task.Allow(effort, each)) {
				rows = rest
			} else {
				from += group
			}
		}
	}
	r.result.Conflict = rows
}

// refutes reports whether it can prove that no point within the columns' bounds meets the rows.
func (r *run) refutes(rows []int, effort task.Spender) bool {
	ctx, p := r.meter.Context(), feasibilityProblem(r.program, rows)
	effort.Spend(300 * (len(p.Rows) + len(p.Columns)))
	m, err := integer.New(ctx, p)
	if errors.Is(err, integer.ErrUnsupported) {
		_, err = p.Pack(ctx)
		return errors.Is(err, model.ErrInfeasible)
	}
	if err != nil {
		return errors.Is(err, model.ErrInfeasible)
	}
	host := task.NewLocal(m.Form, task.NoProfit, effort, math.MaxInt)
	engine.Solve(m.Form, engine.Settings{Scope: reduce.KeepOptimum}, rng.New(r.options.Seed, 0), host)
	return host.X == nil && host.Proven()
}

// feasibilityProblem returns p with no objective, and all but the given rows empty and open.
func feasibilityProblem(p *model.Program, rows []int) *model.Program {
	kept, q := make([]bool, len(p.Rows)), *p
	q.Rows = slices.Repeat([]model.Row{{Lower: math.Inf(-1), Upper: math.Inf(1)}}, len(p.Rows))
	for _, i := range rows {
		kept[i], q.Rows[i] = true, p.Rows[i]
	}
	q.Columns, q.Exact = slices.Clone(p.Columns), maps.Clone(p.Exact)
	for j := range q.Columns {
		c := &q.Columns[j]
		c.Objective, c.Entries = 0, slices.DeleteFunc(slices.Clone(c.Entries), func(e model.Entry) bool { return !kept[e.Row] })
	}
	maps.DeleteFunc(q.Exact, func(at model.Place, _ *big.Rat) bool {
		inRow := at.Field == model.FieldEntry || at.Field == model.FieldRowLower || at.Field == model.FieldRowUpper
		return at.Field == model.FieldObjective || inRow && (at.Row < 0 || at.Row >= len(kept) || !kept[at.Row])
	})
	return &q
}
