package report

import (
	"fmt"
	"math"

	"github.com/packip/packip/solvers"
)

// Promise sets what the theorem promised beside what it and the run found. It
// returns nil if no theorem ran.
func Promise(theorem *solvers.Theorem, result solvers.Point) *Section {
	if theorem == nil {
		return nil
	}
	steps := []struct {
		label, kind string
		value       float64
	}{
		{"Guarantee", "bar muted", theorem.Promise},
		{"Rounding alone", "bar muted", theorem.Objective},
		{"Result", "bar", result.Objective},
		{"Bound", "bar bound", result.Bound},
	}
	largest := 0.0
	for _, step := range steps {
		if finite(step.value) {
			largest = max(largest, math.Abs(step.value))
		}
	}
	t := &table{}
	for _, step := range steps {
		bar := barCell(math.Abs(step.value)/largest, "")
		bar.Kind = step.kind
		t.Rows = append(t.Rows, []cell{textCell(step.label), bar, numberCell(number(step.value))})
	}
	method := string(theorem.Method)
	if theorem.Gamma > 1 {
		method += " at γ = " + estimate(theorem.Gamma)
	}
	return &Section{
		Title: "The guarantee and the result", Table: t,
		Note: fmt.Sprintf("The guarantee is the worst case of rounding by %s, known in advance. No solution beats the bound.", method),
	}
}
