package formtest

import (
	"slices"
	"sync"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/integer"
)

// Family makes feasible forms of 60 to 200 columns.
type Family struct {
	Name string
	draw func(random *rng.Source) *integer.Form
}

// optima maps each instance to an optimal solution, since several tests ask for it.
var optima sync.Map

type instance struct {
	family string
	seed   uint64
}

// Solved returns the family's form for a seed, and an optimal solution that must not be changed.
func (family Family) Solved(seed uint64) (f *integer.Form, best []int64) {
	f = family.draw(rng.New(seed, 0))
	solve, _ := optima.LoadOrStore(instance{family.Name, seed}, sync.OnceValue(func() []int64 { return optimum(f) }))
	return f, solve.(func() []int64)()
}

// Families are the kinds of medium form.
var Families = []Family{
	{"graph", func(random *rng.Source) *integer.Form { return graph(random, 70) }},
	{"partition", partition},
	{"knapsack", func(random *rng.Source) *integer.Form { return knapsack(random, 64) }},
	{"assignment", assignment},
	{"components", func(random *rng.Source) *integer.Form {
		return Join(knapsack(random, 12), graph(random, 35), knapsack(random, 30), graph(random, 50))
	}},
}

func binaries(count int) *Draft {
	return &Draft{Profit: make([]int64, count), Upper: slices.Repeat([]int64{1}, count)}
}

// graph is an independent set problem whose edges join vertices of near numbers.
func graph(random *rng.Source, order int) *integer.Form {
	d := binaries(order)
	for v := range order {
		d.Profit[v] = Between(random, 20, 29)
		for u := max(v-14, 0); u < v; u++ {
			if random.IntN(10) < 3 {
				d.Rows = append(d.Rows, integer.Row{Index: []int32{int32(u), int32(v)}, Value: []int64{1, 1}, Lower: -integer.Open, Upper: 1})
			}
		}
	}
	return d.Form()
}

// partition covers each row once at least cost. Dear columns for single rows keep it feasible.
func partition(random *rng.Source) *integer.Form {
	const rows, columns = 12, 130
	d, entries := binaries(columns), make([][columns]int64, rows)
	for j := range columns {
		if j >= columns-rows {
			d.Profit[j], entries[columns-1-j][j] = -400, 1
			continue
		}
		for size := 0; size < 3+j%2; {
			if i := random.IntN(rows); entries[i][j] == 0 {
				entries[i][j], size, d.Profit[j] = 1, size+1, d.Profit[j]-Between(random, 80, 120)
			}
		}
	}
	for i := range entries {
		d.Add(1, entries[i][:], 1)
	}
	return d.Form()
}

// knapsack has two rows, some general integers, and profits that follow the sizes.
func knapsack(random *rng.Source, items int) *integer.Form {
	d := binaries(items)
	for range 2 {
		sizes := make([]int64, items)
		for j := range sizes {
			sizes[j] = Between(random, 5, 22)
			d.Profit[j] += 30*sizes[j] + Between(random, 0, 25)
		}
		d.Add(-integer.Open, sizes, Between(random, 55, 70))
	}
	for j := 0; j < items; j += 7 {
		d.Upper[j] = 3
	}
	return d.Form()
}

// assignment gives each job to one agent, who charges less for a job that takes longer.
func assignment(random *rng.Source) *integer.Form {
	const agents, jobs = 3, 20
	d := binaries(agents * jobs)
	for agent := range agents {
		sizes, capacity := make([]int64, agents*jobs), int64(0)
		for job := range jobs {
			j := agents*job + agent
			sizes[j] = Between(random, 1, 5)
			if d.Profit[j] = 20*sizes[j] - Between(random, 130, 150); job%agents == agent {
				capacity += sizes[j]
			}
		}
		d.Add(-integer.Open, sizes, capacity)
	}
	for job := range jobs {
		d.Add(1, append(make([]int64, agents*job), slices.Repeat([]int64{1}, agents)...), 1)
	}
	return d.Form()
}

// Join returns the form whose components are the given ones.
func Join(forms ...*integer.Form) *integer.Form {
	var d Draft
	for _, f := range forms {
		for i := range f.RowLower {
			row := f.Row(i)
			row.Index = slices.Clone(row.Index)
			for e := range row.Index {
				row.Index[e] += int32(len(d.Profit))
			}
			d.Rows = append(d.Rows, row)
		}
		d.Profit, d.Upper = append(d.Profit, f.Profit...), append(d.Upper, f.Upper...)
	}
	return d.Form()
}

// choice is the best way to a state of optimum: a column's value after those before it.
type choice struct {
	// loads holds the activities of the rows that have begun and not ended.
	loads         string
	profit, value int64
	before        *choice
}

// optimum solves a feasible form by dynamic programming over the columns. Its
// entries must be positive, its rows not empty, and their upper limits below 256.
func optimum(f *integer.Form) []int64 {
	states := []*choice{{loads: string(make([]byte, len(f.RowLower)))}}
	var loads []byte
	for j := range f.Profit {
		next, places := make([]*choice, 0, len(states)), make(map[string]int, len(states))
		for _, from := range states {
			for value := range f.Upper[j] + 1 {
				if loads = append(loads[:0], from.loads...); !load(f, j, value, loads) {
					continue
				}
				profit := from.profit + value*f.Profit[j]
				if at, known := places[string(loads)]; !known {
					to := &choice{string(loads), profit, value, from}
					places[to.loads], next = len(next), append(next, to)
				} else if to := next[at]; profit > to.profit {
					to.profit, to.value, to.before = profit, value, from
				}
			}
		}
		states = next
	}
	x := make([]int64, len(f.Profit))
	for j, c := len(x)-1, states[0]; j >= 0; j, c = j-1, c.before {
		x[j] = c.value
	}
	return x
}

// load adds column j to the loads, clears those of the rows that it ends, and reports whether the rows allow that.
func load(f *integer.Form, j int, value int64, loads []byte) bool {
	rows, entries := f.Columns.Line(j)
	for e, i := range rows {
		sum, ends := int64(loads[i])+value*entries[e], int(f.Rows.Index[f.Rows.Start[i+1]-1]) == j
		if sum > f.RowUpper[i] || ends && sum < f.RowLower[i] {
			return false
		}
		if loads[i] = byte(sum); ends {
			loads[i] = 0
		}
	}
	return true
}
