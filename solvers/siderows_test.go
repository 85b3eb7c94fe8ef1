package solvers_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/packip/packip/solvers"
)

func TestInspectCountsSideRows(t *testing.T) {
	p := fromLP(t, `max: a + b + c + y;
		capacity: 2a + 3b <= 4; negated: -2a - 3c >= -4; idle: a - b <= 5;
		one: a + b + c = 1; scaled: -2a - 2y = -2;
		least: a + b + y >= 2; needs: a <= y; covered: b + c >= a;
		bin1: 2a + 3b <= 4y; even: 2a + b = 3c; other: a + b - c <= 1;
		bin a, b, c, y;`)
	want := []solvers.SideRowCount{
		{Kind: "choice", Count: 2}, {Kind: "quota", Count: 1}, {Kind: "implication", Count: 2},
		{Kind: "switch", Count: 1}, {Kind: "balance", Count: 1}, {Kind: "general", Count: 1},
	}
	if got, err := solvers.Inspect(t.Context(), p); err != nil || got.Delegated || !slices.Equal(got.SideRows, want) {
		t.Errorf("got %+v, %v; want %v", got, err, want)
	}
}

func TestInspectGivesTheRemedyForWhatLPSolveTakes(t *testing.T) {
	for text, want := range map[string]string{
		"max: x + y; c: x + y = 3; int x;":    "variable y is continuous (declare it integer",
		"max: x + y; c: x - y = 3; int x, y;": "variable x has no upper bound, and the constraints imply none (give it one)",
	} {
		got, err := solvers.Inspect(t.Context(), fromLP(t, text))
		if err != nil || !got.Delegated || got.SideRows != nil || !strings.Contains(got.Reason, want) {
			t.Errorf("got %+v, %v; want %q", got, err, want)
		}
	}
}
