package rounding

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/work"
)

// state is what an estimator's definition is about: a probability for each column.
type state struct {
	*Plan
	p    *Program
	q    []float64
	room []int64 // what the floors leave
}

// others calls visit for each column but j in row i, with its share of the capacity.
func (s *state) others(i int32, j int, visit func(k int32, share float64)) {
	columns, values := s.p.Rows.Line(int(i))
	for e, k := range columns {
		if int(k) != j {
			visit(k, float64(values[e])/float64(s.p.Capacity[i]))
		}
	}
}

// charged is Σ_j w_j q_j (1 − Σ_i charge(i, j)), where a group's row charges
// groupCharge times the probabilities of the group's other columns.
func (s *state) charged(groupCharge float64, charge func(i int32, j int, share float64) float64) float64 {
	total := 0.0
	for j, q := range s.q {
		kept := 1.0
		rows, values := s.p.Columns.Line(j)
		for e, i := range rows {
			switch s.p.roles[i] {
			case counted:
				kept -= charge(i, j, float64(values[e])/float64(s.p.Capacity[i]))
			case choice:
				s.others(i, j, func(k int32, _ float64) { kept -= groupCharge * s.q[k] })
			}
		}
		total += float64(s.p.Profit[j]) * q * kept
	}
	return total
}

func (s *state) meanLoad(i int32, j int) (load float64) {
	s.others(i, j, func(k int32, share float64) { load += share * s.q[k] })
	return load
}

// moment is E[base^(load/capacity)] over row i without column j.
func (s *state) moment(i int32, j int, base float64) float64 {
	product := 1.0
	s.others(i, j, func(k int32, share float64) { product *= 1 - s.q[k] + s.q[k]*math.Pow(base, share) })
	return product
}

func (s *state) large() bool {
	return s.p.Imbalance == nil && s.p.least >= 0 && slices.ContainsFunc(s.columns, func(j int32) bool {
		return 2*s.p.size(int(j)) > s.p.writtenCapacity(s.p.least)
	})
}

// definitions computes each estimator from scratch, as the paper writes it.
var definitions = map[string]func(s *state) float64{
	"markov": func(s *state) float64 {
		charge := 2.0
		if s.large() {
			charge = 4
		}
		return s.charged(0.5, func(i int32, j int, _ float64) float64 { return charge * s.meanLoad(i, j) })
	},
	"alteration": func(s *state) float64 {
		return s.charged(2, func(i int32, j int, _ float64) float64 { return 2 * s.meanLoad(i, j) })
	},
	"chernoff": func(s *state) float64 {
		base := math.Pow(max(1, s.Gamma*(s.p.Width-1)/s.p.Width), s.p.Width)
		return s.charged(0.5, func(i int32, j int, share float64) float64 {
			return s.moment(i, j, base) / math.Pow(base, float64(s.room[i])/float64(s.p.Capacity[i])-share)
		})
	},
	"fkg": func(s *state) float64 { return s.allFit() - s.lowerTail() },
}

func (s *state) allFit() float64 {
	base := s.Gamma * s.Gamma
	if s.p.Imbalance != nil {
		base = math.Pow(s.Gamma, s.p.Width)
	}
	fit := 1.0
	for i := range int32(len(s.p.roles)) {
		if s.p.roles[i] != counted {
			continue
		}
		overload := s.moment(i, -1, base) / base
		if s.large() && s.p.writtenCapacity(i) < 2*s.p.writtenCapacity(s.p.least) {
			overload = 0
			s.others(i, -1, func(j int32, _ float64) {
				s.others(i, int(j), func(k int32, _ float64) { overload += s.q[j] * s.q[k] / 2 })
			})
		}
		fit *= 1 - min(overload, 1)
	}
	return fit
}

func (s *state) lowerTail() float64 {
	y := 0.0
	for _, j := range s.columns {
		y += float64(s.p.Profit[j]) * s.fraction.X[j]
	}
	tail := math.Exp2(y * (1 - 1/math.E) / (2 * s.Gamma) / s.p.topProfit)
	for j, q := range s.q {
		missed := 1 - q
		if i := s.p.choiceOf(int32(j)); i >= 0 {
			if members, _ := s.p.Rows.Line(int(i)); int(members[0]) != j {
				continue
			}
			s.others(i, j, func(k int32, _ float64) { missed *= 1 - s.q[k] })
		}
		tail *= missed + (1-missed)*math.Exp2(-float64(s.p.Profit[j])/s.p.topProfit)
	}
	return tail
}

// running reads an estimator's value off its running sums.
func (s *state) running(e estimator) float64 {
	if h, ok := e.(*fkg); ok {
		return math.Exp(h.logFit) - math.Exp(h.logTail)
	}
	// own is what a product of two sums has too much: each column's term with itself.
	total, own := 0.0, make([]float64, len(s.p.roles))
	for j, q := range s.q {
		total += float64(s.p.Profit[j]) * q
		rows, values := s.p.Columns.Line(j)
		for e, i := range rows {
			own[i] += float64(s.p.Profit[j]) * q * q * float64(values[e])
		}
	}
	for i, role := range s.p.roles {
		switch h := e.(type) {
		case *quadratic:
			total -= h.rows[i].load*h.rows[i].profit - h.rows[i].weight*own[i]
		case *chernoff:
			if row := h.rows[i]; role == counted {
				total -= math.Exp(row.logProduct) * row.sum
			} else if role == choice {
				members, _ := s.p.Rows.Line(i)
				total -= (row.sum*row.sum/float64(s.p.Profit[members[0]]) - own[i]/float64(s.p.Capacity[i])) / 2
			}
		}
	}
	return total
}

// spy calls its step around each variable that an estimator fixes.
type spy struct {
	estimator
	*state
	step func(fix func())
}

func (s spy) open(j int32, q float64) {
	s.q[j] = q
	s.estimator.open(j, q)
}

func (s spy) fix(j int32, q float64, fits bool) (chosen bool) {
	s.step(func() {
		s.q[j] = 0
		if chosen = s.estimator.fix(j, q, fits); chosen {
			s.q[j] = 1
		}
	})
	return chosen
}

// watch runs the theorem at its own γ and at others, with step around each variable.
func watch(t *testing.T, theorem Theorem, f *Fraction, step func(s *state, e estimator, fix func())) {
	for _, gamma := range []float64{0, 3, 40} {
		plan := theorem.Plan(f, gamma)
		if f.program.Width*math.Log(plan.Gamma) > 600 {
			continue // the definitions, which take no logarithms, would overflow
		}
		inner := plan.estimator
		plan.estimator = func(room []int64) estimator {
			s, e := &state{plan, f.program, make([]float64, len(f.X)), slices.Clone(room)}, inner(room)
			return spy{e, s, func(fix func()) { step(s, e, fix) }}
		}
		plan.Run(work.New(t.Context(), 0))
	}
}

const slack = 1e-9

func TestRunningEstimatorsEqualTheirDefinitions(t *testing.T) {
	eachCase(t, 12, func(t *testing.T, theorem Theorem, f *Fraction) {
		watch(t, theorem, f, func(s *state, e estimator, fix func()) {
			compare := func() {
				if got, want := s.running(e), definitions[theorem.Name](s); !(math.Abs(got-want) <= slack*(1+math.Abs(want))) {
					t.Errorf("at γ = %v the running value is %v and the definition %v", s.Gamma, got, want)
				}
			}
			compare()
			fix()
			compare()
		})
	})
}

func TestNoStepMakesAnEstimatorWorse(t *testing.T) {
	eachCase(t, 12, func(t *testing.T, theorem Theorem, f *Fraction) {
		watch(t, theorem, f, func(s *state, _ estimator, fix func()) {
			before := definitions[theorem.Name](s)
			fix()
			if theorem.Name == "fkg" && before <= 0 {
				return // nothing is promised, and a column that would pay may not fit
			}
			if after := definitions[theorem.Name](s); !(after >= before-slack*(1e-3+math.Abs(before))) {
				t.Errorf("at γ = %v a step leads from %v to %v", s.Gamma, before, after)
			}
		})
	})
}
