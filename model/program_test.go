package model_test

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/packip/packip/model"
)

var inf = math.Inf(1)

// oneRow returns the maximisation of a count of 0/1 items of the given sizes.
func oneRow(capacity float64, sizes ...float64) *model.Program {
	p := &model.Program{Maximize: true}
	row := p.AddRow("room", capacity)
	for j, size := range sizes {
		p.AddColumn(string(rune('a'+j)), 1, 1, model.Entry{Row: row, Value: size})
	}
	return p
}

func TestValidateNamesTheFault(t *testing.T) {
	for want, spoil := range map[string]func(p *model.Program){
		"constant is NaN":                              func(p *model.Program) { p.Constant = math.NaN() },
		"constraint room has limits from +Inf":         func(p *model.Program) { p.Rows[0].Lower = inf },
		"variable b has the objective":                 func(p *model.Program) { p.Columns[1].Objective = 1e101 },
		"variable a has bounds from 0 to NaN":          func(p *model.Program) { p.Columns[0].Upper = math.NaN() },
		"variable a has a coefficient in constraint 3": func(p *model.Program) { p.Columns[0].Entries[0].Row = 3 },
		"variable b has the coefficient -Inf":          func(p *model.Program) { p.Columns[1].Entries[0].Value = -inf },
		"variable a has two coefficients":              func(p *model.Program) { p.Columns[0].Entries = make([]model.Entry, 2) },
		"exact value":                                  func(p *model.Program) { p.Exact = map[model.Place]*big.Rat{{}: nil} },
	} {
		p := oneRow(1, 1, 1)
		if err := p.Validate(); err != nil {
			t.Fatal(err)
		}
		spoil(p)
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
