package model_test

import (
	"fmt"
	"reflect"
	"runtime"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
)

// sideBySide returns many feasible tiny programs as one, its columns shuffled so
// that each row is spread over all shares.
func sideBySide(t *testing.T, random *rng.Source) *model.Program {
	t.Helper()
	whole := &model.Program{Maximize: true}
	for len(whole.Columns) < 12_000 {
		part := modeltest.Disguised(random.Uint64())
		if _, err := part.Pack(t.Context()); err != nil {
			continue
		}
		for _, column := range part.Columns {
			for e := range column.Entries {
				column.Entries[e].Row += len(whole.Rows)
			}
			whole.Columns = append(whole.Columns, column)
		}
		whole.Rows = append(whole.Rows, part.Rows...)
		// Columns without entries allow more than two shares.
		for range 3 {
			whole.AddColumn("", 1, 1)
		}
	}
	rng.Shuffle(random, whole.Columns)
	for j := range whole.Columns {
		whole.Columns[j].Name = fmt.Sprint("x", j)
	}
	return whole
}

func TestCoresChangeNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, c := range map[string]struct {
		change func(*model.Program, *model.Column)
		fails  bool
	}{
		"nothing":    {func(*model.Program, *model.Column) {}, false},
		"huge cover": {hugeCover, false},
		"invalid":    {func(_ *model.Program, c *model.Column) { c.Objective = inf }, true},
		"infeasible": {func(_ *model.Program, c *model.Column) { c.Lower = c.Upper + 1 }, true},
		"unbounded":  {func(_ *model.Program, c *model.Column) { *c = model.Column{Objective: 1, Upper: inf} }, true},
		"continuous": {func(p *model.Program, c *model.Column) { hugeCover(p, c); p.Columns[len(p.Columns)-1].Integer = false }, true},
	} {
		random := rng.New(1, len(name))
		p := sideBySide(t, random)
		for _, j := range []int{5000, 7000, 11_000} {
			c.change(p, &p.Columns[j])
		}
		x := make([]float64, len(p.Columns))
		for j := range x {
			x[j] = float64(random.IntN(2))
		}
		outcome := func(cores int) []any {
			runtime.GOMAXPROCS(cores)
			form, err := p.Pack(t.Context())
			if (err != nil) != c.fails {
				t.Fatalf("%s on %d cores: the error is %v", name, cores, err)
			}
			verdict, checkErr := p.Check(x)
			return []any{form, fmt.Sprint(err), verdict, fmt.Sprint(checkErr)}
		}
		want := outcome(1)
		for _, cores := range []int{2, 3, 8} {
			if got := outcome(cores); !reflect.DeepEqual(got, want) {
				t.Errorf("%s on %d cores: the form, the verdict or an error differs: %v, want %v", name, cores, got[1], want[1])
			}
		}
	}
}

// hugeCover adds a row that needs 5 of c or of a new column, each with a cost and a huge range.
func hugeCover(p *model.Program, c *model.Column) {
	entries := []model.Entry{{Row: p.AddRow("", -5), Value: -1}}
	*c = model.Column{Name: c.Name, Objective: -1, Upper: 1e9, Integer: true, Entries: entries}
	p.AddColumn("", -2, 1e9, entries...)
}
