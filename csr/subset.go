package csr

import "math/bits"

// A subset is a set of vertices that knows each member's index. As a bitmap
// with running counts it stays in cache where an array of indices would not.
type subset struct {
	first  uint32   // the vertex of bit 0
	words  []uint64 // ends in an empty word, which stands for all that is out of range
	before []uint32 // members in the words before each word
}

func newSubset(ascending []uint32) subset {
	var s subset
	words := 1
	if len(ascending) > 0 {
		s.first = ascending[0]
		words += int(ascending[len(ascending)-1]-s.first)/64 + 1
	}
	s.words, s.before = make([]uint64, words), make([]uint32, words)
	for _, v := range ascending {
		s.words[(v-s.first)/64] |= 1 << ((v - s.first) % 64)
	}
	for w := 1; w < words; w++ {
		s.before[w] = s.before[w-1] + uint32(bits.OnesCount64(s.words[w-1]))
	}
	return s
}

// find returns the index of v and 1 if v is a member, and otherwise any number
// and 0.
func (s *subset) find(v uint32) (index uint32, member uint64) {
	v -= s.first
	w := min(int(v/64), len(s.words)-1)
	word := s.words[w]
	return s.before[w] + uint32(bits.OnesCount64(word&(1<<(v%64)-1))), word >> (v % 64) & 1
}

// count returns the number of members in row.
func (s *subset) count(row []uint32) (members uint64) {
	for _, v := range row {
		_, member := s.find(v)
		members += member
	}
	return members
}
