package engine

import (
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/reduce"
	"github.com/packip/packip/solvers/internal/task"
)

// witness is a known solution that guards the search, as in CaDiCaL and HiGHS.
// It is nil in ordinary runs.
type witness []int64

// within reports whether the witness is in the box and beats the host's best.
func (w witness) within(f *integer.Form, lower, upper []int64, host task.Host) bool {
	if w == nil {
		return false
	}
	for j := range lower {
		if w[j] < lower[j] || w[j] > upper[j] {
			return false
		}
	}
	return f.Value(w) > host.Best()
}

// through returns the witness's image in the reduction of p, which may be nil.
// Presolve may trade it for another solution, which ends the watch, but must
// leave a form whose columns could earn as much.
func (w witness) through(r *reduce.Reduction, p *problem, host task.Host) witness {
	if !w.within(p.form, p.lower, p.upper, host) {
		return nil
	}
	if r == nil || r.Ceiling()+r.Offset < p.form.Value(w) {
		lose("presolve")
	}
	if image := reduce.Project(r, w); r.Feasible(image) {
		return image
	}
	return nil
}

// guard returns a function that panics if the witness, which is in the box now, no longer is then.
func (s *search) guard(step string) func(boxIsEmpty bool) {
	if !s.witness.within(s.form, s.domain.Lower, s.domain.Upper, s) {
		return func(bool) {}
	}
	return func(boxIsEmpty bool) {
		if s.form.Value(s.witness) > s.Best() && (boxIsEmpty || !s.witness.within(s.form, s.domain.Lower, s.domain.Upper, s)) {
			lose(step)
		}
	}
}

// guardCuts panics if one of the cuts loses the witness.
func (s *search) guardCuts(cuts []integer.Row) {
	for _, cut := range cuts {
		if s.witness.within(s.form, s.domain.Lower, s.domain.Upper, s) && !cut.Holds(s.witness) {
			lose("a cut")
		}
	}
}

func lose(step string) { panic("engine: " + step + " has lost the known solution") }
