package triangle

import (
	"context"
	"math/bits"
	"slices"

	"github.com/strata/strata/internal/mem"
	"github.com/strata/strata/internal/par"
)

// A hubMatrix holds the first rows of an oriented graph as bits. Where degrees
// are skewed, the hubs are densely linked and their rows take most of the steps
// of a count (four fifths on R-MAT); as bits they are intersected 64 entries at
// a time.
//
// Row r has entries below r only, so the 64 rows of block b have b+1 words each.
type hubMatrix struct {
	hubs  uint32
	words []uint64
	rest  []uint64 // the graph's offsets, with the hubs' rows empty
}

// wordCost is about how many entries simd.CountMarked checks in the time that
// one word of bits takes.
const wordCost = 3

// splitHubs takes blocks of 64 rows for as long as they are cheaper as bits, so
// the bits are smaller than the rows that they stand for. It returns the number
// of rows taken, and the offsets of o with those rows empty.
func splitHubs(o *oriented) (hubs uint32, rest []uint64) {
	for end := 64; end < len(o.offsets) && o.offsets[end]-o.offsets[end-64] > wordCost*uint64(end); end += 64 {
		hubs = uint32(end)
	}
	if hubs == 0 {
		return 0, o.offsets
	}
	rest = slices.Clone(o.offsets)
	for r := range hubs {
		rest[r] = o.offsets[hubs]
	}
	return hubs, rest
}

func newHubMatrix(ctx context.Context, o *oriented) (hubMatrix, error) {
	hubs, rest := splitHubs(o)
	h := hubMatrix{hubs: hubs, words: mem.Make[uint64](hubRowStart(hubs)), rest: rest}
	return h, par.Rows(ctx, o.offsets[:hubs+1], func(_ int, s par.Span) {
		for r := s.Lo; r < s.Hi; r++ {
			h.flip(h.row(r), o.row(r))
		}
	})
}

func hubRowStart(r uint32) int {
	block := int(r / 64)
	return (block + 1) * (32*block + int(r%64))
}

func (h *hubMatrix) row(r uint32) []uint64 { return h.words[hubRowStart(r):][:r/64+1] }

// flip inverts the bits of set for the hubs among ranks.
func (h *hubMatrix) flip(set []uint64, ranks []uint32) {
	for _, r := range ranks {
		if r < h.hubs {
			set[r/64] ^= 1 << (r % 64)
		}
	}
}

// count returns how many entries of the hubs' rows among rows are in closers.
// Set has a bit for each hub, and is empty before and after.
func (h *hubMatrix) count(rows, closers []uint32, set []uint64) (found uint64) {
	if h.hubs == 0 {
		return 0
	}
	h.flip(set, closers)
	for _, r := range rows {
		if r < h.hubs {
			found += common(h.row(r), set)
		}
	}
	h.flip(set, closers)
	return found
}

// common returns the number of bits that a shares with b, which is no shorter.
func common(a, b []uint64) (count uint64) {
	b = b[:len(a)]
	for i, word := range a {
		count += uint64(bits.OnesCount64(word & b[i]))
	}
	return count
}
