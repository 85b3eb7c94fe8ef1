package mps_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/packip/packip/parser"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/parsertest"
)

// oddColumnLines are not plain, or are at fault. A %d stands for the open column.
var oddColumnLines = []string{
	"", "* comment", " * r0 1", " m 'MARKER' 'INTORG'", " m 'MARKER' 'INTEND'", " m MARKER inf", " x%d", " x%d r0",
	"x%d spare 1", " x%d spare 1 $ note", " x%d spare 0.12345678901234567891", " x%d spare 1 obj", " x%d dropped 1 spare 2 obj 3",
	" x%d spare 1 spare 2", " x%d spare 0 spare 2", " x%d obj 0 obj 1", "*\n x%d r0 1", "*\n x%d obj 1", " x%d spare 1 unknown 2", " x%d spare 1e999", " x%d spare 1e-999", " x%d spare 1\x01", " x%d spare one",
	" x%d r3 1", " x%d r01 1", " x%d r1x 1", " x%d r 1", " x%d spare 1234567890123456789", " x%d a_much_longer_namf 1",
	" x0 spare 1", "    new name  spare     1", "              spare     1", "RHS", "COLUMNS", "ROWS", "ENDATA",
	" x%d spare 1" + strings.Repeat(" ", input.ChunkSize),
}

// randomMPS returns a model with the odd line somewhere among its columns.
func randomMPS(rng *rand.Rand, columns int, odd string) string {
	rows := []string{"obj", "dropped", "r0", "r1", "r2", "eight_ch", "nine_char", "a_much_longer_name", "$r", "ü", "MARKER"}
	var text strings.Builder
	text.WriteString("ROWS\n N obj\n N dropped\n L spare\n L " + strings.Join(rows[2:], "\n L ") + "\nCOLUMNS\n")
	blank := func() string { return []string{" ", " ", "\t", "   "}[rng.IntN(4)] }
	oddAt, stem := rng.IntN(columns), []string{"x", "x", "a_long_x"}[rng.IntN(3)]
	for j := range columns {
		for pairs := range slices.Chunk(rng.Perm(len(rows))[:1+rng.IntN(5)], 1+rng.IntN(2)) {
			fmt.Fprint(&text, blank(), stem, j)
			for _, i := range pairs {
				fmt.Fprint(&text, blank(), rows[i], blank(), float64(rng.IntN(2000)-100)/8)
			}
			text.WriteString(blank()[1:] + "\n")
		}
		if j == oddAt {
			text.WriteString(strings.NewReplacer("x%d", stem+fmt.Sprint(j), "x0", stem+"0").Replace(odd) + "\n")
		}
	}
	return text.String() + "RHS\n rhs r0 4\nBOUNDS\n UP bnd " + stem + "0 3\nENDATA\n"
}

// readAlike reads text with and without the short cuts, and returns the error. A
// form feed at its end keeps a line from being plain, and means nothing.
func readAlike(t *testing.T, text, odd string) error {
	t.Helper()
	got, gotWarnings, gotErr := parsertest.ParseModel(t, text)
	want, wantWarnings, wantErr := parsertest.ParseModel(t, strings.ReplaceAll(text, "\n", "\f\n"))
	if fmt.Sprint(gotErr) != fmt.Sprint(wantErr) || !slices.Equal(gotWarnings, wantWarnings) || !reflect.DeepEqual(got, want) {
		t.Errorf("%d bytes with %.40q read differently: %v %q, want %v %q", len(text), odd, gotErr, gotWarnings, wantErr, wantWarnings)
	}
	return gotErr
}

func TestPlainLinesReadAsOthers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for k, odd := range oddColumnLines {
		sizes := []int{2, 40, 1500}
		if k%9 == 0 {
			sizes = append(sizes, 25_000) // more pieces than the queue holds
		}
		for _, columns := range sizes {
			err := readAlike(t, randomMPS(rng, columns, odd), odd)
			if odd == "" && err != nil {
				t.Errorf("%d sound columns: %v", columns, err)
			}
		}
	}
}

func TestPlainBoundsReadAsOthers(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	sound := []string{" UP set x%d 7", "\tlo  set\tx%d -2.5 ", " BV set x%d", " MI set x%d 0", " FX set x%d 1e3", " UI set x%d 1e30"}
	for _, odd := range []string{
		"", "* UP set x1 1", " * set x1 1", "UP set x1 4", " UP other x1 4", " UP x1 4", " UP set x1", " BV x1", " BV set 5", " BV set inf",
		" UP set x1 4 5", " UP set x1 4 $ note", " BV set x1 $", " UP set unknown 4", " XX set x1 4", " SC set x1 4", " LO set x1 1e30",
		" UP set x1 inf", " UP set x1 0.12345678901234567891", " UP set x1 1e-999", " UP set x1 four", " UP set", "RHS",
	} {
		for _, columns := range []int{3, 9000} {
			var text strings.Builder
			text.WriteString("ROWS\n L r\nCOLUMNS\n set r 1\n 5 r 1\n inf r 1\n")
			for j := range columns {
				fmt.Fprintf(&text, " x%d r 1\n", j)
			}
			text.WriteString("BOUNDS\n UP set x0 1\n")
			oddAt := rng.IntN(columns)
			for j := range columns {
				if fmt.Fprintf(&text, sound[rng.IntN(len(sound))]+"\n", j/(1+rng.IntN(9)/8)); j == oddAt {
					text.WriteString(odd + "\n")
				}
			}
			if err := readAlike(t, text.String()+"ENDATA\n* the end\n", odd); odd == "" && err != nil {
				t.Errorf("%d sound bounds: %v", columns, err)
			}
		}
	}
}

func TestNeitherWayAcceptsAnUnknownRow(t *testing.T) {
	for _, text := range []string{
		"ROWS\nCOLUMNS\n x a_long_row_name 1\nENDATA\n",
		"ROWS\n L \x01r1\nCOLUMNS\n x\x01r1 5\nENDATA\n",
		"ROWS\n N obj\n L \x01r1\nCOLUMNS\n x obj 1\x01r1 5\nENDATA\n",
	} {
		if readAlike(t, text, text) == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestLimitIsPassedOnItsLine(t *testing.T) {
	const text = "ROWS\n L a\n L b\n L c\nCOLUMNS\n x a 1\n y a 1\n y b 1\n y c 1\nENDATA\n"
	_, _, err := parser.ReadModel(t.Context(), strings.NewReader(text), "f", parser.Limits{Nonzeros: 2})
	if placed, ok := errors.AsType[*parser.Error](err); !ok || placed.Line != 8 || !errors.Is(err, parser.ErrNonzerosLimit) {
		t.Errorf("got %v, want the limit on nonzeros in line 8", err)
	}
}
