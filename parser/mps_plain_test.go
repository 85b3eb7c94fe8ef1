package parser

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// oddColumnLines are not plain, or are at fault. A %d stands for the open column.
var oddColumnLines = []string{
	"", "* comment", " * r0 1", " m 'MARKER' 'INTORG'", " m 'MARKER' 'INTEND'", " m MARKER inf", " x%d", " x%d r0",
	"x%d spare 1", " x%d spare 1 $ note", " x%d spare 0.12345678901234567891", " x%d spare 1 obj", " x%d dropped 1 spare 2 obj 3",
	" x%d spare 1 spare 2", " x%d spare 0 spare 2", " x%d obj 0 obj 1", "*\n x%d r0 1", "*\n x%d obj 1", " x%d spare 1 unknown 2", " x%d spare 1e999", " x%d spare 1e-999", " x%d spare 1\x01", " x%d spare one",
	" x0 spare 1", "    new name  spare     1", "              spare     1", "RHS", "COLUMNS", "ROWS", "ENDATA",
	" x%d spare 1" + strings.Repeat(" ", chunkSize),
}

// randomMPS returns a model with the odd line somewhere among its columns.
func randomMPS(rng *rand.Rand, columns int, odd string) string {
	rows := []string{"obj", "dropped", "r0", "r1", "eight_ch", "nine_char", "a_much_longer_name", "$r", "ü", "MARKER"}
	var text strings.Builder
	text.WriteString("ROWS\n N obj\n N dropped\n L spare\n L " + strings.Join(rows[2:], "\n L ") + "\nCOLUMNS\n")
	blank := func() string { return []string{" ", " ", "\t", "   "}[rng.IntN(4)] }
	oddAt := rng.IntN(columns)
	for j := range columns {
		for pairs := range slices.Chunk(rng.Perm(len(rows))[:1+rng.IntN(5)], 1+rng.IntN(2)) {
			fmt.Fprint(&text, blank(), "x", j)
			for _, i := range pairs {
				fmt.Fprint(&text, blank(), rows[i], blank(), float64(rng.IntN(2000)-100)/8)
			}
			text.WriteString(blank()[1:] + "\n")
		}
		if j == oddAt {
			text.WriteString(strings.ReplaceAll(odd, "%d", fmt.Sprint(j)) + "\n")
		}
	}
	return text.String() + "RHS\n rhs r0 4\nBOUNDS\n UP bnd x0 3\nENDATA\n"
}

// A form feed at its end keeps a line from being plain, and means nothing.
func TestPlainLinesReadAsOthers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for k, odd := range oddColumnLines {
		sizes := []int{2, 40, 1500}
		if k%9 == 0 {
			sizes = append(sizes, 25_000) // more pieces than the queue holds
		}
		for _, columns := range sizes {
			text := randomMPS(rng, columns, odd)
			got, gotWarnings, gotErr := parseModel(t, text)
			want, wantWarnings, wantErr := parseModel(t, strings.ReplaceAll(text, "\n", "\f\n"))
			if fmt.Sprint(gotErr) != fmt.Sprint(wantErr) || !slices.Equal(gotWarnings, wantWarnings) || !reflect.DeepEqual(got, want) {
				t.Errorf("%d columns and %.40q: read differently: %v %q, want %v %q", columns, odd, gotErr, gotWarnings, wantErr, wantWarnings)
			}
			if odd == "" && gotErr != nil {
				t.Errorf("%d sound columns: %v", columns, gotErr)
			}
		}
	}
}

func TestLimitIsPassedOnItsLine(t *testing.T) {
	const text = "ROWS\n L a\n L b\n L c\nCOLUMNS\n x a 1\n y a 1\n y b 1\n y c 1\nENDATA\n"
	_, _, err := ReadModel(t.Context(), strings.NewReader(text), "f", Limits{Nonzeros: 2})
	if placed, ok := errors.AsType[*Error](err); !ok || placed.Line != 8 || !errors.Is(err, ErrNonzerosLimit) {
		t.Errorf("got %v, want the limit on nonzeros in line 8", err)
	}
}
