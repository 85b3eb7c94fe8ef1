package parser

import (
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
		table, want := newNameTable(), map[string]int{}
		for k, name := range names {
			index, found := table.find([]byte(name + "tail")[:len(name)])
			if wantIndex, wantFound := want[name]; index != wantIndex || found != wantFound {
				t.Fatalf("trial %d: find(%q) = %d, %t; want %d, %t", trial, name, index, found, wantIndex, wantFound)
			}
			if !found {
				want[name] = k
				if kept := table.add(slices.Clip([]byte(name)), k); kept != name {
					t.Fatalf("trial %d: %q is kept as %q", trial, name, kept)
				}
			}
		}
	}
}
