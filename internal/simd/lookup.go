package simd

// LookUp sets dst[i] to table[indices[i]]; dst may be indices. A loop that does
// nothing else keeps dozens of cache misses in flight, so callers look up a whole
// batch of rows before they work on any. Gather instructions are no faster.
func LookUp[T any](dst, table []T, indices []uint32) {
	dst = dst[:len(indices)]
	for i, index := range indices {
		dst[i] = table[index]
	}
}
