package numeral

import (
	"math/big"
	"strings"
	"testing"
)

// FuzzNumber compares with math/big, both the exact value and the nearest float64.
func FuzzNumber(f *testing.F) {
	for _, text := range []string{"0", "-.5D1", "3.", "1e23", "9007199254740993", "0.10000000000000001", "0.30000000000000004", "4.000000000000000000e+00"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := Parse([]byte(text))
		if err != nil || n.IsInfinite() || n.IsZero() {
			return
		}
		want, ok := new(big.Rat).SetString(strings.NewReplacer("d", "e", "D", "e").Replace(text))
		if !ok {
			t.Fatalf("%q is read as %v", text, n)
		}
		if best := FromRat(want); n.rat().Cmp(want) != 0 || n.Value != best.Value || (n.Exact == nil) != (best.Exact == nil) {
			t.Fatalf("%q is read as %v, want %v", text, n, best)
		}
	})
}
