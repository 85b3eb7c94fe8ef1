// Package parsertest holds the samples and checks that the tests of the formats
// share. It reaches the formats through package parser, as users do.
package parsertest

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
)

// CompressText compresses text as a file name with that suffix calls for.
func CompressText(t *testing.T, text, suffix string) string {
	t.Helper()
	var packed bytes.Buffer
	w, err := parser.Compress(&packed, suffix)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal("cannot compress", err)
	}
	return packed.String()
}

// FormatsFolder holds the models that cases.tsv lists.
var FormatsFolder = filepath.Join(testdata(), "formats")

// testdata returns that folder of the module, from within any of its packages.
func testdata() string {
	root := "."
	for range 8 {
		if _, err := os.Stat(filepath.Join(root, "go.mod")); err == nil {
			break
		}
		root = filepath.Join(root, "..")
	}
	return filepath.Join(root, "testdata")
}

// FormatCase is a line of cases.tsv.
type FormatCase struct{ File, Expect, Objective, What, Text string }

// FormatCases returns all lines of cases.tsv.
func FormatCases(t testing.TB) []FormatCase {
	t.Helper()
	var cases []FormatCase
	for _, line := range strings.Split(strings.TrimSpace(FileText(t, FormatsFolder, "cases.tsv")), "\n")[1:] {
		f := strings.Split(line, "\t")
		cases = append(cases, FormatCase{f[0], f[1], f[2], f[3], FileText(t, FormatsFolder, f[0])})
	}
	return cases
}

// ReadableCases are the cases that are not refused.
func ReadableCases(t testing.TB) []FormatCase {
	t.Helper()
	return slices.DeleteFunc(FormatCases(t), func(c FormatCase) bool { return c.Expect == "refused" })
}

// FileText returns the content of the file whose path has these parts.
func FileText(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// ParseModel reads text as a file called f.
func ParseModel(t testing.TB, text string) (*model.Program, []string, error) {
	t.Helper()
	return parser.ReadModel(t.Context(), strings.NewReader(text), "f", parser.Limits{})
}

// MustParse reads text, which must be a valid program.
func MustParse(t testing.TB, text string) *model.Program {
	t.Helper()
	p, _, err := ParseModel(t, text)
	if err == nil {
		err = p.Validate()
	}
	if err != nil {
		t.Fatalf("%v in\n%.2000s", err, text)
	}
	return p
}

// Algebra writes p on one line, with all digits and independently of WriteModel:
// the objective, the rows, and each column that is not continuous from 0 up.
func Algebra(p *model.Program) string {
	show := func(place model.Place, v float64) string {
		if exact := p.Exact[place]; exact != nil {
			if places, finite := exact.FloatPrec(); finite {
				return exact.FloatString(places)
			}
			return exact.String()
		}
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	parts := []string{map[bool]string{true: "max", false: "min"}[p.Maximize]}
	rows := make([][]string, len(p.Rows))
	var bounds []string
	for j, c := range p.Columns {
		if c.Objective != 0 {
			parts = append(parts, show(draft.ObjectivePlace(j), c.Objective)+"*"+c.Name)
		}
		for _, e := range c.Entries {
			rows[e.Row] = append(rows[e.Row], show(draft.EntryPlace(e.Row, j), e.Value)+"*"+c.Name)
		}
		if c.Integer || c.Lower != 0 || !math.IsInf(c.Upper, 1) {
			kind := map[bool]string{true: "int "}[c.Integer]
			bounds = append(bounds, fmt.Sprintf("%s%s %s..%s", kind, c.Name, show(draft.ColumnLower(j), c.Lower), show(draft.ColumnUpper(j), c.Upper)))
		}
	}
	if p.Constant != 0 {
		parts = append(parts, show(draft.ConstantPlace, p.Constant))
	}
	parts = []string{strings.Join(parts, " ")}
	for i, r := range p.Rows {
		parts = append(parts, fmt.Sprintf("%s: %s %s..%s", r.Name, strings.Join(rows[i], " "), show(draft.RowLower(i), r.Lower), show(draft.RowUpper(i), r.Upper)))
	}
	return strings.NewReplacer("-Inf", "", "+Inf", "").Replace(strings.Join(append(parts, bounds...), "; "))
}

// WideModel has one row of n columns, in each dialect, each on as few lines as it allows.
func WideModel(n int) map[parser.Format]string {
	var sum, columns strings.Builder
	for j := range n {
		fmt.Fprintf(&sum, " + %d column%d", j%9+1, j)
		fmt.Fprintf(&columns, " column%d o %d c %[2]d\n", j, j%9+1)
	}
	long := strings.Repeat("x", 3*input.ChunkSize)
	return map[parser.Format]string{
		parser.MPS:     "*" + long + "\nROWS\n N o\n L c\nCOLUMNS\n" + columns.String() + "RHS\n c 9\nENDATA",
		parser.CPLEX:   `\` + long + "\nmin" + sum.String() + " subject to c:" + sum.String() + " <= 9 end",
		parser.LPSolve: "/*" + long + "*/ min:" + sum.String() + "; c:" + sum.String() + " <= 9;",
	}
}

// ParseSolution reads text as a file called f.
func ParseSolution(t testing.TB, text string, p *model.Program) (*parser.Solution, error) {
	t.Helper()
	return parser.ReadSolution(t.Context(), strings.NewReader(text), "f", p, parser.Limits{})
}
