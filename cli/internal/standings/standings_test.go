package standings

import (
	"math"
	"testing"
	"time"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

func row(solver string, status solvers.Status, objective, bound float64) Row {
	r := NewRow(solver, Solver)
	r.Status, r.Objective, r.Bound, r.Elapsed = status, objective, bound, time.Second
	return r
}

func TestJudge(t *testing.T) {
	none := math.NaN()
	for _, sign := range []float64{1, -1} {
		relaxed := row("relaxation", solvers.Optimal, sign*120, sign*120)
		relaxed.Kind = Relaxation
		cases := []struct {
			Row
			want solvers.Status
			gap  float64
		}{
			{relaxed, solvers.Optimal, none},
			{row("nothing", solvers.Unknown, none, sign*110), solvers.Unknown, none},
			{row("short", solvers.Feasible, sign*75, none), solvers.Feasible, 0.25},
			{row("best", solvers.Optimal, sign*100, sign*100), solvers.Optimal, 0},
			{row("bound cut in print", solvers.Feasible, sign*100, sign*99.9996), solvers.Feasible, 0},
			{row("false optimum", solvers.Optimal, sign*50, sign*50), Wrong, 0.5},
			{row("false bound", solvers.Feasible, sign*50, sign*99), Wrong, 0.5},
			{row("false infeasible", solvers.Infeasible, none, none), Wrong, none},
		}
		var rows []Row
		for _, c := range cases {
			rows = append(rows, c.Row)
		}
		table := Judge("m", &model.Program{Maximize: sign > 0}, rows)
		if table.Best != sign*100 {
			t.Errorf("the best is %v", table.Best)
		}
		for k, c := range cases {
			if got := table.Rows[k]; got.Status != c.want || got.Gap != c.gap && !(math.IsNaN(got.Gap) && math.IsNaN(c.gap)) {
				t.Errorf("got %+v, want %s with the gap %v", got, c.want, c.gap)
			}
		}
	}
}

func TestTotals(t *testing.T) {
	p, none := &model.Program{Maximize: true}, math.NaN()
	got := Totals([]Table{
		Judge("a", p, []Row{row("one", solvers.Optimal, 10, 10), row("two", solvers.Optimal, 9, 9), row("absent", Skipped, none, none)}),
		Judge("b", p, []Row{row("one", solvers.Feasible, 5, 20), row("two", solvers.Feasible, 10, 20)}),
	})
	want := []Total{
		{Solver: "one", Models: 2, Solved: 2, Best: 1, Proven: 1, MeanGap: 0.25, Elapsed: 2 * time.Second},
		{Solver: "two", Models: 2, Solved: 1, Best: 1, Faults: 1, Elapsed: 2 * time.Second},
	}
	if len(got) != 2 || got[0] != want[0] || got[1] != want[1] {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
