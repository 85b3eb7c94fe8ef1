package parsertest

import (
	"errors"
	"strings"
	"testing"

	"github.com/packip/packip/parser"
)

// FuzzModels wants a placed error, or a valid program that survives a round trip.
func FuzzModels(f *testing.F, seeds []Reading, inDialect func(file string) bool) {
	for _, c := range seeds {
		f.Add(File(c))
	}
	for _, c := range FormatCases(f) {
		if inDialect(c.File) {
			f.Add(c.Text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, _, err := ParseModel(t, text)
		if _, placed := errors.AsType[*parser.Error](err); placed {
			return
		}
		if err := errors.Join(err, p.Validate()); err != nil {
			t.Fatal(err)
		}
		CheckRoundTrip(t, p)
	})
}

// Reading is a file, in which | is a line break, and either its algebra with a
// part of its warning, or a part of its error after a "!".
type Reading = struct{ Name, Text, Want, Warning string }

// File returns the text of a reading with its line breaks.
func File(c Reading) string { return strings.ReplaceAll(c.Text, "|", "\n") }

// CheckReadings reads each case, and writes back those that are not refused.
func CheckReadings(t *testing.T, cases []Reading) {
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			p, warnings, err := ParseModel(t, File(c))
			if want, refused := strings.CutPrefix(c.Want, "!"); refused {
				if _, ok := errors.AsType[*parser.Error](err); !ok || !strings.Contains(err.Error(), want) {
					t.Fatalf("error %v, want %q", err, want)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if got := Algebra(p); got != c.Want {
				t.Errorf("read as\n%s\nwant\n%s", got, c.Want)
			}
			if all := strings.Join(warnings, "\n"); !strings.Contains(all, c.Warning) || c.Warning == "" && all != "" {
				t.Errorf("warnings %q, want %q", warnings, c.Warning)
			}
			CheckRoundTrip(t, p)
		})
	}
}
