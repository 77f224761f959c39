//go:build !amd64 || purego

package simd

// DecodeRows unpacks consecutive rows into dst, back to back.
func DecodeRows(dst []uint32, packed []byte, starts, offsets []uint64) {
	decodeRowsGo(dst, packed, starts, offsets)
}
