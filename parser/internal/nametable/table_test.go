package nametable

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Each list starts in some order, and then repeats and adds names at random.
func TestNameTableAgreesWithMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for trial := range 300 {
		prefix := strings.Repeat("x", rng.IntN(10))
		var names []string
		for k := range 1 + rng.IntN(1<<rng.IntN(12)) {
			names = append(names, prefix+strconv.Itoa(k))
		}
		if trial%2 == 0 {
			slices.Sort(names)
		}
		for range 2 * len(names) {
			names = append(names, prefix+strconv.Itoa(rng.IntN(len(names)+1)))
		}
		table, want := New(), map[string]int{}
		for k, name := range names {
			index, found := table.Find([]byte(name + "tail")[:len(name)])
			if wantIndex, wantFound := want[name]; index != wantIndex || found != wantFound {
				t.Fatalf("trial %d: find(%q) = %d, %t; want %d, %t", trial, name, index, found, wantIndex, wantFound)
			}
			if !found {
				want[name] = k
				if kept := table.Add(slices.Clip([]byte(name)), k); kept != name {
					t.Fatalf("trial %d: %q is kept as %q", trial, name, kept)
				}
			}
		}
	}
}

// The names come in runs that count up, with stems and widths that are easily
// confused, and with gaps in their indices.
func TestSeriesAgreeWithMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	forms := []string{"%d", "x%d", "x%02d", "x%09d", "x%012d", "x1%d", "x0%d", "x%d_", "a_long_stem%d", "x99999999%d"}
	inSeries := 0
	for trial := range 500 {
		table, want, index := New(), map[string]int{}, 0
		look := func(name string) bool {
			got, found := table.Find([]byte(name))
			if wantIndex, wantFound := want[name]; found != wantFound || found && got != wantIndex {
				t.Fatalf("trial %d: find(%q) = %d, %t; want %d, %t", trial, name, got, found, wantIndex, wantFound)
			}
			return found
		}
		for range 1 + rng.IntN(6) {
			form, first := forms[rng.IntN(len(forms))], rng.IntN(110)
			for k := range rng.IntN(1 << rng.IntN(8)) {
				if name := fmt.Sprintf(form, first+k); !look(name) {
					index += 1 + rng.IntN(40)/39
					want[name] = index
					table.Add([]byte(name), index)
				}
			}
		}
		for _, form := range forms {
			for k := range 250 {
				look(fmt.Sprintf(form, k))
			}
		}
		inSeries += table.Series.count
	}
	if inSeries < 5000 {
		t.Errorf("only %d names were in a series", inSeries)
	}
}
