package parsertest

import (
	"slices"
	"strings"
	"testing"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
)

// AllFormats are the formats that are written.
var AllFormats = []parser.Format{parser.MPS, parser.CPLEX, parser.LPSolve}

// CheckRoundTrip writes p in each format. Only what a warning tells of may change.
func CheckRoundTrip(t *testing.T, p *model.Program) {
	t.Helper()
	for _, format := range AllFormats {
		var out strings.Builder
		warnings, err := parser.WriteModel(&out, p, parser.WriteOptions{Format: format})
		if err != nil && format == parser.MPS && strings.Contains(err.Error(), "lower bound is above") {
			continue
		}
		back := MustParse(t, out.String())
		if len(back.Rows) != len(p.Rows) || len(back.Columns) != len(p.Columns) {
			t.Fatalf("%s\nis written as\n%s", Algebra(p), &out)
		}
		if slices.ContainsFunc(warnings, func(w string) bool { return !strings.Contains(w, "its name") }) {
			continue
		}
		if warnings != nil {
			for i := range back.Rows {
				back.Rows[i].Name = p.Rows[i].Name
			}
			for j := range back.Columns {
				back.Columns[j].Name = p.Columns[j].Name
			}
		}
		if Algebra(back) != Algebra(p) {
			t.Fatalf("%s\nis written as\n%s\nand read as\n%s", Algebra(p), &out, Algebra(back))
		}
	}
}

// AwkwardNames are names that some format cannot hold, or that look like its keywords.
var AwkwardNames = []string{
	"a b", "a_b", "a_b", "", "C4", "end", "st", "int", "free", "max", "inf", "e1", "1st", ".x", "x[1,2]", "x(1,2)", "x-y", "a:b", "a;b",
	"a//b", "a/*b", "x^2", "é", "$x", "*x", "#x", "#3", `"x"`, "=obj=", " x", "x\ny", "\xff", "'MARKER'", "RHS", "obj", "constant", "(x", `a\b`,
	strings.Repeat("long", 70), strings.Repeat("long", 71),
}
