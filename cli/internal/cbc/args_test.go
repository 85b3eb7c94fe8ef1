package cbc

import (
	"strings"
	"testing"
)

func TestFromCbcLine(t *testing.T) {
	for line, want := range map[string]string{
		// PuLP 2.6
		"m.mps max mips m.mst sec 5 ratio 0.1 allow 2 threads 2 timeMode elapsed branch printingOptions all solution m.sol": "" +
			"--maximize --start=m.mst --time=5 --gap=0.1 --absolute-gap=2 --threads=2 --integer --printing=all --out=m.sol " +
			"--ignored= -- m.mps",
		// later versions
		"m.mps -max -sec 5 -gomory on knapsack on -solve -printingOptions all -solution m.sol": "" +
			"--maximize --time=5 --integer --printing=all --out=m.sol --ignored=-gomory on knapsack on -- m.mps",
		"-import m.lp -DIRECTION min -seconds=2 -initialSolve -solu max -quit": "" +
			"--minimize --time=2 --relaxed --out=max --ignored= -- m.lp",
		// A longer word that starts like a known one is another setting.
		"max.mps maxNodes 10 solve": "--integer --ignored=maxNodes 10 -- max.mps",
	} {
		args := strings.Fields(line)
		if got := strings.Join(Translate(args)[1:], " "); !IsCommandLine(args) || got != want {
			t.Errorf("%s\n got: %s\nwant: %s", line, got, want)
		}
	}
	for _, line := range []string{"", "m.mps", "slove m.mps", "--json solve m.mps", "-q solve m.mps", "-h solve"} {
		if IsCommandLine(strings.Fields(line)) {
			t.Errorf("%q is taken for Cbc's command line", line)
		}
	}
}
