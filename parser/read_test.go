package parser

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/packip/packip/model"
)

const formatsFolder = "../testdata/formats"

// formatCase is a line of cases.tsv.
type formatCase struct{ file, expect, objective, what, text string }

func formatCases(t testing.TB) []formatCase {
	t.Helper()
	var cases []formatCase
	for _, line := range strings.Split(strings.TrimSpace(fileText(t, formatsFolder, "cases.tsv")), "\n")[1:] {
		f := strings.Split(line, "\t")
		cases = append(cases, formatCase{f[0], f[1], f[2], f[3], fileText(t, formatsFolder, f[0])})
	}
	return cases
}

// readableCases are the cases that are not refused.
func readableCases(t testing.TB) []formatCase {
	t.Helper()
	return slices.DeleteFunc(formatCases(t), func(c formatCase) bool { return c.expect == "refused" })
}

func fileText(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func parseModel(t testing.TB, text string) (*model.Program, []string, error) {
	t.Helper()
	return ReadModel(t.Context(), strings.NewReader(text), "f", Limits{})
}

func mustParse(t testing.TB, text string) *model.Program {
	t.Helper()
	p, _, err := parseModel(t, text)
	if err == nil {
		err = p.Validate()
	}
	if err != nil {
		t.Fatalf("%v in\n%.2000s", err, text)
	}
	return p
}

// algebra writes p on one line, with all digits and independently of WriteModel:
// the objective, the rows, and each column that is not continuous from 0 up.
func algebra(p *model.Program) string {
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
			parts = append(parts, show(objectivePlace(j), c.Objective)+"*"+c.Name)
		}
		for _, e := range c.Entries {
			rows[e.Row] = append(rows[e.Row], show(entryPlace(e.Row, j), e.Value)+"*"+c.Name)
		}
		if c.Integer || c.Lower != 0 || !math.IsInf(c.Upper, 1) {
			kind := map[bool]string{true: "int "}[c.Integer]
			bounds = append(bounds, fmt.Sprintf("%s%s %s..%s", kind, c.Name, show(columnLower(j), c.Lower), show(columnUpper(j), c.Upper)))
		}
	}
	if p.Constant != 0 {
		parts = append(parts, show(constantPlace, p.Constant))
	}
	parts = []string{strings.Join(parts, " ")}
	for i, r := range p.Rows {
		parts = append(parts, fmt.Sprintf("%s: %s %s..%s", r.Name, strings.Join(rows[i], " "), show(rowLower(i), r.Lower), show(rowUpper(i), r.Upper)))
	}
	return strings.NewReplacer("-Inf", "", "+Inf", "").Replace(strings.Join(append(parts, bounds...), "; "))
}

// reading is a file, in which | is a line break, and either its algebra with a
// part of its warning, or a part of its error after a "!".
type reading struct{ name, text, want, warning string }

func (c reading) file() string { return strings.ReplaceAll(c.text, "|", "\n") }

func testReadings(t *testing.T, cases []reading) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			p, warnings, err := parseModel(t, c.file())
			if want, refused := strings.CutPrefix(c.want, "!"); refused {
				if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), want) {
					t.Fatalf("error %v, want %q", err, want)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if got := algebra(p); got != c.want {
				t.Errorf("read as\n%s\nwant\n%s", got, c.want)
			}
			if all := strings.Join(warnings, "\n"); !strings.Contains(all, c.warning) || c.warning == "" && all != "" {
				t.Errorf("warnings %q, want %q", warnings, c.warning)
			}
		})
	}
}

// The optima of the cases are tested in TestOtherSolversReadWhatIsWritten.
func TestFormatCases(t *testing.T) {
	for _, c := range formatCases(t) {
		_, warnings, err := ReadModelFile(t.Context(), filepath.Join(formatsFolder, c.file), Limits{})
		fault, _ := errors.AsType[*Error](err)
		switch {
		case c.expect != "refused":
			if err != nil || (warnings != nil) != strings.Contains(c.what, "must warn") {
				t.Errorf("%s: warnings %q, error %v", c.file, warnings, err)
			}
		case fault == nil || fault.Line == 0 || c.objective != "line" && !strings.Contains(fault.Cause.Error(), c.objective):
			t.Errorf("%s: error %v, want %q", c.file, err, c.objective)
		}
	}
}

func TestTruncatedModelsAreRefused(t *testing.T) {
	for _, c := range readableCases(t) {
		text := strings.TrimSpace(c.text)
		for size := len(text) - 1; size > 0; size -= 1 + (len(text)-size)/20 {
			if strings.Contains(c.file, "lpsolve") && strings.HasSuffix(c.file, ".lp") && strings.Contains(text[:size], ";") {
				last := strings.TrimSpace(text[strings.LastIndex(text[:size], ";")+1 : size])
				if last == "" || strings.Contains(last, "//") || strings.HasSuffix(last, "*/") {
					continue // this dialect has no mark of its end
				}
			}
			if _, _, err := parseModel(t, text[:size]); err == nil && !strings.HasSuffix(text[:size], "\n end") {
				t.Errorf("%s is read when cut after %q", c.file, text[max(0, size-30):size])
			}
		}
	}
}

func TestDetection(t *testing.T) {
	testReadings(t, []reading{
		{"empty", " | ", "!f: expected a model, but the file is empty", ""},
		{"prose", "||Dear all,|", `!f:3: expected a model`, ""},
		{"binary", "max: x\x00;", "!NUL", ""},
		{"zip", "PK\x03\x04abcdefgh", "!zip", ""},
		{"only a comment", "/* nothing */", "!expected an objective", ""},
		{"column called name", "name + rows;", "max 1*name 1*rows", "no max: or min:"},
		{"column called max1", "max1 + x;", "max 1*max1 1*x", "no max: or min:"},
		{"colon in CPLEX", "Maximize:| x|Subject To:| x + y <= 1|End", "max 1*x; R1: 1*x 1*y ..1", ""},
		{"semicolon in a CPLEX comment", `max| x \ a;|End`, "max 1*x", ""},
		{"line numbers after blank lines", "|||max: x;|c: x <= ;", "!f:5:", ""},
	})
}

// wideModel has one row of n columns, in each dialect, each on as few lines as it allows.
func wideModel(n int) map[Format]string {
	var sum, columns strings.Builder
	for j := range n {
		fmt.Fprintf(&sum, " + %d column%d", j%9+1, j)
		fmt.Fprintf(&columns, " column%d o %d c %[2]d\n", j, j%9+1)
	}
	long := strings.Repeat("x", 3*chunkSize)
	return map[Format]string{
		MPS:     "*" + long + "\nROWS\n N o\n L c\nCOLUMNS\n" + columns.String() + "RHS\n c 9\nENDATA",
		CPLEX:   `\` + long + "\nmin" + sum.String() + " subject to c:" + sum.String() + " <= 9 end",
		LPSolve: "/*" + long + "*/ min:" + sum.String() + "; c:" + sum.String() + " <= 9;",
	}
}

func TestLongLines(t *testing.T) {
	texts := wideModel(30000)
	want := algebra(mustParse(t, texts[MPS]))
	for format, text := range texts {
		if p := mustParse(t, text); len(p.Columns) != 30000 || algebra(p) != want {
			t.Errorf("%s is read as %.100s", format, algebra(p))
		}
	}
}

func BenchmarkReadModel(b *testing.B) {
	const rows, columns, perColumn = 50_000, 100_000, 10
	p := &model.Program{}
	for i := range rows {
		p.AddRow("r"+strconv.Itoa(i), 100)
	}
	for j := range columns {
		entries := make([]model.Entry, perColumn)
		for k := range entries {
			entries[k] = model.Entry{Row: (j*7919 + k*4999) % rows, Value: float64(1 + (j+k)%99)}
		}
		p.AddColumn("x"+strconv.Itoa(j), float64(-j%1000), 1, entries...)
	}
	for _, format := range allFormats {
		text, _ := mustWrite(b, p, WriteOptions{Format: format})
		b.Run(string(format), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				if _, _, err := parseModel(b, text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
