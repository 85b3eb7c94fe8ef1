package weighting

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/integer"
)

func (s *state) point() []int64 {
	x := make([]int64, len(s.columns))
	for j, c := range s.columns {
		x[j] = c.x
	}
	return x
}

// energy returns the weighted violation less the profit, from scratch.
func (s *state) energy() float64 {
	x := s.point()
	energy := -float64(s.Value(x))
	for _, i := range s.adaptive {
		energy += s.rows[i].weight * float64(s.rows[i].violation(s.Activity(int(i), x)))
	}
	return energy
}

// check compares a state between moves with what its point implies.
func (s *state) check(t *testing.T) {
	x := s.point()
	for j, c := range s.columns {
		if c.x < 0 || c.x > s.Upper[j] || c.locked {
			t.Errorf("column %d is %+v", j, c)
		}
	}
	if s.profit() != s.Value(x) {
		t.Errorf("profit %d, want %d", s.profit(), s.Value(x))
	}
	for i, role := range s.roles {
		activity := s.Activity(i, x)
		if violated := s.rows[i].violation(activity) > 0; violated != s.violated.has(int32(i)) {
			t.Errorf("row %d of role %d is violated: %v", i, role, violated)
		}
		if (role == weighted || role == group) && !s.unlisted {
			s.checkRow(t, int32(i), activity)
		}
	}
}

func (s *state) checkRow(t *testing.T, i int32, activity int64) {
	if s.rows[i].activity != activity {
		t.Errorf("row %d has activity %d, want %d", i, s.rows[i].activity, activity)
	}
	columns, values := s.Rows.Line(int(i))
	for _, direction := range []int64{-1, 1} {
		var got, want []int32
		for _, e := range s.moversOf(i, direction) {
			got = append(got, s.entries[e].column)
		}
		for e, j := range columns {
			if next := s.columns[j].x + direction*sign(values[e]); !s.dependent[j] && next >= 0 && next <= s.Upper[j] {
				want = append(want, j)
			}
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("row %d has movers %v in direction %d, want %v", i, got, direction, want)
		}
	}
}

// wander makes random chains of moves, and undoes some of them.
func wander(t *testing.T, f *integer.Form, random *rng.Source) {
	s := newState(recognise(f), random)
	near := make([]int64, len(f.Upper))
	for j, upper := range f.Upper {
		near[j] = int64(random.IntN(int(upper) + 1))
	}
	if !s.build(near) {
		return
	}
	for range 100 {
		s.check(t)
		j, before := int32(random.IntN(len(near))), s.energy()
		if f.Upper[j] == 0 {
			continue
		}
		ok := s.move(j, s.randomStep(j), 2)
		if ok && random.IntN(2) == 0 {
			s.eject(3, 2)
		}
		if want := s.energy() - before; math.Abs(s.cost-want) > 1e-6 {
			t.Errorf("a move costs %v, want %v", s.cost, want)
		}
		if !ok || random.IntN(3) == 0 {
			s.undo(mark{})
		}
		s.commit()
	}
}

func TestMovesKeepTheStateTrue(t *testing.T) {
	eachModel(t, 10, func(t *testing.T, _ family, f *integer.Form, random *rng.Source) { wander(t, f, random) })
	smallForms(500, func(seed uint64, f *integer.Form) {
		if wander(t, f, rng.New(seed, 0)); t.Failed() {
			t.Fatalf("at seed %d", seed)
		}
	})
}

func TestTableForetellsEachMove(t *testing.T) {
	eachModel(t, 10, func(t *testing.T, kind family, f *integer.Form, random *rng.Source) {
		if kind.method < tabulating {
			return
		}
		tr := newTrial(recognise(f), random, newJudge(t, f, 0, 1), 1)
		tr.build(make([]int64, len(f.Upper)))
		tb := newTable(tr, newLayout(tr.structure))
		// lines returns the loss and each limit's load, from scratch.
		lines := func() []float32 {
			x := tb.point()
			values := []float32{-float32(f.Value(x))}
			for _, l := range tb.limits {
				values = append(values, float32(l.sign*f.Activity(int(l.row), x)))
			}
			return values
		}
		for range 200 {
			move, want := random.IntN(len(tb.moves)), lines()
			if tb.until[move] == never {
				continue
			}
			for line := range want {
				want[line] += tb.changes[line*tb.width+move]
			}
			tb.apply(move, 0)
			tb.check(t)
			if got := lines(); !slices.Equal(got, want) && tb.until[move] != never {
				t.Errorf("move %d leads to %v, foretold %v", move, got, want)
			}
		}
	})
}

func TestKernelsAgree(t *testing.T) {
	random := rng.New(1, 0)
	// Few different values make ties.
	few := func() float32 { return float32(random.IntN(7)-3) / 3 }
	for range 2000 {
		width := block * (1 + random.IntN(4))
		p := prices{hinges: make([]hinge, random.IntN(4)), step: int32(random.IntN(4)), heat: few()}
		for k := range p.hinges {
			p.hinges[k] = hinge{few(), 2 + few(), max(few(), 0)}
		}
		for range width {
			p.until, p.noise = append(p.until, int32(1+random.IntN(4))), append(p.noise, few())
		}
		for range width * (len(p.hinges) + 1) {
			p.changes = append(p.changes, few())
		}
		if got, want := cheapestMove(&p), cheapestPortable(&p); got != want {
			t.Fatalf("the cheapest move of %+v is %d, want %d", p, got, want)
		}
	}
}
