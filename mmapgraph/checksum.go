package mmapgraph

import (
	"context"
	"hash/crc32"

	"github.com/strata/strata/internal/par"
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum returns the CRC-32C of data, computed in blocks on all workers.
func checksum(ctx context.Context, data []byte) (uint32, error) {
	const block = 1 << 22
	parts := make([]uint32, par.Blocks(len(data), block))
	err := par.Range(ctx, len(data), block, func(_, lo, hi int) {
		parts[lo/block] = crc32.Checksum(data[lo:hi], castagnoli)
	})
	sum := uint32(0)
	for i, part := range parts {
		sum = advance(sum, min(block, len(data)-i*block)) ^ part
	}
	return sum, err
}

// advance returns what a checksum contributes to that of a message with n more
// bytes: sum·x⁸ⁿ modulo the CRC's polynomial.
func advance(sum uint32, n int) uint32 {
	for power := uint32(1) << (31 - 8); n > 0; n, power = n/2, multiply(power, power) {
		if n%2 == 1 {
			sum = multiply(sum, power)
		}
	}
	return sum
}

// multiply multiplies polynomials whose top bit is the constant term.
func multiply(a, b uint32) (product uint32) {
	for ; a != 0; a <<= 1 {
		product ^= b & -(a >> 31)
		b = b>>1 ^ crc32.Castagnoli&-(b&1)
	}
	return product
}
