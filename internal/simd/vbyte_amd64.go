//go:build !purego

package simd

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
