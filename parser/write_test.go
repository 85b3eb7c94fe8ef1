package parser

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/packip/packip/model"
)

var allFormats = []Format{MPS, CPLEX, LPSolve}

func mustWrite(t testing.TB, p *model.Program, options WriteOptions) (text string, warnings []string) {
	t.Helper()
	var out strings.Builder
	warnings, err := WriteModel(&out, p, options)
	if err != nil {
		t.Fatal(err)
	}
	return out.String(), warnings
}

// checkRoundTrip writes p in each format. Only what a warning tells of may change.
func checkRoundTrip(t *testing.T, p *model.Program) {
	t.Helper()
	for _, format := range allFormats {
		var out strings.Builder
		warnings, err := WriteModel(&out, p, WriteOptions{Format: format})
		if err != nil && format == MPS && strings.Contains(err.Error(), "lower limit is above") {
			continue
		}
		back := mustParse(t, out.String())
		if len(back.Rows) != len(p.Rows) || len(back.Columns) != len(p.Columns) {
			t.Fatalf("%s\nis written as\n%s", algebra(p), &out)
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
		if algebra(back) != algebra(p) {
			t.Fatalf("%s\nis written as\n%s\nand read as\n%s", algebra(p), &out, algebra(back))
		}
	}
}

func TestRoundTrip(t *testing.T) {
	for _, c := range readableCases(t) {
		checkRoundTrip(t, mustParse(t, c.text))
	}
	for _, c := range slices.Concat(mpsReadings, cplexReadings, lpSolveReadings) {
		if c.want[0] != '!' {
			checkRoundTrip(t, mustParse(t, c.file()))
		}
	}
}

var awkwardNames = []string{
	"a b", "a_b", "a_b", "", "C4", "end", "st", "int", "free", "max", "inf", "e1", "1st", ".x", "x[1,2]", "x(1,2)", "x-y", "a:b", "a;b",
	"a//b", "a/*b", "x^2", "é", "$x", "*x", "#x", "#3", `"x"`, "=obj=", " x", "x\ny", "\xff", "'MARKER'", "RHS", "obj", "constant", "(x", `a\b`,
	strings.Repeat("long", 70), strings.Repeat("long", 71),
}

// awkwardProgram has the optimum 0.5 + len(awkwardNames).
func awkwardProgram() *model.Program {
	p := &model.Program{Maximize: true, Constant: 0.5}
	for _, name := range awkwardNames {
		p.AddColumn(name, 1, 5, model.Entry{Row: p.AddRow(name, 3), Value: 2})
	}
	return p
}

func TestNamesAreReplaced(t *testing.T) {
	p := awkwardProgram()
	checkRoundTrip(t, p)
	for _, format := range allFormats {
		text, warnings := mustWrite(t, p, WriteOptions{Format: format})
		back := mustParse(t, text)
		if len(warnings) == 0 || back.Columns[0].Name == "a_b" || back.Columns[1].Name != "a_b" || back.Columns[4].Name != "C4" {
			t.Errorf("%s: warnings %q, columns %v", format, warnings, back.Columns[:5])
		}
	}
}

func TestPortable(t *testing.T) {
	p := mustParse(t, "max: 3 x + 7; c: x <= 4; x <= 2.5; int x;")
	for _, format := range allFormats {
		text, _ := mustWrite(t, p, WriteOptions{Format: format, Portable: true})
		if got, want := algebra(mustParse(t, text)), "min -3*x -7*constant; c: 1*x ..4; int x 0..2; constant 1..1"; got != want {
			t.Errorf("%s: %s, want %s", format, got, want)
		}
	}
}

func TestFormatOf(t *testing.T) {
	for name, want := range map[string]Format{"a.mps": MPS, "A.LP.GZ": CPLEX, "a.lp/b": "", "a.gz": ""} {
		if got, ok := FormatOf(name); got != want || ok != (want != "") {
			t.Errorf("%s: %q, %v", name, got, ok)
		}
	}
}

// otherSolvers gives each command line that reads "m.lp" or "m.mps" and writes "out".
var otherSolvers = []struct {
	format  Format
	command string
}{
	{MPS, "lp_solve -S3 -fmps m.mps"},
	{MPS, "glpsol --freemps m.mps -w out"},
	{MPS, "cbc m.mps solve solution out"},
	{LPSolve, "lp_solve -S3 m.lp"},
	{CPLEX, "glpsol --lp m.lp -o out"},
	{CPLEX, "cbc m.lp solve solution out"},
}

// Each solver gets each case, as portable MPS or in its LP dialect. Its solution
// must be feasible and have the case's optimum, which tests the readers too.
func TestOtherSolversReadWhatIsWritten(t *testing.T) {
	awkward, _ := mustWrite(t, awkwardProgram(), WriteOptions{})
	cases := append(readableCases(t),
		formatCase{file: "awkward names", expect: "optimal", objective: strconv.Itoa(len(awkwardNames)) + ".5", text: awkward},
		formatCase{file: "no rows", expect: "optimal", objective: "2", text: "max: x + 0 y; x <= 2.5; y <= 1; int x, y;"},
		formatCase{file: "open sides", expect: "optimal", objective: "-1", text: "max: x - y; c: x + y >= -1e30; d: 0 x >= -1; x >= -1e30; x <= -2; y >= -1; int x, y;"},
	)
	for _, solver := range otherSolvers {
		t.Run(solver.command, func(t *testing.T) {
			t.Parallel()
			words := strings.Fields(solver.command)
			if _, err := exec.LookPath(words[0]); err != nil {
				t.Skip(err)
			}
			for _, c := range cases {
				if c.expect != "optimal" || c.file == "mps_large_1e10.mps" { // too fine for their tolerances
					continue
				}
				p := mustParse(t, c.text)
				options := WriteOptions{Format: solver.format, Portable: solver.format == MPS || c.file == "awkward names"}
				want, _ := strconv.ParseFloat(c.objective, 64)
				if options.Portable && p.Maximize {
					want = -want
				}
				text, _ := mustWrite(t, p, options)
				t.Run(c.file, func(t *testing.T) { checkOptimum(t, words, text, want) })
			}
		})
	}
}

func checkOptimum(t *testing.T, command []string, text string, want float64) {
	run := exec.CommandContext(t.Context(), command[0], command[1:]...)
	run.Dir = t.TempDir()
	file := command[slices.IndexFunc(command, func(word string) bool { return strings.HasPrefix(word, "m.") })]
	if err := os.WriteFile(filepath.Join(run.Dir, file), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	printed, err := run.Output()
	written, readErr := os.ReadFile(filepath.Join(run.Dir, "out"))
	if err != nil || readErr != nil && command[0] != "lp_solve" {
		t.Fatalf("%v\n%s\n%s", err, printed, text)
	}
	if command[0] == "lp_solve" {
		written = printed
	}
	p := mustParse(t, strings.ReplaceAll(text, constantMark, ""))
	solution, err := parseSolution(t, string(written), p)
	if err != nil {
		t.Fatalf("%v\n%s\n%s", err, printed, text)
	}
	if verdict, err := p.Check(solution.Values); err != nil || !verdict.Feasible() || math.Abs(verdict.Objective-want) > 1e-6 {
		t.Errorf("%+v, %v; want %v\n%s", verdict, err, want, text)
	}
}
