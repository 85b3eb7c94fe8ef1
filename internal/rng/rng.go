// Package rng is a seeded random generator that inlines into search loops,
// which math/rand's, called through an interface, does not.
package rng

import "math/bits"

// Source is Wang Yi's wyrand generator. It is not safe for concurrent use.
type Source struct{ state uint64 }

// New returns the generator for one numbered stream of a seed.
func New(seed uint64, stream int) *Source {
	s := &Source{state: seed}
	s.state = s.Uint64() + uint64(stream)
	s.state = s.Uint64()
	return s
}

// Uint64 returns 64 random bits.
func (s *Source) Uint64() uint64 {
	s.state += 0xa0761d6478bd642f
	high, low := bits.Mul64(s.state, s.state^0xe7037ed1a0b428db)
	return high ^ low
}

// IntN returns a number from 0 to n−1, for n > 0.
func (s *Source) IntN(n int) int {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(high)
}

// Float64 returns a number in [0, 1).
func (s *Source) Float64() float64 { return float64(s.Uint64()>>11) * 0x1p-53 }

// Shuffle puts items in random order.
func Shuffle[T any](s *Source, items []T) {
	for i := len(items) - 1; i > 0; i-- {
		k := s.IntN(i + 1)
		items[i], items[k] = items[k], items[i]
	}
}
