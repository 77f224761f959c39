//go:build !purego

package simd

// MulRows sets dst to the product of some sparse rows and src, both blocks being
// row-major with width columns. Row r has the next offsets[r+1]−offsets[r]
// entries of columns, and of weights unless that is nil. Every column must be a
// row of src.
func MulRows(dst, src []float64, width int, offsets []uint64, columns []uint32, weights []float64) {
	switch {
	case hasAVX2 && width == 1:
		mulRows1AVX2(dst, src, offsets, columns, weights)
	case hasAVX2 && width == 4:
		mulRows4AVX2(dst, src, offsets, columns, weights)
	case hasAVX2 && width == 8:
		mulRows8AVX2(dst, src, offsets, columns, weights)
	case hasAVX2 && width == 16:
		mulRows16AVX2(dst, src, offsets, columns, weights)
	default:
		mulRowsGo(dst, src, width, offsets, columns, weights)
	}
}

// Recur finishes a step of a three-term recurrence on len(scale) rows:
// dst = a·(scale·sums + diagonal·x) + b·x + c·dst, where scale and diagonal have
// one entry for each row.
func Recur(dst, sums, x, scale, diagonal []float64, width int, a, b, c float64) {
	if hasAVX2 && width == 8 {
		recur8AVX2(dst, sums, x, scale, diagonal, a, b, c)
		return
	}
	recurGo(dst, sums, x, scale, diagonal, width, a, b, c)
}
