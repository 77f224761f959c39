//go:build !purego

package simd

import "unsafe"

// DecodeRows unpacks consecutive rows into dst, back to back. Row r starts at
// packed[starts[r]] and has offsets[r+1]−offsets[r] entries. It needs
// [ReadSlack] in packed and [WriteSlack] in dst.
func DecodeRows(dst []uint32, packed []byte, starts, offsets []uint64) {
	if hasAVX2 {
		decodeRowsAVX2(dst, packed, starts, offsets)
		return
	}
	decodeRowsGo(dst, packed, starts, offsets)
}

// DecodeList is like DecodeRows for the rows of any vertices.
func DecodeList(dst []uint32, packed []byte, starts, offsets []uint64, vertices []uint32) {
	if hasAVX2 {
		decodeListAVX2(dst, packed, starts, offsets, vertices)
		return
	}
	decodeListGo(dst, packed, starts, offsets, vertices)
}

// Prefetch asks for the given entries of table to be brought into the cache,
// without waiting for them.
func Prefetch[T any](table []T, indices []uint32) {
	var entry T
	prefetch((*byte)(unsafe.Pointer(unsafe.SliceData(table))), int(unsafe.Sizeof(entry)), indices)
}
