package solution_test

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/parser/internal/parsertest"
)

func writeTable(t *testing.T, p *model.Program, solutions ...[]float64) string {
	t.Helper()
	var out strings.Builder
	if err := parser.WriteSolutionsCSV(&out, p, solutions...); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestTables(t *testing.T) {
	p := parsertest.MustParse(t, "max: 0.1 x - 2 y + 0 c;")
	for want, solutions := range map[string][][]float64{
		"variable,value,contribution\nx,3,0.3\nc,-1.5,0\n":                       {{3, 0, -1.5}},
		"variable,value,contribution\n":                                          {{0, 0, 0}},
		"variable,value,contribution,solution\nx,1,0.1,1\nx,1,0.1,2\ny,2,-4,2\n": {{1, 0, 0}, {1, 2, 0}},
		"variable,value,contribution,solution\nx,0,0,1\ny,1,-2,2\n":              {{0, 0, 0}, {0, 1, 0}},
	} {
		text := writeTable(t, p, solutions...)
		if s, err := parsertest.ParseSolution(t, text, p); text != want || err != nil || !slices.Equal(s.Values, solutions[0]) {
			t.Errorf("%v is written as\n%sand read as %+v, %v", solutions, text, s, err)
		}
	}
	for _, solutions := range [][][]float64{nil, {{1, 0, 0}, {1}}} {
		var out strings.Builder
		if err := parser.WriteSolutionsCSV(&out, p, solutions...); err == nil || out.Len() > 0 {
			t.Errorf("%v is written as %q", solutions, &out)
		}
	}
}

// resave saves a table as a spreadsheet does that has a decimal comma, and that
// takes an apostrophe for the mark of text.
func resave(t *testing.T, rows [][]string) string {
	t.Helper()
	var out strings.Builder
	w := csv.NewWriter(&out)
	w.Comma, w.UseCRLF = ';', true
	for _, row := range rows {
		row[0], row[1], row[2] = strings.TrimPrefix(row[0], "'"), strings.ReplaceAll(row[1], ".", ","), strings.ReplaceAll(row[2], ".", ",")
	}
	if err := w.WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	return "\ufeff" + out.String()
}

// FuzzTableNames checks that a name stays text in a spreadsheet, and reads back.
func FuzzTableNames(f *testing.F) {
	for _, name := range append([]string{
		"=1+1", "+a", "-5", "@SUM(A1)", "\t=1", "a;=1", "a,=1", "'a", "'=a", "'", "007", "1e5", "1/2", "(5)", "TRUE", "MARCH1", "dec-24", "Total", "variable", "-",
	}, parsertest.AwkwardNames...) {
		f.Add(name)
	}
	converted := regexp.MustCompile(`(?i)^([-=+@\t\r\d.($ ]|(true|march1|dec-24)$)`)
	f.Fuzz(func(t *testing.T, name string) {
		if strings.Contains(name, "\x00") {
			t.Skip("no model file holds such a name")
		}
		p := &model.Program{}
		p.AddColumn(name, 1, 9)
		p.Columns[0].Integer = false
		text := writeTable(t, p, []float64{2.5})
		rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
		if err != nil || converted.MatchString(rows[1][0]) || strings.Contains(name, ";") && !strings.Contains(text, "\n\"") {
			t.Fatalf("%q is written as\n%s(error: %v)", name, text, err)
		}
		for _, text := range []string{text, resave(t, rows)} {
			if s, err := parsertest.ParseSolution(t, text, p); err != nil || s.Values[0] != 2.5 {
				t.Errorf("%s\nis read as %+v, %v", text, s, err)
			}
		}
	})
}

func TestAccentsMatchInEitherForm(t *testing.T) {
	p := parsertest.MustParse(t, "max: z\u00fc + e\u0301;")
	if s, err := parsertest.ParseSolution(t, "variable,value\nzu\u0308,1\n\u00e9,2", p); err != nil || !slices.Equal(s.Values, []float64{1, 2}) {
		t.Errorf("%+v, %v", s, err)
	}
}
