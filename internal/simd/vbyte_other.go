//go:build !amd64 || purego

package simd

// DecodeRows unpacks consecutive rows into dst, back to back.
func DecodeRows(dst []uint32, packed []byte, starts, offsets []uint64) {
	decodeRowsGo(dst, packed, starts, offsets)
}

// DecodeList is like DecodeRows for the rows of any vertices.
func DecodeList(dst []uint32, packed []byte, starts, offsets []uint64, vertices []uint32) {
	decodeListGo(dst, packed, starts, offsets, vertices)
}

// Prefetch is a hint that plain Go cannot give.
func Prefetch[T any](_ []T, _ []uint32) {}
