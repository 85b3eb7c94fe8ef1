package numeric

import (
	"bytes"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

const (
	// PrintedDigits is the fewest digits to which programs print a float64. Their
	// trailing zeros are dropped, so a rounded number may show only fewestDigits.
	PrintedDigits, fewestDigits = 12, 10
	// FewestPlaces is the shortest fraction part that a rounded number can have.
	// Shorter ones are money.
	FewestPlaces = 4
	// From fullDigits on, a number is a float64 in full. It may carry the error of
	// the arithmetic that made it, up to noise times its size.
	fullDigits, noise = 15, 5e-13
	// A fraction is believed if a random number would be as near to one as simple
	// with at most this chance. The stricter is for fewer than PrintedDigits, and
	// the looser where a reason is at hand: cents, or a neighbour's denominator.
	strictChance, usualChance, looseChance = 1e-5, 1e-3, 1e-2
)

// Printed is a number with the shape of its shortest decimal.
type Printed struct {
	Value float64
	// Digits counts the significant digits, up to 16, and Places those of them that
	// follow the decimal point, with the zeros before them.
	Digits, Places int
}

// Print returns the shape of the finite number v. A whole one has no digits.
func Print(v float64) Printed {
	size := math.Abs(v)
	if size == math.Floor(size) {
		return Printed{Value: v}
	}
	if size < 1e-7 || size >= 1e14 {
		var space [32]byte
		mantissa, power, _ := bytes.Cut(strconv.AppendFloat(space[:0], size, 'e', -1, 64), []byte("e"))
		exponent, _ := strconv.Atoi(string(power))
		digits := min(max(len(mantissa)-1, 1), fullDigits+1)
		return Printed{v, digits, max(1, digits-1-exponent)}
	}
	const log2 = 78913 // log₁₀ 2, times 2^18
	exponent := (int(math.Float64bits(size)>>52) - 1023) * log2 >> 18
	if size >= math.Pow10(exponent+1) {
		exponent++
	}
	p := Printed{v, fullDigits, fullDigits - 1 - exponent}
	scale := math.Pow10(p.Places)
	whole := math.RoundToEven(size * scale)
	if whole/scale != size {
		return Printed{v, p.Digits + 1, p.Places + 1}
	}
	for n := int64(whole); n%10 == 0; n /= 10 {
		p.Digits, p.Places = p.Digits-1, p.Places-1
	}
	return p
}

// LooksRounded reports whether v is long enough to be a rounded value.
func LooksRounded(v float64) bool {
	// Most numbers are settled by this, which is quicker.
	if thousandths := math.RoundToEven(v * 1e3); thousandths/1e3 == v {
		return false
	}
	return Print(v).LooksRounded()
}

// LooksRounded reports whether the number is long enough to be a rounded value.
func (p Printed) LooksRounded() bool { return p.Digits >= fewestDigits && p.Places >= FewestPlaces }

// unit returns the value of the last digit that was printed.
func (p Printed) unit() float64 { return math.Pow10(-p.Places - max(0, PrintedDigits-p.Digits)) }

// Doubt returns how far a number that looks rounded is from its true value, as a
// rule: half its last digit, or the error of a few dozen operations.
func (p Printed) Doubt() float64 {
	if p.Digits >= fullDigits {
		return 1e-14 * math.Abs(p.Value)
	}
	return p.unit() / 2
}

// Fraction is Numerator/Denominator, with a positive denominator.
type Fraction struct{ Numerator, Denominator int64 }

// Fraction returns, in lowest terms, the simple fraction or short decimal that a
// number which looks rounded stands for, if there is one beyond reasonable doubt.
func (p Printed) Fraction() (Fraction, bool) {
	simple, rivals := p.convergent()
	for places := 0; p.Digits >= fullDigits && places < min(p.Places, MaxPlaces); places++ {
		scale, chance := math.Pow10(places), usualChance
		if places <= 2 {
			chance = looseChance
		}
		if scale > rivals {
			break
		}
		if f, ok := p.near(scale, scale/chance); ok {
			return f, true
		}
	}
	return simple, simple.Denominator != 0
}

// convergent returns the first believable convergent of the continued fraction of
// the number, or of it in cents or in 1/10000, and about how many fractions in an
// interval of 1 are as simple. Any fraction that near is a convergent (Legendre).
func (p Printed) convergent() (f Fraction, rivals float64) {
	chance := usualChance
	if p.Digits < PrintedDigits {
		chance = strictChance
	}
	most := 2 * chance / p.unit()
	for _, shift := range [...]float64{1, 1e2, 1e4} {
		_, rest := math.Modf(float64(math.Abs(p.Value) * shift))
		for q, before := 1.0, 0.0; q*q*shift <= most; {
			if f, ok := p.near(q*shift, q*q*shift/chance); ok {
				return f, q * q * shift
			}
			var term float64
			term, rest = math.Modf(1 / rest)
			q, before = math.FMA(term, q, before), q
		}
	}
	return Fraction{}, math.Inf(1)
}

// Over is like Fraction, for a denominator that other numbers suggest.
func (p Printed) Over(denominator int64) (Fraction, bool) {
	return p.near(float64(denominator), float64(denominator)/looseChance)
}

// near returns the nearest fraction over denominator, if the number can be a
// rounding of it, and if their distance times rivals is at most 1.
func (p Printed) near(denominator, rivals float64) (Fraction, bool) {
	numerator := math.RoundToEven(p.Value * denominator)
	distance, unit := math.Abs(math.FMA(p.Value, denominator, -numerator))/denominator, p.unit()
	// Less than a whole digit allows for truncation, but not for 0.999999999999.
	reach := 0.9 * unit
	if p.Digits >= fullDigits {
		reach = noise * math.Abs(p.Value)
	}
	if distance > reach || max(distance, unit/2)*rivals > 1 || max(math.Abs(numerator), denominator) > MaxWhole {
		return Fraction{}, false
	}
	return Fraction{int64(numerator), int64(denominator)}.lowest(), true
}

// Literal returns the number as written, if float64 holds both terms.
func (p Printed) Literal() (Fraction, bool) {
	if p.Digits > fullDigits || p.Places > fullDigits || math.Abs(p.Value) > MaxWhole {
		return Fraction{}, false
	}
	scale := math.Pow10(p.Places)
	return Fraction{int64(math.RoundToEven(p.Value * scale)), int64(scale)}.lowest(), true
}

func (f Fraction) lowest() Fraction {
	divisor := GCD(f.Numerator, f.Denominator)
	return Fraction{f.Numerator / divisor, f.Denominator / divisor}
}

// SpellsOut reports whether r is a decimal that says no more than its nearest
// float64: one of up to 17 digits such as 0.10000000000000001, that float64 to more
// places, or one whose float64 looks rounded itself.
func SpellsOut(r *big.Rat) bool {
	const floatDigits = 17
	if places := quickPlaces(r); places >= FewestPlaces &&
		math.Abs(float64(r.Num().Int64()))/float64(r.Denom().Uint64()) < math.Pow10(floatDigits-places)*(1-4*Roundoff) {
		return true
	}
	places, finite := r.FloatPrec()
	if !finite || places < FewestPlaces {
		return false
	}
	v, _ := r.Float64()
	return math.Abs(v) < math.Pow10(floatDigits-places) || LooksRounded(v) ||
		!math.IsInf(v, 0) && new(big.Rat).SetFloat64(v).FloatString(places) == r.FloatString(places)
}

// quickPlaces returns the decimal places of a fraction of machine integers that has a
// last one, and else 0. Most numbers of a file that is printed to 17 digits are such.
func quickPlaces(r *big.Rat) int {
	if !r.Num().IsInt64() || !r.Denom().IsUint64() {
		return 0
	}
	rest := r.Denom().Uint64()
	twos, fives := bits.TrailingZeros64(rest), 0
	for rest >>= twos; rest%5 == 0; rest /= 5 {
		fives++
	}
	if rest != 1 {
		return 0
	}
	return max(twos, fives)
}
