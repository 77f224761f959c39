// Package random makes the random numbers of seeded algorithms. A stream
// belongs to a fixed block of work, never to a thread, so results do not depend
// on scheduling; and the generator is fixed here, so they do not depend on the
// Go release either.
package random

import "math/bits"

const golden = 0x9e3779b97f4a7c15

// Mix scrambles x with the finaliser of SplitMix64. It is a bijection.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Derive returns the seed of one numbered part of the work that seed governs.
func Derive(seed, part uint64) uint64 { return Mix(Mix(seed+golden) + part*golden) }

// A Stream is a SplitMix64 generator (Steele, Lea and Flood, 2014).
type Stream struct{ state uint64 }

// New returns the stream for one numbered part of the work that seed governs.
func New(seed, part uint64) Stream { return Stream{Derive(seed, part)} }

// Uint64 returns 64 random bits.
func (s *Stream) Uint64() uint64 {
	s.state += golden
	return Mix(s.state)
}

// IntN returns a number in [0, n).
func (s *Stream) IntN(n int) int {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(high)
}

// Float64 returns a number in [0, 1).
func (s *Stream) Float64() float64 { return float64(s.Uint64()>>11) / (1 << 53) }

// Shuffle puts items in random order.
func Shuffle[T any](s *Stream, items []T) {
	for i := len(items) - 1; i > 0; i-- {
		j := s.IntN(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}
