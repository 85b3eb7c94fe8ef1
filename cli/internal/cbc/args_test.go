package cbc

import (
	"reflect"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	m, f := []string{"m.mps"}, strings.Fields
	ignored := func(words string) []string { return []string{"these Cbc options have no effect in packip: " + words} }
	for text, want := range map[string]Line{
		// PuLP 2.6
		"m.mps max mips m.mst sec 5 ratio 0.1 allow 2 threads 2 timeMode elapsed branch printingOptions all solution m.sol": {
			Models: m, Flags: f("--maximize --start=m.mst --time=5 --gap=10% --abs-gap=2 --threads=2"), Integer: true, Solution: "m.sol", WithRows: true,
		},
		// PuLP 3 and 4
		"m.mps -max -sec 5 -gomory on knapsack on -solve -solution m.sol": {
			Models: m, Flags: f("--maximize --time=5"), Integer: true, Solution: "m.sol", Warnings: ignored("-gomory on knapsack on"),
		},
		// Pyomo, whose first option may be any
		"-cuts off -printingOptions all -import m.mps -stat=1 -solve -solu m.soln": {
			Models: m, Integer: true, Solution: "m.soln", WithRows: true, Warnings: ignored("-cuts off"),
		},
		"-stop":             {stopped: true},
		"m.mps -AMPL -stop": {Models: m, AMPL: true, stopped: true},
		"-import m.mps -max -DIRECTION min -seconds=2 -initialSolve -solu max -quit -solve": {
			Models: m, Flags: f("--minimize --time=2"), Relaxed: true, Solution: "max", stopped: true,
		},
		"m.mps -sec 0 -randomCbcSeed -1 -threads 104 -log 0 -solu stdout": {
			Models: m, Flags: f("--threads=4"), Solution: "-", AtOnce: true, Silent: true,
		},
		"m.mps -sec -5 -solve -ratio": {Models: m, Integer: true, Warnings: []string{
			"-sec -5 was ignored, because the value is not valid there", "-ratio was ignored, because no value follows it",
		}},
		"m.mps --literal -stall 2 target -5 solve": {Models: m, Flags: f("--literal --stall=2 --target=-5"), Integer: true},
		// A longer word that starts like a known one is another setting.
		"max.mps maxNodes 10 solve": {Models: f("max.mps"), Integer: true, Warnings: ignored("maxNodes 10")},
	} {
		if got := Parse(f(text)); !IsCommandLine(f(text)) || !reflect.DeepEqual(*got, want) {
			t.Errorf("%s\n got: %+v\nwant: %+v", text, *got, want)
		}
	}
	for _, text := range []string{"", "m.mps", "slove m.mps", "--json solve m.mps", "-q solve m.mps", "-h solve"} {
		if IsCommandLine(f(text)) {
			t.Errorf("%q is taken for Cbc's command line", text)
		}
	}
}
