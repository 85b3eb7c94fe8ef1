package parser_test

import (
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/parser/internal/lp"
	"github.com/packip/packip/parser/internal/parsertest"
)

func mustWrite(t testing.TB, p *model.Program, options parser.WriteOptions) (text string, warnings []string) {
	t.Helper()
	var out strings.Builder
	warnings, err := parser.WriteModel(&out, p, options)
	if err != nil {
		t.Fatal(err)
	}
	return out.String(), warnings
}

func TestRoundTrip(t *testing.T) {
	for _, c := range parsertest.ReadableCases(t) {
		parsertest.CheckRoundTrip(t, parsertest.MustParse(t, c.Text))
	}
}

// awkwardProgram has the optimum 0.5 + len(awkwardNames).
func awkwardProgram() *model.Program {
	p := &model.Program{Maximize: true, Constant: 0.5}
	for _, name := range parsertest.AwkwardNames {
		p.AddColumn(name, 1, 5, model.Entry{Row: p.AddRow(name, 3), Value: 2})
	}
	return p
}

func TestNamesAreReplaced(t *testing.T) {
	p := awkwardProgram()
	parsertest.CheckRoundTrip(t, p)
	for _, format := range parsertest.AllFormats {
		text, warnings := mustWrite(t, p, parser.WriteOptions{Format: format})
		back := parsertest.MustParse(t, text)
		if len(warnings) == 0 || back.Columns[0].Name == "a_b" || back.Columns[1].Name != "a_b" || back.Columns[4].Name != "C4" {
			t.Errorf("%s: warnings %q, columns %v", format, warnings, back.Columns[:5])
		}
	}
}

func TestPortable(t *testing.T) {
	p := parsertest.MustParse(t, "max: 3 x + 7; c: x <= 4; x <= 2.5; int x;")
	for _, format := range parsertest.AllFormats {
		text, _ := mustWrite(t, p, parser.WriteOptions{Format: format, Portable: true})
		if got, want := parsertest.Algebra(parsertest.MustParse(t, text)), "min -3*x -7*constant; c: 1*x ..4; int x 0..2; constant 1..1"; got != want {
			t.Errorf("%s: %s, want %s", format, got, want)
		}
	}
}

func TestFormatOf(t *testing.T) {
	for name, want := range map[string]parser.Format{"a.mps": parser.MPS, "A.LP.GZ": parser.CPLEX, "a.lp/b": "", "a.gz": ""} {
		if got, ok := parser.FormatOf(name); got != want || ok != (want != "") {
			t.Errorf("%s: %q, %v", name, got, ok)
		}
	}
}

// otherSolvers gives each command line that reads "m.lp" or "m.mps" and writes "out".
var otherSolvers = []struct {
	format  parser.Format
	command string
}{
	{parser.MPS, "lp_solve -S3 -fmps m.mps"},
	{parser.MPS, "glpsol --freemps m.mps -w out"},
	{parser.MPS, "cbc m.mps solve solution out"},
	{parser.LPSolve, "lp_solve -S3 m.lp"},
	{parser.CPLEX, "glpsol --lp m.lp -o out"},
	{parser.CPLEX, "cbc m.lp solve solution out"},
}

// Each solver gets each case, as portable MPS or in its LP dialect. Its solution
// must be feasible and have the case's optimum, which tests the readers too.
func TestOtherSolversReadWhatIsWritten(t *testing.T) {
	awkward, _ := mustWrite(t, awkwardProgram(), parser.WriteOptions{})
	cases := append(parsertest.ReadableCases(t),
		parsertest.FormatCase{File: "awkward names", Expect: "optimal", Objective: strconv.Itoa(len(parsertest.AwkwardNames)) + ".5", Text: awkward},
		parsertest.FormatCase{File: "no rows", Expect: "optimal", Objective: "2", Text: "max: x + 0 y; x <= 2.5; y <= 1; int x, y;"},
		parsertest.FormatCase{File: "open sides", Expect: "optimal", Objective: "-1", Text: "max: x - y; c: x + y >= -1e30; d: 0 x >= -1; x >= -1e30; x <= -2; y >= -1; int x, y;"},
	)
	for _, solver := range otherSolvers {
		t.Run(solver.command, func(t *testing.T) {
			t.Parallel()
			words := strings.Fields(solver.command)
			if _, err := exec.LookPath(words[0]); err != nil {
				t.Skip(err)
			}
			for _, c := range cases {
				if c.Expect != "optimal" || c.File == "mps_large_1e10.mps" { // too fine for their tolerances
					continue
				}
				p := parsertest.MustParse(t, c.Text)
				options := parser.WriteOptions{Format: solver.format, Portable: solver.format == parser.MPS || c.File == "awkward names"}
				want, _ := strconv.ParseFloat(c.Objective, 64)
				if options.Portable && p.Maximize {
					want = -want
				}
				text, _ := mustWrite(t, p, options)
				t.Run(c.File, func(t *testing.T) { checkOptimum(t, words, text, want) })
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
	p := parsertest.MustParse(t, strings.ReplaceAll(text, lp.ConstantMark, ""))
	found, err := parsertest.ParseSolution(t, string(written), p)
	if err != nil {
		t.Fatalf("%v\n%s\n%s", err, printed, text)
	}
	if verdict, err := p.Check(found.Values); err != nil || !verdict.Feasible() || math.Abs(verdict.Objective-want) > 1e-6 {
		t.Errorf("%+v, %v; want %v\n%s", verdict, err, want, text)
	}
}

func TestCompress(t *testing.T) {
	for name, magic := range map[string]string{"a.csv.gz": "\x1f\x8b", "A.JSON.XZ": "\xfd7zXZ", "a.zst": "\x28\xb5\x2f\xfd", "a.gz.sol": "max"} {
		packed := parsertest.CompressText(t, "max: x;", name)
		if !strings.HasPrefix(packed, magic) || parsertest.Algebra(parsertest.MustParse(t, packed)) != "max 1*x" {
			t.Errorf("%s holds %q", name, packed)
		}
	}
	if _, err := parser.Compress(io.Discard, "a.bz2"); err == nil {
		t.Error("a file called a.bz2 would not hold bzip2")
	}
}
