package weighting

import (
	"context"
	"math"
	"testing"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/integer"
)

// sketch writes a random maximisation over 0/1 columns.
type sketch struct {
	*rng.Source
	model.Program
}

// columns adds count columns with profits from least to most, and returns them.
func (s *sketch) columns(count, least, most int) []int {
	added := make([]int, count)
	for k := range added {
		added[k] = s.AddColumn("", float64(least+s.IntN(most-least+1)), 1)
	}
	return added
}

// atMost adds an empty row.
func (s *sketch) atMost(limit int) int { return s.AddRow("", float64(limit)) }

// put gives some columns the same entry in row i, and returns i.
func (s *sketch) put(i, entry int, columns ...int) int {
	for _, j := range columns {
		s.Columns[j].Entries = append(s.Columns[j].Entries, model.Entry{Row: i, Value: float64(entry)})
	}
	return i
}

func (s *sketch) exactlyOne(columns ...int) { s.Rows[s.put(s.atMost(1), 1, columns...)].Lower = 1 }
func (s *sketch) needs(j, k int)            { s.put(s.put(s.atMost(0), 1, j), -1, k) }

// budget adds a row with room for about a share of the columns.
func (s *sketch) budget(share float64, columns ...int) {
	i := s.atMost(int(math.Ceil(10 * share * float64(len(columns)))))
	for _, j := range columns {
		s.put(i, 5+s.IntN(10), j)
	}
}

// pick returns count different columns.
func (s *sketch) pick(count int, columns []int) []int {
	rng.Shuffle(s.Source, columns)
	return columns[:count]
}

func (s *sketch) form(t *testing.T) *integer.Form {
	mapping, err := integer.New(context.Background(), &s.Program)
	if err != nil {
		t.Fatal(err)
	}
	return mapping.Form
}

// family is a kind of model with 12 to 14 columns, and the structure that it has.
type family struct {
	name string
	// method is the last one that applies.
	method                           method
	groups, implications, dependents int
	write                            func(s *sketch)
}

var families = []family{
	{"assignment", chaining, 4, 0, 0, func(s *sketch) {
		x := s.columns(12, -30, -1)
		for job := range 4 {
			s.exactlyOne(x[3*job : 3*job+3]...)
		}
		for agent := range 3 {
			s.budget(0.45, x[agent], x[3+agent], x[6+agent], x[9+agent])
		}
	}},
	{"choices", tabulating, 4, 0, 0, func(s *sketch) {
		x := s.columns(13, 1, 30)
		for g := range 3 {
			s.exactlyOne(x[3*g : 3*g+3]...)
		}
		s.put(s.atMost(1), 1, x[9:]...)
		s.budget(0.28, x...)
		s.budget(0.28, x...)
	}},
	{"precedence", tabulating, 0, 12, 0, func(s *sketch) {
		x := s.columns(12, -10, 30)
		for j := 1; j < len(x); j++ {
			s.needs(x[j], x[max(0, j-1-s.IntN(2))])
		}
		s.put(s.atMost(1), 1, x[10], x[11])
		s.budget(0.5, x...)
	}},
	{"coverage", tabulating, 0, 0, 7, func(s *sketch) {
		sets := s.columns(6, 0, 0)
		for _, element := range s.columns(7, 1, 30) {
			s.put(s.put(s.atMost(0), 1, element), -1, s.pick(3, sets)...)
		}
		s.budget(0.3, sets...)
	}},
	{"union", tabulating, 0, 0, 6, func(s *sketch) {
		items, elements := s.columns(8, 1, 30), s.columns(6, 0, 0)
		for k, element := range elements {
			for _, item := range []int{items[k], items[k+1], items[k+2]} {
				s.needs(item, element)
			}
		}
		s.budget(0.6, elements...)
		s.budget(0.35, items...)
	}},
	{"products", tabulating, 0, 0, 8, func(s *sketch) {
		x := s.columns(6, 1, 9)
		for _, both := range s.columns(4, 1, 30) {
			for _, j := range s.pick(2, x) {
				s.needs(both, j)
			}
		}
		for _, clash := range s.columns(4, -30, -1) {
			s.put(s.put(s.atMost(1), -1, clash), 1, s.pick(2, x)...)
		}
		s.budget(0.6, x...)
	}},
	{"facilities", annealing, 3, 0, 3, func(s *sketch) {
		sites := s.columns(3, -40, -10)
		for range 3 {
			x := s.columns(3, -30, -1)
			s.exactlyOne(x...)
			for k, site := range sites {
				s.needs(x[k], site)
			}
		}
	}},
	{"staffing", annealing, 0, 0, 4, func(s *sketch) {
		x := s.columns(8, -5, 9)
		for range 2 {
			short, over := s.columns(1, -30, -10)[0], s.columns(1, -9, -1)[0]
			s.Columns[short].Upper, s.Columns[over].Upper = 2, 2
			i := s.put(s.put(s.put(s.atMost(2), 1, s.pick(5, x)...), 1, short), -1, over)
			s.Rows[i].Lower = 2
		}
		s.budget(0.5, x...)
	}},
}

// eachModel visits some seeded models of each family.
func eachModel(t *testing.T, seeds uint64, visit func(t *testing.T, kind family, f *integer.Form, random *rng.Source)) {
	for _, kind := range families {
		t.Run(kind.name, func(t *testing.T) {
			for seed := range seeds {
				s := sketch{rng.New(seed, 0), model.Program{Maximize: true}}
				kind.write(&s)
				if visit(t, kind, s.form(t), s.Source); t.Failed() {
					t.Fatalf("at seed %d", seed)
				}
			}
		})
	}
}

func count[T comparable](items []T, wanted T) (n int) {
	for _, item := range items {
		if item == wanted {
			n++
		}
	}
	return n
}

func TestRecognisesEachFamily(t *testing.T) {
	eachModel(t, 10, func(t *testing.T, kind family, f *integer.Form, _ *rng.Source) {
		s := recognise(f)
		got := [...]int{count(s.roles, group), count(s.roles, implication), count(s.dependent, true)}
		if want := [...]int{kind.groups, kind.implications, kind.dependents}; got != want {
			t.Errorf("groups, implications and dependent columns: %v, want %v", got, want)
		}
		if got := newLayout(s) != nil; got != (kind.method >= tabulating) {
			t.Errorf("has a table: %v", got)
		}
		if got := s.assigns(); got != (kind.method == chaining) {
			t.Errorf("assigns: %v", got)
		}
	})
}

func TestEachMethodReachesTheOptimum(t *testing.T) {
	eachModel(t, 10, func(t *testing.T, kind family, f *integer.Form, random *rng.Source) {
		best := optimum(f)
		for m := range kind.method + 1 {
			host := newJudge(t, f, best, 1e7)
			newSearcher(f, nil, nil, random, host).try(plan{method: m, heat: 10, pace: 0.03, depth: 2, tenure: 3, force: true}, nil, 1e7)
			if host.best != best {
				t.Errorf("method %d: profit %d, want %d", m, host.best, best)
			}
		}
	})
}
