package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

type packedRows struct {
	entries         []uint32
	packed          []byte
	starts, offsets []uint64
}

// packRandomRows packs rows of up to maxDegree entries with gaps of every length.
func packRandomRows(seed uint64, rows, maxDegree int) packedRows {
	r := rand.New(rand.NewPCG(seed, 0))
	p := packedRows{starts: []uint64{0}, offsets: []uint64{0}}
	p.packed = make([]byte, MaxPackedSize(rows, rows*maxDegree)+ReadSlack)
	for i := range rows {
		row, v := make([]uint32, r.IntN(maxDegree+1)), uint32(0)
		for j := range row {
			v += 1 + r.Uint32()>>(7+r.IntN(25))
			row[j] = v
		}
		p.entries = append(p.entries, row...)
		p.offsets = append(p.offsets, uint64(len(p.entries)))
		p.starts = append(p.starts, p.starts[i]+uint64(EncodeRow(p.packed[p.starts[i]:], row)))
	}
	return p
}

var rowDecoders = map[string]func([]uint32, []byte, []uint64, []uint64){"best": DecodeRows, "go": decodeRowsGo}

func TestDecodeRowsUndoesEncodeRow(t *testing.T) {
	const guard = 0xdeadbeef
	for name, decode := range rowDecoders {
		for seed := range uint64(50) {
			p := packRandomRows(seed, 20, int(seed)*2)
			lo, hi := seed%7, 20-seed%5
			want := p.entries[p.offsets[lo]:p.offsets[hi]]
			buffer := slices.Repeat([]uint32{guard}, len(want)+WriteSlack+2)
			decode(buffer[1:len(buffer)-1], p.packed, p.starts[lo:hi], p.offsets[lo:hi+1])
			if !slices.Equal(buffer[1:1+len(want)], want) || buffer[0] != guard || buffer[len(buffer)-1] != guard {
				t.Fatalf("%s, seed %d: got %v, want %v between guards", name, seed, buffer, want)
			}
			row, degree := p.packed[p.starts[3]:p.starts[4]], int(p.offsets[4]-p.offsets[3])
			if !ValidRow(row, degree) || ValidRow(row[:len(row)+1], degree) {
				t.Fatalf("seed %d: ValidRow misjudges a row's size", seed)
			}
		}
	}
}

func TestDecodeListMatchesItsTwin(t *testing.T) {
	for seed := range uint64(40) {
		p, vertices := packRandomRows(seed, 20, int(seed)*2), []uint32{19, 3, 3, 0, 7}[:seed%6]
		var want []uint32
		for _, v := range vertices {
			want = append(want, p.entries[p.offsets[v]:p.offsets[v+1]]...)
		}
		got, twin := make([]uint32, len(want)+WriteSlack+1), make([]uint32, len(want))
		Prefetch(p.starts, vertices)
		DecodeList(got, p.packed, p.starts, p.offsets, vertices)
		decodeListGo(twin, p.packed, p.starts, p.offsets, vertices)
		if !slices.Equal(got[:len(want)], want) || !slices.Equal(twin, want) || got[len(got)-1] != 0 {
			t.Fatalf("seed %d: got %v and %v, want %v", seed, got, twin, want)
		}
	}
}

func TestDecodeRowsBeyond32BitOffsets(t *testing.T) {
	for name, decode := range rowDecoders {
		p := packRandomRows(1, 10, 30)
		for i := range p.offsets {
			p.offsets[i] += 1<<32 - 40
		}
		got := make([]uint32, len(p.entries)+WriteSlack)
		if decode(got, p.packed, p.starts, p.offsets); !slices.Equal(got[:len(p.entries)], p.entries) {
			t.Errorf("%s: rows that straddle arc 2^32 are decoded wrongly", name)
		}
	}
}

func BenchmarkDecodeRows(b *testing.B) {
	p := packRandomRows(1, 1<<14, 40)
	dst := make([]uint32, len(p.entries)+WriteSlack)
	for _, name := range []string{"best", "go"} {
		b.Run("kernel="+name, func(b *testing.B) {
			b.SetBytes(4 * int64(len(p.entries)))
			for b.Loop() {
				rowDecoders[name](dst, p.packed, p.starts, p.offsets)
			}
		})
	}
}
