package motif

import (
	"math/bits"
	"slices"

	"github.com/strata/strata/internal/mem"
)

// An accumulator sums one sparse row at a time (Gustavson, 1978). Its columns
// are kept in a bitmap, so putting them in order sorts words and not entries.
type accumulator struct {
	sums    []uint64
	present []uint64 // a bit for each sum that is not 0
	words   []uint32 // those of present that are not 0
}

func newAccumulator(columns int) accumulator {
	return accumulator{sums: mem.Make[uint64](columns), present: mem.Make[uint64](columns/64 + 1)}
}

// add adds a positive count to a column.
func (a *accumulator) add(column uint32, count uint64) {
	word := &a.present[column/64]
	if *word == 0 {
		a.words = append(a.words, column/64)
	}
	*word |= 1 << (column % 64)
	a.sums[column] += count
}

// discard empties the row and returns the number of entries that it had.
func (a *accumulator) discard() (entries uint64) {
	for _, w := range a.words {
		for word := a.present[w]; word != 0; word &= word - 1 {
			a.sums[64*int(w)+bits.TrailingZeros64(word)] = 0
			entries++
		}
		a.present[w] = 0
	}
	a.words = a.words[:0]
	return entries
}

// drain empties the row into the start of columns and values, in ascending order.
func (a *accumulator) drain(columns []uint32, values []float64) {
	slices.Sort(a.words)
	i := 0
	for _, w := range a.words {
		for word := a.present[w]; word != 0; word &= word - 1 {
			column := 64*w + uint32(bits.TrailingZeros64(word))
			columns[i], values[i], a.sums[column] = column, float64(a.sums[column]), 0
			i++
		}
		a.present[w] = 0
	}
	a.words = a.words[:0]
}
