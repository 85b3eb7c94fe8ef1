package simplex_test

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/formtest"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/lpsolve"
	"github.com/packip/packip/solvers/internal/simplex"
)

// shape is a kind of random LP.
type shape struct {
	name          string
	rows, columns int
	// A column has about length entries of up to largest, and a row's limits are up to slack from a planted point.
	length         float64
	largest, slack int64
	// Rows and columns are each scaled by up to 2^spread.
	spread int
	// miss is how far the planted point may be from meeting a row.
	miss int64
}

var shapes = []shape{
	{name: "plain", rows: 25, columns: 40, length: 5, largest: 20, slack: 30},
	{name: "degenerate", rows: 50, columns: 40, length: 6, largest: 1},
	{name: "often infeasible", rows: 20, columns: 20, length: 4, largest: 5, slack: 2, miss: 6},
	{name: "badly scaled", rows: 20, columns: 30, length: 5, largest: 9, slack: 9, spread: 10},
	{name: "wide", rows: 6, columns: 200, length: 2.5, largest: 9, slack: 3, miss: 150},
}

// relaxation is an LP beside the form and the box that it stands for.
type relaxation struct {
	*simplex.LP
	shape
	t      *testing.T
	seed   uint64
	random *rng.Source

	draft                         formtest.Draft
	form                          *integer.Form
	lower, upper, planted, scales []int64
}

func newRelaxation(t *testing.T, s shape, seed uint64) *relaxation {
	r := &relaxation{shape: s, t: t, seed: seed, random: rng.New(seed, 0), lower: make([]int64, s.columns)}
	for range s.columns {
		scale, upper := int64(1)<<r.random.IntN(s.spread+1), formtest.Between(r.random, 1, s.largest)
		r.draft.Profit = append(r.draft.Profit, scale*formtest.Between(r.random, -s.largest, 2*s.largest))
		r.draft.Upper = append(r.draft.Upper, upper<<s.spread/scale)
		r.planted, r.scales = append(r.planted, formtest.Between(r.random, 0, upper)<<s.spread/scale), append(r.scales, scale)
	}
	for range s.rows {
		r.drawRow()
	}
	r.form, r.upper = r.draft.Form(), slices.Clone(r.draft.Upper)
	r.LP = simplex.New(r.form)
	return r
}

func (r *relaxation) drawRow() {
	entries, scale := make([]int64, r.columns), int64(1)<<r.random.IntN(r.spread+1)
	at := formtest.Between(r.random, -r.miss, r.miss)
	for j := range entries {
		if r.random.Float64()*float64(r.rows) < r.length {
			entries[j] = scale * r.scales[j] * formtest.Between(r.random, 1, r.largest) * []int64{1, 1, -1}[r.random.IntN(3)]
			at += entries[j] * r.planted[j]
		}
	}
	slack := scale * formtest.Between(r.random, 0, r.slack) << r.spread
	limits := [][2]int64{{-integer.Open, at + slack}, {-integer.Open, at + slack}, {at - slack, integer.Open}, {at - slack, at + slack}, {at, at}}[r.random.IntN(5)]
	r.draft.Add(limits[0], entries, limits[1])
}

// redrawBounds gives some columns new ranges, which may be wider.
func (r *relaxation) redrawBounds(count int) {
	for range count {
		j := r.random.IntN(r.columns)
		r.lower[j], r.upper[j] = 0, r.form.Upper[j]
		switch r.random.IntN(8) {
		case 0:
			r.upper[j] = 0
		case 1, 2:
			r.lower[j] = r.planted[j]
		case 3, 4:
			r.lower[j], r.upper[j] = r.planted[j], r.planted[j]
		}
		r.SetBounds(int32(j), r.lower[j], r.upper[j])
	}
}

// redrawRows drops some rows, whether they bind or not, and adds others.
func (r *relaxation) redrawRows() {
	var kept []int32
	before := r.draft.Rows
	r.draft.Rows = nil
	for i, row := range before {
		if r.random.IntN(20) > 0 && (!r.Slack(i) || r.random.IntN(4) > 0) {
			kept, r.draft.Rows = append(kept, int32(i)), append(r.draft.Rows, row)
		}
	}
	for len(r.draft.Rows) < r.rows {
		r.drawRow()
	}
	r.form = r.draft.Form()
	r.SetRows(r.form, kept)
}

// bound returns what the duals prove.
func (r *relaxation) bound() float64 {
	var proof domain.Proof
	y := make([]float64, len(r.form.RowLower))
	r.Duals(y)
	proof.Prove(r.form, r.lower, r.upper, y)
	return proof.Bound
}

// certify checks that a solve has ended with a ray that refutes the LP, or with a
// feasible point whose profit the duals prove. It returns that, or −∞.
func (r *relaxation) certify(status simplex.Status, gap float64) (profit float64) {
	r.t.Helper()
	if status == simplex.Infeasible {
		y := make([]float64, len(r.form.RowLower))
		r.Ray(y)
		if refuted, _ := new(domain.Proof).Refutes(r.form, r.lower, r.upper, y); !refuted {
			r.t.Fatalf("seed %d: the ray %v refutes nothing", r.seed, y)
		}
		return math.Inf(-1)
	}
	x, size := make([]float64, r.columns), 1.0
	r.Point(x)
	for j, value := range x {
		if !(value > float64(r.lower[j])-1e-4 && value < float64(r.upper[j])+1e-4) {
			r.t.Fatalf("seed %d: column %d is %v, outside %d to %d", r.seed, j, value, r.lower[j], r.upper[j])
		}
		profit, size = profit+value*float64(r.form.Profit[j]), size+math.Abs(float64(r.form.Profit[j]*r.form.Upper[j]))
	}
	for i, row := range r.draft.Rows {
		sum, tolerance := 0.0, 1e-6
		for e, j := range row.Index {
			sum, tolerance = sum+float64(row.Value[e])*x[j], max(tolerance, 1e-6*math.Abs(float64(row.Value[e])))
		}
		if sum < float64(row.Lower)-tolerance || sum > float64(row.Upper)+tolerance {
			r.t.Fatalf("seed %d: row %d is %v, outside %d to %d", r.seed, i, sum, row.Lower, row.Upper)
		}
	}
	if bound := r.bound(); status != simplex.Optimal || !(math.Abs(bound-profit) < gap*size && math.Abs(r.Objective()-profit) < gap*size) {
		r.t.Fatalf("seed %d: status %d, profit %v, objective %v and bound %v", r.seed, status, profit, r.Objective(), bound)
	}
	return profit
}

// The gaps that perturbed and true costs may leave, as shares of the most profit.
const perturbedGap, polishedGap = 1e-5, 1e-9

func (r *relaxation) solve() float64 {
	r.t.Helper()
	return r.certify(r.Solve(simplex.NoCutoff, formtest.Ample()), perturbedGap)
}

func (r *relaxation) polish() float64 {
	r.t.Helper()
	return r.certify(r.Polish(simplex.NoCutoff, formtest.Ample()), polishedGap)
}

func eachRelaxation(t *testing.T, count uint64, test func(r *relaxation)) {
	t.Helper()
	for _, s := range shapes {
		t.Run(s.name, func(t *testing.T) {
			for seed := range count {
				test(newRelaxation(t, s, seed))
			}
		})
	}
}

func (r *relaxation) program() *model.Program {
	p := &model.Program{Maximize: true}
	limit := func(value int64) float64 {
		if max(value, -value) == integer.Open {
			return math.Inf(int(value >> 62))
		}
		return float64(value)
	}
	for j, profit := range r.form.Profit {
		p.Columns = append(p.Columns, model.Column{Objective: float64(profit), Upper: float64(r.upper[j])})
	}
	for i, row := range r.draft.Rows {
		p.Rows = append(p.Rows, model.Row{Lower: limit(row.Lower), Upper: limit(row.Upper)})
		for e, j := range row.Index {
			p.Columns[j].Entries = append(p.Columns[j].Entries, model.Entry{Row: i, Value: float64(row.Value[e])})
		}
	}
	return p
}

func TestAgainstLPSolve(t *testing.T) {
	library, err := lpsolve.Load()
	if err != nil {
		t.Skip(err)
	}
	infeasible := 0
	eachRelaxation(t, 60, func(r *relaxation) {
		answer, err := library.Solve(work.New(r.t.Context(), 0), r.program(), lpsolve.Settings{Relax: true})
		if err != nil {
			r.t.Fatal(err)
		}
		want := 0.0
		for j, value := range answer.X {
			want += value * float64(r.form.Profit[j])
		}
		r.solve()
		if got := r.polish(); answer.Status == lpsolve.Infeasible && math.IsInf(got, -1) {
			infeasible++
		} else if answer.Status != lpsolve.Optimal || math.Abs(got-want) > 1e-7*(1+math.Abs(want)) {
			r.t.Errorf("seed %d: the optimum is %v; lp_solve has %v and status %d", r.seed, got, want, answer.Status)
		}
	})
	if infeasible < 20 {
		t.Errorf("only %d LPs are infeasible", infeasible)
	}
}

func TestWarmStarts(t *testing.T) {
	eachRelaxation(t, 40, func(r *relaxation) {
		r.solve()
		for basis, step := r.Basis(), 0; step < 30; step++ {
			switch r.redrawBounds(3); r.random.IntN(6) {
			case 0:
				r.redrawRows()
				basis = r.Basis()
			case 1:
				r.SetBasis(basis)
			case 2:
				r.polish()
			}
			r.solve()
		}
	})
}

func TestAnOptimalBasisNeedsFewPivots(t *testing.T) {
	cold, warm := 0, 0
	eachRelaxation(t, 20, func(r *relaxation) {
		r.solve()
		basis := r.Basis()
		cold, r.LP = cold+r.Iterations, simplex.New(r.form)
		r.SetBasis(basis)
		r.solve()
		warm += r.Iterations
	})
	if 5*warm > cold {
		t.Errorf("%d pivots from the final bases, and %d from none", warm, cold)
	}
}

func TestTrialsLeaveNoTrace(t *testing.T) {
	eachRelaxation(t, 30, func(r *relaxation) {
		for range 8 {
			if r.redrawBounds(2); math.IsInf(r.solve(), -1) {
				continue
			}
			r.Save(formtest.Ample())
			lower, upper, objective, basis := slices.Clone(r.lower), slices.Clone(r.upper), r.Objective(), r.Basis()
			for pivots := 1; pivots < 200; pivots *= 4 {
				r.Begin()
				r.redrawBounds(4)
				if status := r.Try(simplex.NoCutoff, pivots, formtest.Ample()); status != simplex.Unfinished {
					r.certify(status, perturbedGap)
				}
				r.Restore()
				copy(r.lower, lower)
				copy(r.upper, upper)
			}
			if r.solve(); r.Objective() != objective || !slices.Equal(r.Basis(), basis) {
				r.t.Fatalf("seed %d: trials have moved the objective from %v to %v", r.seed, objective, r.Objective())
			}
		}
	})
}

func TestSiftingFromAnyDuals(t *testing.T) {
	eachRelaxation(t, 60, func(r *relaxation) {
		y := make([]float64, r.rows)
		for i := range y {
			y[i] = 4*r.random.Float64() - 2
		}
		r.certify(r.Sift(y, formtest.Ample()), perturbedGap)
		r.redrawBounds(5)
		r.solve()
	})
	r := newRelaxation(t, shape{columns: 20, largest: 1}, 0)
	r.certify(r.Sift([]float64{}, &formtest.Effort{Left: 1e6}), perturbedGap)
}

func TestStopsAndCutoffs(t *testing.T) {
	eachRelaxation(t, 30, func(r *relaxation) {
		optimum := newRelaxation(r.t, r.shape, r.seed).solve()
		for ticks := 1; r.Solve(simplex.NoCutoff, &formtest.Effort{Left: ticks}) == simplex.Stopped; ticks *= 2 {
			r.SetBasis(r.Basis()) // so that some stops fall within a factorisation
		}
		if r.solve(); math.IsInf(optimum, -1) {
			return
		}
		margin := 1 + 1e-3*math.Abs(optimum)
		r.LP = simplex.New(r.form)
		if status := r.Solve(optimum+2*margin, formtest.Ample()); status != simplex.CutOff || r.bound() > optimum+3*margin {
			r.t.Errorf("seed %d: status %d and bound %v with a cutoff just above %v", r.seed, status, r.bound(), optimum)
		}
		r.certify(r.Solve(optimum-margin, formtest.Ample()), perturbedGap)
	})
}

func TestTableauRows(t *testing.T) {
	eachRelaxation(t, 10, func(r *relaxation) {
		r.solve()
		basic := slices.DeleteFunc(r.Basis(), func(v int32) bool { return int(v) >= r.columns })
		for _, j := range basic {
			sum := make([]float64, r.columns)
			for _, m := range r.TableauRow(j, nil) {
				for e, k := range r.draft.Rows[m.Row].Index {
					sum[k] += m.Value * float64(r.draft.Rows[m.Row].Value[e])
				}
			}
			if sum[j]--; slices.ContainsFunc(basic, func(k int32) bool { return !(math.Abs(sum[k]) < 1e-6) }) || !(r.EdgeWeight(j) > 0) {
				r.t.Fatalf("seed %d: the tableau row of column %d is no unit vector on the basis", r.seed, j)
			}
		}
	})
}

// This one has hypersparse solves, and more infeasible rows than the shortlist holds.
func TestLargeAndSparse(t *testing.T) {
	r := newRelaxation(t, shape{rows: 2500, columns: 2500, length: 2.2, largest: 4, slack: 2}, 0)
	r.solve()
	r.polish()
}
