package simd

import (
	"encoding/binary"
	"math/bits"
)

// Rows are packed with Stream VByte (Lemire, Kurz and Rupp, 2018) over their
// gaps: first a control byte for every four entries, two bits each, lowest
// first, holding the length of the gap less one; then the gaps, little-endian,
// in one to four bytes. The first gap is taken from 0.
const (
	// ReadSlack is how many bytes past the last row a decoder may read.
	ReadSlack = 128
	// WriteSlack is how many entries past the last row a decoder may write.
	WriteSlack = 16
)

// MaxPackedSize bounds the bytes that rows rows with entries entries take.
func MaxPackedSize(rows, entries int) int { return rows + entries/4 + 4*entries }

// EncodeRow packs an ascending row into dst, which must have room for
// MaxPackedSize(1, len(row)) bytes, and returns the number used.
func EncodeRow(dst []byte, row []uint32) int {
	at, previous := (len(row)+3)/4, uint32(0)
	control := uint32(0)
	for i, v := range row {
		gap := v - previous
		code := uint32(bits.Len32(gap|1)-1) / 8
		binary.LittleEndian.PutUint32(dst[at:], gap)
		if i%4 == 0 {
			control = 0
		}
		control |= code << (i % 4 * 2)
		dst[i/4] = byte(control)
		at += int(code) + 1
		previous = v
	}
	return at
}

// decodeRowsGo is the twin of DecodeRows.
func decodeRowsGo(dst []uint32, packed []byte, starts, offsets []uint64) {
	for r := range len(offsets) - 1 {
		row := dst[offsets[r]-offsets[0] : offsets[r+1]-offsets[0]]
		control := packed[starts[r]:]
		at, v := (len(row)+3)/4, uint32(0)
		for i := range row {
			code := control[i/4] >> (i % 4 * 2) & 3
			v += binary.LittleEndian.Uint32(control[at:]) & (0xffffffff >> (24 - 8*code))
			row[i] = v
			at += int(code) + 1
		}
	}
}

// decodeListGo is the twin of DecodeList.
func decodeListGo(dst []uint32, packed []byte, starts, offsets []uint64, vertices []uint32) {
	for _, v := range vertices {
		decodeRowsGo(dst, packed, starts[v:], offsets[v:v+2])
		dst = dst[offsets[v+1]-offsets[v]:]
	}
}

// ValidRow reports whether packed is exactly one row of the given length.
func ValidRow(packed []byte, entries int) bool {
	size := (entries + 3) / 4
	if size > len(packed) {
		return false
	}
	for i := range entries {
		size += int(packed[i/4]>>(i%4*2)&3) + 1
	}
	return size == len(packed)
}
