package parser_test

import (
	"errors"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/parser/internal/parsertest"
)

// The optima of the cases are tested in TestOtherSolversReadWhatIsWritten.
func TestFormatCases(t *testing.T) {
	for _, c := range parsertest.FormatCases(t) {
		_, warnings, err := parser.ReadModelFile(t.Context(), filepath.Join(parsertest.FormatsFolder, c.File), parser.Limits{})
		fault, _ := errors.AsType[*parser.Error](err)
		switch {
		case c.Expect != "refused":
			if err != nil || (warnings != nil) != strings.Contains(c.What, "must warn") {
				t.Errorf("%s: warnings %q, error %v", c.File, warnings, err)
			}
		case fault == nil || fault.Line == 0 || c.Objective != "line" && !strings.Contains(fault.Cause.Error(), c.Objective):
			t.Errorf("%s: error %v, want %q", c.File, err, c.Objective)
		}
	}
}

func TestTruncatedModelsAreRefused(t *testing.T) {
	for _, c := range parsertest.ReadableCases(t) {
		text := strings.TrimSpace(c.Text)
		for size := len(text) - 1; size > 0; size -= 1 + (len(text)-size)/20 {
			if strings.Contains(c.File, "lpsolve") && strings.HasSuffix(c.File, ".lp") && strings.Contains(text[:size], ";") {
				last := strings.TrimSpace(text[strings.LastIndex(text[:size], ";")+1 : size])
				if last == "" || strings.Contains(last, "//") || strings.HasSuffix(last, "*/") {
					continue // this dialect has no mark of its end
				}
			}
			if _, _, err := parsertest.ParseModel(t, text[:size]); err == nil && !strings.HasSuffix(text[:size], "\n end") {
				t.Errorf("%s is read when cut after %q", c.File, text[max(0, size-30):size])
			}
		}
	}
}

func TestDetection(t *testing.T) {
	parsertest.CheckReadings(t, []parsertest.Reading{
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

func TestLongLines(t *testing.T) {
	texts := parsertest.WideModel(30000)
	want := parsertest.Algebra(parsertest.MustParse(t, texts[parser.MPS]))
	for format, text := range texts {
		if p := parsertest.MustParse(t, text); len(p.Columns) != 30000 || parsertest.Algebra(p) != want {
			t.Errorf("%s is read as %.100s", format, parsertest.Algebra(p))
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
	for _, format := range parsertest.AllFormats {
		text, _ := mustWrite(b, p, parser.WriteOptions{Format: format})
		b.Run(string(format), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				if _, _, err := parsertest.ParseModel(b, text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestSenseComment(t *testing.T) {
	const body = "ROWS\n N o\nCOLUMNS\n x o 1\nENDATA\n"
	for _, c := range []struct {
		head                          string
		ignore, maximize, fromComment bool
	}{
		{head: "*SENSE:Maximize\n", maximize: true, fromComment: true},
		{head: "*SENSE:Maximize\n", ignore: true},
		{head: "*SENSE:Minimize\n"},
		{head: "*SENSE:Maximize\nOBJSENSE MAX\n", maximize: true},
		{head: "*SENSE:Maximize\nOBJSENSE MAX\n", ignore: true, maximize: true},
		{head: "*SENSE:Maximize\nOBJSENSE MIN\n"},
	} {
		f, warnings, err := parser.ReadModelWith(t.Context(), strings.NewReader(c.head+body), "f", parser.ModelOptions{IgnoreSenseComment: c.ignore})
		if err != nil || f.Program.Maximize != c.maximize || f.SenseFromComment != c.fromComment || (warnings != nil) != c.fromComment {
			t.Errorf("%+v: got %+v, %q, %v", c, f, warnings, err)
		}
	}
}
