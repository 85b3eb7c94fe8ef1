package parser

import (
	"errors"
	"math/big"
	"strings"
	"testing"
)

// fuzzModels wants a placed error, or a valid program that survives a round trip.
func fuzzModels(f *testing.F, seeds []reading, inDialect func(file string) bool) {
	for _, c := range seeds {
		f.Add(c.file())
	}
	for _, c := range formatCases(f) {
		if inDialect(c.file) {
			f.Add(c.text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, _, err := parseModel(t, text)
		if _, placed := errors.AsType[*Error](err); placed {
			return
		}
		if err := errors.Join(err, p.Validate()); err != nil {
			t.Fatal(err)
		}
		checkRoundTrip(t, p)
	})
}

func FuzzMPS(f *testing.F) {
	fuzzModels(f, mpsReadings, func(file string) bool { return strings.HasSuffix(file, ".mps") })
}

func FuzzCPLEX(f *testing.F) {
	fuzzModels(f, cplexReadings, func(file string) bool { return strings.HasSuffix(file, ".lp") && !strings.Contains(file, "lpsolve") })
}

func FuzzLPSolve(f *testing.F) {
	fuzzModels(f, lpSolveReadings, func(file string) bool { return strings.HasSuffix(file, ".lp") && strings.Contains(file, "lpsolve") })
}

func FuzzSolution(f *testing.F) {
	for _, c := range solutionReadings {
		if len(c.text) < 1000 {
			f.Add(c.file())
		}
	}
	for _, text := range solverFiles(f) {
		f.Add(strings.NewReplacer("averyveryverylongname", "x", " b ", " y ", "\nb ", "\ny ").Replace(text))
	}
	p := mustParse(f, solutionModel)
	f.Fuzz(func(t *testing.T, text string) {
		s, err := parseSolution(t, text, p)
		if _, placed := errors.AsType[*Error](err); placed {
			return
		}
		if err == nil {
			_, err = p.Check(s.Values)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}

// FuzzNumber compares with math/big, both the exact value and the nearest float64.
func FuzzNumber(f *testing.F) {
	for _, text := range []string{"0", "-.5D1", "3.", "1e23", "9007199254740993", "0.10000000000000001", "0.30000000000000004", "4.000000000000000000e+00"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := parseNumber([]byte(text))
		if err != nil || n.isInfinite() || n.isZero() {
			return
		}
		want, ok := new(big.Rat).SetString(strings.NewReplacer("d", "e", "D", "e").Replace(text))
		if !ok {
			t.Fatalf("%q is read as %v", text, n)
		}
		if best := fromRat(want); n.rat().Cmp(want) != 0 || n.value != best.value || (n.exact == nil) != (best.exact == nil) {
			t.Fatalf("%q is read as %v, want %v", text, n, best)
		}
	})
}
