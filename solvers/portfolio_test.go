package solvers

import (
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/model"
)

func TestASetPackingWithoutItsGraphIsNoDenseKnapsack(t *testing.T) {
	for capacity, want := range map[float64]bool{1: false, 2: true} {
		program := &model.Program{Maximize: true}
		first, second := program.AddRow("", capacity), program.AddRow("", capacity)
		for range 5 {
			program.AddColumn("", 1, 1, model.Entry{Row: first, Value: 1}, model.Entry{Row: second, Value: 1})
		}
		if p := (portfolio{inner: modeltest.Pack(t, program).Inner}); p.dense() != want {
			t.Errorf("with a capacity of %v, dense is %v", capacity, !want)
		}
	}
}
