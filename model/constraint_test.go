package model_test

import (
	"maps"
	"reflect"
	"strings"
	"testing"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
)

func TestConstraintsByRows(t *testing.T) {
	var p model.Program
	shared := make([]model.Entry, 0, 8)
	x, y := p.AddColumn("x", 1, 5, shared...), p.AddColumn("", 1, 5, shared...)
	p.AddAtMost("most", 4, model.Sum{x: 1, y: 2})
	p.AddAtLeast("least", 1, model.Sum{y: 3})
	p.AddExactly("same", 0, model.Sum{x: 1, y: -1})
	p.AddBetween("range", 2, 3, model.Sum{x: 2})
	rows := []model.Row{{"most", -inf, 4}, {"least", 1, inf}, {"same", 0, 0}, {"range", 2, 3}}
	entries := [][]model.Entry{{{0, 1}, {2, 1}, {3, 2}}, {{0, 2}, {1, 3}, {2, -1}}}
	if !reflect.DeepEqual(p.Rows, rows) || !reflect.DeepEqual([][]model.Entry{p.Columns[x].Entries, p.Columns[y].Entries}, entries) {
		t.Errorf("got %+v", p)
	}
	if got := p.Values([]float64{1, 2}); !maps.Equal(got, map[string]float64{"x": 1, "#1": 2}) {
		t.Errorf("got %v", got)
	}
	p.AddAtMost("early", 1, model.Sum{y + 1: 1})
	if err := p.Validate(); err == nil || !strings.Contains(err.Error(), "constraint early") {
		t.Errorf("got %v", err)
	}
}

// The readers keep the entries of all columns in shared memory.
func TestAConstraintCanBeAddedToAFile(t *testing.T) {
	for name, text := range map[string]string{
		"m.lp":  "max: x + y; c: x + 2y <= 4; int x, y;",
		"m.mps": "NAME\nROWS\n N o\n L c\nCOLUMNS\n x o 1 c 1\n y o 1 c 2\nRHS\n r c 4\nENDATA\n",
	} {
		p, _, err := parser.ReadModel(t.Context(), strings.NewReader(text), name, parser.Limits{})
		if err != nil {
			t.Fatal(err)
		}
		p.AddAtMost("more", 9, model.Sum{0: 3})
		if got := check(t, p, 0, 3).Violations; len(got) != 1 || got[0].Name != "c" {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
