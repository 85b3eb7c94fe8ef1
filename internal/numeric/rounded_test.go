package numeric

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/packip/packip/internal/rng"
)

func printedTo(v float64, digits int) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return v
}

func TestPrintAgreesWithStrconv(t *testing.T) {
	random := rng.New(1, 0)
	for range 50_000 {
		v := printedTo(random.Float64()*math.Pow10(random.IntN(28)-12), 1+random.IntN(17))
		whole, fraction, _ := strings.Cut(strconv.FormatFloat(v, 'f', -1, 64), ".")
		want := Printed{Value: v}
		if digits := len(strings.TrimLeft(whole+fraction, "0")); fraction != "" {
			want.Digits, want.Places = min(digits, 16), max(1, len(fraction)-max(0, digits-16))
		}
		if got := Print(v); got != want || LooksRounded(v) != want.LooksRounded() {
			t.Fatalf("got %+v, want %+v", got, want)
		}
	}
}

func TestFractionsAreRecoveredAtEveryPrecision(t *testing.T) {
	for _, denominator := range []int64{3, 7, 11, 21, 60, 365, 700, 999} {
		for numerator := int64(-300); numerator < 2000; numerator++ {
			want := Fraction{numerator, denominator}.lowest()
			for digits := PrintedDigits; digits <= 17; digits++ {
				p := Print(printedTo(float64(numerator)/float64(denominator), digits))
				got, ok := p.Literal()
				if p.LooksRounded() {
					got, ok = p.Fraction()
				}
				if !ok || got != want {
					t.Fatalf("%v is read as %v, want %v", p.Value, got, want)
				}
			}
		}
	}
}

func TestWhatANumberStandsFor(t *testing.T) {
	for v, want := range map[float64]Fraction{
		0.7999999999999999:  {4, 5},
		0.30000000000000004: {3, 10},
		99.9999999999986:    {100, 1},
		0.09999999999999432: {1, 10},
		3580246791.4399996:  {89506169786, 25},
		0.666666666666:      {2, 3},
		17636.6842857:       {12345679, 700},
		3.33333333333e-07:   {1, 3000000},
		0.333334:            {},
		0.3333333333:        {},
		0.999999999999:      {},
		1.00000000001:       {},
		3333333333.33:       {},
		1000000000000.01:    {},
		1.41421356237:       {},
		math.Pi:             {},
	} {
		var got Fraction
		if p := Print(v); p.LooksRounded() {
			got, _ = p.Fraction()
		}
		if got != want {
			t.Errorf("%v is read as %v, want %v", v, got, want)
		}
	}
}

func TestRandomNumbersAreSeldomFractions(t *testing.T) {
	random := rng.New(2, 0)
	for _, digits := range []int{10, 12, 14, 17} {
		found := 0
		for range 20_000 {
			if p := Print(printedTo(random.Float64()*math.Pow10(random.IntN(6)), digits)); p.LooksRounded() {
				if _, ok := p.Fraction(); ok {
					found++
				}
			}
		}
		if found > 600 {
			t.Errorf("%d of 20000 numbers of %d digits are read as fractions", found, digits)
		}
	}
}
